// A recipe prints and parses as the command's flags.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { APP, paintedByCommand } from "./jobs.js";

const { init, Recipe } = await import(join(APP, "node_modules/tintpaint-wasm/js/index.js"));
await init();

const PIXELS = Uint8Array.from({ length: 4096 }, (_, index) => (index * index * 37 + index) % 251);

function painted(recipe) {
  const data = PIXELS.slice();
  recipe.apply({ data, width: PIXELS.length / 4, height: 1 });
  return Buffer.from(data);
}

test("its text parses back, and paints the same as the command's flags", () => {
  const start = new Recipe();
  for (const recipe of [
    start.at("30%, 0").notAt(5, 0).tint([0, 0, 128]),
    start.everywhere().recolor("hsl(200.5 61% 43%)"),
    start.replace("rgb(200.5, 20, 10)", "#39f").tolerance(25.5).swap("#000", "tan").within(90),
    start.theme(["rgb(1,2,3)", "hsl(10 60% 50%)", [250, 240, 230], "#fec"]),
    start.theme("nord").theme(["tan"]).invertLightness().keep("white"),
    start.shiftHue(-33.3).addBlackness(-0.125).onlyHue(-20, 40).onlyValue(1e-7, 0.9),
    start.whiten(1e-7).addWhiteness(-1e-30).blacken(0.3333),
    start.saturate(-0.95).saturate(12.3456789).saturate(-0.99).saturate(50),
    start.linear().strength(0.2).tint("teal").linear(false).strength(0.7),
    start.linear(false).tint("teal").linear(),
    start.strength(0.2).tint("teal").part("two words").strength(0.7).fill("red"),
  ]) {
    const text = String(recipe);
    const wanted = paintedByCommand(PIXELS, text);
    for (const same of [
      recipe,
      Recipe.parse(text),
      Recipe.parse(JSON.parse(JSON.stringify(recipe))),
    ]) {
      assert.equal(String(same), text);
      assert.ok(painted(same).equals(wanted), text);
    }
  }
});

test("it reads what the other bindings print, and what people type", () => {
  for (const text of [
    "--theme '010203,color(srgb 0.0411764705882353 0.0784313725490196 0.7843137254901961),tan'",
    "--add-whiteness -0.0000001 --saturate 1.2345678901234567e1 --only-hue -20..40 --linear",
    '--tint "rgb(1, 2, 200)" \\\n --shift-hue=-30deg --whiten 12.3% --only-value .1..90%',
    // So many digits are parsed with the powers of five that the build leaves out.
    "--duotone 'rgb(12.345678901 1234567890e-7 1e-30)' 'color(srgb 987654321098765432109876543210e-30 0.5 0)'",
    "--fill rgb\\(9,99,199\\) --strength 0.5",
  ]) {
    assert.ok(painted(Recipe.parse(text)).equals(paintedByCommand(PIXELS, text)), text);
  }
});

test("the text and the JSON are as Rust writes them", () => {
  const recipe = new Recipe().at("30%", "70%").recolor("#143caa").whiten(0.15);
  assert.equal(`${recipe}`, "--at 30%,70% --recolor 143caa --whiten 15%");
  assert.equal(JSON.stringify(recipe), '[["at","30%,70%"],["recolor","143caa"],["whiten","15%"]]');
  assert.equal(`${Recipe.parse(" ")}`, "");
});

test("bad text throws", () => {
  for (const [text, message] of [
    ["tint teal", /"tint" is not a step/],
    ["--sepia", /no step "sepia"/],
    ["--tint", /takes one value/],
    ["--tint 'teal", /takes one value/],
    ["--tint tael", /not a colour/],
    ["--swap red", /takes two values/],
    ["--linear false", /takes no value/],
    ["--whiten ''", /takes a number/],
    ["--whiten 0x1", /takes a number/],
    ["--whiten 150%", /between 0 and 1/],
    ["--saturate 30", /did you mean 30%/],
    ["--shift-hue 5%", /takes a number/],
    ["--only-hue 20", /two numbers/],
    ["--within 5%", /takes a number/],
    ["--product --everywhere", /only one of product\(\), everywhere\(\)/],
    [[[]], /no step/],
  ]) {
    assert.throws(() => Recipe.parse(text), { name: "RangeError", message }, String(text));
  }
  for (const value of [undefined, 5, ["tint"], [["whiten", 0.5]]]) {
    assert.throws(() => Recipe.parse(value), { name: "TypeError", message: /parse takes/ });
  }
});
