// The canvas. It holds the part of the image that is in view, as the engine drew it.

/** @import {Drawn, Show, View} from "./types.js" */

import { canvas, clamp, element } from "./dom.js";
import * as viewport from "./viewport.js";

/** A move has two frames to reach the screen: up to one to wait for, and one for the round trip and the browser. */
const DRAFT_MS = 9;
/** Below this, the time of a round trip says little about the cost of a pixel. */
const FEWEST_DRAFT_PIXELS = 60_000;
const MOST_DRAFT_PIXELS = 4_000_000;

const surface = canvas("picture");
const scratch = document.createElement("canvas");

/** @type {View | null} */
let held = null;
/** @type {Show} */
let show = "paint";
let isFinal = false;
let draftPixels = 4 * FEWEST_DRAFT_PIXELS;

export const isUnderHand = () => element("stage").classList.contains("stroking");

/** @param {Show} wanted */
export function setShow(wanted) {
  show = wanted;
}

/** Has all of it drawn again at the next rest. */
export function distrust() {
  isFinal = false;
}

export function forget() {
  held = null;
  surface.width = 0;
}

/**
 * @param {boolean} isMoving
 * @returns {View}
 */
export function wanted(isMoving) {
  const { shrink, rect } = viewport.visible();
  const isGood = holds({ shrink, rect, show }) && (isMoving || isFinal);
  return {
    shrink,
    rect,
    show,
    draftPixels: isMoving ? Math.round(draftPixels) : null,
    redraw: isGood ? "touched" : "all",
  };
}

/** @param {Pick<View, "shrink" | "rect" | "show">} view */
function holds({ shrink, rect, show }) {
  return held?.shrink === shrink && held.show === show && `${held.rect}` === `${rect}`;
}

/**
 * @param {View} view
 * @param {Drawn} drawn
 * @param {Uint8ClampedArray<ArrayBuffer>} pixels
 * @param {number} elapsedMs
 */
export function draw(view, { rect: [x, y, width, height], size }, pixels, elapsedMs) {
  if (pixels.length === 0) return;
  const [left, top, ...viewSize] = view.rect;
  if (!holds(view)) {
    held = view;
    [surface.width, surface.height] = viewSize;
    place();
  }
  const context = surface.getContext("2d");
  const image = new ImageData(pixels, ...size);
  if (size[0] === width && size[1] === height) {
    context?.putImageData(image, x - left, y - top);
  } else {
    [scratch.width, scratch.height] = size;
    scratch.getContext("2d")?.putImageData(image, 0, 0);
    context?.clearRect(x - left, y - top, width, height);
    context?.drawImage(scratch, x - left, y - top, width, height);
  }
  isFinal = view.draftPixels === null;
  if (!isFinal) pace(size[0] * size[1], elapsedMs);
}

/**
 * Learns how many pixels this computer can draw in time.
 * @param {number} count
 * @param {number} elapsedMs
 */
function pace(count, elapsedMs) {
  if (count < draftPixels / 4 || count < FEWEST_DRAFT_PIXELS / 2) return;
  const affordable = clamp((count * DRAFT_MS) / elapsedMs, FEWEST_DRAFT_PIXELS, MOST_DRAFT_PIXELS);
  draftPixels += (affordable - draftPixels) / 4;
}

/** Moves what the canvas holds to where it now belongs, without waiting for new pixels. */
export function place() {
  if (!held) return;
  const [x = 0, y = 0, width = 0, height = 0] = held.rect.map((n) => n * (held?.shrink ?? 1));
  const [left, top] = viewport.toStage([x, y]);
  const [right, bottom] = viewport.toStage([x + width, y + height]);
  Object.assign(surface.style, {
    left: `${left}px`,
    top: `${top}px`,
    width: `${right - left}px`,
    height: `${bottom - top}px`,
    imageRendering: held.shrink === 1 && viewport.zoom() >= 2 ? "pixelated" : "auto",
  });
}
