// Each tool, by pointer, pen and keyboard.

import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../driver.js";
import { asFile, CUP, canvas, leaning, painting, TABLE, text } from "./studio.js";

painting("alt-click excludes, and a marker takes its point away", async ({ tab, page }) => {
  const table = await tab.pixel(TABLE);
  await tab.press("Select all");
  await page.keyboard.down("Alt");
  await tab.click(TABLE);
  await page.keyboard.up("Alt");
  assert.deepEqual(await tab.pixel(TABLE), table);
  assert.match(await text(tab, "command"), /--not-at 90/);
  await page.getByRole("button", { name: "Remove the excluded point" }).click();
  await tab.settled();
  assert.notDeepEqual(await tab.pixel(TABLE), table);
});

painting("a slow double click selects", async ({ tab, page }) => {
  await tab.click(CUP);
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await tab.settled();
  assert.match(await text(tab, "command"), /--at 30/);
});

painting("the eraser brings the original back; undo and redo go by gestures", async ({ tab }) => {
  const [cup, stages] = [await tab.pixel(CUP), [await canvas(tab)]];
  await tab.click(CUP);
  stages.push(await canvas(tab));
  await tab.drag(
    [
      [0.1, 0.5],
      [0.4, 0.5],
    ],
    "#hue",
  );
  stages.push(await canvas(tab));
  await tab.key("e");
  await tab.drag([
    [0.25, 0.7],
    [0.35, 0.7],
  ]);
  assert.deepEqual(await tab.pixel(CUP), cup);
  stages.push(await canvas(tab));
  assert.equal(new Set(stages).size, 4);

  for (const stage of [2, 1, 0]) {
    await tab.key("Control+z");
    assert((await canvas(tab)) === stages[stage], `undone to ${stage}`);
  }
  assert(await tab.button("Undo").isDisabled());
  for (const stage of [1, 2, 3]) {
    await tab.press("Redo");
    assert((await canvas(tab)) === stages[stage], `redone to ${stage}`);
  }
});

painting("a pen paints wider the harder it is pressed", async ({ tab, page }) => {
  await tab.typeColor("blue");
  await tab.key("b");
  const devtools = await page.context().newCDPSession(page);
  const dab = async (place, force) => {
    const [x, y] = await tab.locate(place);
    const pen = { x, y, force, pointerType: "pen", button: "left", clickCount: 1 };
    for (const type of ["mousePressed", "mouseReleased"]) {
      await devtools.send("Input.dispatchMouseEvent", { type, ...pen });
    }
    await tab.settled();
  };
  const beside = [TABLE[0] + 7 / 600, TABLE[1]];
  await dab(TABLE, 0.2);
  assert.deepEqual([await leaning(tab, TABLE), await leaning(tab, beside)], ["blue", "red"]);
  await dab(TABLE, 1);
  assert.equal(await leaning(tab, beside), "blue");
});

painting("the eyedropper takes the original's colour, and hands back", async ({ tab, page }) => {
  const levels = (await tab.pixel([0.3005, 0.7005])).slice(0, 3);
  await tab.click(CUP);
  await tab.press("Eyedropper");
  await tab.click([0.3005, 0.7005]);
  const hex = `#${Buffer.from(levels).toString("hex")}`;
  assert.equal(await page.locator("#color").inputValue(), hex);
  assert.equal(await tab.button("Select").getAttribute("aria-pressed"), "true");
});

painting("the ramps set the sliders", async ({ tab, page }) => {
  await tab.drag([[0.5, 0.6]], "#shades");
  await tab.drag([[0.5, 0.2]], "#tints");
  const values = ["hue", "blackness", "whiteness"].map((id) => page.locator(`#${id}`).inputValue());
  assert.deepEqual(await Promise.all(values), ["180", "60", "20"]);
  assert.equal(await page.locator("#color").inputValue(), "#338585");
});

painting("a filter brings its own controls", async ({ tab, page }) => {
  await tab.press("Select all");
  await page.getByLabel("Filter").selectOption("blacken");
  await page.getByLabel("Amount").fill("100");
  await tab.settled();
  assert.deepEqual(await tab.pixel(CUP), [0, 0, 0, 255]);
  assert(await page.locator("#selector").isHidden());
  assert.match(await text(tab, "command"), /--blacken 100%/);
  await page.getByLabel("Filter").selectOption("theme-nord");
  await tab.settled();
  assert(await page.getByLabel("Amount").isHidden());
  assert.match(await text(tab, "command"), /--theme nord/);
});

painting("O shows the original while it is held, and M the mask", async ({ tab, page }) => {
  const original = await canvas(tab);
  await tab.click(CUP);
  const painted = await canvas(tab);
  await page.keyboard.down("o");
  await tab.settled();
  assert((await canvas(tab)) === original);
  await page.keyboard.up("o");
  await tab.settled();
  assert((await canvas(tab)) === painted && painted !== original);
  await tab.key("m");
  assert((await tab.pixel(CUP))[2] > 190 && (await tab.pixel(TABLE))[0] < 64);
});

painting("another image is shown painted, whatever the last view was", async ({ tab }) => {
  await tab.press("Original");
  await tab.press("Show mask");
  await tab.upload(asFile("next.png"));
  await tab.click(CUP);
  assert.deepEqual([await leaning(tab, CUP), await leaning(tab, TABLE)], ["blue", "red"]);
});

painting("a stroke on an animation says that it will not follow the part", async ({ tab }) => {
  await tab.upload(join(ROOT, "fixtures/sprite.gif"));
  await tab.press("Select all");
  assert.equal(await text(tab, "hint"), "");
  await tab.key("e");
  await tab.click([0.5, 0.5]);
  assert.match(await text(tab, "hint"), /same place in every frame/);
});

painting("the wheel zooms about the pointer, and Space pans", async ({ tab, page }) => {
  const [x, y] = (await tab.locate([0.4, 0.5])).map(Math.round);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -600);
  await tab.settled();
  assert.equal(await text(tab, "zoom"), "400%");
  await page.locator("#stage").focus();
  await page.keyboard.down("Space");
  await page.mouse.down();
  await page.mouse.move(x + 120, y, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up("Space");
  await page.mouse.click(x, y + 2);
  await tab.settled();
  assert.match(await page.locator(".marker").getAttribute("aria-label"), /at 210, 200$/);
});

painting("the keyboard alone selects, slides and paints", async ({ tab, page }) => {
  const tabTo = async (id) => {
    for (
      let presses = 0;
      (await page.evaluate(() => document.activeElement.id)) !== id;
      presses++
    ) {
      assert(presses < 60, `Tab never reaches ${id}`);
      await page.keyboard.press("Tab");
    }
  };
  const repeat = async (key, times) => {
    for (let time = 0; time < times; time++) await page.keyboard.press(key);
  };
  await tabTo("stage");
  await repeat("ArrowLeft", 10);
  await repeat("ArrowDown", 7);
  await tab.key("Enter");
  await tabTo("hue");
  await tab.key("Home");
  await repeat("PageUp", 3);
  await tab.settled();
  assert.equal(await leaning(tab, CUP), "green");

  await tab.key("b");
  await tabTo("stage");
  await page.keyboard.down("Enter");
  await repeat("ArrowLeft", 12);
  await page.keyboard.up("Enter");
  await tab.settled();
  assert.equal(await leaning(tab, [0.08, 0.71]), "green");
});
