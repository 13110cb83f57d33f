// The package's interface, which `types/index.d.ts` documents.

/** @import {Source} from "./load.js" */
/** @import {Step} from "./values.js" */

import { Engine } from "./engine.js";
import { load } from "./load.js";
import { METHODS } from "./steps.js";
import { maskOf, pixelsOf, stepOf } from "./values.js";

/** @type {Engine | undefined} */
let loaded;
/** @type {Promise<void> | undefined} */
let loading;

/** @param {Source} [source] */
export function init(source) {
  loading ??= load(source).then(
    (module) => {
      loaded = new Engine(module);
    },
    (error) => {
      loading = undefined;
      throw error;
    },
  );
  return loading;
}

function engine() {
  if (!loaded) throw new Error("tintpaint is not loaded yet; call `await init()` first");
  return loaded;
}

export class Recipe {
  /** Recipes share one list, so that a chain of calls copies nothing. @type {Step[]} */
  #list = [];
  #count = 0;
  /** @type {Step[] | undefined} */
  #own;

  get #steps() {
    this.#own ??= this.#list.slice(0, this.#count);
    return this.#own;
  }

  static {
    for (const [called, method] of Object.entries(METHODS)) {
      /** @type {(this: Recipe, ...values: unknown[]) => Recipe} */
      const value = function (...values) {
        const step = stepOf(called, method, values);
        engine().check(step);
        const recipe = new Recipe();
        recipe.#list = this.#list.length > this.#count ? [...this.#steps] : this.#list;
        recipe.#count = recipe.#list.push(step);
        return recipe;
      };
      Object.defineProperty(Recipe.prototype, called, {
        value,
        writable: true,
        configurable: true,
      });
    }
  }

  /**
   * @param {unknown} image
   * @param {unknown} [options]
   */
  apply(image, options) {
    const pixels = pixelsOf(image);
    return engine().apply(this.#steps, pixels, maskOf(options, pixels));
  }

  /** @param {unknown} image */
  select(image) {
    return engine().select(this.#steps, pixelsOf(image));
  }
}
