// The powers of five with which Rust's standard library parses floats. They are 10 KB that do not
// compress. So the build blanks them in the module, and they are worked out here instead.

/** The module's custom section that holds their address. If it has none, it still has the table. */
export const SECTION = "powers";

/** @type {Uint8Array | undefined} */
let table;

/** The leading 128 bits of each power, with the high half first, as in Eisel and Lemire's method. */
export function powersOfFive() {
  if (table) return table;
  const halves = [];
  for (let exponent = -342n; exponent <= 308n; exponent++) {
    const scaled = exponent < 0 ? (1n << 1024n) / 5n ** -exponent : (5n ** exponent) << 128n;
    const leading = scaled >> BigInt(scaled.toString(2).length - 128);
    // The reciprocals of those that fit 64 bits are rounded up.
    const rounded = leading + BigInt(exponent < 0 && exponent >= -27);
    halves.push(rounded >> 64n, rounded);
  }
  table = new Uint8Array(BigUint64Array.from(halves).buffer);
  return table;
}

/**
 * Puts them into the `memory` of a new instance.
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Memory} memory
 */
export function restorePowers(module, memory) {
  for (const address of WebAssembly.Module.customSections(module, SECTION)) {
    new Uint8Array(memory.buffer).set(powersOfFive(), new Uint32Array(address)[0]);
  }
}
