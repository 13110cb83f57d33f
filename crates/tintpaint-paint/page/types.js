// What passes between the page and the server. Only the type checker reads this file.

/** @typedef {[x: number, y: number]} Point */
/** @typedef {[x: number, y: number, width: number, height: number]} Rect */
/** @typedef {{hue: number, blackness: number, whiteness: number}} Sliders */
/** @typedef {{x: number, y: number, excludes: boolean}} Click */
/** @typedef {"clicked" | "product" | "everything"} Start */
/** @typedef {{centre: Point, diameter: number}} Dab */
/** @typedef {{dabs: Dab[], softness: number, erases: boolean}} StrokeSegment */

/**
 * @typedef {object} Setup
 * @property {Filter[]} filters
 * @property {number} uploadLimit In bytes.
 * @property {string} overLimit What to say of a larger file.
 */

/**
 * @typedef {object} Filter
 * @property {string} name
 * @property {string} summary What it does.
 * @property {boolean} takesColors
 * @property {boolean} takesFinish
 * @property {{min: number, max: number, unit: string} | null} amount If it takes a number.
 * @property {string | null} firstColor What it calls the first, if it takes two.
 */

/**
 * @typedef {{click: Click} | {unclick: Point} | {reach: number} | {restart: Start}} PromptsEdit
 * @typedef {{filter: string} | {sliders: Partial<Sliders>} | {color: string} | {pick: Point}
 *   | {firstColor: string} | {amount: number} | {strength: number} | {finish: string}
 *   | "addColorway" | "removeColorway"} SettingsEdit
 * @typedef {{prompts: PromptsEdit} | {settings: SettingsEdit} | {brush: StrokeSegment} | {choose: number}
 *   | "undo" | "redo" | "saved"} Edit
 */

/** @typedef {{id: number, edit: Edit}} Gesture Edits with the same `id` are undone together. */

/** @typedef {"paint" | "original" | "mask"} Show */

/**
 * @typedef {object} View
 * @property {number} shrink How many pixels of the image lie along the side of a drawn one.
 * @property {Rect} rect In drawn pixels.
 * @property {Show} show
 * @property {number | null} draftPixels The most to draw, during a drag.
 * @property {"dirty" | "all"} redraw
 */

/** @typedef {{rect: Rect, size: Point}} Rendering A `size` less than the rectangle's is a draft. */

/**
 * @typedef {object} Image
 * @property {string} name
 * @property {number} width
 * @property {number} height
 * @property {boolean} hasAlpha
 * @property {"frame" | "page" | "layer" | "size" | null} subimage What the file has more of.
 * @property {{start: Start, clicks: Click[], reach: number}} prompts
 * @property {boolean} hasSearched Whether the prompts asked for a part.
 * @property {string | null} doubt Where the result may be wrong, and what to do.
 * @property {boolean} needsMatte Whether the brushwork makes an automatic finish matte.
 * @property {boolean} isBrushed
 * @property {number | null} share How much of it is selected, if any.
 * @property {{image: string, mask: string | null, folder: string | null}} commands
 */

/**
 * @typedef {object} Settings
 * @property {string} filter
 * @property {{word: string, hex: string, sliders: Sliders}[]} colorways
 * @property {number} current
 * @property {number} files How many different files the colourways give.
 * @property {string} firstColor
 * @property {number} amount
 * @property {number} strength
 * @property {string} finish
 */

/**
 * @typedef {object} State
 * @property {number} opened How many images have been opened.
 * @property {number} revision
 * @property {Image | null} image
 * @property {Settings} settings
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {boolean} isUnsaved
 */

export {};
