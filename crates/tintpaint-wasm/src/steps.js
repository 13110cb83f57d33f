// Written by `just bindings`. Change its source, not this file.

/** @type {Record<string, import("./values.js").Method>} */
export const METHODS = {
  recolor: { name: "recolor", kind: "color", parameters: ["color"] },
  tint: { name: "tint", kind: "color", parameters: ["color"] },
  tintLuma: { name: "tint-luma", kind: "color", parameters: ["color"] },
  replace: { name: "replace", kind: "color", parameters: ["from", "to"] },
  swap: { name: "swap", kind: "color", parameters: ["from", "to"] },
  theme: { name: "theme", kind: "palette", parameters: ["colors"] },
  fill: { name: "fill", kind: "color", parameters: ["color"] },
  duotone: { name: "duotone", kind: "color", parameters: ["dark", "light"] },
  whiten: { name: "whiten", kind: "amount", parameters: ["amount"] },
  blacken: { name: "blacken", kind: "amount", parameters: ["amount"] },
  addWhiteness: { name: "add-whiteness", kind: "amount", parameters: ["amount"] },
  addBlackness: { name: "add-blackness", kind: "amount", parameters: ["amount"] },
  shiftHue: { name: "shift-hue", kind: "degrees", parameters: ["degrees"] },
  saturate: { name: "saturate", kind: "amount", parameters: ["amount"] },
  invertLightness: { name: "invert-lightness", kind: "nothing", parameters: [] },
  part: { name: "part", kind: "name", parameters: ["name"] },
  product: { name: "product", kind: "nothing", parameters: [] },
  everywhere: { name: "everywhere", kind: "nothing", parameters: [] },
  at: { name: "at", kind: "point", parameters: ["point"] },
  notAt: { name: "not-at", kind: "point", parameters: ["point"] },
  like: { name: "like", kind: "color", parameters: ["color"] },
  keep: { name: "keep", kind: "color", parameters: ["color"] },
  box: { name: "box", kind: "point", parameters: ["corners"] },
  reach: { name: "reach", kind: "amount", parameters: ["amount"] },
  strength: { name: "strength", kind: "amount", parameters: ["amount"] },
  onlyHue: { name: "only-hue", kind: "degrees", parameters: ["start", "end"] },
  onlySaturation: { name: "only-saturation", kind: "amount", parameters: ["low", "high"] },
  onlyValue: { name: "only-value", kind: "amount", parameters: ["low", "high"] },
  finish: { name: "finish", kind: "name", parameters: ["finish"] },
  from: { name: "from", kind: "color", parameters: ["color"] },
  tolerance: { name: "tolerance", kind: "degrees", parameters: ["degrees"] },
  feather: { name: "feather", kind: "degrees", parameters: ["degrees"] },
  within: { name: "within", kind: "codes", parameters: ["codes"] },
  linear: { name: "linear", kind: "switch", parameters: ["linear"] },
};

/** Of each, the last use in a part counts. */
export const SETTINGS =
  "box reach strength only-hue only-saturation only-value finish from tolerance feather within linear".split(" ");
