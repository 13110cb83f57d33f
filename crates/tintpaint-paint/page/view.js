// The controls that change what is seen and not the work: zoom, the original and the mask.

import { button, element, setText } from "./dom.js";
import * as engine from "./engine.js";
import * as keys from "./keys.js";
import * as picture from "./picture.js";
import * as viewport from "./viewport.js";

/** A notch of a wheel is about 100 pixels of scroll, and three of them double the size. */
const WHEEL_PIXELS_TO_DOUBLE = 300;
/** A pinch comes as a wheel with Ctrl held, in steps of a few pixels. */
const PINCH_PIXELS_TO_DOUBLE = 70;
const LINE_PIXELS = 33;

const stage = element("stage");
const original = button("show-original");
const mask = button("show-mask");

export function start() {
  viewport.onChange(() => {
    picture.place();
    setText(element("zoom"), `${Math.round(viewport.zoom() * 100)}%`);
    engine.redrawDraft();
  });
  button("zoom-in").addEventListener("click", () => step(1));
  button("zoom-out").addEventListener("click", () => step(-1));
  button("zoom-fit").addEventListener("click", viewport.fit);
  button("zoom-actual").addEventListener("click", () => viewport.zoomTo(1));
  stage.addEventListener("wheel", wheel, { passive: false });

  mask.addEventListener("click", () => press(mask, mask.ariaPressed !== "true"));
  original.addEventListener("click", () => press(original, original.ariaPressed !== "true"));
  keys.onHold("O", (isDown) => press(original, isDown));

  let shown = 0;
  engine.onState(({ opened }) => {
    if (opened === shown) return;
    shown = opened;
    for (const toggle of [mask, original]) if (toggle.ariaPressed === "true") press(toggle, false);
  });
}

/**
 * To the next power of two. One within a tenth of a doubling is passed over, as that would hardly show.
 * @param {1 | -1} way
 */
function step(way) {
  const power = Math.log2(viewport.zoom()) * way;
  viewport.zoomTo(2 ** (Math.floor(power + 1.1) * way));
}

/** @param {WheelEvent} event */
function wheel(event) {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS);
  const isPinch = event.ctrlKey && Math.abs(pixels) < LINE_PIXELS;
  const doublings = -pixels / (isPinch ? PINCH_PIXELS_TO_DOUBLE : WHEEL_PIXELS_TO_DOUBLE);
  viewport.zoomTo(viewport.zoom() * 2 ** doublings, viewport.pointOf(event));
}

/**
 * @param {HTMLButtonElement} toggle
 * @param {boolean} isPressed
 */
function press(toggle, isPressed) {
  toggle.ariaPressed = String(isPressed);
  const painted = mask.ariaPressed === "true" ? "mask" : "paint";
  const show = original.ariaPressed === "true" ? "original" : painted;
  stage.dataset.show = show;
  picture.setShow(show);
  engine.flush();
}
