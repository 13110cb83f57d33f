//! The record of outputs: what a command skips, makes again and refuses when it is run again.

use std::fs;

use image::ImageFormat;

use crate::common::*;
use crate::sandbox::{GREY, HALVED, Sandbox};

const NONE: [&str; 0] = [];

/// As `cp -p` and some editors do, so that only the bytes tell.
fn save_keeping_the_time(sandbox: &Sandbox, name: &str, bytes: &[u8]) {
    let before = sandbox.path(name).metadata().unwrap().modified().unwrap();
    sandbox.write(name, bytes);
    fs::File::options().write(true).open(sandbox.path(name)).unwrap().set_modified(before).unwrap();
}

fn bmp(color: [u8; 3]) -> Vec<u8> {
    encode(decode(&solid(color)), ImageFormat::Bmp)
}

#[test]
fn only_the_outputs_of_a_changed_photo_row_or_mask_are_made_again() {
    for flag in ["", " --skip-existing"] {
        let sandbox = Sandbox::of_solid([255; 3], &["masks/a.png", "masks/b.png"]);
        ["in/a.bmp", "in/b.bmp"].iter().for_each(|name| sandbox.write(name, &bmp(GREY)));
        sandbox.write("list", b"sea,blue\nsun,yellow");
        let line =
            "apply in --tint {} --each-from list --mask masks/{stem}.png --out-dir out --json";
        let written = || sandbox.run(&format!("{line}{flag}")).exits(0).outputs("written");
        assert_eq!(written().len(), 4);
        assert_eq!(written(), NONE);

        save_keeping_the_time(&sandbox, "in/a.bmp", &bmp(HALVED));
        assert_eq!(written(), ["out/a-sea.bmp", "out/a-sun.bmp"]);
        sandbox.write("list", b"moss,lime\nsun,yellow\nsea,cyan");
        assert_eq!(
            written(),
            ["out/a-moss.bmp", "out/a-sea.bmp", "out/b-moss.bmp", "out/b-sea.bmp"]
        );
        sandbox.write("masks/b.png", &solid([0; 3]));
        assert_eq!(written(), ["out/b-moss.bmp", "out/b-sea.bmp", "out/b-sun.bmp"]);
        assert_eq!(
            [sandbox.pixel("out/a-sea.bmp"), sandbox.pixel("out/b-sea.bmp")],
            [[0, 100, 100], GREY]
        );

        sandbox.write("in/b.bmp", &sandbox.read("in/b.bmp"));
        assert_eq!(written(), NONE, "a new time alone is no change");
        assert_eq!(sandbox.run(&format!("{line} --overwrite")).outputs("written").len(), 6);
    }
}

#[test]
fn a_list_of_swaps_may_change_under_the_same_flags() {
    let sandbox = Sandbox::of_solid(GREY, &["a.png"]);
    for (to, pixel) in [("red", [255, 0, 0]), ("blue", [0, 0, 255])] {
        sandbox.write("list", format!("#c8c8c8,{to}").as_bytes());
        sandbox.run("apply a.png --swap-from list --out-dir out").exits(0);
        assert_eq!(sandbox.pixel("out/a.png"), pixel);
    }
}

#[test]
fn an_output_of_every_way_of_writing_is_known_again() {
    let sandbox = Sandbox::with(&[("a.png", &png(noise(200, 150)))]);
    for format in ["png", "jpg", "tiff", "bmp", "gif", "webp", "exr", "ico"] {
        let line = format!("apply a.png --tint red --format {format} --out-dir out");
        sandbox.run(&line).exits(0);
        sandbox.run(&line).exits(0).says("up to date");
    }
}

