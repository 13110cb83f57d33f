// The canvas. It holds the part of the image that is in view, as the engine drew it.

/** @import {Rendering, Rect, Show, View} from "./types.js" */

import { atNextFrame, canvas, clamp, element, make } from "./dom.js";
import * as viewport from "./viewport.js";

/** A move has two frames to reach the screen: up to one to wait for, and one for the round trip and the browser. */
const DRAFT_MS = 9;
/** Below this, the time of a round trip says little about the cost of a pixel. */
const MIN_DRAFT_PIXELS = 120_000;
const MAX_DRAFT_PIXELS = 4_000_000;

let surface = canvas("picture");
let scratch = make("canvas");

/** @type {View | null} */
let held = null;
/** One that waits for the next frame. @type {{image: ImageData, rect: Rect} | null} */
let draft = null;
/** @type {Show} */
let show = "paint";
let isFinal = false;
let draftPixels = 2 * MIN_DRAFT_PIXELS;

export const isStrokeInProgress = () => element("stage").classList.contains("stroking");

/** @param {Show} wanted */
export function setShow(wanted) {
  show = wanted;
}

/** Has all of it drawn again at the next flush. */
export function invalidate() {
  isFinal = false;
}

/**
 * An opaque canvas is much quicker to show, and only a new one can be made so.
 * @param {boolean} alpha
 */
export function open(alpha) {
  held = draft = null;
  surface.replaceWith(make("canvas", { id: "picture", width: 0, height: 0 }));
  [surface, scratch] = [canvas("picture"), make("canvas")];
  for (const each of [surface, scratch]) each.getContext("2d", { alpha });
  surface.classList.toggle("clear", alpha);
}

/**
 * @param {boolean} isMoving
 * @returns {View}
 */
export function wanted(isMoving) {
  const { shrink, rect } = viewport.visible();
  const isGood = holds({ shrink, rect, show }) && (isMoving || isFinal);
  const redraw = isGood ? "dirty" : "all";
  return { shrink, rect, show, draftPixels: isMoving ? Math.round(draftPixels) : null, redraw };
}

/** @param {Pick<View, "shrink" | "rect" | "show">} view */
function holds({ shrink, rect, show }) {
  return held?.shrink === shrink && held.show === show && `${held.rect}` === `${rect}`;
}

/**
 * @param {View} view
 * @param {Rendering} rendering
 * @param {Uint8ClampedArray<ArrayBuffer>} pixels
 * @param {number} elapsedMs
 */
export function draw(view, { rect, size }, pixels, elapsedMs) {
  if (pixels.length === 0) return;
  const [left, top, ...viewSize] = view.rect;
  if (!holds(view)) {
    [held, draft] = [view, null];
    [surface.width, surface.height] = viewSize;
    place();
  }
  put(new ImageData(pixels, ...size), [rect[0] - left, rect[1] - top, rect[2], rect[3]]);
  isFinal = view.draftPixels === null;
  if (!isFinal) pace(size[0] * size[1], elapsedMs);
}

/**
 * Stretching is slow, so a draft waits in case a newer one takes its place before it could be seen.
 * @param {ImageData} image
 * @param {Rect} rect A draft is stretched over it.
 */
function put(image, rect) {
  if (`${draft?.rect}` === `${rect}`) draft = null;
  stretchDraft();
  const [x, y, width, height] = rect;
  if (image.width === width && image.height === height) {
    surface.getContext("2d")?.putImageData(image, x, y);
  } else {
    draft = { image, rect };
    atNextFrame(surface, stretchDraft);
  }
}

function stretchDraft() {
  if (!draft) return;
  const [{ image, rect }, context] = [draft, surface.getContext("2d")];
  draft = null;
  if (scratch.width !== image.width) scratch.width = image.width;
  if (scratch.height !== image.height) scratch.height = image.height;
  scratch.getContext("2d")?.putImageData(image, 0, 0);
  if (surface.classList.contains("clear")) context?.clearRect(...rect);
  context?.drawImage(scratch, ...rect);
}

/**
 * Learns how many pixels this computer can draw in time.
 * @param {number} count
 * @param {number} elapsedMs
 */
function pace(count, elapsedMs) {
  // A small patch is mostly the round trip.
  if (count < draftPixels / 4) return;
  const affordable = clamp((count * DRAFT_MS) / elapsedMs, MIN_DRAFT_PIXELS, MAX_DRAFT_PIXELS);
  // A running mean, so that one slow frame does not coarsen the next.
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
