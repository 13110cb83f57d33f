// What a TypeScript user writes. Each line that expects an error fails if the types are too loose.

import { type Color, init, Recipe, type Report } from "tintpaint-wasm";

await init(fetch("tintpaint.wasm"));
const image = new ImageData(2, 2);
const colors: Color[] = ["navy", [0, 128, 128]];
const { mask, selection } = new Recipe().at(1, "50%").notAt("0,0").select(image);
const recipe: Recipe = new Recipe().theme(colors).theme("nord").onlyHue(340, 20).linear();
const report: Report = recipe.apply(image, { mask });
export const shares: (number | undefined)[] = [selection.share, report.selection?.share];
export const copies: Recipe[] = [Recipe.parse(recipe.toString()), Recipe.parse(recipe.toJSON())];

// @ts-expect-error
recipe.whiten("15%");
// @ts-expect-error
recipe.replace("red");
// @ts-expect-error
recipe.apply(image.data);
// @ts-expect-error
recipe.apply(image).selection.share;
