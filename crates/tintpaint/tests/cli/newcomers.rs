//! What people try first, with only the README and the help.

use image::{Rgba, RgbaImage};

use crate::common::{noise, png};
use crate::sandbox::Sandbox;

const SPRITE: &[u8] = include_bytes!("../../../../fixtures/sprite.gif");

#[test]
fn a_wrong_guess_is_told_the_right_one() {
    let sandbox = Sandbox::of_solid([200, 0, 0], &["a.png"]);
    sandbox.write("brand.csv", b"navy");
    sandbox.write("brand.xlsx", b"PK\x03\x04\x14\0");
    for (words, advice) in [
        ("--recolor navy", "say where to write"),
        ("-o b.png", "--recolor navy for a product"),
        ("--recolor navy --each red --out-dir out", "as in --recolor '{}'"),
        ("--recolor brand.csv -o b.png", "--each-from FILE"),
        ("--recolor navy,olive -o b.png", "an --each for each"),
        ("--fill forest~green -o b.png", "without spaces"),
        ("--swap 160,0,0 red -o b.png", "'rgb(160,0,0)'"),
        ("--swap red transparent -o b.png", "never changes transparency"),
        ("--swap a00000:29668c -o b.png", "with a space between"),
        ("--swap a00000 29668c c80000 38b764 --out-dir out", "its own flag"),
        ("--recolor {} --each-from brand.xlsx --out-dir out", "CSV UTF-8"),
        ("--tint {} --each red --name {color}/ --out-dir out", "{color}/{stem}.{ext}"),
        ("--invert -o b.png", "--invert-lightness"),
        ("--tint red -i", "--in-place"),
    ] {
        sandbox.assert_usage_error(&format!("apply a.png {words}"), advice);
    }
    sandbox.assert_usage_error("colors a.png", "tintpaint palette");
    sandbox.run("apply a.png --tint {} --each red --out-dir {color}").exits(0).says("--name");
}

#[test]
fn the_exact_colours_are_all_that_show_from_dark_to_light() {
    let shades = [[0xF4, 8, 8, 255], [0xA0, 0, 0, 1], [0xF0, 0, 0, 255], [0, 255, 0, 0]];
    let ramp = png(RgbaImage::from_fn(8, 1, |x, _| Rgba(shades[x as usize % 4])));
    let svg = b"<svg><path fill='red' stroke='#00f'/><path fill='#F00'/></svg>";
    let sandbox =
        Sandbox::with(&[("a.png", &ramp), ("a.svg", svg), ("b.png", &png(noise(99, 99)))]);
    let listed = |words: &str| sandbox.run(&format!("palette --exact {words}")).exits(0).stdout();
    assert_eq!(listed("a.png"), "#a00000\n#f00000\n#f40808\n");
    assert_eq!(sandbox.pipe("palette --exact -", &ramp).stdout(), listed("a.png"));
    assert_eq!(listed("a.svg --json"), "[{\"hex\":\"#0000ff\"},{\"hex\":\"#ff0000\"}]\n");
    sandbox.run("palette a.svg").exits(1).says("--exact");
    sandbox.run("palette b.png --exact").exits(1).says("over 4096 colours");
}

#[test]
fn swapping_every_exact_colour_leaves_none_in_any_frame() {
    let sandbox = Sandbox::with(&[("a.gif", SPRITE)]);
    let colors = sandbox.run("palette a.gif --exact").exits(0).stdout();
    let swaps = String::from_iter(colors.lines().map(|color| format!(" --swap {color} 123456")));
    sandbox.run(&format!("apply a.gif -o b.gif{swaps}")).exits(0);
    assert_eq!(sandbox.run("palette b.gif --exact").stdout(), "#123456\n");
    assert!(colors.contains("#84221e"), "the cloak's dark shade, in {colors}");
}

#[test]
fn svg_that_cannot_be_selected_in_is_told_what_to_use() {
    let sandbox = Sandbox::with(&[("a.svg", b"<svg/>")]);
    sandbox.run("apply a.svg --at 0,0 --recolor navy --in-place").exits(1).says("--replace");
}

#[test]
fn a_doubt_is_said_once_for_all_colourways() {
    let sandbox = Sandbox::with(&[("cup.png", include_bytes!("../../../../fixtures/coffee.png"))]);
    let run = sandbox.run("apply cup.png --recolor {} --each navy --each olive --out-dir out");
    assert_eq!(run.exits(3).says("the 2 in doubt").stderr().matches("not sure").count(), 1);
}
