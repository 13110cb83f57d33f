// How long clicks, sliders and the brush take to reach the screen.

/** @import {Tab} from "../driver.js" */
/** @import {Probe} from "./probe.js" */

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

/** A common USB mouse reports 125 times a second. */
const MOVE_MS = 8;
const MOVES = 600;
const CLICKS = 10;
/** Several times as long as a click takes, which is the slowest action. */
const LAST_REPLY_MS = 1000;

/**
 * @param {Tab} tab
 * @param {string} type
 */
const watch = (tab, type, isFloor = false) =>
  tab.page.evaluate(
    ({ type, isFloor }) => /** @type {Probe} */ (Reflect.get(window, "probe")).watch(type, isFloor),
    { type, isFloor },
  );

/**
 * @param {Tab} tab
 * @param {number} count How many there must be.
 */
async function delays(tab, count) {
  await tab.settled();
  const read = () => /** @type {Probe} */ (Reflect.get(window, "probe")).delays;
  const found = await tab.page.evaluate(read);
  await watch(tab, "");
  assert.equal(found.length, count, "every move must reach the screen");
  return found;
}

/**
 * Playwright has the browser report every message to it, pixels and all, which no user pays for. It has no
 * public way to stop that.
 * @param {Tab} tab
 * @param {() => Promise<unknown>} act
 */
async function unreported({ page }, act) {
  const { delegate } = Reflect.get(page, "_connection").toImpl(page);
  const devtools = delegate._mainFrameSession._client;
  await devtools.send("Network.disable");
  await act();
  await sleep(LAST_REPLY_MS);
  await devtools.send("Network.enable");
}

/**
 * Drags as a hand does, which never waits for the page.
 * @param {Tab} tab
 * @param {string} selector
 * @param {(share: number) => [number, number]} placeAt Where it is at a share of the way.
 */
async function sweep(tab, selector, placeAt, isFloor = false) {
  const [left, top] = await tab.locate([0, 0], selector);
  const [right, bottom] = await tab.locate([1, 1], selector);
  const devtools = await tab.page.context().newCDPSession(tab.page);
  /** @type {(type: "mousePressed" | "mouseMoved" | "mouseReleased", share: number) => Promise<unknown>} */
  const send = (type, share) => {
    const [across, down] = placeAt(share);
    const [x, y] = [left + across * (right - left), top + down * (bottom - top)];
    return devtools.send("Input.dispatchMouseEvent", { type, x, y, button: "left", clickCount: 1 });
  };
  await send("mousePressed", 0);
  await tab.settled();
  await watch(tab, "pointerrawupdate", isFloor);
  await unreported(tab, async () => {
    const started = performance.now();
    const sent = [];
    for (let move = 1; move <= MOVES; move++) {
      await sleep(Math.max(started + move * MOVE_MS - performance.now(), 0));
      sent.push(send("mouseMoved", move / MOVES));
    }
    await Promise.all([...sent, send("mouseReleased", 1)]);
  });
  return delays(tab, MOVES);
}

/**
 * From 0 to 1 and back, at a steady pace, so many times.
 * @param {number} share
 * @param {number} times
 */
const toAndFro = (share, times) => 1 - Math.abs(1 - 2 * ((share * times) % 1));

/**
 * @param {Tab} tab
 * @param {number[]} place
 * @param {number} channel
 */
async function assertStrongest(tab, place, channel) {
  const levels = (await tab.pixel(place)).slice(0, 3);
  assert.equal(levels.indexOf(Math.max(...levels)), channel, `the canvas shows ${levels}`);
}

/**
 * What the browser alone takes, when a move asks for nothing and draws one dot.
 * @param {Tab} tab
 */
export const floor = (tab) =>
  sweep(tab, "nav", (share) => [0.5, 0.8 + 0.15 * toAndFro(share, 6)], true);

/**
 * Leaves the part at `place` selected.
 * @param {Tab} tab
 * @param {number[]} place
 */
export async function clicks(tab, place) {
  await tab.typeColor("#2040c0");
  await watch(tab, "pointerup");
  for (let click = 0; click < CLICKS; click++) {
    await tab.key("d");
    await unreported(tab, () => tab.click(place));
    await assertStrongest(tab, place, 2);
  }
  return delays(tab, CLICKS);
}

/**
 * @param {Tab} tab
 * @param {number[]} place On the selected part.
 */
export async function slider(tab, place) {
  // From green to violet and back to green, over a degree a move.
  const found = await sweep(tab, "#hue", (share) => [0.33 + 0.5 * toAndFro(share, 4), 0.5]);
  await assertStrongest(tab, place, 1);
  return found;
}

/** @param {Tab} tab */
export async function brush(tab) {
  await tab.typeColor("#c020a0");
  await tab.key("b");
  /** @type {(share: number) => [number, number]} */
  const zigzag = (share) => [0.1 + 0.8 * toAndFro(share, 3), 0.1 + 0.8 * share];
  const before = await tab.pixel(zigzag(0.05));
  const found = await sweep(tab, "#picture", zigzag);
  assert.notDeepEqual(await tab.pixel(zigzag(0.05)), before, "the stroke must show");
  await tab.key("Control+z");
  assert.deepEqual(await tab.pixel(zigzag(0.05)), before, "and be undone");
  await tab.key("s");
  return found;
}
