// When something goes wrong, the page says so and the work is kept.

import assert from "node:assert/strict";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Tab } from "../driver.js";
import { asFile, COFFEE, CUP, canvas, copied, painting, shell, TABLE, text } from "./studio.js";

async function work(tab) {
  await tab.click(CUP);
  await tab.key("b");
  await tab.drag([CUP, TABLE]);
  return canvas(tab);
}

/** Reloads, and says whether the browser asked first. */
async function warnsOnReload(tab) {
  let hasWarned = false;
  const accept = (dialog) => {
    hasWarned = dialog.type() === "beforeunload";
    dialog.accept();
  };
  tab.page.on("dialog", accept);
  await tab.page.reload();
  await tab.settled();
  tab.page.off("dialog", accept);
  return hasWarned;
}

painting("a damaged upload gets the command's message", async ({ tab, folder }) => {
  const before = await work(tab);
  writeFileSync(join(folder, "cut.png"), COFFEE.subarray(0, 5000));
  await tab.upload(join(folder, "cut.png"));
  await tab.press("Discard and open");
  const said = await text(tab, "problem-words");
  assert.match(said, /^cut\.png: /);
  assert.throws(
    () => shell("tintpaint apply cut.png --tint red -o out.png", folder),
    ({ stderr }) => String(stderr).includes(said),
  );
  assert((await canvas(tab)) === before && (await tab.button("Undo").isEnabled()));
});

painting("an oversize upload is refused with the way round it", async ({ tab, folder }) => {
  const before = await work(tab);
  writeFileSync(join(folder, "huge.tif"), "");
  truncateSync(join(folder, "huge.tif"), 500_000_001);
  await tab.upload(join(folder, "huge.tif"));
  assert.match(await text(tab, "problem-words"), /^huge\.tif: .*500 MB.*tintpaint paint IMAGE/);
  assert((await canvas(tab)) === before);
});

painting("a colour that is none is named, and changes nothing", async ({ tab, page }) => {
  await tab.typeColor("navy");
  const before = await work(tab);
  await tab.typeColor("navvy");
  assert.match(await text(tab, "problem-words"), /navvy/);
  assert((await canvas(tab)) === before);
  await tab.typeColor("teal");
  assert(await page.locator("#problem").isHidden());
});

painting("an oversize edit is refused, and the page goes on", async ({ tab, page }) => {
  const before = await work(tab);
  await tab.typeColor("a".repeat(1_000_001));
  assert.match(await text(tab, "problem-words"), /over the limit of 1 MB/);
  assert(await page.locator("#gone").isHidden());
  await tab.typeColor("teal");
  assert((await canvas(tab)) !== before);
});

painting("a message goes once it could be read and the work goes on", async ({ tab, page }) => {
  await page.clock.install();
  await tab.upload(asFile("cut.png", COFFEE.subarray(0, 5000)));
  await page.clock.fastForward("01:00");
  assert(await page.locator("#problem").isVisible());
  await tab.click(CUP);
  assert(await page.locator("#problem").isHidden());
});

painting("a reload warns of unsaved work, and keeps it with its undo", async ({ tab, folder }) => {
  const before = await work(tab);
  assert(await warnsOnReload(tab));
  assert((await canvas(tab)) === before);
  assert.equal(await tab.button("Brush").getAttribute("aria-pressed"), "true");
  await tab.key("Control+z");
  assert.doesNotMatch(await text(tab, "coverage"), /brushwork/);
  await tab.download("Download", folder);
  assert(!(await warnsOnReload(tab)));
});

painting("another image replaces unsaved work only if the user agrees", async ({ tab }) => {
  const before = await work(tab);
  await tab.upload(asFile("next.png"));
  await tab.press("Keep painting");
  assert((await canvas(tab)) === before);
  await tab.upload(asFile("next.png"));
  await tab.press("Discard and open");
  assert.equal(await text(tab, "name"), "next.png");
  assert.equal(await text(tab, "coverage"), "Nothing selected");
});

painting("the page says when the server has gone", async ({ tab, page, server }) => {
  await tab.click(CUP);
  const before = await canvas(tab);
  await server.stop();
  await page.getByText("tintpaint has stopped.").waitFor();
  await tab.settled();
  assert((await canvas(tab)) === before);
  assert.match(await copied(tab), /^tintpaint apply .* --at 30/);
});

painting("a second tab shows the same work", async ({ tab, server, browser }) => {
  const other = await Tab.open(browser, server.address);
  const painted = await work(other);
  await other.page.context().close();
  await tab.page.getByText("with brushwork").waitFor();
  // It may have last looked in mid-stroke, and looks again by itself.
  for (let tries = 0; tries < 50 && (await canvas(tab)) !== painted; tries++) await tab.settled();
  assert((await canvas(tab)) === painted);
});

painting("a name with markup and quotes stays text", async ({ tab, page, folder }) => {
  const name = `<b id="made">it's $HOME & "more".png`;
  await tab.upload(asFile(name));
  await tab.click(CUP);
  await tab.typeColor("navy");
  assert.equal(await text(tab, "name"), name);
  assert.equal(await page.locator("#made").count(), 0);
  writeFileSync(join(folder, name), COFFEE);
  shell(await copied(tab), folder);
  assert.match(String(shell("ls", folder)), /HOME & .more.-navy\.png/);
});
