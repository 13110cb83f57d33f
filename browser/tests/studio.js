// What the tests share: one browser to a file, and a server, a tab and a folder to a test.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after, test } from "node:test";
import { BINARY, launch, ROOT, serve, Tab } from "../driver.js";

export const COFFEE = readFileSync(join(ROOT, "fixtures/coffee.png"));
export const [CUP, TABLE] = [
  [0.3, 0.7],
  [0.9, 0.15],
];

const browser = await launch();
after(() => browser.close());

/** A test with the photo open, unless `isEmpty`. It fails if the page reports any error. */
export function painting(name, body, { isEmpty = false, ...options } = {}) {
  test(name, { timeout: 120_000 }, async (context) => {
    const folder = mkdtempSync(join(tmpdir(), "tintpaint-"));
    context.after(() => rmSync(folder, { recursive: true }));
    copyFileSync(join(ROOT, "fixtures/coffee.png"), join(folder, "coffee.png"));
    const server = await serve(isEmpty ? [] : [join(folder, "coffee.png")]);
    context.after(server.stop);
    const tab = await Tab.open(browser, server.address, options);
    context.after(() => tab.page.context().close());
    await body({ tab, page: tab.page, server, folder, browser });
    assert.deepEqual(tab.errors, []);
  });
}

export function shell(line, folder) {
  const PATH = [dirname(BINARY), process.env.PATH].join(delimiter);
  return execFileSync("sh", ["-c", line], { cwd: folder, env: { PATH }, stdio: "pipe" });
}

export async function copied(tab) {
  await tab.press("Copy command");
  return tab.page.evaluate(() => navigator.clipboard.readText());
}

export const text = (tab, id) => tab.page.locator(`#${id}`).innerText();

export const canvas = (tab) => tab.page.locator("#picture").evaluate((it) => it.toDataURL());

/** Which of red, green and blue is strongest there. */
export async function leaning(tab, place) {
  const levels = (await tab.pixel(place)).slice(0, 3);
  return ["red", "green", "blue"][levels.indexOf(Math.max(...levels))];
}

export const asFile = (name, buffer = COFFEE) => ({ name, mimeType: "image/png", buffer });
