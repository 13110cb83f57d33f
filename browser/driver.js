// Starts `tintpaint paint` and a headless Chromium, and works the page as a user would.

/** @import {BrowserContextOptions, Browser, Page} from "playwright-core" */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

export const ROOT = resolve(import.meta.dirname, "..");
export const BINARY = resolve(process.env.TINTPAINT_BIN ?? join(ROOT, "target/debug/tintpaint"));

/** The browser that `CHROMIUM` names, or else one on the path. */
export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? found.find(existsSync);
  if (!executablePath) throw new Error("no Chromium is on the path; install it, or set CHROMIUM");
  return chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--disable-sync"],
  });
}

/** @param {string[]} words */
export async function serve(words) {
  const child = spawn(BINARY, ["paint", "--no-open", ...words], { stdio: "pipe" });
  let said = "";
  child.stderr.on("data", (text) => {
    said += text;
  });
  const closed = once(child, "close");
  const stop = async () => {
    child.kill();
    await closed;
  };
  for await (const address of createInterface(child.stdout))
    return { address, pid: child.pid, stop };
  await closed;
  throw new Error(`tintpaint did not start: ${said}`);
}

/** A tab with the page in it. Places on the picture are shares of its width and height. */
export class Tab {
  /** What the page has thrown or logged as an error. @type {string[]} */
  errors = [];
  #requests = 0;
  #awaitsSocket = false;
  #lastReply = 0;

  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("console", (line) => {
      const isRefusal = /^(Failed to load resource|WebSocket connection to .* failed)/.test(
        line.text(),
      );
      if (line.type() === "error" && !isRefusal) this.errors.push(line.text());
    });
    page.on("request", () => this.#count(1));
    page.on("requestfinished", () => this.#count(-1));
    page.on("requestfailed", () => this.#count(-1));
    page.on("websocket", (socket) => {
      this.#awaitsSocket = true;
      socket.on("framesent", () => this.#hear(true));
      socket.on("framereceived", () => this.#hear(false));
      socket.on("close", () => this.#hear(false));
    });
  }

  /**
   * @param {Browser} browser
   * @param {string} address
   * @param {BrowserContextOptions} options
   */
  static async open(browser, address, options = {}) {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 800 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    const tab = new Tab(await context.newPage());
    await tab.page.goto(address);
    await tab.settled();
    return tab;
  }

  /** @param {number} change */
  #count(change) {
    this.#requests += change;
    this.#lastReply = performance.now();
  }

  /** @param {boolean} awaitsSocket */
  #hear(awaitsSocket) {
    this.#awaitsSocket = awaitsSocket;
    this.#lastReply = performance.now();
  }

  /** Waits until the page has asked for nothing for twice as long as it lets a hand pause. */
  async settled() {
    this.#lastReply = performance.now();
    while (this.#requests > 0 || this.#awaitsSocket || performance.now() - this.#lastReply < 300)
      await sleep(20);
  }

  /** @param {string} name */
  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** @param {string} name */
  async press(name) {
    await this.button(name).click();
    await this.settled();
  }

  /** @param {string} key */
  async key(key) {
    await this.page.keyboard.press(key);
    await this.settled();
  }

  /** @param {string | {name: string, mimeType: string, buffer: Buffer}} file */
  async upload(file) {
    await this.page.locator("#file").setInputFiles(file);
    await this.settled();
  }

  /** @param {string} text */
  async typeColor(text) {
    await this.page.locator("#color").fill(text);
    await this.page.keyboard.press("Enter");
    await this.page.locator("#color").blur();
    await this.settled();
  }

  /**
   * Where a place in an element is in the window.
   * @param {number[]} place
   * @returns {Promise<[number, number]>}
   */
  async locate([across = 0, down = 0], selector = "#picture") {
    const box = await this.page.locator(selector).boundingBox();
    if (!box) throw new Error(`${selector} is not shown`);
    return [box.x + across * box.width, box.y + down * box.height];
  }

  /**
   * Presses at the first place, and lets go at the last.
   * @param {number[][]} places
   */
  async drag(places, selector = "#picture") {
    const { mouse } = this.page;
    for (const [index, place] of places.entries()) {
      await mouse.move(...(await this.locate(place, selector)), { steps: index > 0 ? 8 : 1 });
      if (index === 0) await mouse.down();
    }
    await mouse.up();
    await this.settled();
  }

  /** @param {number[]} place */
  click(place) {
    return this.drag([place]);
  }

  /**
   * The red, green, blue and alpha on the canvas.
   * @param {number[]} place
   */
  pixel(place) {
    return this.page.evaluate(([across = 0, down = 0]) => {
      const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("picture"));
      const [x, y] = [across * canvas.width, down * canvas.height];
      return [...(canvas.getContext("2d")?.getImageData(x, y, 1, 1).data ?? [])];
    }, place);
  }

  /**
   * Presses a button, saves what it gives in a folder, and gives that file's name.
   * @param {string} name
   * @param {string} folder
   */
  async download(name, folder) {
    const coming = this.page.waitForEvent("download");
    await this.button(name).click();
    const download = await coming;
    await download.saveAs(join(folder, download.suggestedFilename()));
    await this.settled();
    return download.suggestedFilename();
  }
}
