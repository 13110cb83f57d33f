// The finish, the brush on what gloss spares, and doubts.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { asFile, copied, leaning, painting, shell, text } from "./studio.js";

const [WIDTH, HEIGHT] = [300, 200];
const [RED, GREY, WHITE] = [
  [190, 40, 35],
  [120, 120, 120],
  [250, 250, 250],
];
const [BODY, PATCH] = [
  [0.3, 0.5],
  [0.68, 0.5],
];
const ON_PATCH = [
  [0.68, 0.4],
  [0.68, 0.6],
];

/** Opens a picture whose `color` goes by the column, with a white margin. */
async function open(tab, folder, color) {
  const pixels = Array.from({ length: WIDTH * HEIGHT }, (_, index) => {
    const [x, y] = [index % WIDTH, Math.floor(index / WIDTH)];
    return x >= 30 && x < 230 && y >= 30 && y < 170 ? color(x) : WHITE;
  });
  const file = Buffer.concat([
    Buffer.from(`P6 ${WIDTH} ${HEIGHT} 255\n`),
    Buffer.from(pixels.flat()),
  ]);
  writeFileSync(join(folder, "thing.ppm"), file);
  await tab.upload(asFile("thing.ppm", file));
}

const patched = (x) => (x < 180 ? RED : GREY);

painting(
  "a stroke on a grey patch paints it, in the download and the command too",
  async ({ tab, page, folder }) => {
    await open(tab, folder, patched);
    await tab.click(BODY);
    await tab.key("b");
    await tab.drag(ON_PATCH);
    const shown = (await tab.pixel(PATCH)).slice(0, 3);
    assert.equal(await leaning(tab, PATCH), "blue");
    assert.match(await text(tab, "finish"), /Auto: matte/);

    mkdirSync(join(folder, "page"));
    const name = await tab.download("Download", join(folder, "page"));
    await tab.download("Download the mask", folder);
    shell(await copied(tab), folder);
    const file = readFileSync(join(folder, name));
    assert(file.equals(readFileSync(join(folder, "page", name))));
    const place = file.length - 3 * (WIDTH * HEIGHT - (100 * WIDTH + 204));
    assert.deepEqual([...file.subarray(place, place + 3)], shown);

    await page.getByLabel("Finish").selectOption("gloss");
    await tab.settled();
    assert.deepEqual((await tab.pixel(PATCH)).slice(0, 3), GREY);
    assert.match(await text(tab, "command"), /--finish gloss/);
    await tab.press("Undo");
    await tab.press("Undo");
    assert.doesNotMatch(await text(tab, "finish"), /Auto: matte/);
    await tab.press("Redo");
    assert.equal(await leaning(tab, PATCH), "blue");
  },
);

painting("a stroke that spills onto a grey leaves it", async ({ tab, folder }) => {
  await open(tab, folder, patched);
  await tab.click(BODY);
  await tab.key("b");
  await tab.drag([BODY, PATCH]);
  assert.deepEqual((await tab.pixel(PATCH)).slice(0, 3), GREY);
  assert.doesNotMatch(await text(tab, "command"), /--finish/);
});

painting("a second material stays painted after a stroke", async ({ tab, folder }) => {
  await open(tab, folder, (x) => (x < 150 ? RED : GREY));
  await tab.click(BODY);
  await tab.click(PATCH);
  await tab.key("e");
  await tab.click(BODY);
  assert.equal(await leaning(tab, PATCH), "blue");
});

painting("a doubt is a hint, and the command accepts it", async ({ tab, page, folder }) => {
  await open(tab, folder, (x) => Array(3).fill(Math.max(0, Math.floor((x - 150) / 5))));
  await tab.click(BODY);
  await tab.typeColor("khaki");
  assert.match(await text(tab, "hint"), /^The photo has no detail in the black near/);
  assert(await page.locator("#problem").isHidden());
  shell(await copied(tab), folder);
});
