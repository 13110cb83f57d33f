// The filter and its settings.

/** @import {Filter, Settings} from "./types.js" */

import { atNextFrame, element, input, make, menu, setText } from "./dom.js";
import * as engine from "./engine.js";
import * as notices from "./notices.js";
import { Slider } from "./slider.js";

const choice = menu("filter");
const finish = menu("finish");
const color = input("color");
const firstColor = input("first-color");
const amount = new Slider("amount", "%", (amount, gesture) =>
  engine.move({ settings: { amount } }, gesture),
);
const strength = new Slider("strength", "%", (strength, gesture) =>
  engine.move({ settings: { strength } }, gesture),
);

/** @param {Filter[]} filters */
export function start(filters) {
  for (const { name, summary } of filters) {
    choice.append(make("option", { value: name, title: summary }, titleOf(name)));
  }
  choice.addEventListener("change", () => engine.send({ settings: { filter: choice.value } }));
  finish.addEventListener("change", () => engine.send({ settings: { finish: finish.value } }));
  onTyped(color, (color) => engine.send({ settings: { color } }));
  onTyped(firstColor, (firstColor) => engine.send({ settings: { firstColor } }));
  engine.onEveryState(({ settings }) => atNextFrame(color, () => showColors(settings)));
  engine.onState(({ image, settings }, isLatest) => {
    setText(element("auto-finish"), image?.needsMatte ? "Auto: matte, for your strokes" : "Auto");
    const filter = filters.find(({ name }) => name === settings.filter);
    if (isLatest && filter) showSettings(filter, settings);
  });
}

/** @param {string} name */
function titleOf(name) {
  const words = name.replaceAll("-", " ").replace("color", "colour");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/**
 * @param {HTMLInputElement} field
 * @param {(text: string) => void} send
 */
function onTyped(field, send) {
  field.addEventListener("focus", () => field.select());
  field.addEventListener("change", () => {
    notices.dismiss();
    field.defaultValue = field.value;
    send(field.value);
  });
  field.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    field.value = field.defaultValue;
    field.blur();
  });
}

/** @param {Settings} settings */
function showColors(settings) {
  const { word = "", hex = "" } = settings.colorways[settings.current] ?? {};
  showColor(color, hex, hex.endsWith(word) ? hex : word);
  showColor(firstColor, settings.firstColor, settings.firstColor);
}

/**
 * @param {HTMLInputElement} field
 * @param {string} hex
 * @param {string} text
 */
function showColor(field, hex, text) {
  element(`${field.id}-swatch`).style.backgroundColor = hex;
  if (document.activeElement === field || field.value === text) return;
  // The default is what was last entered, which tells it from what is being typed.
  field.value = field.defaultValue = text;
}

/**
 * @param {Filter} filter
 * @param {Settings} settings
 */
function showSettings(filter, settings) {
  strength.value = settings.strength;
  finish.value = settings.finish;
  if (choice.dataset.shown !== filter.name) {
    choice.dataset.shown = filter.name;
    choice.title = filter.summary;
    element("color-settings").hidden = element("colorways").hidden = !filter.takesColors;
    element("finish-row").hidden = !filter.takesFinish;
    element("amount-row").hidden = filter.amount === null;
    element("first-color-row").hidden = filter.firstColor === null;
    const first = filter.firstColor ?? "";
    setText(element("first-color-label"), titleOf(first));
    setText(element("color-label"), { from: "To", dark: "Light" }[first] ?? "Colour");
  }
  choice.value = filter.name;
  if (!filter.amount) return;
  Object.assign(amount.control, { min: filter.amount.min, max: filter.amount.max });
  amount.unit = filter.amount.unit;
  amount.value = settings.amount;
}
