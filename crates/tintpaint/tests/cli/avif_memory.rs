//! The AVIF encoder under a cap on memory.

use crate::common::*;
use crate::sandbox::Sandbox;

#[test]
fn any_cap_gives_the_same_file_or_that_files_error() {
    // Noise at the highest quality takes the most memory.
    let sandbox = Sandbox::with(&[("a.png", &png(noise(448, 128)))]);
    let line = "apply a.png --tint ff8000 --quality 100 --effort fast --threads 2 -o";
    sandbox.run(&format!("{line} free.avif")).exits(0);
    let under = |mebibytes: usize, line: &str| {
        sandbox.run_after(&format!("ulimit -v {}", mebibytes << 10), line)
    };
    // How much it takes to start at all depends on the build.
    let starts = |&cap: &usize| under(cap, &format!("{line} a.jpg")).0.status.success();
    let least = (16..1024).step_by(4).find(starts).unwrap();

    let mut written = 0;
    for cap in (least..least + 64).step_by(4) {
        let name = format!("{cap}.avif");
        let run = under(cap, &format!("{line} {name}"));
        if run.0.status.success() {
            assert!(sandbox.read(&name) == sandbox.read("free.avif"), "{cap} MiB");
            written += 1;
        } else {
            run.exits(1).says("a.png: not enough memory");
            assert!(!sandbox.path(&name).exists(), "{cap} MiB");
        }
    }
    assert!(written > 0);
}
