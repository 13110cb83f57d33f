// Jobs for the package, each with the outcome that the command gives.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BINARY, ROOT } from "../../../browser/driver.js";

export const APP = process.env.TINTPAINT_APP;

/** Each is a list of calls: a method's name, and its arguments. */
const FILTERING = [
  [["tint", "teal"]],
  [
    ["tint", "#3399ff"],
    ["whiten", 0.15],
    ["blacken", 0.3],
  ],
  [["tint", "orange"], ["linear"]],
  [
    ["tintLuma", "oklch(60% 0.1 200)"],
    ["strength", 0.6],
  ],
  [
    ["replace", "#b03010", "navy"],
    ["tolerance", 25],
    ["feather", 5],
  ],
  [["replace", "red", "blue"], ["replace", "blue", "red"], ["linear"]],
  [
    ["swap", "white", "gold"],
    ["swap", "black", "teal"],
  ],
  [
    ["swap", "gray", "red"],
    ["within", 60],
  ],
  [["theme", "nord"]],
  [
    ["fill", "red"],
    ["keep", "white"],
    ["onlyValue", 0.2, 0.7],
  ],
  [
    ["duotone", "navy", "gold"],
    ["onlySaturation", 0.1, 0.6],
  ],
  [
    ["addWhiteness", 0.2],
    ["addBlackness", -0.1],
  ],
  [
    ["shiftHue", 100],
    ["onlyHue", 340, 20],
  ],
  [["saturate", 0.4]],
  [["invertLightness"]],
  [["everywhere"], ["recolor", "hsl(200.5 61% 43%)"]],
];
const SELECTING = [
  [["recolor", "navy"]],
  [
    ["at", "30%", "70%"],
    ["recolor", "#143caa"],
  ],
  [
    ["at", "30%,70%"],
    ["notAt", 10, 10],
    ["reach", 0.3],
    ["recolor", "white"],
  ],
  [
    ["like", "#b03010"],
    ["tint", "teal"],
  ],
  [
    ["at", "30%,70%"],
    ["notAt", "48%,35%"],
    ["notAt", "90%,15%"],
    ["recolor", "goldenrod"],
    ["finish", "gloss"],
  ],
  [
    ["at", "60%,72%"],
    ["at", "47%,8%"],
    ["recolor", "teal"],
  ],
  [["product"], ["tint", "teal"]],
  [
    ["part", "cup"],
    ["at", "30%,70%"],
    ["recolor", "navy"],
    ["part", "the rest"],
    ["everywhere"],
    ["notAt", "30%,70%"],
    ["onlyValue", 0.2, 1],
    ["tint", "teal"],
  ],
  [["product"], ["recolor", "goldenrod"], ["finish", "metal"], ["from", "#a02814"]],
  [
    ["box", 100, "10%", "80%", 390],
    ["tint", "teal"],
  ],
];

