// While a hand moves, a large picture is drawn coarsely.

import assert from "node:assert/strict";
import { asFile, canvas, leaning, painting } from "./studio.js";

const MIDDLE = [0.5, 0.5];
const [GREEN, BLUE] = [
  [1 / 3, 0.5],
  [2 / 3, 0.5],
];

/** Red, with stripes that a draft would blur. */
function stripes(width, height) {
  const pixels = Buffer.alloc(width * height * 3, 30);
  for (let index = 0; index < width * height; index++) {
    pixels[index * 3] = (index % width) % 6 < 3 ? 220 : 120;
  }
  return asFile("stripes.ppm", Buffer.concat([Buffer.from(`P6 ${width} ${height} 255\n`), pixels]));
}

async function selectStripes(tab) {
  await tab.upload(stripes(2400, 1800));
  await tab.press("Select all");
  await tab.typeColor("red");
}

painting("a draft shows the colour before the hand rests", async ({ tab, page }) => {
  await selectStripes(tab);
  const stretched = await page.locator("#picture").evaluateHandle((picture) => {
    const [context, colors] = [picture.getContext("2d"), []];
    context.drawImage = (...draft) => {
      CanvasRenderingContext2D.prototype.drawImage.apply(context, draft);
      colors.push([...context.getImageData(picture.width / 2, picture.height / 2, 1, 1).data]);
    };
    return colors;
  });
  await tab.drag([GREEN, BLUE], "#hue");
  const colors = await stretched.jsonValue();
  assert(colors.some(([red, green, blue]) => Math.max(green, blue) > red + 50));
  assert.equal(await leaning(tab, MIDDLE), "blue");
});

painting("a draft whose frame is late never covers the full drawing", async ({ tab, page }) => {
  await selectStripes(tab);
  const late = await page.evaluateHandle(() => {
    const callbacks = [];
    window.requestAnimationFrame = (callback) => callbacks.push(callback);
    return callbacks;
  });
  await tab.drag([GREEN, BLUE], "#hue");
  const drawn = await canvas(tab);
  assert.equal(await leaning(tab, MIDDLE), "blue");
  assert(await late.evaluate((callbacks) => callbacks.map((callback) => callback()).length));
  assert((await canvas(tab)) === drawn);
});
