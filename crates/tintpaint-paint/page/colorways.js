// The row of colours that the image is to be made in.

import { button, element, make, resize } from "./dom.js";
import * as engine from "./engine.js";
import * as notices from "./notices.js";

const ADDED = "Added a colourway. Now choose its colour.";

export function start() {
  button("add-colorway").addEventListener("click", () => {
    engine.send({ settings: "addColorway" });
    notices.tell(ADDED);
  });
  const remove = button("remove-colorway");
  remove.addEventListener("click", () => engine.send({ settings: "removeColorway" }));

  engine.onState(({ settings: { colorways, current, files } }, isLatest) => {
    if (isLatest && files === colorways.length) notices.withdraw(ADDED);
    const isLast = colorways.length === 1;
    if (isLast && document.activeElement === remove) button("add-colorway").focus();
    remove.disabled = isLast;
    for (const [index, chip] of resize(element("chips"), colorways.length, makeChip).entries()) {
      const { word = "", hex = "" } = colorways[index] ?? {};
      chip.style.backgroundColor = hex;
      const first = colorways.findIndex((other) => other.hex === hex);
      const repeats = first < index ? `, the same as colourway ${first + 1}` : "";
      chip.classList.toggle("repeats", first < index);
      chip.title = (hex.endsWith(word) ? hex : word) + repeats;
      chip.ariaLabel = `Colourway ${index + 1}, ${chip.title}`;
      chip.ariaPressed = String(index === current);
    }
  });
}

/** @param {number} index */
function makeChip(index) {
  return make("button", { className: "chip", onclick: () => engine.send({ choose: index }) });
}
