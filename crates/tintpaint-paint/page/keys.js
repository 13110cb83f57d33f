// Shortcuts. A button names its own in `aria-keyshortcuts`, which also makes its tooltip and its line of help.

import { button, dialog, element, make } from "./dom.js";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** @type {Map<string, () => void>} */
const presses = new Map();
/** @type {Map<string, (isDown: boolean) => void>} */
const holds = new Map();
/** @type {Set<string>} */
const down = new Set();
/** A control that was clicked has the focus by the way, and is not being worked by the keyboard. */
let isFocusByPointer = false;

/**
 * @param {string} key
 * @param {() => void} action
 */
export const onPress = (key, action) => presses.set(key, action);

/**
 * @param {string} key
 * @param {(isDown: boolean) => void} action
 */
export const onHold = (key, action) => holds.set(key, action);

export function start() {
  for (const control of document.querySelectorAll("button")) adopt(control);
  button("help").addEventListener("click", () => dialog("shortcuts").showModal());
  addEventListener("keydown", press);
  addEventListener("pointerdown", () => {
    isFocusByPointer = true;
  });
  addEventListener("keyup", (event) => release(keyOf(event)));
  // A key that is let go in another window sends no event.
  addEventListener("blur", () => down.forEach(release));
}

/** @param {HTMLButtonElement} control */
function adopt(control) {
  const keys = control.getAttribute("aria-keyshortcuts")?.split(" ") ?? [];
  if (!keys[0]) return;
  for (const key of keys) onPress(key, () => control.closest("[inert]") ?? control.click());
  const name = control.ariaLabel ?? control.textContent.trim();
  const caps = keys[0].split("+").map(capOf);
  control.title = `${control.title || name} (${caps.join("+")})`;
  const list = element(control.dataset.help ?? "help-work");
  list.append(make("dt", {}, name), make("dd", {}, ...caps.map((cap) => make("kbd", {}, cap))));
}

/** @param {string} key */
const capOf = (key) => ({ Control: IS_APPLE ? "⌘" : "Ctrl", Plus: "+" })[key] ?? key;

/** @param {KeyboardEvent} event */
function keyOf({ key = "" }) {
  return { " ": "Space", "+": "Plus" }[key] ?? (key.length === 1 ? key.toUpperCase() : key);
}

/** @param {KeyboardEvent} event */
function shortcutOf(event) {
  // AltGr, which many keyboards need for brackets, comes as Ctrl and Alt together.
  const hasControl = (event.ctrlKey || event.metaKey) && !event.altKey;
  if (!hasControl) return event.altKey && /^[a-z\d]$/i.test(event.key) ? "" : keyOf(event);
  return `Control+${event.shiftKey ? "Shift+" : ""}${keyOf(event)}`;
}

/**
 * Whether the control that has the focus needs this key itself.
 * @param {EventTarget | null} target
 * @param {string} shortcut
 */
function isTaken(target, shortcut) {
  if (!(target instanceof Element)) return false;
  if (target.closest("dialog")) return true;
  if (target instanceof HTMLInputElement && target.type === "text") {
    // Open and save always get through. Undo and redo are the field's own while it is being typed in.
    const isEntered = target.value === target.defaultValue;
    return !(isEntered ? /^Control\+([OSYZ]|Shift\+Z)$/ : /^Control\+[OS]$/).test(shortcut);
  }
  if (isFocusByPointer) return false;
  if (target.matches("select") && /^[A-Z]$/.test(shortcut)) return true;
  return shortcut === "Space" && target.matches("button, select, input[type=radio]");
}

/** @param {KeyboardEvent} event */
function press(event) {
  const shortcut = shortcutOf(event);
  if (shortcut === "Tab") isFocusByPointer = false;
  if (isTaken(event.target, shortcut) || !(presses.has(shortcut) || holds.has(shortcut))) return;
  event.preventDefault();
  // What has been typed counts before the shortcut does.
  if (event.target instanceof HTMLInputElement && event.target.type === "text") event.target.blur();
  presses.get(shortcut)?.();
  if (holds.has(shortcut) && !down.has(shortcut)) {
    down.add(shortcut);
    holds.get(shortcut)?.(true);
  }
}

/** @param {string} key */
function release(key) {
  if (down.delete(key)) holds.get(key)?.(false);
}
