// Checks what callers pass, and turns it into what the engine takes.

/**
 * @typedef {object} Method
 * @property {string} name The step's, as the engine knows it.
 * @property {"color" | "palette" | "point" | "switch" | "number"} kind Of its parameters.
 * @property {string[]} parameters
 */

/** @typedef {{name: string, texts: string[], numbers: number[], before?: Step | undefined}} Step */
/** @typedef {Uint8Array | Uint8ClampedArray} Bytes */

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
export function stepOf(called, { name, kind, parameters }, values) {
  const [first] = values;
  const isLone = values.length <= 1;
  const isComplete = values.length === parameters.length;
  const step = (/** @type {string[]} */ texts, /** @type {number[]} */ numbers = []) => ({
    name,
    texts,
    numbers,
  });
  if (kind === "color" && isComplete) return step(values.map(colorText));
  if (kind === "palette" && isLone && typeof first === "string") return step([first]);
  if (kind === "palette" && isLone && first?.[Symbol.iterator]) {
    return step(Array.from(first, colorText));
  }
  const isPoint = values.length && values.every((value) => /^(number|string)$/.test(typeof value));
  if (kind === "point" && isPoint) return step([values.join()]);
  if (kind === "switch" && isLone) return step([], [first === undefined || first ? 1 : 0]);
  if (kind === "number" && isComplete && values.every((value) => typeof value === "number")) {
    return step([], values);
  }
  const wanted = parameters.join(", ") + (kind === "number" && parameters[0] ? ": number" : "");
  throw new TypeError(`${called}(${wanted}) was called as ${called}(${values.map(shown)})`);
}

/**
 * @param {any} bytes
 * @param {string} what
 * @param {number} length
 * @param {string} layout
 * @returns {Bytes}
 */
function checkedBytes(bytes, what, length, layout) {
  if (!["Uint8ClampedArray", "Uint8Array"].includes(kindOf(bytes))) {
    throw new TypeError(
      `${what} must be a Uint8ClampedArray or a Uint8Array, not ${kindOf(bytes)}`,
    );
  }
  if (bytes.length !== length) {
    throw new RangeError(`${what} has ${bytes.length} bytes, and needs ${length}: ${layout}`);
  }
  return bytes;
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
  const layout = `four for each of ${width}x${height} pixels`;
  return {
    data: checkedBytes(data, "the image's data", 4 * width * height, layout),
    width,
    height,
  };
}

/**
 * @param {any} options
 * @param {{width: number, height: number}} image
 */
export function maskOf(options, { width, height }) {
  if (options === undefined || options === null) return undefined;
  if (kindOf(options) !== "Object" || Object.keys(options).some((key) => key !== "mask")) {
    throw new TypeError("apply has one option; write it as {mask}");
  }
  const { mask } = options;
  if (mask === undefined || mask === null) return undefined;
  return checkedBytes(
    mask,
    "the mask",
    width * height,
    `one for each of ${width}x${height} pixels`,
  );
}