#[test]
fn nothing_is_replaced_that_another_job_made_or_a_person_edited() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png"]);
    sandbox.write("in/a.bmp", &bmp([9; 3]));
    sandbox.write("other/a.png", &solid([9; 3]));
    let line = "apply in/a.png --blacken 50% --format png --out-dir out";
    sandbox.run(line).exits(0);
    for other in [
        line.replace("50%", "60%"),
        line.replace("in/", "other/"),
        line.replace("a.png", "a.bmp"),
        format!("{line} --strip"),
    ] {
        sandbox.assert_usage_error(&other, "other settings or from another input");
        let kept = sandbox.run(&format!("{other} --skip-existing --json")).exits(0).json_lines();
        assert_eq!(kept[0]["note_codes"][0], "other_command");
        assert_eq!(sandbox.pixel("out/a.png"), HALVED);
    }

    sandbox.write("in/a.png", &solid([50; 3]));
    save_keeping_the_time(&sandbox, "out/a.png", &solid([1, 2, 3]));
    sandbox.assert_usage_error(line, "has been edited");
    sandbox.run(&format!("{line} --skip-existing")).exits(0).says("edited");
    assert_eq!(sandbox.pixel("out/a.png"), [1, 2, 3]);
}

#[test]
fn a_name_passes_to_the_photo_that_now_claims_it() {
    let sandbox = Sandbox::with(&[("in/a.heic", &phone("grid.heic"))]);
    let line = "apply in --blacken 50% --out-dir out --skip-existing";
    sandbox.run(line).exits(0);
    let from_heic = sandbox.read("out/a.jpg");
    sandbox.write("in/a.jpg", &encode(decode(&solid(GREY)), ImageFormat::Jpeg));
    sandbox.run(line).exits(0).says("2 written");
    assert!(sandbox.pixel("out/a.jpg") == HALVED && sandbox.read("out/a.heic.jpg") == from_heic);
}

#[test]
fn outputs_that_no_input_makes_any_more_are_listed_and_kept() {
    let sandbox =
        Sandbox::of_solid(GREY, &["in/a.png", "in/old/b.png", "more/c.png", "out/mine.png"]);
    sandbox.write("list", b"red\nblue");
    let line = "apply in -r --tint {} --each-from list --name {color}/{stem}.{ext} --out-dir out";
    sandbox.run(line).exits(0);
    sandbox.run(&line.replace(" in ", " more ")).exits(0);
    let before = sandbox.list("out");

    fs::remove_dir_all(sandbox.path("in/old")).unwrap();
    sandbox.write("list", b"red");
    let stderr = sandbox.run(line).exits(0).stderr().replace('\\', "/");
    let listed = stderr
        .lines()
        .filter_map(|line| line.strip_prefix("note: ")?.split_once(": no input makes"));
    assert_eq!(
        Vec::from_iter(listed.map(|(path, _)| path)),
        ["out/blue/a.png", "out/old/blue/b.png", "out/old/red/b.png"]
    );
    assert_eq!(sandbox.list("out"), before);
}

#[test]
fn a_photo_with_the_name_of_a_variant_is_an_input() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png", "in/a-red.png"]);
    for flag in ["", " --overwrite", " --skip-existing"] {
        let line = format!("apply in --tint {{}} --each red --out-dir in{flag}");
        sandbox.assert_usage_error(&line, "also an input");
    }
    assert_eq!(sandbox.pixel("in/a-red.png"), GREY);
}

#[test]
fn variants_beside_their_photos_are_never_painted_again() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png"]);
    for flags in [
        "--tint {} --each red",
        "--tint {} --each blue",
        "--fill {} --each red --each blue --overwrite",
    ] {
        sandbox.run(&format!("apply in {flags} --out-dir in")).exits(0);
    }
    assert_eq!(sandbox.list("in"), ["a-blue.png", "a-red.png", "a.png"]);
}

#[test]
fn one_commands_outputs_are_anothers_inputs() {
    let sandbox = Sandbox::of_solid(GREY, &["a/x.png"]);
    for words in ["a --out-dir b", "b --out-dir .", "b --in-place"] {
        sandbox.run(&format!("apply {words} --blacken 50%")).exits(0);
    }
    assert_eq!([sandbox.pixel("x.png"), sandbox.pixel("b/x.png")], [[50; 3]; 2]);
}

