//! Folders with formats that are read but not written.

use image::ImageFormat;

use crate::common::*;
use crate::sandbox::Sandbox;

fn jpeg() -> Vec<u8> {
    encode(gradient(24, 17), ImageFormat::Jpeg)
}

#[test]
fn a_mixed_folder_goes_through_and_a_damaged_file_fails_alone() {
    let sandbox = Sandbox::with(&[
        ("in/a.jpg", &jpeg()),
        ("in/b.HEIC", &phone("grid.heic")),
        ("in/c.heif", &phone("cutout.heic")),
        ("in/d.avif", &phone("turned.avif")),
        ("in/e.jxl", &phone("lossy.jxl")),
        ("in/f.jxl", &phone("lossless.jxl")),
        ("in/g.heic", &phone("grid.heic")[..1500]),
        ("in/h", &phone("grid.heic")),
    ]);
    let names = ["a.jpg", "b.jpg", "c.png", "d.avif", "e.jpg", "f.png", "h.jpg"];
    let line = "apply in --recolor navy --accept-doubtful --out-dir out";
    let planned = sandbox.run(&format!("{line} --dry-run")).exits(0).stdout();
    assert!(names.iter().all(|name| planned.contains(name)), "{planned}");
    sandbox
        .run(line)
        .exits(1)
        .says("g.heic: the file is truncated")
        .says("wrote it as JPEG, since HEIC");
    assert_eq!(sandbox.list("out"), names);
    for name in names.map(|name| format!("out/{name}")) {
        let file = sandbox.read(&name);
        assert_eq!(image::guess_format(&file).ok(), ImageFormat::from_path(&name).ok(), "{name}");
    }
    let again = sandbox.run(&format!("{line} --skip-existing --json")).exits(1).json_lines();
    assert_eq!(again.iter().filter(|line| line["status"] == "skipped").count(), names.len());
}

#[test]
fn a_name_that_is_taken_keeps_its_old_extension_too() {
    let sandbox = Sandbox::with(&[
        ("in/a.JPG", &jpeg()),
        ("in/a.heic", &phone("grid.heic")),
        ("in/b.heic", &phone("grid.heic")),
        ("in/b.jxl", &phone("lossy.jxl")),
        ("in/c.jpg", &jpeg()),
        ("in/c.heic", &phone("cutout.heic")),
        ("in/deeper/a.heic", &phone("grid.heic")),
    ]);
    sandbox.run("apply in -r --tint red --out-dir out").exits(0);
    let names =
        ["a.JPG", "a.heic.jpg", "b.heic.jpg", "b.jxl.jpg", "c.jpg", "c.png", "deeper/a.jpg"];
    assert_eq!(sandbox.list("out"), names);
    sandbox.run("apply in/a.JPG in/a.heic --tint {} --each red --out-dir each").exits(0);
    assert_eq!(sandbox.list("each"), ["a-red.JPG", "a-red.heic.jpg"]);
    sandbox.run("apply in/c.jpg in/c.heic --tint red --format avif --out-dir shop").exits(0);
    assert_eq!(sandbox.list("shop"), ["c.avif", "c.heic.avif"]);
}

#[test]
fn a_name_that_says_another_format_gets_that_one() {
    let heic = phone("grid.heic");
    let sandbox =
        Sandbox::with(&[("in/a.jpg", &heic), ("in/b.png", &heic), ("in/c.heic", &jpeg())]);
    let lines = sandbox.run("apply in --tint red --out-dir out --json").exits(0).json_lines();
    assert_eq!(lines.len(), 3);
    let formats = sandbox
        .list("out")
        .into_iter()
        .map(|name| (image::guess_format(&sandbox.read(format!("out/{name}"))).unwrap(), name));
    let expected =
        [(ImageFormat::Jpeg, "a.jpg"), (ImageFormat::Png, "b.png"), (ImageFormat::Jpeg, "c.heic")];
    assert_eq!(Vec::from_iter(formats), expected.map(|(format, name)| (format, name.to_owned())));
}

#[test]
fn in_place_replaces_only_what_keeps_its_format() {
    let refused = [("a.heic", "grid.heic"), ("b.jxl", "lossy.jxl"), ("c.jpg", "grid.heic")];
    let sandbox = Sandbox::with(&[("d.avif", &phone("turned.avif"))]);
    refused.iter().for_each(|(name, sample)| sandbox.write(name, &phone(sample)));
    sandbox.run("apply a.heic --tint red --in-place --dry-run").exits(1).says("cannot be replaced");
    sandbox.run("apply . --tint red --in-place").exits(1).says("cannot be replaced; use --out-dir");
    assert!(refused.iter().all(|(name, sample)| sandbox.read(name) == phone(sample)));
    assert!(sandbox.read("d.avif") != phone("turned.avif"));
}

#[test]
fn a_pipe_gets_the_same_format_as_a_folder() {
    let run = Sandbox::with(&[]).pipe("apply - --tint red -o -", &phone("cutout.heic")).exits(0);
    assert_eq!(image::guess_format(&run.0.stdout).unwrap(), ImageFormat::Png);
}
