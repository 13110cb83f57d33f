//! Writes the files that list a recipe's steps in other languages. With `--check`, it only says
//! which of them are stale.

mod c;
mod javascript;
mod prose;
mod python;

use std::error::Error;
use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    let only_checks = std::env::args().any(|word| word == "--check");
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../crates");
    let files = [
        ("tintpaint-c/include/tintpaint.h", c::header(&crates.join("tintpaint-c/src/lib.rs"))?),
        ("tintpaint-py/python/tintpaint/_steps.py", python::methods()),
        ("tintpaint-wasm/src/steps.js", javascript::table()),
        ("tintpaint-wasm/types/steps.d.ts", javascript::declarations()),
    ];
    let mut stale = Vec::new();
    for (name, text) in files {
        if fs::read_to_string(crates.join(name)).is_ok_and(|old| old == text) {
            continue;
        }
        if only_checks { stale.push(name) } else { fs::write(crates.join(name), text)? }
    }
    if stale.is_empty() {
        return Ok(());
    }
    Err(format!("{} no longer match their source; run `just bindings`", stale.join(", ")).into())
}
