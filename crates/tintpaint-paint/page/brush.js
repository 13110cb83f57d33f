// The brush and the eraser: their settings, their outline, and their strokes.

/** @import {Dab, Point} from "./types.js" */

import { element } from "./dom.js";
import * as engine from "./engine.js";
import * as keys from "./keys.js";
import { newGesture } from "./queue.js";
import { Slider } from "./slider.js";
import * as viewport from "./viewport.js";

/** The share of its size that a pen has at the lightest touch. */
const MIN_PEN_SHARE = 0.1;

const stage = element("stage");
// The size is on the screen, so zooming in gives a finer brush.
const size = new Slider("size", " px", remember);
const softness = new Slider("softness", "%", remember);

export function start() {
  for (const slider of [size, softness]) {
    slider.value = Number(sessionStorage.getItem(slider.control.id) ?? slider.value);
  }
  remember();
  keys.onPress("[", () => size.moveTo(Math.floor(size.value / 1.2)));
  keys.onPress("]", () => size.moveTo(Math.ceil(size.value * 1.2)));
  keys.onPress("{", () => softness.moveTo(softness.value - 25));
  keys.onPress("}", () => softness.moveTo(softness.value + 25));
}

function remember() {
  for (const { control, value } of [size, softness]) sessionStorage.setItem(control.id, `${value}`);
  element("cursor").style.setProperty("--size", `${size.value}px`);
}

/**
 * Starts a stroke at a point of the stage. Pressure runs from 0 to 1.
 * @param {Point} point
 * @param {number} pressure
 * @param {boolean} erases
 */
export function stroke(point, pressure, erases) {
  const gesture = newGesture();
  const send = (/** @type {Dab[]} */ ...dabs) =>
    engine.move({ brush: { dabs, softness: softness.value / 100, erases } }, gesture);
  let last = dabAt(point, pressure);
  stage.classList.add("stroking");
  send(last, last);
  return {
    /** @type {(point: Point, pressure: number) => void} */
    move(point, pressure) {
      const dab = dabAt(point, pressure);
      send(last, dab);
      last = dab;
    },
    end() {
      stage.classList.remove("stroking");
      engine.redrawDraft();
    },
  };
}

/**
 * @param {Point} point
 * @param {number} pressure
 * @returns {Dab}
 */
function dabAt(point, pressure) {
  const diameter = viewport.toImageLength(
    size.value * (MIN_PEN_SHARE + (1 - MIN_PEN_SHARE) * pressure),
  );
  const [x, y] = viewport.toImage(point);
  // A brush finer than a pixel takes the whole of the one that it is in, as a pencil does.
  if (diameter <= 1) return { centre: [Math.floor(x) + 0.5, Math.floor(y) + 0.5], diameter: 1 };
  return { centre: [x, y], diameter };
}
