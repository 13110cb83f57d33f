// A recipe as the flags of `tintpaint apply`. A list is a step's name, and then its words.

/** @import {Method, Step} from "./values.js" */

import { METHODS, SETTINGS } from "./steps.js";

/** @param {number} amount */
function amountWord(amount) {
  const percent = Math.round(100 * amount);
  if (percent / 100 === amount) return `${percent}%`;
  return amount < 10 ? amount : amount.toExponential();
}

/** @param {Step} step */
function wordsOf({ kind, texts, numbers }) {
  const bare = texts.map((text) => text.replace(/^#/, ""));
  if (kind === "palette") return [bare.join()];
  if (kind === "switch" || !numbers.length) return bare;
  return [(kind === "amount" ? numbers.map(amountWord) : numbers).join("..")];
}

/** @param {Step[]} steps */
export function listsOf(steps) {
  let part = 0;
  const keys = steps.map(({ name }) => name + (name === "part" ? ++part : part));
  const last = new Map(keys.map((key, index) => [key, index]));
  return steps
    .filter((step, index) => !SETTINGS.includes(step.name) || index === last.get(keys[index] ?? ""))
    .filter((step) => step.kind !== "switch" || step.numbers[0])
    .map((step) => [step.name, ...wordsOf(step)]);
}

/** @param {string[][]} lists */
export function textOf(lists) {
  const quoted = (/** @type {string} */ word) => (/[^\w%.,+-]/.test(word) ? `'${word}'` : word);
  return lists.map((list) => `--${list.map(quoted).join(" ")}`).join(" ");
}

/** It splits words as a shell does, and also at a flag's `=`. @param {string} text */
export function listsIn(text) {
  /** @type {string[][]} */
  const lists = [];
  const words = text.replaceAll("\\\n", "").match(/('.*?'|".*?"|\\.|[^\s='"])+|['"]/gs) ?? [];
  for (const word of words.map((word) => word.replace(/'(.*?)'|"(.*?)"|\\(.)/gs, "$1$2$3"))) {
    if (word.startsWith("--")) lists.push([word.slice(2)]);
    else if (lists.length) lists.at(-1)?.push(word);
    else throw new RangeError(`"${word}" is not a step; write a recipe like --tint teal`);
  }
  return lists;
}

/** @type {(word: string, method: Method) => number} */
function numberIn(word, { name, kind }) {
  const digits = word.replace(kind === "degrees" ? /(deg|°)$/ : /%$/, "");
  const number = /^[-+\d.e ]*\d[. ]*$/i.test(digits) ? Number(digits) : Number.NaN;
  if (Number.isNaN(number) || (kind === "codes" && digits !== word)) {
    throw new RangeError(`--${name} takes a number, not "${word}"`);
  }
  if (kind !== "amount") return number;
  if (digits !== word) return number / 100;
  if (number < 10 || number > 100 || word.includes("e")) return number;
  throw new RangeError(`--${name}: ${word} is more than the whole; did you mean ${word}%?`);
}

/** @type {(list: string[]) => Step} */
export function stepIn([name, ...words]) {
  const method = Object.values(METHODS).find((method) => method.name === name);
  if (!method) throw new RangeError(`this version has no step "${name}"; check it, or upgrade`);
  const { kind, parameters } = method;
  const count = kind === "color" ? parameters.length : /nothing|switch/.test(kind) ? 0 : 1;
  if (words.length !== count) {
    const wanted = ["no value", "one value", "two values"][count];
    throw new RangeError(`--${name} takes ${wanted}, not ${JSON.stringify(words)}`);
  }
  const [word = ""] = words;
  if (/nothing|color|point|name/.test(kind)) return { ...method, texts: words, numbers: [] };
  if (kind === "switch") return { ...method, texts: [], numbers: [1] };
  // A comma inside a colour's brackets parts nothing.
  if (kind === "palette")
    return { ...method, texts: word.match(/(\(.*?\)|[^,])+/gs) ?? [], numbers: [] };
  return { ...method, texts: [], numbers: word.split("..").map((end) => numberIn(end, method)) };
}
