// From a photo to its colourways.

import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { COFFEE, CUP, canvas, copied, leaning, painting, shell, TABLE, text } from "./studio.js";

async function drop(tab, name) {
  const dataTransfer = await tab.page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      return transfer;
    },
    [name, COFFEE.toString("base64")],
  );
  await tab.page.dispatchEvent("#welcome", "drop", { dataTransfer });
  await tab.settled();
}

function assertSameFiles(one, other, count) {
  const names = readdirSync(one);
  assert.equal(names.length, count);
  assert.deepEqual(readdirSync(other), names);
  for (const name of names) {
    assert(readFileSync(join(one, name)).equals(readFileSync(join(other, name))), name);
  }
}

painting(
  "drop, click, slide, mend, add three colours and download: the command gives the same bytes",
  async ({ tab, page, folder }) => {
    assert(await page.getByText("Drop an image here").isVisible());
    await drop(tab, "coffee.png");
    assert.equal(await leaning(tab, CUP), "red");
    const table = await tab.pixel(TABLE);

    await tab.click(CUP);
    await tab.drag([[0.33, 0.5]], "#hue");
    assert.equal(await leaning(tab, CUP), "green");
    const [, vivid] = await tab.pixel(CUP);
    await tab.drag([[0.5, 0.7]], "#blackness");
    const [pure, dark] = await tab.pixel(CUP);
    await tab.drag([[0.5, 0.5]], "#whiteness");
    assert(dark < vivid - 20 && (await tab.pixel(CUP))[0] > pure + 20);
    assert.deepEqual(await tab.pixel(TABLE), table);

    await tab.press("Brush");
    await tab.drag([[0.85, 0.15], TABLE]);
    assert.equal(await leaning(tab, TABLE), "green");
    for (const color of ["gold", "#c0392b", "oklch(40% 0.15 265)"]) {
      await tab.press("Add a colourway");
      await tab.typeColor(color);
    }
    assert.equal(await leaning(tab, CUP), "blue");

    shell(`unzip ${await tab.download("Download all 4", folder)} -d downloaded`, folder);
    await tab.download("Download the mask", folder);
    shell(await copied(tab), folder);
    assertSameFiles(join(folder, "downloaded"), join(folder, "recolored"), 4);
  },
  { isEmpty: true },
);

painting("the part follows a slider before it is let go", async ({ tab, page }) => {
  await tab.click(CUP);
  await page.mouse.move(...(await tab.locate([0.5, 0.5], "#hue")));
  await page.mouse.down();
  for (const [share, channel] of [
    [0.33, "green"],
    [0.66, "blue"],
  ]) {
    await page.mouse.move(...(await tab.locate([share, 0.5], "#hue")), { steps: 4 });
    await tab.settled();
    assert.equal(await leaning(tab, CUP), channel);
  }
});

painting("the command for the folder paints every photo in it", async ({ tab, page, folder }) => {
  writeFileSync(join(folder, "other.png"), COFFEE);
  await tab.click(CUP);
  const elsewhere = join(folder, "elsewhere");
  mkdirSync(elsewhere);
  const download = readFileSync(join(elsewhere, await tab.download("Download", elsewhere)));
  await page.getByLabel("Folder").check();
  shell(await copied(tab), folder);
  for (const name of ["coffee.png", "other.png"]) {
    assert(readFileSync(join(folder, "recolored", name)).equals(download), name);
  }
});

painting("the canvas at rest has the pixels of the download", async ({ tab, page, folder }) => {
  await tab.click(CUP);
  await tab.drag(
    [
      [0.2, 0.5],
      [0.8, 0.5],
    ],
    "#hue",
  );
  await tab.key("b");
  await tab.drag([CUP, TABLE]);
  const shown = await canvas(tab);
  await tab.upload(join(folder, await tab.download("Download", folder)));
  assert.equal(await text(tab, "coverage"), "Nothing selected");
  assert.equal(await page.locator("#picture").getAttribute("width"), "600");
  assert((await canvas(tab)) === shown);
});

painting("a colour that is typed and not entered counts in Ctrl+S", async ({ tab, page }) => {
  await tab.click(CUP);
  await page.locator("#color").fill("olive");
  const coming = page.waitForEvent("download");
  await tab.key("Control+s");
  assert.equal((await coming).suggestedFilename(), "coffee-olive.png");
});
