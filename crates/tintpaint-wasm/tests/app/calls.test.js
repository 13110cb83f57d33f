// What callers see: loading, errors and notes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { init, Recipe } from "tintpaint-wasm";

await init();

const pixel = (...codes) => ({ data: Uint8ClampedArray.of(...codes), width: 1, height: 1 });

function inFreshProcess(script) {
  const start = `import { init, Recipe } from "tintpaint-wasm";
    import { readFileSync } from "node:fs";
    const file = new URL(import.meta.resolve("tintpaint-wasm/tintpaint.wasm"));`;
  const words = ["--input-type=module", "--eval", start + script];
  const { stdout, stderr } = spawnSync(process.execPath, words, { cwd: import.meta.dirname });
  return `${stdout}${stderr}`;
}

test("the module loads from each kind of source, also after a failure", () => {
  const sources = [
    "file",
    "file.pathname",
    "readFileSync(file)",
    "new Response(readFileSync(file))",
    "Promise.resolve(new WebAssembly.Module(readFileSync(file)))",
  ];
  for (const source of sources) {
    const said = inFreshProcess(`
      await init(new Response("<html>")).catch((error) => console.log(error.message));
      await init(${source});
      const data = new Uint8Array(4).fill(200);
      new Recipe().fill([1, 2, 3]).apply({ data, width: 1, height: 1 });
      console.log(data.join());`);
    assert.match(said, /^cannot compile tintpaint.wasm.*\n1,2,3,200\n$/, source);
  }
});

test("the unpacked module loads where no script may compile", () => {
  const said = inFreshProcess(`
    const unpacked = new URL(import.meta.resolve("tintpaint-wasm/unpacked.wasm"));
    const module = new WebAssembly.Module(readFileSync(unpacked));
    WebAssembly.compile = undefined;
    await init(module);
    console.log(String(Recipe.parse("--whiten 0.125")));`);
  assert.equal(said, "--whiten 0.125\n");
});

test("a recipe before init says what to do", () => {
  assert.match(inFreshProcess('new Recipe().tint("red")'), /call `await init\(\)` first/);
});

test("a step leaves the recipe that it was called on as it was", () => {
  const red = new Recipe().fill("red");
  const green = red.shiftHue(120);
  for (const [recipe, wanted] of [
    [green, [0, 255, 0, 9]],
    [red, [255, 0, 0, 9]],
  ]) {
    const image = pixel(1, 2, 3, 9);
    recipe.apply(image);
    assert.deepEqual([...image.data], wanted);
  }
});

test("a view into a larger buffer is painted, and nothing beside it", () => {
  const bytes = new Uint8Array(9).fill(7);
  new Recipe().fill("red").apply({ data: bytes.subarray(1, 5), width: 1, height: 1 });
  assert.deepEqual([...bytes], [7, 255, 0, 0, 7, 7, 7, 7, 7]);
});

test("a wrong call throws in JavaScript's own terms, and changes nothing", () => {
  const recipe = new Recipe().fill("red");
  const image = pixel(1, 2, 3, 4);
  const faults = [
    [() => recipe.tint("tael"), RangeError, /"tael" is not a colour/],
    [() => recipe.tint([1, 2, 300]), RangeError, /three integers/],
    [() => recipe.tint(), TypeError, /tint\(color\) was called as tint\(\)/],
    [() => recipe.fill("#ff000080"), RangeError, /strength\(\)/],
    [() => recipe.replace("gray", "red"), RangeError, /swap\(\)/],
    [() => recipe.whiten("15%"), TypeError, /amount: number/],
    [() => recipe.addWhiteness(2), RangeError, /addWhiteness/],
    [() => recipe.shiftHue(Number.NaN), RangeError, /NaN/],
    [() => recipe.within(1.5), RangeError, /from 0 to 255/],
    [() => recipe.theme("solarised"), RangeError, /solarized/],
    [() => recipe.theme([]), RangeError, /theme/],
    [() => recipe.whiten(1.25), RangeError, /^whiten must be between 0 and 1, not 1.25$/],
    [() => recipe.at({ x: 1, y: 1 }), TypeError, /was called as/],
    [() => recipe.apply(image, new ArrayBuffer(1)), TypeError, /\{mask\}/],
    [() => recipe.at(-1, 0), RangeError, /-1/],
    [() => recipe.at(5, 0).apply(image), RangeError, /outside the image/],
    [() => recipe.at(5, 0).select(image), RangeError, /outside the image/],
    [() => recipe.apply(), TypeError, /ImageData/],
    [() => recipe.apply({ ...image, width: 2 }), RangeError, /has 4 bytes, and needs 8/],
    [() => recipe.apply({ ...image, width: 0 }), RangeError, /1 or more/],
    [() => recipe.apply({ ...image, data: new Float32Array(4) }), TypeError, /Float32Array/],
    [() => recipe.apply({ ...image, colorSpace: "display-p3" }), RangeError, /srgb/],
    [() => recipe.apply(image, { mask: new Uint8Array(4) }), RangeError, /needs 1/],
    [() => recipe.apply(image, new Uint8Array(1)), TypeError, /\{mask\}/],
  ];
  for (const [call, { name }, message] of faults) {
    assert.throws(call, { name, message }, String(call));
    assert.throws(call, (error) => !error.message.includes("--"), String(call));
  }
  assert.deepEqual([...image.data], [1, 2, 3, 4]);
  recipe.apply(image);
  assert.deepEqual([...image.data], [255, 0, 0, 4]);
});

test("notes say what did nothing", () => {
  const report = new Recipe()
    .like("yellow")
    .within(3)
    .apply(pixel(0, 0, 0, 255));
  const [unused, empty] = report.notes;
  assert.deepEqual(unused, {
    code: "option_unused",
    message: "within() does nothing without swap()",
  });
  assert.equal(empty.code, "selection_empty");
  assert.deepEqual(report.selection, { color: null, share: 0, sure: false });
});