#[test]
fn in_place_a_command_paints_each_file_once() {
    let sandbox = Sandbox::of_solid(GREY, &["in/a.png", "in/b.png"]);
    sandbox.write("in/c.svg", b"<svg fill='#c8c8c8'/>");
    sandbox.run("apply in/a.png --blacken 50% --in-place").exits(0);
    for words in [
        "in --blacken 0.5",
        "./in/*.png --blacken 50% --threads 1 --accept-doubtful --max-pixels 99",
    ] {
        sandbox.run(&format!("apply {words} --in-place")).exits(0).says("already painted");
    }
    assert_eq!([sandbox.pixel("in/a.png"), sandbox.pixel("in/b.png")], [HALVED; 2]);
    assert_eq!(sandbox.read("in/c.svg"), b"<svg fill='#646464'/>");

    sandbox.write("in/b.png", &solid(GREY));
    sandbox
        .run("apply in --blacken 50% --in-place")
        .exits(0)
        .says("1 written, 2 skipped")
        .says("a new original");
    assert_eq!(sandbox.pixel("in/b.png"), HALVED, "a restored original is painted");
    sandbox.run("apply in --blacken 50% --in-place --overwrite").exits(0);
    sandbox.run("apply in --blacken 20% --in-place").exits(0);
    assert_eq!(sandbox.pixel("in/a.png"), [40; 3]);
}

#[test]
fn in_place_a_changed_mask_or_setting_is_no_reason_to_paint_twice() {
    let sandbox = Sandbox::with(&[("a.png", &solid(GREY)), ("mask.png", &solid([255; 3]))]);
    let line = "apply a.png --blacken 50% --mask mask.png --in-place";
    sandbox.run(line).exits(0);
    sandbox.run(&format!("{line} --strip")).exits(1).says("already painted it");
    sandbox.write("mask.png", &solid([250; 3]));
    sandbox.run(line).exits(1).says("start again from the original");
    assert_eq!(sandbox.pixel("a.png"), HALVED);
}

#[test]
fn another_colour_under_the_same_name_is_another_command() {
    let sandbox = Sandbox::of_solid(GREY, &["a.png"]);
    let line = "apply a.png --fill {} --name {stem}.png --out-dir out --each";
    sandbox.run(&format!("{line} red")).exits(0);
    sandbox.assert_usage_error(&format!("{line} blue"), "other settings");
    for color in ["red", "blue"] {
        sandbox.run(&format!("apply a.png --fill {{}} --each {color} --in-place")).exits(0);
    }
    assert_eq!(sandbox.pixel("a.png"), [0, 0, 255]);
}

#[test]
fn a_list_or_mask_from_another_folder_is_another_command() {
    let sandbox = Sandbox::of_solid(GREY, &["a.png", "summer/mask.png"]);
    sandbox.write("winter/mask.png", &solid([255; 3]));
    sandbox.write("summer/list", b"#c8c8c8,red");
    sandbox.write("winter/list", b"#c8c8c8,blue");
    for flags in
        ["--swap-from summer/list --out-dir one", "--fill red --mask summer/mask.png --out-dir two"]
    {
        sandbox.run(&format!("apply a.png {flags}")).exits(0);
        sandbox.assert_usage_error(
            &format!("apply a.png {}", flags.replace("summer", "winter")),
            "other settings",
        );
    }
}

#[test]
fn a_script_of_several_commands_in_place_can_be_run_again() {
    let sandbox = Sandbox::of_solid([160; 3], &["in/a.png", "in/b.png"]);
    let steps = ["--blacken 50%", "--blacken 25%", "--blacken 10%"];
    for input in ["in/a.png", "in", "in"] {
        for step in steps {
            sandbox.run(&format!("apply {input} {step} --in-place")).exits(0);
        }
    }
    assert_eq!([sandbox.pixel("in/a.png"), sandbox.pixel("in/b.png")], [[54; 3]; 2]);
    sandbox.run("apply in --blacken 50% --in-place --overwrite").exits(0);
    sandbox.run("apply in --blacken 25% --in-place").exits(0).says("already painted");
    assert_eq!(sandbox.pixel("in/a.png"), [27; 3]);
}
