//! Colours, amounts, the order of filters, and bad usage.

use image::{GrayImage, Luma};
use tintpaint::Backend;

use crate::common::*;
use crate::sandbox::Sandbox;

#[track_caller]
fn assert_paints(before: [u8; 3], filters: &str, after: [u8; 3]) {
    let sandbox = Sandbox::with(&[("in.png", &solid(before))]);
    let run = sandbox.run(&format!("apply in.png {filters} -o out.png")).exits(0);
    assert_eq!(sandbox.pixel("out.png"), after, "{filters}");
    assert_eq!(run.stdout(), "");
    assert_eq!(run.stderr().lines().count(), usize::from(before == after), "{}", run.stderr());
}

#[test]
fn every_color_syntax_works_in_any_case() {
    let blues =
        ["blue", "NAVY", "00f", "#0000FF", "rgb(0,0,9)", "HSL(240~100%~50%)", "hwb(240~0%~0%)"];
    for blue in
        blues.into_iter().chain(["hsv(-120,100%,100%)", "hsv(240,100%,100%)", "hsv(600,100%,100%)"])
    {
        assert_paints([200; 3], &format!("--tint {blue}"), [0, 0, 200]);
    }
    assert_paints([0; 3], "--fill oklch(62.8%~0.2577~29.23)", [255, 0, 0]);
    assert_paints([0; 3], "--fill hwb(219~31%~84%)", [69; 3]);
}

#[test]
fn filters_run_in_the_order_typed() {
    assert_paints([200, 0, 0], "--whiten 50% --blacken 0.5", [114, 64, 64]);
    assert_paints([200, 0, 0], "--blacken 0.5 --whiten 50%", [178, 128, 128]);
    assert_paints([200, 0, 0], "--shift-hue 120 --tint red --shift-hue -120", [0, 0, 200]);
}

#[test]
fn each_flag_reaches_its_filter() {
    assert_paints([200, 100, 100], "--add-whiteness -20%", [200, 49, 49]);
    assert_paints([200, 100, 100], "--add-blackness -.2", [251, 100, 100]);
    assert_paints([30; 3], "--tint-luma red", [100, 0, 0]);
    assert_paints([255, 0, 0], "--duotone 000064 6400c8", [30, 0, 130]);
    assert_paints([255, 128, 128], "--replace red navy", [128, 128, 192]);
    assert_paints([255, 0, 0], "--replace red lime --replace lime red", [0, 255, 0]);
    assert_paints([255, 0, 0], "--replace red lime --whiten 0 --replace lime red", [255, 0, 0]);
    assert_paints([255, 255, 0], "--tolerance 60 --replace red black", [0; 3]);
    assert_paints([200, 200, 0], "--replace red black --tolerance 0 --feather 120", [100, 100, 0]);
    assert_paints([200; 3], "--strength 25% --fill black", [150; 3]);
    assert_paints([255, 0, 43], "--fill black --only-hue -20..20", [0; 3]);
    assert_paints([0, 255, 255], "--fill black --only-hue 340..20", [0, 255, 255]);
    assert_paints([200, 150, 150], "--fill black --only-saturation 50%..100%", [200, 150, 150]);
    assert_paints([200, 150, 150], "--fill black --only-value .5..1", [0; 3]);
    assert_paints([255; 3], "--blacken 50% --linear", [188; 3]);
}

