// A range input that reports each move at once, shows its value, and groups its moves into gestures.

import { atNextFrame, clamp, input, setText } from "./dom.js";
import { onDrag } from "./drag.js";
import { newGesture } from "./queue.js";

/** As in `controls.css`. */
const THUMB = 14;

export class Slider {
  #gesture = newGesture();
  #onMove;
  #value;

  /**
   * @param {string} id
   * @param {string} unit
   * @param {(value: number, gesture: number) => void} onMove
   */
  constructor(id, unit, onMove) {
    this.control = input(id);
    this.unit = unit;
    this.#onMove = onMove;
    this.#value = this.control.valueAsNumber;
    this.control.addEventListener("input", () => this.moveTo(this.control.valueAsNumber));
    this.control.addEventListener("keydown", (event) => {
      if (!event.repeat) this.#gesture = newGesture();
    });
    this.control.addEventListener("mousedown", (event) => event.preventDefault());
    onDrag(this.control, (event) => (event.button === 0 ? this.#grab(event) : null));
    this.#show();
  }

  get value() {
    return this.#value;
  }

  /** Tells no one. */
  set value(value) {
    this.#value = Math.round(clamp(value, Number(this.control.min), Number(this.control.max)));
    atNextFrame(this, () => this.#show());
  }

  /**
   * As if the user had.
   * @param {number} value
   */
  moveTo(value) {
    const before = this.value;
    this.value = value;
    if (this.value !== before) this.#onMove(this.value, this.#gesture);
  }

  /**
   * The nearest value to a share of the way along.
   * @param {number} share
   */
  at(share) {
    const [min, max] = [Number(this.control.min), Number(this.control.max)];
    return Math.round(min + clamp(share, 0, 1) * (max - min));
  }

  /** @param {PointerEvent} pressed */
  #grab(pressed) {
    if (this.control.disabled) return null;
    this.control.focus({ focusVisible: false });
    this.#gesture = newGesture();
    const { left, top, width, height } = this.control.getBoundingClientRect();
    const move = (/** @type {PointerEvent} */ { clientX, clientY }) => {
      const [along, length] = height > width ? [clientY - top, height] : [clientX - left, width];
      this.moveTo(this.at((along - THUMB / 2) / (length - THUMB)));
    };
    move(pressed);
    return { move };
  }

  #show() {
    const text = `${this.value}${this.unit}`;
    if (this.control.valueAsNumber !== this.value) this.control.valueAsNumber = this.value;
    if (this.control.ariaValueText !== text) this.control.ariaValueText = text;
    const shown = document.querySelector(`[data-value-of="${this.control.id}"]`);
    if (shown) setText(shown, text);
  }
}
