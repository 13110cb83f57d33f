// The colour selector of Smith and Lyons's Figure 1: choose a hue, darken it with black, lighten that with white.

/** @import {Sliders} from "./types.js" */

import { atNextFrame, element } from "./dom.js";
import { onDrag } from "./drag.js";
import * as engine from "./engine.js";
import { newGesture } from "./queue.js";
import { Slider } from "./slider.js";

const shades = element("shades");
const tints = element("tints");

const hue = new Slider("hue", "°", (value, gesture) => change({ hue: value }, gesture));
const blackness = new Slider("blackness", "%", (value, gesture) =>
  change({ blackness: value / 100 }, gesture),
);
const whiteness = new Slider("whiteness", "%", (value, gesture) =>
  change({ whiteness: value / 100 }, gesture),
);

export function start() {
  onRamp(shades, blackness, (across, down) => ({
    hue: hue.at(across),
    blackness: blackness.at(down) / 100,
  }));
  onRamp(tints, whiteness, (_, down) => ({ whiteness: whiteness.at(down) / 100 }));
  engine.onState(({ settings }, isLatest) => {
    const colorway = settings.colorways[settings.current];
    if (isLatest && colorway) show(colorway.sliders);
  });
}

/**
 * @param {HTMLElement} ramp
 * @param {Slider} slider It takes the focus, so that the keyboard can go on from there.
 * @param {(across: number, down: number) => Partial<Sliders>} read
 */
function onRamp(ramp, slider, read) {
  onDrag(ramp, (pressed) => {
    if (pressed.button !== 0) return null;
    slider.control.focus({ focusVisible: false });
    const [gesture, { left, top, width, height }] = [newGesture(), ramp.getBoundingClientRect()];
    const move = (/** @type {PointerEvent} */ { clientX, clientY }) =>
      change(read((clientX - left) / width, (clientY - top) / height), gesture);
    move(pressed);
    return { move };
  });
}

/**
 * @param {Partial<Sliders>} moved
 * @param {number} gesture
 */
function change(moved, gesture) {
  engine.move({ settings: { sliders: moved } }, gesture);
  show(moved);
}

/** @param {Partial<Sliders>} shown */
function show(shown) {
  if (shown.hue !== undefined) hue.value = shown.hue;
  if (shown.blackness !== undefined) blackness.value = shown.blackness * 100;
  if (shown.whiteness !== undefined) whiteness.value = shown.whiteness * 100;
  // On the ramps alone, since all that lies within an element is styled again.
  for (const [name, value] of Object.entries(shown)) {
    atNextFrame(name, () => {
      for (const { style } of [shades, tints]) style.setProperty(`--${name}`, `${value}`);
    });
  }
}
