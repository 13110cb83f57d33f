// The package's interface, which `types/index.d.ts` documents.

/** @import {Source} from "./load.js" */
/** @import {Step} from "./values.js" */

import { Engine } from "./engine.js";
import { load } from "./load.js";
import { METHODS } from "./steps.js";
import { listsIn, listsOf, stepIn, textOf } from "./text.js";
import { maskOf, pixelsOf, stepOf, stepsUpTo } from "./values.js";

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
  /** @type {Step | undefined} */
  #last;

  static {
    for (const [called, method] of Object.entries(METHODS)) {
      /** @type {(this: Recipe, ...values: unknown[]) => Recipe} */
      const value = function (...values) {
        return this.#then(stepOf(called, method, values));
      };
      Object.defineProperty(Recipe.prototype, called, {
        value,
        writable: true,
        configurable: true,
      });
    }
  }

  /** @param {Step} step */
  #then(step) {
    engine().check(step);
    const recipe = new Recipe();
    recipe.#last = { ...step, before: this.#last };
    return recipe;
  }

  /** @param {string | string[][]} given */
  static parse(given) {
    const lists = typeof given === "string" ? listsIn(given) : given;
    if (!lists?.every?.((list) => list?.every?.((word) => typeof word === "string"))) {
      throw new TypeError("parse takes text, or what toJSON() gives");
    }
    const recipe = lists.reduce((recipe, list) => recipe.#then(stepIn(list)), new Recipe());
    engine().prepare(recipe.#last);
    return recipe;
  }

  toJSON() {
    return listsOf(stepsUpTo(this.#last));
  }

  toString() {
    return textOf(this.toJSON());
  }

  /**
   * @param {unknown} image
   * @param {unknown} [options]
   */
  apply(image, options) {
    const pixels = pixelsOf(image);
    return engine().apply(this.#last, pixels, maskOf(options, pixels));
  }

  /** @param {unknown} image */
  select(image) {
    return engine().select(this.#last, pixelsOf(image));
  }
}
