// Builds the folder js/. npm runs it before it packs, and when it installs from git.

import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** @typedef {{cargo: string[], rustc: string[], env: Record<string, string>}} Build */

const TARGET = "wasm32-unknown-unknown";
const here = import.meta.dirname;

/** @type {Build} */
const PLAIN = {
  cargo: ["--locked", "--profile=wasm", `--target=${TARGET}`],
  rustc: [
    "-Ctarget-feature=+simd128",
    // `capabilities` in tintpaint-scalar says what this leaves out.
    "--cfg=tintpaint_lean",
    "-Clink-arg=--compress-relocations",
    // Keeps the builder's name out of the source paths that the module holds.
    `--remap-path-prefix=${homedir()}=~`,
  ],
  env: {},
};

/**
 * This also builds the standard library, without the words of panics, which WebAssembly has nowhere
 * to print. Its flags are unstable, so another compiler may refuse them.
 * @type {Build}
 */
const SMALL = {
  cargo: [...PLAIN.cargo, "-Zbuild-std=std,panic_abort", "-Zbuild-std-features=optimize_for_size"],
  rustc: [...PLAIN.rustc, "-Zunstable-options", "-Cpanic=immediate-abort", "-Zfmt-debug=shallow"],
  env: { RUSTC_BOOTSTRAP: "1" },
};

/**
 * What it printed, if it succeeded.
 * @param {string} program
 * @param {string[]} words
 */
function run(program, words, env = {}) {
  const { status, stdout } = spawnSync(program, words, {
    cwd: here,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * The module's path, if it could be built.
 * @param {Build} build
 * @returns {string | undefined}
 */
function compile({ cargo, rustc, env }) {
  const words = ["build", ...cargo, "--message-format=json-render-diagnostics"];
  const said = run("cargo", words, { ...env, CARGO_ENCODED_RUSTFLAGS: rustc.join("\x1f") });
  const made = said?.split("\n").flatMap((line) => JSON.parse(line).filenames ?? []);
  return made?.find((name) => name.endsWith(".wasm"));
}

/**
 * Has rustup add a part of the toolchain, unless its `folder` is there.
 * @param {string} folder
 * @param {string} kind
 * @param {string} name
 */
function need(folder, kind, name) {
  const root = run(process.env.RUSTC ?? "rustc", ["--print", "sysroot"]) ?? "";
  if (!existsSync(join(root, "lib/rustlib", folder))) run("rustup", [kind, "add", name]);
}

need("src", "component", "rust-src");
let built = compile(SMALL);
if (!built) {
  console.error("The small build failed. Trying the plain one, whose module is larger.");
  need(TARGET, "target", TARGET);
  built = compile(PLAIN);
}
if (!built) {
  console.error("Building needs Rust, with rustup's component rust-src; see https://rustup.rs");
  process.exit(1);
}
mkdirSync(join(here, "js"), { recursive: true });
copyFileSync(built, join(here, "js/tintpaint.wasm"));
// A page has no use for the comments and types, which are a third of the JavaScript's download.
for (const name of readdirSync(join(here, "src")).filter((name) => name.endsWith(".js"))) {
  const code = readFileSync(join(here, "src", name), "utf8");
  writeFileSync(join(here, "js", name), code.replace(/\s*\/\*\*.*?\*\/|^ *\/\/.*?\n/gms, ""));
}
// npm packs no links.
for (const name of ["LICENSE-APACHE", "LICENSE-MIT"]) {
  copyFileSync(join(here, "../..", name), join(here, name));
}
