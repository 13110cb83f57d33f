// Edits that wait while the server is busy. They merge, so that the picture never falls behind the pointer.

/** @import {Dab, Edit, Gesture} from "./types.js" */

/** @type {Gesture[]} */
const waiting = [];

// The clock keeps these apart from those of another tab, or of this one before a reload.
let lastId = Date.now() * 1000;

export function newGesture() {
  lastId += 1;
  return lastId;
}

export const isEmpty = () => waiting.length === 0;
export const takeAll = () => waiting.splice(0);

/**
 * @param {Edit} edit
 * @param {number} id
 */
export function add(edit, id) {
  const last = waiting.at(-1);
  if (last?.id !== id) {
    waiting.push({ id, edit });
    return;
  }
  const [earlier, later] = [last.edit, edit].map(dabsOf);
  if (earlier && later) {
    for (const dab of later.slice(1)) extend(earlier, dab);
  } else {
    last.edit = edit;
  }
}

/** @param {Edit} edit */
const dabsOf = (edit) => (typeof edit === "object" && "brush" in edit ? edit.brush.dabs : null);

/**
 * A pen reports far more points than a wide brush can show, and each costs the brush's whole area.
 * @param {Dab[]} dabs
 * @param {Dab} dab
 */
function extend(dabs, dab) {
  const [before, last] = [dabs.at(-2), dabs.at(-1)];
  if (before && last) {
    const step = Math.hypot(last.centre[0] - before.centre[0], last.centre[1] - before.centre[1]);
    if (step + Math.abs(last.diameter - before.diameter) < last.diameter / 16) dabs.pop();
  }
  dabs.push(dab);
}
