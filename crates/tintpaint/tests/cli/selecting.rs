//! The flags that select, and the `palette` command.

use image::{Rgb, RgbImage};
use serde_json::{Value, json};

use crate::common::{decode, png};
use crate::sandbox::Sandbox;

/// Red on the left quarter, and white on the rest.
fn flag() -> Vec<u8> {
    png(RgbImage::from_fn(40, 20, |x, _| Rgb(if x < 10 { [200, 55, 50] } else { [255; 3] })))
}

fn with_flags(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    names.iter().for_each(|name| sandbox.write(name, &flag()));
    sandbox
}

#[test]
fn json_describes_the_selection_and_variants_share_it() {
    let sandbox = with_flags(&["a.png"]);
    let run = sandbox
        .run("apply a.png --at 10%,50% --recolor {} --each navy --each white --out-dir out --json");
    let lines = run.exits(0).json_lines();
    assert_eq!(lines.len(), 2);
    for line in lines {
        assert_eq!(line["selection"], json!({"color": "#c83732", "share": 0.25, "sure": true}));
    }
    assert_eq!(
        [sandbox.pixel("out/a-navy.png"), sandbox.pixel("out/a-white.png")],
        [[0, 0, 128], [255; 3]]
    );
}

#[test]
fn a_variant_may_be_the_colour_that_is_selected() {
    let sandbox = with_flags(&["a.png"]);
    sandbox
        .run("apply a.png --like {} --fill navy --each c83732 --each white --out-dir out")
        .exits(0);
    assert_eq!(
        [sandbox.pixel("out/a-c83732.png"), sandbox.pixel("out/a-white.png")],
        [[0, 0, 128], [200, 55, 50]]
    );
}

#[test]
fn a_point_outside_one_image_fails_that_file_alone() {
    let sandbox = with_flags(&["in/wide.png"]);
    sandbox.write("in/tiny.png", &crate::common::solid([9; 3]));
    sandbox.run("apply in --at 5,15 --recolor navy --out-dir out").exits(1).says("4x4");
    assert_eq!(sandbox.list("out"), ["wide.png"]);
}

#[test]
fn bad_hints_are_usage_errors() {
    let sandbox = with_flags(&["a.png"]);
    for (flags, advice) in [
        ("--at 5", "write X,Y"),
        ("--at 0.5,0.5", "percentages such as"),
        ("--not-at 50%,120%", "0% to 100%"),
        ("--at 1,1 --reach 2", "reach"),
    ] {
        sandbox.assert_usage_error(&format!("apply a.png --recolor navy {flags} -o b.png"), advice);
    }
    for flags in [
        "--recolor navy",
        "--tint red --at 1,1",
        "--tint red --like red",
        "--tint red --not-at 1,1",
    ] {
        sandbox
            .assert_usage_error(&format!("lut {flags} -o a.cube"), "depend on what an image shows");
    }
}

#[test]
fn a_saved_mask_gives_the_same_bytes_again() {
    let photo =
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/coffee.png")).unwrap();
    let sandbox = Sandbox::with(&[("in/cup.png", &photo), ("in/flag.png", &flag())]);
    sandbox
        .run("apply in --at 20%,60% --recolor navy --save-mask masks/{stem}.png --out-dir a")
        .exits(0);
    sandbox.run("apply in --recolor navy --mask masks/{stem}.png --out-dir b").exits(0);
    assert_eq!(sandbox.list("masks"), ["cup.png", "flag.png"]);
    assert!(
        sandbox.read("a/cup.png") == sandbox.read("b/cup.png")
            && sandbox.read("a/cup.png") != photo
    );
    let mask = decode(&sandbox.read("masks/flag.png")).to_luma8();
    assert!(mask.enumerate_pixels().all(|(x, _, level)| level[0] == if x < 10 { 255 } else { 0 }));
}

#[test]
fn a_saved_mask_replaces_nothing_of_value() {
    let sandbox = with_flags(&["a.png", "b.png", "given.png", "old.png"]);
    for (line, advice) in [
        ("a.png -o c.png --save-mask a.png", "also an input"),
        ("a.png --in-place --save-mask a.png", "another name"),
        ("a.png -o c.png --save-mask c.png", "both an output and the mask"),
        ("a.png -o c.png --mask given.png --save-mask given.png", "also a mask"),
        ("a.png -o c.png --save-mask mask.txt", "NAME.png"),
        ("a.png -o c.png --save-mask mask.jpg", "would change a mask"),
        ("a.png -o c.png --save-mask {color}.png", "share one mask"),
        ("a.png b.png --out-dir out --save-mask mask.png", "{stem}"),
        ("a.png --out-dir out --save-mask old.png", "--overwrite"),
        ("a.png -o c.png --save-mask old.png", "no mask that tintpaint has a record of"),
    ] {
        sandbox.assert_usage_error(&format!("apply --at 1,1 --recolor navy {line}"), advice);
    }
    sandbox.assert_usage_error("apply a.png --tint red -o c.png --save-mask m.png", "no selection");
    for point in ["1,1", "30,1"] {
        sandbox
            .run(&format!("apply a.png --at {point} --recolor navy -o c.png --save-mask m.png"))
            .exits(0);
    }
    assert_eq!(sandbox.pixel("m.png"), [0; 3]);
    assert!(["a.png", "given.png", "old.png"].iter().all(|name| sandbox.read(name) == flag()));
}