function flagOf([method, ...values]) {
  const flag = `--${method.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  if (method.startsWith("only")) return [flag, values.join("..")];
  return /^(at|notAt|box)$/.test(method) ? [flag, values.join()] : [flag, ...values.map(String)];
}

const command = (...words) => execFileSync(BINARY, ["apply", "--quiet", ...words], { cwd: APP });
const ending = (name, length) => readFileSync(join(APP, name)).subarray(-length);
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Writes the samples bare for the package, and as a PAM file for the command. */
function saved(name, width, height, depth, sample) {
  const samples = new Uint8Array(width * height * depth);
  for (let y = 0, index = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < depth; channel++) samples[index++] = sample(x, y, channel);
    }
  }
  const kind = depth === 1 ? "GRAYSCALE" : "RGB_ALPHA";
  const header = `P7\nWIDTH ${width}\nHEIGHT ${height}\nDEPTH ${depth}\nMAXVAL 255\nTUPLTYPE ${kind}\nENDHDR\n`;
  writeFileSync(join(APP, name), samples);
  writeFileSync(join(APP, `${name}.pam`), Buffer.concat([Buffer.from(header), samples]));
  return { name, width, height };
}

function photo(name, scale) {
  const [width, height] = [600, 400];
  command(join(ROOT, "fixtures/coffee.png"), "--whiten", "0", "-o", "coffee.ppm");
  const rgb = ending("coffee.ppm", 3 * width * height);
  return saved(name, scale * width, scale * height, 4, (x, y, channel) => {
    const source = Math.floor(y / scale) * width + Math.floor(x / scale);
    return channel === 3 ? 255 : rgb[3 * source + channel];
  });
}

function withOutcome(job) {
  const { steps, image, mask, selects } = job;
  const count = image.width * image.height;
  const flags = steps.flatMap(flagOf);
  if (mask) flags.push("--mask", `${mask.name}.pam`);
  flags.push("--accept-doubtful");
  if (selects) flags.push("--save-mask", "selected.pgm");
  const said = JSON.parse(command(`${image.name}.pam`, ...flags, "--json", "-o", "painted.pam"));
  const wanted = {
    pixels: digest(ending("painted.pam", 4 * count)),
    levels: selects ? digest(ending("selected.pgm", count)) : null,
    selection: said.parts ? { ...said.selection, parts: said.parts } : said.selection,
    noteCodes: said.note_codes,
  };
  return { ...job, title: [image.name, ...flags].join(" "), wanted };
}

/** What the command paints of the bare `pixels` of one row, given `flags` as a shell reads them. */
export function paintedByCommand(pixels, flags) {
  const count = pixels.length / 4;
  saved("row", count, 1, 4, (x, _, channel) => pixels[4 * x + channel]);
  const line = `"$0" apply --quiet --accept-doubtful row.pam ${flags} --format pam -o -`;
  return execFileSync("sh", ["-c", line, BINARY], { cwd: APP }).subarray(-pixels.length);
}

export function jobs() {
  let state = 1;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  };
  // Over two of the engine's pieces, and no multiple of a vector's width. The top row is flat art.
  const size = [401, 167];
  const noise = saved("noise", ...size, 4, (x, y) => (y ? random() : 255 * (x % 2)));
  const soft = saved("soft", ...size, 1, (x) => [0, 255, random()][Math.floor(x / 50) % 3]);
  const cup = photo("cup", 1);
  const slope = saved("slope", cup.width, cup.height, 1, (x) => Math.min(x, 255));
  const disc = (x, y) => Number(Math.hypot(x - 290, y - 150) < 120);
  const ones = saved("ones", cup.width, cup.height, 1, disc);
  const labels = saved("labels", cup.width, cup.height, 1, (x, y) =>
    y > 300 ? 3 : 17 * disc(x, y),
  );
  const greys = saved("greys", 240, 180, 4, (x, y, channel) => {
    const isInside = Math.abs(x - 120) < 60 + 0.1 * y && y > 30;
    const level = y < 140 ? 70 + 18 * Math.sin(x / 9 + y / 31) : 40 + 5 * (y - 140);
    return channel === 3 ? 255 : (isInside ? level : 236) + (random() % 4);
  });
  const onGrey = [
    ["at", 100, 80],
    ["notAt", 120, 160],
    ["recolor", "crimson"],
  ];
  const fitted = [["maskClass", 17], ["maskClass", 3], ["fitMask"], ["tint", "teal"]];
  return [
    { steps: FILTERING[0], image: cup, mask: ones },
    { steps: fitted, image: cup, mask: labels },
    ...FILTERING.map((steps) => ({ steps, image: noise })),
    ...FILTERING.map((steps) => ({ steps, image: noise, mask: soft })),
    ...SELECTING.map((steps) => ({ steps, image: cup, selects: true })),
    ...[SELECTING[0], onGrey].map((steps) => ({ steps, image: greys, selects: true })),
    { steps: SELECTING[0], image: cup, mask: slope },
    { steps: SELECTING[1], image: photo("large-cup", 5), selects: true },
  ].map(withOutcome);
}
