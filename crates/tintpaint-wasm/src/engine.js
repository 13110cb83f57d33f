// The WebAssembly module: `lib.rs` is the other side of each call.

/** @import {Pixels, Report} from "../types/index.d.ts" */
/** @import {Bytes, Step} from "./values.js" */

import { restorePowers } from "./powers.js";
import { stepsUpTo } from "./values.js";

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(len: number) => number} text_room
 * @property {(len: number) => number} pixel_room
 * @property {(len: number) => number} mask_room
 * @property {(number: number) => void} push_number
 * @property {() => void} clear_recipe
 * @property {() => void} add_step
 * @property {() => number} prepare
 * @property {(width: number, height: number) => number} is_plain_mask
 * @property {(start: number, count: number, masked: boolean) => void} paint_piece
 * @property {(width: number, height: number, masked: boolean) => void} apply
 * @property {(width: number, height: number) => number} select
 */

/** A piece is copied in, painted and copied out while it is in the second-level cache. */
const PIECE_PIXELS = 1 << 15;
/** The most that one buffer of a 32-bit module can hold. */
const MAX_BYTES = 2 ** 31 - 1;

/** A module's memory never shrinks, so one that has grown past this is let go. */
const MAX_KEPT_BYTES = 64 << 20;

/** What `maths.rs` calls. @type {Record<string, (a: number, b: number) => number>} */
const MATHS = {
  power: Math.pow,
  remainder_of: (dividend, divisor) => dividend % divisor,
  angle: Math.atan2,
  cube_root: Math.cbrt,
  sine: Math.sin,
  cosine: Math.cos,
};

export class Engine {
  #module;
  /** @type {Exports | undefined} */
  #instance;
  /** The last step of the recipe that the module holds. @type {Step | undefined} */
  #held;
  /** What the module has said during this job. @type {Report} */
  #report = { selection: null, notes: [] };
  /** @type {string | undefined} */
  #error;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#module = module;
  }

  /** Throws if the step is wrong by itself. @param {Step} step */
  check(step) {
    this.#job(step, () => {
      // The module cannot write numbers.
      if (this.#error && step.numbers.length) this.#error += `, not ${step.numbers.join(" to ")}`;
    });
  }

  /** Throws if steps are wrong together. @param {Step | undefined} last */
  prepare(last) {
    this.#job(last, (native) => native.prepare());
  }

  /**
   * @param {Step | undefined} last
   * @param {Pixels} image
   * @param {Bytes | undefined} mask
   */
  apply(last, { data, width, height }, mask) {
    return this.#job(last, (native) => {
      const [count, measures] = [width * height, native.prepare()];
      if (mask) this.#put(native.mask_room, mask);
      const isWhole = measures || (mask && !native.is_plain_mask(width, height));
      for (let start = 0, end = 0; start < count && this.#error === undefined; start = end) {
        end = isWhole ? count : Math.min(count, start + PIECE_PIXELS);
        const piece = data.subarray(4 * start, 4 * end);
        const room = this.#put(native.pixel_room, piece);
        if (isWhole) native.apply(width, height, Boolean(mask));
        else native.paint_piece(start, end - start, Boolean(mask));
        if (this.#error === undefined) piece.set(this.#view(room, piece.length));
      }
    });
  }

  /**
   * @param {Step | undefined} last
   * @param {Pixels} image
   */
  select(last, { data, width, height }) {
    const mask = new Uint8Array(width * height);
    const report = this.#job(last, (native) => {
      this.#put(native.pixel_room, data);
      const levels = native.select(width, height);
      if (this.#error === undefined) mask.set(this.#view(levels, mask.length));
    });
    return { ...report, mask };
  }

  /**
   * @param {Step | undefined} last
   * @param {(native: Exports) => void} work
   */
  #job(last, work) {
    this.#report = { selection: null, notes: [] };
    this.#error = undefined;
    try {
      this.#hold(last);
      work(this.#native);
      if (this.#native.memory.buffer.byteLength > MAX_KEPT_BYTES)
        this.#instance = this.#held = undefined;
    } catch (cause) {
      // A job that stops halfway leaves the module's state torn, so the next gets a new one.
      this.#instance = this.#held = undefined;
      if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
      throw new Error("tintpaint ran out of memory or met a bug; try a smaller image", { cause });
    }
    if (this.#error !== undefined) throw new RangeError(this.#error);
    return this.#report;
  }

  /** @param {Step | undefined} last */
  #hold(last) {
    if (last && last === this.#held) return;
    const native = this.#native;
    native.clear_recipe();
    for (const { name, texts, numbers } of stepsUpTo(last)) {
      for (const text of [name, ...texts]) this.#put(native.text_room, encoder.encode(text));
      for (const number of numbers) native.push_number(number);
      native.add_step();
    }
    this.#held = last;
  }

  /**
   * Copies `bytes` into the module, and gives their address.
   * @param {(len: number) => number} makeRoom
   * @param {Bytes} bytes
   */
  #put(makeRoom, bytes) {
    const room = bytes.length > MAX_BYTES ? 0 : makeRoom(bytes.length);
    if (!room) throw new RangeError(`no memory for ${bytes.length} bytes; use a smaller image`);
    this.#view(room, bytes.length).set(bytes);
    return room;
  }

  /**
   * It lasts only until the next call, which may move the memory.
   * @param {number} start Past 2 GB, an address arrives as a negative number.
   * @param {number} length
   */
  #view(start, length) {
    return new Uint8Array(this.#native.memory.buffer, start >>> 0, length);
  }

  get #native() {
    if (!this.#instance) {
      this.#instance = /** @type {Exports} */ (
        new WebAssembly.Instance(this.#module, { host: this.#host(), maths: MATHS }).exports
      );
      restorePowers(this.#module, this.#instance.memory);
    }
    return this.#instance;
  }

  /**
   * What `host.rs` calls.
   * @returns {Record<string, (a: number, b: number, c: number, d: number) => void>}
   */
  #host() {
    /** @type {(start: number, length: number) => string} */
    const text = (start, length) => decoder.decode(this.#view(start, length));
    let name = "";
    return {
      error: (words, length) => {
        this.#error ??= text(words, length);
      },
      note: (code, codeLength, words, length) => {
        this.#report.notes.push({ code: text(code, codeLength), message: text(words, length) });
      },
      selection: (color, length, share, sure) => {
        const found = { color: text(color, length) || null, share, sure: Boolean(sure) };
        if (this.#report.selection) this.#report.selection.parts?.push({ name, ...found });
        else this.#report.selection = found;
      },
      part: (words, length) => {
        name = text(words, length);
        if (this.#report.selection) this.#report.selection.parts ??= [];
      },
    };
  }
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();
