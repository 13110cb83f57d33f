//! Selections that are empty or in doubt.

use std::fs;

use image::{Rgb, RgbImage};

use crate::common::{png, solid};
use crate::sandbox::Sandbox;

const RED: [u8; 3] = [200, 55, 50];
const GREEN: [u8; 3] = [20, 120, 40];

/// Two squares of one size on white, either of which may be the product.
pub fn pair(left: [u8; 3], right: [u8; 3]) -> Vec<u8> {
    png(RgbImage::from_fn(80, 40, |x, y| {
        Rgb(match (x, y) {
            (15..35, 10..30) => left,
            (45..65, 10..30) => right,
            _ => [255; 3],
        })
    }))
}

fn shop() -> Sandbox {
    Sandbox::with(&[
        ("in/clear.png", &pair(RED, [255; 3])),
        ("in/sub/vague.png", &pair(RED, GREEN)),
    ])
}

const INTO_FOLDER: &str = "apply in -r --recolor navy --out-dir out --json";

#[test]
fn an_empty_selection_fails_its_file_and_writes_nothing() {
    let sandbox = Sandbox::with(&[("in/a.png", &solid([255; 3])), ("black.png", &solid([0; 3]))]);
    for flags in
        ["", " --like blue", " --mask black.png", " --only-hue 0..20", " --accept-doubtful"]
    {
        for output in ["-o b.png", "--out-dir out"] {
            let run = sandbox.run(&format!("apply in/a.png --recolor navy{flags} {output} --json"));
            let line = &run.exits(1).says("selected nothing").json_lines()[0];
            assert!(line["status"] == "failed" && line["note_codes"][0] == "selection_empty");
        }
    }
    for words in
        ["in --in-place", "in --copy-rest --out-dir out", "in/a.png -o b.png --save-mask m.png"]
    {
        sandbox.run(&format!("apply {words} --recolor navy")).exits(1).says("selected nothing");
    }
    assert!(sandbox.run("apply in/a.png --recolor navy -o -").exits(1).0.stdout.is_empty());
    assert_eq!(sandbox.list(""), ["black.png", "in/a.png"]);
}

#[test]
fn a_colour_that_is_absent_leaves_a_file_as_it_is_in_place_and_in_a_whole_copy() {
    let (red, green) = (pair(RED, RED), pair(GREEN, GREEN));
    let sandbox = Sandbox::with(&[("in/red.png", &red), ("in/green.png", &green)]);
    for (output, folder) in [("--copy-rest --out-dir out", "out"), ("--in-place", "in")] {
        sandbox.run(&format!("apply in --like c83732 --recolor navy {output}")).exits(0);
        assert!(sandbox.read(format!("{folder}/green.png")) == green);
        assert!(sandbox.read(format!("{folder}/red.png")) != red);
    }
}

#[test]
fn each_variant_is_judged_by_its_own_selection() {
    let sandbox = shop();
    sandbox.run("apply in --like {} --fill navy --each c83732 --each blue --out-dir out").exits(1);
    assert_eq!(sandbox.list("out"), ["clear-c83732.png"]);
}

#[test]
fn a_doubtful_result_is_set_apart_until_it_is_accepted() {
    let sandbox = shop();
    let first = sandbox.run(INTO_FOLDER).exits(3).says("1 in doubt");
    assert_eq!(first.outputs("written"), ["out/clear.png", "out/doubtful/sub/vague.png"]);
    assert_eq!(sandbox.run(INTO_FOLDER).exits(3).outputs("skipped"), first.outputs("written"));
    assert_eq!(sandbox.list("out"), ["clear.png", "doubtful/sub/vague.png"]);

    let accepted = sandbox.run(&format!("{INTO_FOLDER} --accept-doubtful")).exits(0);
    assert_eq!(
        accepted.says("an older result is still at").outputs("written"),
        ["out/sub/vague.png"]
    );
    assert!(sandbox.read("out/sub/vague.png") == sandbox.read("out/doubtful/sub/vague.png"));
    sandbox.run(INTO_FOLDER).exits(0).says("vague.png: no input makes");
}

#[test]
fn a_failure_outweighs_a_doubt() {
    let sandbox = shop();
    sandbox.write("in/cut.png", b"\x89PNG");
    sandbox.run(INTO_FOLDER).exits(1);
    assert_eq!(sandbox.list("out"), ["clear.png", "doubtful/sub/vague.png"]);
}

