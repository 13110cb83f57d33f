// Opening an image: chosen, dropped or pasted.

/** @import {Setup} from "./types.js" */

import { button, dialog, element, input, setText } from "./dom.js";
import * as engine from "./engine.js";
import * as notices from "./notices.js";
import { post } from "./server.js";
import * as tools from "./tools.js";

/** @param {Setup} setup */
export function start(setup) {
  setText(element("upload-limit"), `${setup.uploadLimit / 1e6} MB`);
  const take = (/** @type {FileList | null | undefined} */ files) =>
    open([...(files ?? [])], setup).catch(engine.fail);

  const chooser = input("file");
  for (const id of ["open", "choose"]) button(id).addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    take(chooser.files);
    // Or the same file could not be chosen twice.
    chooser.value = "";
  });
  addEventListener("paste", (event) => take(event.clipboardData?.files));
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files);
    });
  }
}

/**
 * @param {File[]} files
 * @param {Setup} setup
 */
async function open([file, ...others], { uploadLimit, overLimit }) {
  if (!file) return;
  notices.dismiss();
  // A browser hides the server's answer to an upload that it cuts short.
  if (file.size > uploadLimit) throw new Error(`${file.name}: ${overLimit}`);
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new Error(`${file.name}: this is a folder, or cannot be read; choose one image`);
  }
  await engine.flush();
  if (engine.current()?.isUnsaved && !(await mayReplace())) return;

  notices.tell(`Opening ${file.name}…`, true);
  await notices.whileBusy(post("open", { name: file.name }, file)).finally(() => notices.tell(""));
  tools.choose("select");
  await engine.flush();
  if (others.length > 0) notices.tell("Opened the first. The command will do the whole folder.");
}

/** @returns {Promise<boolean>} */
function mayReplace() {
  const question = dialog("replace");
  question.returnValue = "";
  question.showModal();
  return new Promise((resolve) => {
    question.onclose = () => resolve(question.returnValue === "replace");
  });
}
