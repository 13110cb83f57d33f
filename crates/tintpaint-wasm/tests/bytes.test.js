// The package paints and selects the command's bytes.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { launch } from "../../../browser/driver.js";
import { METHODS } from "../src/steps.js";
import { APP, jobs } from "./jobs.js";

const JOBS = jobs();
const PAGE = `<script type="importmap">
  {"imports": {"tintpaint-wasm": "/node_modules/tintpaint-wasm/js/index.js"}}
</script>`;

test("the jobs use every step", () => {
  const used = JOBS.flatMap((job) => job.steps.map(([name]) => name));
  assert.deepEqual(new Set(used), new Set(Object.keys(METHODS)));
});

test("in Node", async () => {
  const { outcome } = await import(join(APP, "outcome.js"));
  for (const job of JOBS) {
    assert.deepEqual(
      await outcome(job, (name) => readFile(join(APP, name))),
      job.wanted,
      job.title,
    );
  }
});

test("in Chromium", async (context) => {
  const browser = await launch();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.route("**", (route) => {
    const { pathname } = new URL(route.request().url());
    const front = { contentType: "text/html", body: PAGE };
    return route.fulfill(pathname === "/" ? front : { path: join(APP, pathname) });
  });
  await page.goto("https://app.test/");
  for (const job of JOBS) {
    const got = await page.evaluate(async (job) => {
      const { outcome } = await import("/outcome.js");
      return outcome(job, async (name) => new Uint8Array(await (await fetch(name)).arrayBuffer()));
    }, job);
    assert.deepEqual(got, job.wanted, job.title);
  }
});
