// Usage: node bench/main.js   Races the built package in Node and Chromium, and rewrites the figures in
// its README.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { launch, ROOT } from "../../../browser/driver.js";
import { downloadBytes } from "./download.js";
import { measure } from "./race.js";

const PACKAGE = join(import.meta.dirname, "..");
const [WIDTH, HEIGHT] = [1920, 1280];

/** @param {Buffer} rgba */
async function inChromium(rgba) {
  const browser = await launch();
  try {
    const page = await browser.newPage();
    // An isolated page has a finer clock.
    const headers = {
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    };
    await page.route("**", (route) => {
      const { pathname } = new URL(route.request().url());
      if (pathname === "/") return route.fulfill({ headers, contentType: "text/html", body: "" });
      return route.fulfill(pathname === "/photo" ? { body: rgba } : { path: PACKAGE + pathname });
    });
    await page.goto("https://bench.test/");
    const times = await page.evaluate(
      async ({ script, width, height }) => {
        const data = new Uint8ClampedArray(await (await fetch("photo")).arrayBuffer());
        return (await import(script)).measure({ data, width, height });
      },
      { script: "/bench/race.js", width: WIDTH, height: HEIGHT },
    );
    return column(`Chromium ${Number.parseInt(browser.version(), 10)}`, times);
  } finally {
    await browser.close();
  }
}

/** @param {number[]} numbers */
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? Number.NaN;

/**
 * @param {string} heading
 * @param {number[][]} times
 */
function column(heading, [tint = [], inFloats = [], byTable = [], ...others]) {
  const took = (/** @type {number[]} */ rounds) => `${median(rounds).toPrecision(2)} ms`;
  const against = (/** @type {number[]} */ rounds) => {
    const ratios = rounds.map((time, round) => time / (tint[round] ?? Number.NaN));
    return `${median(ratios).toFixed(1)}×`;
  };
  return [heading, "---", took(tint), against(inFloats), against(byTable), ...others.map(took)];
}

const photo = join(ROOT, "fixtures/coffee.png");
const resize = [photo, "-resize", `${WIDTH}x${HEIGHT}!`, "-depth", "8", "rgba:-"];
const rgba = execFileSync("convert", resize, { maxBuffer: Number.POSITIVE_INFINITY });
const image = { data: new Uint8ClampedArray(rgba), width: WIDTH, height: HEIGHT };
const columns = [
  column(`Node ${Number.parseInt(process.versions.node, 10)}`, await measure(image)),
  await inChromium(rgba),
];
const rows = [
  `A ${WIDTH}×${HEIGHT} photo, on an ${cpus()[0]?.model}`,
  "---",
  "`tint`",
  "Its speed over a plain JavaScript loop",
  "Its speed over a tuned loop, with whole pixels and a table",
  "`select` from a point",
  "`recolor` under that mask",
  "`theme`",
].map((name, row) => `| ${[name, ...columns.map((cells) => cells[row])].join(" | ")} |`);
const size = `A page downloads ${(downloadBytes(PACKAGE) / 1000).toFixed(0)} KB, gzipped.`;
const figures = `<!-- figures -->\n${size}\n\n${rows.join("\n")}\n<!-- /figures -->`;
console.log(figures);
const readme = join(PACKAGE, "README.md");
writeFileSync(readme, readFileSync(readme, "utf8").replace(/<!-- figures.*figures -->/s, figures));