#[test]
fn only_a_mask_that_is_still_as_it_was_saved_is_replaced_unasked() {
    let scan = png(image::GrayImage::from_fn(40, 20, |x, _| image::Luma([255 * u8::from(x > 3)])));
    let sandbox = Sandbox::with(&[("in/a.png", &flag()), ("scan.png", &scan)]);
    for output in ["in/a.png -o b.png", "in --out-dir out"] {
        let line =
            |mask: &str| format!("apply {output} --at 1,1 --recolor navy --save-mask {mask}");
        sandbox.assert_usage_error(&line("scan.png"), "no mask that tintpaint has a record of");
        sandbox.run(&line("mask.png")).exits(0);
        let saved = sandbox.read("mask.png");
        sandbox.write("mask.png", &scan);
        sandbox.assert_usage_error(&line("mask.png"), "edited since it was saved");
        sandbox.run(&line("mask.png --skip-existing")).exits(0);
        assert!(sandbox.read("mask.png") == scan && sandbox.read("scan.png") == scan);
        sandbox.run(&line("mask.png --overwrite")).exits(0);
        assert!(sandbox.read("mask.png") == saved);
    }
}

#[test]
fn masks_beside_their_photos_are_no_inputs_and_a_photo_of_that_name_is() {
    let sandbox = with_flags(&["in/a.png"]);
    let line = "apply in --at 1,1 --recolor navy --save-mask in/{stem}-mask.png --out-dir out";
    for _ in 0..2 {
        sandbox.run(line).exits(0);
    }
    std::fs::remove_file(sandbox.path("in/a-mask.png")).unwrap();
    sandbox.run(line).exits(0).says("up to date");
    assert_eq!(
        [sandbox.list("in"), sandbox.list("out")].concat(),
        ["a-mask.png", "a.png", "a.png"]
    );
    ["in/b.png", "in/b-mask.png"].iter().for_each(|name| sandbox.write(name, &flag()));
    sandbox.assert_usage_error(&format!("{line} --overwrite"), "also an input");
}

#[test]
fn the_palette_is_printed_as_flags_as_json_and_as_a_list() {
    let sandbox = with_flags(&["a.png"]);
    sandbox.run("palette a.png -o a.gpl").exits(0);
    let text = sandbox.run("palette a.png -o a.gpl").exits(0).stdout();
    let colors: Value =
        serde_json::from_str(&sandbox.pipe("palette - --json", &flag()).exits(0).stdout()).unwrap();
    let [white, red] = &colors.as_array().unwrap()[..] else { panic!("{colors}") };
    assert_eq!((&white["hex"], &white["share"]), (&json!("#ffffff"), &json!(0.75)));
    assert!(red["hex"] == "#c83732" && red["at"][0].as_u64().unwrap() < 10);
    assert_eq!(
        text.lines().last().unwrap(),
        format!("#c83732   25.0%  --at {},{}", red["at"][0], red["at"][1])
    );
    sandbox.run("apply a.png --fill {} --each-from a.gpl --out-dir out").exits(0);
    assert_eq!(sandbox.list("out"), ["a-c83732.png", "a-ffffff.png"]);
}

#[test]
fn the_palette_refuses_what_it_cannot_read_or_must_not_replace() {
    let sandbox = with_flags(&["a.png"]);
    sandbox.write("README", b"words");
    sandbox.write("brand.gpl", b"GIMP Palette\nName: brand\n1 2 3\n");
    sandbox.assert_usage_error("palette a.png -o brand.gpl", "made elsewhere");
    sandbox.run("palette README").exits(1).says("README");
    sandbox.assert_usage_error("palette a.png -o a.png", "NAME.gpl");
    sandbox.assert_usage_error("palette a.png -o README", "is no palette");
    assert_eq!((sandbox.read("a.png"), sandbox.read("README")), (flag(), b"words".to_vec()));
}
