// Which tool is active, and what it does on the stage.

/** @import {Point} from "./types.js" */

import * as brush from "./brush.js";
import { button, element } from "./dom.js";
import * as engine from "./engine.js";
import * as keys from "./keys.js";
import * as viewport from "./viewport.js";

const TOOLS = /** @type {const} */ (["select", "exclude", "brush", "eraser", "pick", "pan"]);
/** @typedef {typeof TOOLS[number]} Tool */
/** @typedef {{move: (point: Point, pressure: number) => void, end: (isDone: boolean) => void}} Use */

/** What each does with Alt held. @type {Partial<Record<Tool, Tool>>} */
const OPPOSITES = { select: "exclude", exclude: "select", brush: "eraser", eraser: "brush" };
/** How far a hand may slip in a click, in CSS pixels. */
const SLIP = 6;

/** @type {Tool} */
let chosen = "select";
/** The eyedropper hands back to this after one use. @type {Tool} */
let beforePick = chosen;
let isSpaceDown = false;

export function start() {
  for (const tool of TOOLS) button(`tool-${tool}`).addEventListener("click", () => choose(tool));
  button("pick").addEventListener("click", () => choose("pick"));
  keys.onHold("Space", (isDown) => {
    isSpaceDown = isDown;
    element("stage").dataset.tool = active();
  });
  choose(TOOLS.find((tool) => tool === sessionStorage.getItem("tool")) ?? chosen);
}

/** @param {Tool} tool */
export function choose(tool) {
  chosen = tool;
  if (tool !== "pick") beforePick = tool;
  sessionStorage.setItem("tool", beforePick);
  for (const other of TOOLS) button(`tool-${other}`).ariaPressed = String(other === tool);
  element("stage").dataset.tool = active();
  const brushes = tool === "brush" || tool === "eraser";
  element("brush-options").hidden = !brushes;
  element("prompt-options").hidden = brushes;
}

/** @returns {Tool} */
export function active(isReversed = false) {
  if (isSpaceDown) return "pan";
  return (isReversed && OPPOSITES[chosen]) || chosen;
}

/**
 * Puts a tool down at a point of the stage.
 * @param {Tool} tool
 * @param {Point} point
 * @param {number} pressure
 * @returns {Use}
 */
export function use(tool, point, pressure) {
  if (tool === "brush" || tool === "eraser")
    return brush.stroke(point, pressure, tool === "eraser");
  let [x, y] = point;
  let isDragging = tool === "pan";
  return {
    move([toX, toY]) {
      isDragging ||= Math.hypot(toX - x, toY - y) > SLIP;
      if (!isDragging) return;
      viewport.pan([toX - x, toY - y]);
      [x, y] = [toX, toY];
    },
    end(isDone) {
      const pixel = viewport.pixelAt(point);
      if (isDone && !isDragging && pixel) click(tool, pixel);
    },
  };
}

/**
 * @param {Tool} tool
 * @param {Point} pixel
 */
function click(tool, [x, y]) {
  if (tool === "pick") {
    engine.send({ settings: { pick: [x, y] } });
    choose(beforePick);
  } else {
    engine.send({ prompts: { click: { x, y, excludes: tool === "exclude" } } });
  }
}
