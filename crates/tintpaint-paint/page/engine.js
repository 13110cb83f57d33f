// The loop that sends edits, draws what comes back and tells the controls. One request is out at a time.

/** @import {Rendering, Edit, State} from "./types.js" */

import * as notices from "./notices.js";
import * as picture from "./picture.js";
import * as queue from "./queue.js";
import { Gone, sendEdits } from "./server.js";
import * as viewport from "./viewport.js";

/** Longer than the gap between two moves of a drag, and too short to be felt as a wait. */
const SETTLE_MS = 150;
/** How soon the page learns that the server has gone, or that another tab has changed the work. */
const HEARTBEAT_MS = 2000;

/** @type {State | null} */
let state = null;
/** @type {((state: State, isLatest: boolean) => void)[]} */
const listeners = [];
/** @type {((state: State) => void)[]} */
const liveListeners = [];
/** @type {Promise<void> | null} */
let running = null;
let isWanted = false;
let isMoving = false;
let timer = 0;

export const current = () => state;

/**
 * A state that is not the latest is older than what the controls show, and must not move them.
 * @param {(state: State, isLatest: boolean) => void} listener
 */
export function onState(listener) {
  listeners.push(listener);
}

/**
 * For the little that must follow a drag. The rest would slow it down, and can wait.
 * @param {(state: State) => void} listener
 */
export function onEveryState(listener) {
  liveListeners.push(listener);
}

/**
 * An edit that is whole in itself.
 * @param {Edit} edit
 */
export function send(edit) {
  notices.dismissIfRead();
  queue.add(edit, queue.newGesture());
  return flush();
}

/**
 * An edit that more of the same gesture may follow.
 * @param {Edit} edit
 * @param {number} gesture
 */
export function move(edit, gesture) {
  notices.dismissIfRead();
  queue.add(edit, gesture);
  redrawDraft();
}

/** Draws the view quickly now, and in full once the pointer rests. */
export function redrawDraft() {
  isMoving = true;
  refresh();
}

/** Resolves when every edit so far is done, and drawn in full. */
export function flush() {
  isMoving = false;
  return refresh();
}

function refresh() {
  isWanted = true;
  running ??= run();
  return running;
}

async function run() {
  clearTimeout(timer);
  while (isWanted) {
    isWanted = false;
    await notices.whileBusy(exchange()).catch(fail);
  }
  running = null;
  timer = setTimeout(wake, isMoving && !picture.isStrokeInProgress() ? SETTLE_MS : HEARTBEAT_MS);
}

/** A brush that pauses is about to move again, and must not find the server at work. */
function wake() {
  if (picture.isStrokeInProgress()) redrawDraft();
  else flush();
}

async function exchange() {
  const { opened = 0, revision = 0, canUndo, canRedo } = state ?? {};
  const view = state?.image ? picture.wanted(isMoving) : null;
  const started = performance.now();
  const { head, bytes } = await sendEdits({ opened, revision, gestures: queue.takeAll(), view });
  const reply = /** @type {{state: State, problem: string | null, rendering: Rendering}} */ (head);
  state = reply.state;
  notices.setGone(false);
  if (state.opened !== opened && state.image) {
    picture.open(state.image.hasAlpha);
    viewport.open(state.image);
    isWanted = true;
  } else if (view) {
    picture.draw(view, reply.rendering, bytes, performance.now() - started);
  }
  if (reply.problem) notices.complain(reply.problem);
  for (const listener of liveListeners) listener(state);
  // The other controls wait for the pointer to rest, unless undo or redo has come or gone.
  if (isMoving && state.canUndo === canUndo && state.canRedo === canRedo) return;
  for (const listener of listeners) listener(state, queue.isEmpty());
}

/** @param {unknown} error */
export function fail(error) {
  picture.invalidate();
  if (error instanceof Gone) notices.setGone(true);
  else notices.complain(error instanceof Error ? error.message : String(error));
}
