// The selection's controls, and a marker on each point that was clicked.

/** @import {Click, Start} from "./types.js" */

import { button, element, make, resize } from "./dom.js";
import * as engine from "./engine.js";
import { Slider } from "./slider.js";
import * as viewport from "./viewport.js";

const reach = new Slider("reach", "%", (reach, gesture) =>
  engine.move({ prompts: { reach } }, gesture),
);

/** @type {Click[]} */
let clicks = [];

export function start() {
  const restart = (/** @type {Start} */ restart) => engine.send({ prompts: { restart } });
  button("find-product").addEventListener("click", () => restart("product"));
  button("select-all").addEventListener("click", () => restart("everything"));
  button("clear").addEventListener("click", () => restart("clicked"));
  viewport.onChange(placeMarkers);
  engine.onState(({ image }, isLatest) => {
    if (!image) return;
    const { start } = image.prompts;
    reach.control.disabled = start !== "product" && image.prompts.clicks.length === 0;
    button("clear").disabled = start === "clicked" && reach.control.disabled && !image.isBrushed;
    if (isLatest) reach.value = image.prompts.reach;
    clicks = image.prompts.clicks;
    placeMarkers();
  });
}

function placeMarkers() {
  for (const [index, marker] of resize(element("markers"), clicks.length, makeMarker).entries()) {
    const { x = 0, y = 0, excludes = false } = clicks[index] ?? {};
    const [left, top] = viewport.toStage([x + 0.5, y + 0.5]);
    marker.style.translate = `${left}px ${top}px`;
    marker.classList.toggle("excludes", excludes);
    marker.ariaLabel = `Remove the ${excludes ? "excluded" : "selected"} point at ${x}, ${y}`;
  }
}

/** @param {number} index */
function makeMarker(index) {
  const marker = make("button", { className: "marker fresh", title: "Remove this point" });
  // It appears under the pointer, so the second half of a double click lands on it.
  marker.addEventListener("click", ({ detail }) => {
    const click = clicks[index];
    if (!click || detail > 1) return;
    // The last marker is about to go, and would take the focus with it.
    if (index === clicks.length - 1) element("stage").focus({ preventScroll: true });
    engine.send({ prompts: { unclick: [click.x, click.y] } });
  });
  marker.addEventListener("pointerleave", () => marker.classList.remove("fresh"));
  return marker;
}