#[test]
fn a_photo_that_turns_doubtful_tells_of_its_older_result() {
    let sandbox = shop();
    sandbox.run(INTO_FOLDER).exits(3);
    for name in ["in/clear.png", "in/sub/vague.png"] {
        sandbox.write(name, &pair(GREEN, RED));
    }
    let run = sandbox.run(INTO_FOLDER).exits(3).says("an older result is still at");
    assert_eq!(run.outputs("written"), ["out/doubtful/clear.png", "out/doubtful/sub/vague.png"]);
    sandbox.run(INTO_FOLDER).exits(3).says("clear.png: no input makes");
}

#[test]
fn a_doubtful_result_replaces_nothing_of_value() {
    let sandbox = shop();
    sandbox.run(INTO_FOLDER).exits(3);
    sandbox.write("out/doubtful/sub/vague.png", b"mended");
    sandbox.run(INTO_FOLDER).exits(1).says("--overwrite");
    assert_eq!(sandbox.read("out/doubtful/sub/vague.png"), b"mended");

    fs::remove_dir_all(sandbox.path("out")).unwrap();
    sandbox.write("in/doubtful/sub/vague.png", &pair(RED, [255; 3]));
    sandbox
        .run(&format!("{INTO_FOLDER} --overwrite"))
        .exits(1)
        .says("another output has this name");
    assert!(sandbox.read("out/doubtful/sub/vague.png") == sandbox.read("out/clear.png"));
}

#[test]
fn one_doubtful_file_is_written_and_an_original_is_not() {
    let sandbox = shop();
    sandbox.run("apply in/sub/vague.png --recolor navy -o a.png").exits(3).says("not sure");
    assert!(
        sandbox.run("apply in/sub/vague.png --recolor navy -o -").exits(3).0.stdout
            == sandbox.read("a.png")
    );

    let line = "apply in -r --recolor navy --in-place";
    sandbox.run(line).exits(1).says("kept the original").says("--accept-doubtful");
    assert!(sandbox.read("in/sub/vague.png") == pair(RED, GREEN));
    sandbox.run(&format!("{line} --accept-doubtful")).exits(0).says("1 written, 1 skipped");
    assert!(sandbox.read("in/sub/vague.png") == sandbox.read("a.png"));
}

#[test]
fn crushed_blacks_set_apart_only_the_pale_colourways() {
    let cloth = png(RgbImage::from_fn(80, 40, |x, _| Rgb([(x as u8).saturating_sub(40); 3])));
    let sandbox = Sandbox::with(&[("a.png", &cloth)]);
    let flags = "--part cloth --everywhere --recolor {} --each navy --each ivory";
    let run = sandbox.run(&format!("apply a.png {flags} --out-dir out --json"));
    for line in run.exits(3).says("no detail in the black").json_lines() {
        let is_navy = line["output"].as_str().unwrap().contains("navy");
        assert_eq!(line["selection"]["sure"], is_navy);
        assert_eq!(line["parts"][0]["sure"], is_navy);
    }
    assert_eq!(sandbox.list("out"), ["a-navy.png", "doubtful/a-ivory.png"]);
    sandbox.run("apply a.png --everywhere --recolor ivory --in-place").exits(1);
    assert!(sandbox.read("a.png") == cloth);
}

#[test]
fn a_point_for_a_whole_folder_is_in_doubt_where_it_lands_on_skin_or_the_backdrop() {
    // A face above a top, with their meeting at this height and their middle at this place.
    let pose = |neck: u32, middle: u32| {
        png(RgbImage::from_fn(120, 160, |x, y| {
            Rgb(match (x.abs_diff(middle), y) {
                (..20, y) if (neck - 45..neck).contains(&y) => [200, 140, 110],
                (..28, y) if y >= neck && y < 150 => GREEN,
                _ => [255; 3],
            })
        }))
    };
    let (top, face, aside) = (pose(50, 60), pose(95, 60), pose(50, 30));
    let sandbox =
        Sandbox::with(&[("in/top.png", &top), ("in/face.png", &face), ("in/aside.png", &aside)]);
    let run = sandbox.run("apply in --at 62,75 --recolor navy --out-dir out").exits(3);
    run.says("lands on skin").says("lands on the backdrop");
    assert_eq!(sandbox.list("out"), ["doubtful/aside.png", "doubtful/face.png", "top.png"]);

    // A point for one picture, or at the margin, means what it is on.
    sandbox.run("apply in/face.png --at 62,75 --recolor navy -o face.png").exits(0);
    sandbox.run("apply in --at 2,2 --recolor navy --out-dir backdrops").exits(0);
}
