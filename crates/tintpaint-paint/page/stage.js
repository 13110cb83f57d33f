// Pointing at the picture, with a mouse, a pen, a finger or the keyboard.

/** @import {Point} from "./types.js" */
/** @import {Tool, Use} from "./tools.js" */

import { clamp, element } from "./dom.js";
import { onDrag } from "./drag.js";
import * as engine from "./engine.js";
import * as tools from "./tools.js";
import * as viewport from "./viewport.js";

/** For the middle button, and the other end of a pen. @type {Record<number, Tool>} */
const BUTTON_TOOLS = { 1: "pan", 5: "eraser" };
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ARROW_STEP = 12;

const stage = element("stage");
/** @type {Point | null} */
let cursor = null;
/** What Enter has put down. @type {Use | null} */
let keyed = null;

export function start() {
  onDrag(stage, press);
  stage.addEventListener("pointermove", (event) => aim(viewport.pointOf(event), false));
  stage.addEventListener("keydown", keyDown);
  stage.addEventListener("keyup", (event) => event.key === "Enter" && releaseKey(true));
  stage.addEventListener("blur", () => releaseKey(false));
  stage.addEventListener("focus", () => {
    if (stage.matches(":focus-visible")) aim(cursor ?? viewport.middle(), true);
  });
}

/** @param {PointerEvent} event */
function press(event) {
  const tool = event.button === 0 ? tools.active(event.altKey) : BUTTON_TOOLS[event.button];
  const isOnButton = event.target instanceof HTMLButtonElement;
  if (!tool || isOnButton || !engine.current()?.image) return null;
  stage.focus({ focusVisible: false, preventScroll: true });
  const use = tools.use(tool, viewport.pointOf(event), pressureOf(event));
  return {
    move: (/** @type {PointerEvent} */ moved) =>
      use.move(viewport.pointOf(moved), pressureOf(moved)),
    end: (/** @type {PointerEvent} */ last) => use.end(last.type === "pointerup"),
  };
}

/** @param {PointerEvent} event */
const pressureOf = (event) => (event.pointerType === "pen" ? event.pressure : 1);

/**
 * @param {Point} point
 * @param {boolean} isByKeys
 */
function aim(point, isByKeys) {
  cursor = point;
  element("cursor").style.translate = `${point[0]}px ${point[1]}px`;
  stage.classList.toggle("keyed", isByKeys);
}

/** @param {KeyboardEvent} event */
function keyDown(event) {
  if (event.target !== stage || !engine.current()?.image) return;
  const [x, y] = cursor ?? viewport.middle();
  const arrow = event.altKey ? undefined : ARROWS[event.key];
  if (event.key === "Enter") {
    keyed ??= tools.use(tools.active(event.altKey), [x, y], 1);
  } else if (arrow) {
    event.preventDefault();
    const step = event.shiftKey ? 1 : ARROW_STEP;
    const [toX, toY] = [x + arrow[0] * step, y + arrow[1] * step];
    const pans = tools.active() === "pan";
    /** @type {Point} */
    const held = pans
      ? [x, y]
      : [clamp(toX, 0, stage.clientWidth), clamp(toY, 0, stage.clientHeight)];
    // The picture makes whatever part of the move the crosshair cannot.
    if (held[0] !== toX || held[1] !== toY) viewport.pan([held[0] - toX, held[1] - toY]);
    aim(held, true);
    keyed?.move(held, 1);
  }
}

/** @param {boolean} isDone */
function releaseKey(isDone) {
  keyed?.end(isDone);
  keyed = null;
}
