// Does one job with the installed package. It runs in Node and in the browser alike.

import { init, Recipe } from "tintpaint-wasm";

export async function digest(bytes) {
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function outcome({ steps, image: { name, width, height }, mask, selects }, read) {
  await init();
  const recipe = steps.reduce((sofar, [step, ...values]) => sofar[step](...values), new Recipe());
  const data = new Uint8ClampedArray(await read(name));
  const image = globalThis.ImageData ? new ImageData(data, width, height) : { data, width, height };
  const levels = selects ? await digest(recipe.select(image).mask) : null;
  const { selection, notes } = recipe.apply(image, { mask: mask && (await read(mask.name)) });
  // As the command prints it.
  for (const own of selection ? [selection, ...(selection.parts ?? [])] : []) {
    own.share = Number(own.share.toFixed(6));
  }
  const noteCodes = notes.map((note) => note.code);
  return { pixels: await digest(image.data), levels, selection, noteCodes };
}
