// Who gets a key, and where the focus goes.

import assert from "node:assert/strict";
import { CUP, canvas, painting, TABLE, text } from "./studio.js";

const focused = (page) => page.evaluate(() => document.activeElement.id);

painting(
  "Space pans after a button was clicked, and presses one reached by Tab",
  async ({ tab, page }) => {
    await tab.press("Brush");
    await page.keyboard.down("Space");
    await tab.drag([CUP, TABLE]);
    await page.keyboard.up("Space");
    assert.equal(await text(tab, "coverage"), "Nothing selected");
    await tab.press("Brush");
    await tab.key("Tab");
    await tab.key("Space");
    assert.equal(await tab.button("Eraser").getAttribute("aria-pressed"), "true");
  },
);

painting("letters search the filter menu if the keyboard led there", async ({ tab, page }) => {
  await tab.click(CUP);
  await tab.drag([[0.5, 0.5]], "#hue");
  await tab.key("Shift+Tab");
  await tab.key("d");
  assert.equal(await page.getByLabel("Filter").inputValue(), "duotone");
  assert.match(await text(tab, "command"), /--at 30/);
});

painting(
  "a colour that is typed and not entered counts in the next slide",
  async ({ tab, page }) => {
    await page.locator("#color").fill("red");
    await tab.drag([[0.5, 0.5]], "#whiteness");
    assert.equal(await page.locator("#color").inputValue(), "#ff8080");
  },
);

painting(
  "in the colour field, Escape drops the typing and Ctrl+Z the colour",
  async ({ tab, page }) => {
    await tab.click(CUP);
    const [before, field] = [await canvas(tab), page.locator("#color")];
    const shown = await field.inputValue();
    await field.pressSequentially("gold");
    await tab.key("Escape");
    assert.equal(await field.inputValue(), shown);
    await field.fill("gold");
    await tab.key("Enter");
    assert((await canvas(tab)) !== before);
    await tab.key("Control+z");
    assert((await canvas(tab)) === before && (await field.inputValue()) === shown);
  },
);

painting("a control that goes away hands the focus on", async ({ tab, page }) => {
  await tab.click(CUP);
  await page.locator(".marker").press("Enter");
  await tab.key("n");
  assert.equal(await focused(page), "stage");
  await tab.button("Remove this colourway").press("Enter");
  await tab.settled();
  assert.equal(await focused(page), "add-colorway");
});
