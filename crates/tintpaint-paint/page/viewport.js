// Zoom and pan: where the image lies on the stage. The stage is measured in CSS pixels.

/** @import {Point, Rect} from "./types.js" */

import { clamp, element } from "./dom.js";

const MARGIN = 24;
/** In pixels of the screen to one of the image. */
const MAX_ZOOM = 64;

const stage = element("stage");
/** @type {(() => void)[]} */
const listeners = [];

let image = { width: 1, height: 1 };
let box = stage.getBoundingClientRect();
/** The point of the image at the middle of the stage. */
const centre = { x: 0, y: 0 };
/** CSS pixels to one of the image. */
let scale = 1;
let isFitted = true;

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/** Pixels of the screen to one of the image. */
export const zoom = () => scale * devicePixelRatio;

/** @returns {Point} */
export const middle = () => [box.width / 2, box.height / 2];

/**
 * @param {MouseEvent} event
 * @returns {Point}
 */
export const pointOf = (event) => [event.clientX - box.left, event.clientY - box.top];

/**
 * On the screen's own grid, or the picture would be blurred at 100%.
 * @returns {Point}
 */
function corner() {
  const snap = (/** @type {number} */ n) => Math.round(n * devicePixelRatio) / devicePixelRatio;
  return [snap(box.width / 2 - centre.x * scale), snap(box.height / 2 - centre.y * scale)];
}

/**
 * @param {Point} point
 * @returns {Point}
 */
export function toStage([x, y]) {
  const [left, top] = corner();
  return [left + x * scale, top + y * scale];
}

/**
 * @param {Point} point
 * @returns {Point}
 */
export function toImage([x, y]) {
  const [left, top] = corner();
  return [(x - left) / scale, (y - top) / scale];
}

/** @param {number} length */
export const toImageLength = (length) => length / scale;

/**
 * @param {Point} point
 * @returns {Point | null}
 */
export function pixelAt(point) {
  const [x, y] = toImage(point);
  const isInside = x >= 0 && y >= 0 && x < image.width && y < image.height;
  return isInside ? [Math.floor(x), Math.floor(y)] : null;
}

/** @returns {{shrink: number, rect: Rect}} */
export function visible() {
  // Rounded so that a drawn pixel is never stretched by more than a seventh.
  const shrink = Math.max(1, Math.floor(1 / zoom() + 0.25));
  const [left, top] = toImage([0, 0]);
  const [right, bottom] = toImage([box.width, box.height]);
  const [x, y] = [Math.floor(Math.max(left, 0) / shrink), Math.floor(Math.max(top, 0) / shrink)];
  const width = Math.ceil(Math.min(right, image.width) / shrink) - x;
  const height = Math.ceil(Math.min(bottom, image.height) / shrink) - y;
  return { shrink, rect: [x, y, Math.max(width, 0), Math.max(height, 0)] };
}

/**
 * A whole ratio of pixels keeps a sprite's square, and spares a photo from being resampled again by the
 * browser, which blurs it and takes time. A photo gives up no more than a fifth of its room for that.
 */
function fittingScale() {
  const room = (/** @type {number} */ side) => Math.max(side - 2 * MARGIN, 1) * devicePixelRatio;
  const fitting = Math.min(room(box.width) / image.width, room(box.height) / image.height);
  const whole = fitting > 1 ? Math.min(Math.floor(fitting), MAX_ZOOM) : 1 / Math.ceil(1 / fitting);
  return (fitting > 1 || whole >= 0.8 * fitting ? whole : fitting) / devicePixelRatio;
}

/** @param {typeof image} size */
export function open(size) {
  image = size;
  fit();
}

export function fit() {
  isFitted = true;
  settle();
}

/**
 * @param {number} wanted
 * @param {Point} fixed The point of the stage that stays over the same pixel.
 */
export function zoomTo(wanted, fixed = middle()) {
  const min = Math.min(fittingScale(), 1 / devicePixelRatio);
  const next = clamp(wanted / devicePixelRatio, min, MAX_ZOOM / devicePixelRatio);
  centre.x += (fixed[0] - box.width / 2) * (1 / scale - 1 / next);
  centre.y += (fixed[1] - box.height / 2) * (1 / scale - 1 / next);
  scale = next;
  isFitted = next === fittingScale();
  settle();
}

/** @param {Point} shift */
export function pan([across, down]) {
  centre.x -= across / scale;
  centre.y -= down / scale;
  settle();
}

/** Keeps the image on the stage, and in the middle of a side that it does not fill. */
function settle() {
  if (isFitted) scale = fittingScale();
  /** @type {(at: number, side: number, room: number) => number} */
  const hold = (at, side, room) => {
    const half = Math.min(Math.max(room / 2 - MARGIN, 0) / scale, side / 2);
    return clamp(at, half, side - half);
  };
  centre.x = hold(centre.x, image.width, box.width);
  centre.y = hold(centre.y, image.height, box.height);
  for (const listener of listeners) listener();
}

function measure() {
  box = stage.getBoundingClientRect();
  settle();
}

new ResizeObserver(measure).observe(stage);
addEventListener("scroll", measure);
