import { Steps } from "./steps.js";

export type { Color, Coordinate, Finish, Theme } from "./steps.js";

/**
 * Loads the engine. Await it once, before any recipe is built; later calls do nothing.
 * With no `source`, it finds `tintpaint.wasm` beside this package's code. Otherwise give that
 * file's address or URL, a `Response`, its bytes, or the compiled `WebAssembly.Module`.
 */
export declare function init(source?: string | object): Promise<void>;

/** An `ImageData`, or anything with its shape: rows of sRGB red, green, blue and straight alpha. */
export interface Pixels {
  readonly data: Uint8ClampedArray | Uint8Array;
  readonly width: number;
  readonly height: number;
}

/** What a recipe covered. */
export interface Selection {
  /** Its typical colour before the change, as `"#rrggbb"`, or null if nothing was covered. */
  color: string | null;
  /** Its share of the image, from 0 to 1. */
  share: number;
  /** False if it is empty, or if the product was to be found and that was not clear. */
  sure: boolean;
  /** Each `part` of the recipe, in order. It is there only if the recipe has parts. */
  parts?: SelectedPart[];
}

/** What one `part` of a recipe covered. */
export interface SelectedPart extends Omit<Selection, "parts"> {
  name: string;
}

/** An option with no use, or a selection in doubt. The wording may change; the code does not. */
export interface Note {
  code: string;
  message: string;
}

export interface Report {
  /** Null unless the recipe selects or has a `recolor`. */
  selection: Selection | null;
  notes: Note[];
}

/** Filters in the order they were added, and where they land. A recipe never changes. */
export declare class Recipe extends Steps {
  /** From flags of `tintpaint apply`, such as `"--at 30%,70% --recolor navy"`, or from `toJSON()`. */
  static parse(text: string | readonly (readonly string[])[]): Recipe;

  /** Its flags, quoted for a shell. */
  toString(): string;

  /** The same as lists, such as `[["at", "30%,70%"], ["recolor", "navy"]]`. */
  toJSON(): string[][];

  /**
   * Recolours `image` in place. Alpha never changes.
   * A `mask` has one byte for each pixel: 0 leaves it alone, and 255 recolours it fully. One of
   * only 0 and 1 is full where it is 1, and one of other class numbers needs `maskClass`.
   */
  apply(image: Pixels, options?: { mask?: Uint8ClampedArray | Uint8Array | null }): Report;

  /**
   * Selects, and paints nothing. With no `at` or `like`, it selects the product.
   * The `mask` serves as that of `apply`.
   */
  select(image: Pixels): { selection: Selection; notes: Note[]; mask: Uint8Array };
}
