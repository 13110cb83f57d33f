// The image's name, how much is selected, what to do next, and undo.

/** @import {Image} from "./types.js" */

import { button, element, setText } from "./dom.js";
import * as engine from "./engine.js";

export function start() {
  button("undo").addEventListener("click", () => engine.send("undo"));
  button("redo").addEventListener("click", () => engine.send("redo"));
  engine.onState(({ image, canUndo, canRedo }) => {
    button("undo").disabled = !canUndo;
    button("redo").disabled = !canRedo;
    element("welcome").hidden = image !== null;
    for (const region of document.querySelectorAll("[data-needs-image]")) {
      region.toggleAttribute("inert", image === null);
    }
    if (image) describe(image);
  });
}

/** @param {Image} image */
function describe(image) {
  const title = `${image.name} – tintpaint`;
  if (document.title !== title) document.title = title;
  setText(element("name"), image.name);
  const others = image.subimage ? ` · one ${image.subimage} is shown, and all are painted` : "";
  setText(element("facts"), `${image.width} × ${image.height}${others}`);
  setText(element("coverage"), coverageOf(image));
  setText(element("hint"), hintFor(image));
}

/** @param {Image} image */
function coverageOf({ share, isBrushed }) {
  if (share === null) return "Nothing selected";
  const percent = share < 0.01 ? "Under 1" : Math.round(share * 100);
  return `${percent}% selected${isBrushed ? ", with brushwork" : ""}`;
}

/** @param {Image} image */
function hintFor({ share, hasSearched, doubt, subimage, commands }) {
  if (share === null && hasSearched) return "Nothing was found. Click the part, or use the brush.";
  if (share === null) return "Click the part to recolour";
  if (commands.mask && (subimage === "frame" || subimage === "page")) {
    return `This goes by a mask, which covers the same place in every ${subimage}. Clicks alone find the part in each.`;
  }
  return doubt ? `${doubt.charAt(0).toUpperCase()}${doubt.slice(1)}.` : "";
}
