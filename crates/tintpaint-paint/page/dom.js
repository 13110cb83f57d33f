// Finding and filling elements. Text only ever goes in as text.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
function find(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${type.name} called ${id}`);
}

export const element = (/** @type {string} */ id) => find(id, HTMLElement);
export const button = (/** @type {string} */ id) => find(id, HTMLButtonElement);
export const canvas = (/** @type {string} */ id) => find(id, HTMLCanvasElement);
export const dialog = (/** @type {string} */ id) => find(id, HTMLDialogElement);
export const input = (/** @type {string} */ id) => find(id, HTMLInputElement);
export const menu = (/** @type {string} */ id) => find(id, HTMLSelectElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Leaves the same text alone, which saves a layout and keeps a screen reader quiet.
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

/** @type {Map<unknown, () => void>} */
const changes = new Map();

/**
 * Makes only the last change to `target` before the next frame. A mouse reports several times a frame, and
 * each report that finds the page changed has it laid out again.
 * @param {unknown} target
 * @param {() => void} change
 */
export function atNextFrame(target, change) {
  if (changes.size === 0) requestAnimationFrame(makeChanges);
  changes.set(target, change);
}

function makeChanges() {
  const due = [...changes.values()];
  changes.clear();
  for (const change of due) change();
}

/**
 * Gives `parent` so many children, and keeps those that it has, so that none loses the focus.
 * @param {HTMLElement} parent
 * @param {number} count
 * @param {(index: number) => HTMLElement} makeChild
 */
export function resize(parent, count, makeChild) {
  while (parent.children.length > count) parent.lastElementChild?.remove();
  while (parent.children.length < count) parent.append(makeChild(parent.children.length));
  return /** @type {HTMLElement[]} */ ([...parent.children]);
}

/**
 * @param {number} value
 * @param {number} min
 * @param {number} max
 */
export const clamp = (value, min, max) => Math.min(Math.max(value, min), max);
