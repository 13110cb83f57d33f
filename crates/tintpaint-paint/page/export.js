// Downloads, and the command that gives the same files.

/** @import {State} from "./types.js" */
/** @typedef {"image" | "all" | "mask" | "list"} Wanted */

import { button, element, input, make, setText } from "./dom.js";
import * as engine from "./engine.js";
import * as notices from "./notices.js";
import { post } from "./server.js";

/** Long enough for a browser to have taken the file. */
const KEEP_DOWNLOAD_MS = 60_000;

const command = element("command");
const forFolder = input("for-folder");
let isDownloading = false;

export function start() {
  button("download").addEventListener("click", () => download("all"));
  button("download-one").addEventListener("click", () => download("image"));
  button("download-mask").addEventListener("click", () => download("mask"));
  button("download-list").addEventListener("click", () => download("list"));
  button("copy").addEventListener("click", copy);
  element("scope").addEventListener("change", () => show(engine.current()));
  engine.onState(show);
  addEventListener("beforeunload", (event) => {
    if (engine.current()?.isUnsaved) event.preventDefault();
  });
}

/** @param {State | null} state */
function show(state) {
  if (!state) return;
  const { image, settings } = state;
  const commands = image?.share == null ? null : image.commands;
  const line = (forFolder.checked ? commands?.folder : commands?.image) ?? "";
  showCommand(line);
  setText(element("command-note"), noteOn(state));
  const words = settings.files > 1 ? `Download all ${settings.files}` : "Download";
  setText(element("download-words"), words);
  button("copy").disabled = !line;
  button("download-one").hidden = settings.files === 1;
  button("download-list").hidden = element("colorways").hidden;
  for (const id of ["download", "download-one", "download-mask", "download-list"]) {
    button(id).disabled = !commands;
  }
}

/**
 * A browser would break a line between a flag's dashes.
 * @param {string} line
 */
function showCommand(line) {
  if (command.textContent === line) return;
  const pieces = line.split(/(?<= )(-[-a-z]{1,15})(?= )/);
  command.replaceChildren(...pieces.map((text, i) => (i % 2 ? make("span", {}, text) : text)));
}

/** @param {State} state */
function noteOn({ image }) {
  if (image?.share == null) return "Select or brush a part, and its command appears here.";
  const { mask, folder } = image.commands;
  if (!forFolder.checked)
    return mask ? `Needs the downloaded mask, ${mask}, where you run it.` : "";
  if (!folder)
    return "A mask fits one photo only. Click the part, and the command will fit them all.";
  return image.isBrushed ? "Goes by your clicks. Strokes fit one photo only, so are left out." : "";
}

/** @param {Wanted} wanted */
async function download(wanted) {
  if (isDownloading) return;
  isDownloading = true;
  await engine.flush();
  await save(wanted).catch(engine.fail);
  isDownloading = false;
}

/** @param {Wanted} wanted */
async function save(wanted) {
  const before = engine.current();
  const hasMany = (before?.settings.files ?? 0) > 1;
  notices.tell("Making it at full size…", true);
  const making = post("download", wanted === "all" && !hasMany ? "image" : wanted);
  const { head, bytes } = await notices.whileBusy(making).finally(() => notices.tell(""));
  const { name, notes } = /** @type {{name: string, notes: string[]}} */ (head);
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD_MS);
  notices.tell(`Downloaded ${name}`);
  if (notes.length > 0) notices.complain(notes.join("\n"), "note");

  const isWhole = wanted === "all" || (wanted === "image" && !hasMany);
  if (isWhole && before?.revision === engine.current()?.revision) await engine.send("saved");
}

async function copy() {
  await engine.flush();
  const image = engine.current()?.image;
  try {
    await navigator.clipboard.writeText(command.textContent);
  } catch {
    getSelection()?.selectAllChildren(command);
    notices.tell("The browser would not copy it. It is selected, for you to copy.");
    return;
  }
  const mask = forFolder.checked ? null : image?.commands.mask;
  notices.tell(mask ? "Copied. It needs the downloaded mask." : "Copied the command.");
  if (!image?.commands.mask) await engine.send("saved");
}
