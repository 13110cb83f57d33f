// Usage: node browser/screenshot.js FILE.jpg
// The manual's picture of the page: a cup, clicked once, in four colourways.

import { join } from "node:path";
import { launch, ROOT, serve, Tab } from "./driver.js";

const [path] = process.argv.slice(2);
if (!path) throw new Error("give the file to write");
const server = await serve([]);
const browser = await launch();
try {
  const viewport = { width: 1040, height: 700 };
  const tab = await Tab.open(browser, server.address, { viewport });
  // An upload has no folder, so the command shows none of this computer's.
  await tab.upload(join(ROOT, "fixtures/coffee.png"));
  await tab.click([0.3, 0.7]);
  for (const [index, color] of ["#e0a526", "#2f7d4f", "#7a3b8f", "#1f4fb0"].entries()) {
    if (index > 0) await tab.press("Add a colourway");
    await tab.typeColor(color);
  }
  await tab.page.mouse.move(0, 0);
  await tab.page.screenshot({ path, quality: 92 });
} finally {
  await browser.close();
  await server.stop();
}
