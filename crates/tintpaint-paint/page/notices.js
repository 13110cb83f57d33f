// What the page has to say: that something is done, has failed or is slow, or that the server has gone.

import { button, element, setText } from "./dom.js";

const NEWS_MS = 4000;
/** A shorter wait is over before a sign of it could be read. */
const PATIENCE_MS = 400;

const problem = element("problem");
const news = element("news");
const slowTasks = new Set();
let newsTimer = 0;
let complainedAt = 0;

button("dismiss").addEventListener("click", dismiss);

/**
 * Stays until it is dismissed, or the work goes on.
 * @param {string} words
 * @param {"error" | "note"} kind
 */
export function complain(words, kind = "error") {
  setText(element("problem-words"), words);
  problem.dataset.kind = kind;
  problem.hidden = false;
  complainedAt = performance.now();
}

export function dismiss() {
  problem.hidden = true;
}

export function dismissIfRead() {
  if (!problem.hidden && performance.now() - complainedAt > NEWS_MS) dismiss();
}

/**
 * @param {string} words
 * @param {boolean} stays Until there is other news.
 */
export function tell(words, stays = false) {
  setText(news, words);
  clearTimeout(newsTimer);
  if (!stays) newsTimer = setTimeout(() => setText(news, ""), NEWS_MS);
}

/** @param {string} words */
export function withdraw(words) {
  if (news.textContent === words) tell("");
}

/**
 * @template T
 * @param {Promise<T>} task
 */
export async function whileBusy(task) {
  const timer = setTimeout(() => {
    slowTasks.add(task);
    element("busy").hidden = false;
  }, PATIENCE_MS);
  try {
    return await task;
  } finally {
    clearTimeout(timer);
    if (slowTasks.delete(task)) element("busy").hidden = slowTasks.size === 0;
  }
}

/** @param {boolean} isGone */
export function setGone(isGone) {
  const banner = element("gone");
  if (banner.hidden !== isGone) return;
  banner.hidden = !isGone;
  for (const region of document.querySelectorAll("[data-needs-server]")) {
    region.toggleAttribute("inert", isGone);
  }
}
