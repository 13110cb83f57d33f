// Checks what callers pass, and turns it into what the engine takes.

/**
 * @typedef {object} Method
 * @property {string} name The step's, as the engine knows it.
 * @property {"nothing" | "color" | "palette" | "point" | "name" | "switch" | "codes" | "amount" | "degrees"} kind
 * @property {string[]} parameters
 */

/** @typedef {Method & {texts: string[], numbers: number[], before?: Step | undefined}} Step */
/** @typedef {Uint8Array | Uint8ClampedArray} Bytes */
/** @typedef {{width: number, height: number}} Size */

/** @param {Step | undefined} last */
export function stepsUpTo(last) {
  const steps = [];
  for (let step = last; step; step = step.before) steps.push(step);
  return steps.reverse();
}

/** @param {unknown} value */
function shown(value) {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(String)}]`;
  return typeof value === "object" && value ? kindOf(value) : String(value);
}

/** Unlike `instanceof`, this holds across frames. @param {unknown} value */
function kindOf(value) {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** @param {any} color */
function colorText(color) {
  if (typeof color === "string") return color;
  const codes = color?.length === 3 ? Array.from(color) : [];
  if (codes.length && codes.every((code) => Number.isInteger(code) && code >= 0 && code <= 255)) {
    return `#${codes.map((code) => code.toString(16).padStart(2, "0")).join("")}`;
  }
  const areNumbers = codes.length && codes.every((code) => typeof code === "number");
  throw new (areNumbers ? RangeError : TypeError)(
    `${shown(color)} is not a colour; pass CSS text such as "teal", or three integers from 0 to 255`,
  );
}

/**
 * @param {string} called The method's name.
 * @param {Method} method
 * @param {any[]} values
 * @returns {Step}
 */
export function stepOf(called, method, values) {
  const { kind, parameters } = method;
  const [first] = values;
  const isLone = values.length <= 1;
  const isComplete = values.length === parameters.length;
  /** @type {(texts: string[], numbers?: number[]) => Step} */
  const step = (texts, numbers = []) => ({ ...method, texts, numbers });
  if (kind === "nothing" && isComplete) return step([]);
  if (kind === "color" && isComplete) return step(values.map(colorText));
  if (/palette|name/.test(kind) && isLone && typeof first === "string") return step([first]);
  if (kind === "palette" && isLone && first?.[Symbol.iterator]) {
    return step(Array.from(first, colorText));
  }
  const isPoint = values.length && values.every((value) => /^(number|string)$/.test(typeof value));
  if (kind === "point" && isPoint) return step([values.join()]);
  if (kind === "switch" && isLone) return step([], [first === undefined || first ? 1 : 0]);
  const takesNumbers = ["codes", "amount", "degrees"].includes(kind);
  if (takesNumbers && isComplete && values.every((value) => typeof value === "number")) {
    return step([], values);
  }
  const wanted = parameters.join(", ") + (takesNumbers ? ": number" : "");
  throw new TypeError(`${called}(${wanted}) was called as ${called}(${values.map(shown)})`);
}

/**
 * @param {any} bytes
 * @param {string} what
 * @param {number} perPixel
 * @param {Size} image
 */
function checkBytes(bytes, what, perPixel, { width, height }) {
  if (!["Uint8ClampedArray", "Uint8Array"].includes(kindOf(bytes))) {
    throw new TypeError(
      `${what} must be a Uint8ClampedArray or a Uint8Array, not ${kindOf(bytes)}`,
    );
  }
  const length = perPixel * width * height;
  if (bytes.length !== length) {
    const layout = `${perPixel} for each of ${width}x${height} pixels`;
    throw new RangeError(`${what} has ${bytes.length} bytes, and needs ${length}: ${layout}`);
  }
}

/** @param {any} image */
export function pixelsOf(image) {
  const { data, width, height, colorSpace = "srgb" } = image ?? {};
  if (data === undefined || typeof width !== "number" || typeof height !== "number") {
    throw new TypeError(
      `the image must be an ImageData or {data, width, height} with numbers, not ${shown(image)}`,
    );
  }
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new RangeError(`width and height must be whole and 1 or more, not ${width}x${height}`);
  }
  if (colorSpace !== "srgb") {
    throw new RangeError(`the image is ${colorSpace}; call getImageData with {colorSpace: "srgb"}`);
  }
  checkBytes(data, "the image's data", 4, image);
  return { data, width, height };
}

/**
 * @param {any} options
 * @param {Size} image
 */
export function maskOf(options, image) {
  if (options === undefined || options === null) return undefined;
  if (kindOf(options) !== "Object" || Object.keys(options).some((key) => key !== "mask")) {
    throw new TypeError("apply has one option; write it as {mask}");
  }
  const mask = options.mask ?? undefined;
  if (mask !== undefined) checkBytes(mask, "the mask", 1, image);
  return mask;
}