#[test]
fn mistakes_name_their_fix_and_write_nothing() {
    let sandbox = Sandbox::with(&[
        ("a.png", &solid([9; 3])),
        ("b.png", &solid([9; 3])),
        ("empty/notes.txt", b""),
    ]);
    for (line, advice) in [
        ("a.png --whiten 25 -o o.png", "25%"),
        ("a.png --whiten 120% -o o.png", "between 0 and 1"),
        ("a.png --whiten NaN -o o.png", "not an amount"),
        ("a.png --shift-hue inf -o o.png", "degrees"),
        ("a.png --tint tael -o o.png", "not a colour"),
        ("a.png --tint #ff000080 -o o.png", "--strength"),
        ("a.png --replace white red -o o.png", "--fill or --duotone"),
        ("a.png --tint red --only-value 0.8..0.2 -o o.png", "only-value"),
        ("a.png --tint red --only-hue 20 -o o.png", "A..B"),
        ("a.png --tint red --quality 0 -o o.jpg", "between 1 and 100"),
        ("a.png --tint red --quality high -o o.jpg", "between 1 and 100"),
        ("a.png --tint red --subsampling 411 -o o.jpg", "444, 422 or 420"),
        ("a.png -o o.png --tint", "unquoted #"),
        ("a.png -o o.png --replace red", "unquoted #"),
        ("a.png --color red -o o.png", "--tint, --fill"),
        ("a.png -o o.png", "--tint"),
        ("a.png --tint red", "--out-dir"),
        ("a.png b.png --tint red -o o.png", "--out-dir"),
        ("empty --tint red -o o.png", "--out-dir"),
        ("empty --tint red --out-dir out", "-r"),
        ("a.png --tint red -o ./a.png", "--in-place"),
        (". --tint red --out-dir . --overwrite", "--in-place"),
        ("a.png --tint red -o o.psd", "png, jpg"),
        ("a.png --tint red -o o.heic", "HEIC is read but not written"),
        ("a.png --tint red -o o.jpg --format png", "both JPEG and PNG"),
        ("a.png --tint red -o o.jpg --indexed", "both JPEG and PNG"),
        ("a.png --tint red --in-place --format jpg", "--out-dir"),
        ("a.png --tint red -o - --json", "standard output"),
        ("- --tint red --out-dir out", "-o"),
        ("a.png --tint red --mask b.png -o b.png", "also a mask"),
        ("a.png --tint red --mask missing.png --out-dir out", "missing.png"),
    ] {
        sandbox.assert_usage_error(&format!("apply {line}"), advice);
    }
    sandbox.assert_usage_error("a.png --tint red -o o.png", "tintpaint apply");
}

#[test]
fn back_ends_give_the_same_file_or_a_plain_error() {
    let sandbox = Sandbox::with(&[("in.png", &png(noise(67, 31)))]);
    sandbox.run("apply in.png --tint 3399ff -o expected.png").exits(0);
    for backend in &Backend::ALL[1..] {
        let line = format!("apply in.png --tint 3399ff --backend {backend} -o {backend}.png");
        if Backend::available().any(|available| available == *backend) {
            sandbox.run(&line).exits(0);
            assert_eq!(sandbox.read(format!("{backend}.png")), sandbox.read("expected.png"));
        } else {
            sandbox.assert_usage_error(&line, "this processor cannot run");
        }
    }
}

#[test]
fn masks_can_be_shared_inverted_or_one_for_each_input() {
    let mask = |level| png(GrayImage::from_pixel(4, 4, Luma([level])));
    let (grey, small) = (solid([200; 3]), png(GrayImage::new(2, 3)));
    let files = [
        ("in/a.png", &grey[..]),
        ("in/b.png", &grey),
        ("in/a.mask.png", &mask(51)),
        ("in/b.mask.png", &small),
    ];
    let sandbox = Sandbox::with(&files);
    sandbox
        .run("apply in/b.png --fill black --mask in/a.mask.png --invert-mask -o inverted.png")
        .exits(0);
    assert_eq!(sandbox.pixel("inverted.png"), [40; 3]);

    sandbox
        .run("apply in --fill black --mask in/{stem}.mask.png --out-dir out")
        .exits(1)
        .says("b.png: the mask is 2x3 and the image is 4x4");
    assert_eq!(sandbox.list("out"), ["a.png"]);
    assert_eq!(sandbox.pixel("out/a.png"), [160; 3]);
}

#[test]
fn help_completions_and_manual_come_from_the_parser() {
    let sandbox = Sandbox::with(&[]);
    assert!(sandbox.run("--help").exits(0).stdout().contains("tintpaint apply photos/"));
    let help = sandbox.run("apply --help").exits(0).stdout();
    assert!(help.contains("Examples:") && help.contains("--recolor for"));
    assert!(sandbox.run("completions bash").exits(0).stdout().contains("--tint-luma"));
    sandbox.run("man pages").exits(0);
    assert!(contains(&sandbox.read("pages/tintpaint-apply.1"), br"tint\-luma"));
}
