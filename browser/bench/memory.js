// How much memory the server and the page hold as strokes pile up.

/** @import {Tab} from "../driver.js" */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

/** Each is a third of the picture long, so that the history fills well before the last. */
const STROKE_LENGTH = 1 / 3;
const UNDO_EVERY = 5;
/** The steps of Roberts's R2 sequence, which spreads points evenly over a square. */
const SPREAD = [0.7548776662, 0.569840291];

/** @param {number | undefined} pid */
const residentBytes = (pid) => 1024 * Number(execFileSync("ps", ["-o", "rss=", "-p", `${pid}`]));

/** @param {Tab} tab */
async function pageBytes(tab) {
  const devtools = await tab.page.context().newCDPSession(tab.page);
  await devtools.send("HeapProfiler.collectGarbage");
  const heap = await devtools.send("Runtime.getHeapUsage");
  return heap.usedSize + heap.embedderHeapUsedSize + heap.backingStorageSize;
}

/**
 * Brushes and erases in turn, and reads the memory after each of `counts` strokes.
 * @param {Tab} tab
 * @param {number | undefined} pid The server's.
 * @param {number[]} counts
 */
export async function overStrokes(tab, pid, counts) {
  const { mouse, keyboard } = tab.page;
  const [[left, top], [right, bottom]] = [await tab.locate([0, 0]), await tab.locate([1, 1])];
  const readings = [];
  let stroke = 0;
  for (const count of counts) {
    for (; stroke < count; stroke++) {
      const [across = 0, down = 0] = SPREAD.map((step) => (stroke * step) % 1);
      const x = left + across * (1 - STROKE_LENGTH) * (right - left);
      const y = top + down * (bottom - top);
      await keyboard.press(stroke % 2 ? "e" : "b");
      await mouse.move(x, y);
      await mouse.down();
      await mouse.move(x + STROKE_LENGTH * (right - left), y, { steps: 4 });
      await mouse.up();
      if (stroke % UNDO_EVERY === UNDO_EVERY - 1) await keyboard.press("Control+z");
    }
    await tab.settled();
    readings.push({ server: residentBytes(pid), page: await pageBytes(tab) });
  }
  assert.ok(await tab.button("Undo").isEnabled(), "the strokes must have been kept");
  assert.ok(await tab.button("Redo").isEnabled(), "the last must have been undone");
  return readings;
}
