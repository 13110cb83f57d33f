// Builds js/tintpaint.wasm. npm runs it before it packs, and when it installs from git.

import { spawnSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { homedir } from "node:os";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
const here = fileURLToPath(new URL(".", import.meta.url));
const flags = [
  "-Ctarget-feature=+simd128",
  // `LEAN` in tintpaint-simd says what this leaves out.
  "--cfg=tintpaint_lean",
  // Keeps the builder's name out of the source paths that the module holds.
  `--remap-path-prefix=${homedir()}=~`,
];

const cargo = spawnSync(
  "cargo",
  ["build", "--locked", "--profile=wasm", `--target=${TARGET}`, "--message-format=json-render-diagnostics"],
  {
    cwd: here,
    env: { ...process.env, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") },
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
  },
);
if (cargo.status !== 0) {
  console.error(`Building needs Rust and its WebAssembly target: rustup target add ${TARGET}`);
  process.exit(1);
}
const messages = cargo.stdout.trim().split("\n");
/** @type {string[]} */
const made = messages.flatMap((line) => JSON.parse(line).filenames ?? []);
for (const file of made.filter((name) => name.endsWith(".wasm"))) {
  copyFileSync(file, `${here}js/tintpaint.wasm`);
}
// npm packs no links.
for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) copyFileSync(`${here}../../${name}`, here + name);
