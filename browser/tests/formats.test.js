// The formats of phones and shops: what the page does with them, and what the browser shows of ours.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BINARY, ROOT } from "../driver.js";
import { asFile, CUP, painting } from "./studio.js";

function tinted(name, flags) {
  const words = ["apply", "-q", join(ROOT, "fixtures", name), "--tint", "teal", "-o", "-"];
  return [...execFileSync(BINARY, [...words, ...flags.split(" ")])];
}

/** Runs in the browser: the mean difference between two files as they are drawn on grey. */
async function difference(files) {
  const [first, second] = await Promise.all(
    files.map(async (bytes) => {
      const bitmap = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
      context.fillStyle = "grey";
      context.fillRect(0, 0, bitmap.width, bitmap.height);
      context.drawImage(bitmap, 0, 0);
      return context.getImageData(0, 0, bitmap.width, bitmap.height);
    }),
  );
  if (first.width !== second.width || first.height !== second.height) return Infinity;
  const sum = first.data.reduce((sum, code, at) => sum + Math.abs(code - second.data[at]), 0);
  return sum / first.data.length;
}

painting("the browser shows our AVIF as it shows our PNG", async ({ tab }) => {
  const jobs = [
    ["phone/grid.heic", "--subsampling 420"],
    ["phone/turned.avif", "--subsampling 422"],
    ["phone/cutout.avif", "--effort small"],
    ["phone/deep.avif", "--effort fast"],
    ["icons/home.png", "--subsampling 444"],
  ];
  for (const [name, flags] of jobs) {
    const files = [
      tinted(name, `--format avif --quality 95 ${flags}`),
      tinted(name, "--format png"),
    ];
    const gap = await tab.page.evaluate(difference, files);
    assert.ok(gap < 2.5, `${name} is off by ${gap}`);
  }
});

painting("a HEIC opens, and is downloaded as a JPEG", async ({ tab, folder }) => {
  const heic = readFileSync(join(ROOT, "fixtures/phone/grid.heic"));
  await tab.upload(asFile("IMG_1.HEIC", heic));
  await tab.click(CUP);
  const name = await tab.download("Download", folder);
  assert.match(name, /^IMG_1-.*\.jpg$/);
  assert.deepEqual([...readFileSync(join(folder, name)).subarray(0, 2)], [0xff, 0xd8]);
});
