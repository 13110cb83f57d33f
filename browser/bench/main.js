// Usage: node browser/bench/main.js PHOTO ACROSS,DOWN [SCALE]
// Prints the page's delays and memory as Markdown. The place is on a coloured part, in shares of the photo.

/** @import {Delay} from "./probe.js" */

import assert from "node:assert/strict";
import { cpus } from "node:os";
import { launch, serve, Tab } from "../driver.js";
import { overStrokes } from "./memory.js";
import { install } from "./probe.js";
import * as speed from "./speed.js";

const ROUNDS = 3;
const STROKES = [0, 250, 500, 750, 1000];

/**
 * The median and the 95th percentile.
 * @param {number[]} times
 */
function summary(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (/** @type {number} */ share) => sorted[Math.ceil(share * sorted.length) - 1] ?? NaN;
  return `${at(0.5).toFixed(0)}, ${at(0.95).toFixed(0)} ms`;
}

/** @param {(string | number)[][]} rows */
function printTable([head = [], ...rows]) {
  for (const row of [head, head.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
}

/**
 * They take turns, so that a noisy moment falls on all alike.
 * @param {Tab} tab
 * @param {number[]} place
 */
async function printDelays(tab, place) {
  /** @type {{name: string, act: () => Promise<Delay[]>, delays: Delay[]}[]} */
  const actions = [
    { name: "Click to select", act: () => speed.clicks(tab, place), delays: [] },
    { name: "Hue slider", act: () => speed.slider(tab, place), delays: [] },
    { name: "Brush", act: () => speed.brush(tab), delays: [] },
    { name: "The browser alone", act: () => speed.floor(tab), delays: [] },
  ];
  for (let round = 0; round < ROUNDS; round++) {
    for (const { act, delays } of actions) delays.push(...(await act()));
  }
  const rows = actions.map(({ name, delays }) => {
    const times = (/** @type {keyof Delay} */ stage) => delays.map((delay) => delay[stage]);
    return [name, summary(times("painted")), summary(times("presented"))];
  });
  printTable([["", "Painted", "Presented"], ...rows]);
}

/**
 * @param {Tab} tab
 * @param {number | undefined} pid
 */
async function printMemory(tab, pid) {
  const readings = await overStrokes(tab, pid, STROKES);
  const megabytes = (/** @type {number} */ bytes) => `${(bytes / 1e6).toFixed(0)} MB`;
  printTable([
    ["Strokes", ...STROKES],
    ["The server, resident", ...readings.map(({ server }) => megabytes(server))],
    ["The page's heaps", ...readings.map(({ page }) => megabytes(page))],
  ]);
}

const [photo, place, scale = "1"] = process.argv.slice(2);
if (!photo || !place) throw new Error("give a photo, and a place on it such as 0.3,0.7");
const server = await serve([photo]);
const browser = await launch();
try {
  const viewport = { width: 1440, height: 900 };
  const tab = await Tab.open(browser, server.address, { viewport, deviceScaleFactor: +scale });
  await tab.page.evaluate(install);
  const size = await tab.page.locator("#facts").textContent();
  const machine = `${cpus()[0]?.model}, ${cpus().length} cores`;
  console.log(`A photo of ${size}; ${machine}; Chromium ${browser.version().split(".")[0]}:\n`);
  await printDelays(tab, place.split(",").map(Number));
  console.log();
  await printMemory(tab, server.pid);
  assert.deepEqual(tab.errors, []);
} finally {
  await browser.close();
  await server.stop();
}
