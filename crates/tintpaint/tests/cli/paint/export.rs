//! The copied command, run in a shell, gives the bytes of the download.

use std::io::{Cursor, Read};
use std::path::Path;
use std::process::Command;

use image::ImageFormat;
use serde_json::json;

use super::client::*;
use super::sketch;
use crate::common::{animation, encode};
use crate::sandbox::{BINARY, Run, Sandbox};

/// Runs it where the image is, with the mask beside it if the page says that it needs one.
#[track_caller]
fn paste(page: &Page, scope: &str) {
    let commands = &page.state["image"]["commands"];
    if let Some(wanted) = commands["mask"].as_str().filter(|_| scope == "image") {
        let (name, mask) = page.download("mask");
        assert_eq!(name, wanted);
        page.sandbox.write(name, &mask);
    }
    let mut shell = Command::new("/bin/sh");
    shell.arg("-c").arg(commands[scope].as_str().unwrap()).current_dir(page.sandbox.path(""));
    shell.env("PATH", Path::new(BINARY).parent().unwrap());
    Run::from(shell).exits(0);
}

#[track_caller]
fn assert_same_bytes(page: &Page) {
    paste(page, "image");
    let (name, file) = page.download("image");
    assert!(page.sandbox.read(&name) == file, "{}", page.state["image"]["commands"]);
    std::fs::remove_file(page.sandbox.path(name)).unwrap();
}

#[test]
fn for_each_way_of_covering_and_each_kind_of_filter() {
    let mut page = Page::of("shirt.jpg", &encode(sketch::shirt(sketch::RED), ImageFormat::Jpeg));
    for name in ["recolor", "tint", "whiten", "shift-hue", "replace", "duotone"] {
        page.edit(filter(name));
        for edit in [
            restart("product"),
            restart("everything"),
            exclude(BESIDE_SHIRT),
            click(ON_SHIRT),
            json!({"prompts": {"reach": 35}}),
            json!({"settings": {"strength": 60}}),
            stroke(&[BESIDE_SHIRT, ON_SHIRT], 17.0),
            json!({"settings": {"strength": 100}}),
        ] {
            page.edit(edit);
            assert_same_bytes(&page);
        }
    }
}

#[test]
fn the_command_says_where_to_paint_only_if_the_filter_does_not() {
    let mut page = Page::of_shirt();
    page.edit(color("navy"));
    for (start, name, flags) in [
        ("product", "recolor", "--recolor navy"),
        ("product", "tint", "--product --tint navy"),
        ("everything", "recolor", "--everywhere --recolor navy"),
        ("everything", "tint", "--tint navy"),
    ] {
        page.edit(restart(start));
        page.edit(filter(name));
        let commands = &page.state["image"]["commands"];
        assert!(commands["mask"].is_null());
        let ending = format!("shirt.png {flags} -o shirt-navy.png");
        assert!(commands["image"].as_str().unwrap().ends_with(&ending), "{commands}");
        assert!(commands["folder"].as_str().unwrap().contains(flags), "{commands}");
    }
}

#[test]
fn a_downloads_notes_name_the_commands_flags() {
    let mut page = Page::of_shirt();
    page.edit(filter("swap"));
    page.edit(json!({"settings": {"firstColor": "lime"}}));
    let reply = page.post("download", b"\"image\"");
    let notes = reply.parcel().0["notes"].to_string();
    assert!(notes.contains("add --within"), "{notes}");
}

#[test]
fn for_the_filters_of_flat_art_and_a_nine_patch() {
    let guided = image::RgbaImage::from_fn(9, 9, |x, y| match (x % 8, y % 8) {
        (4, 0) | (0, 4) => [0, 0, 0, 255].into(),
        (0, _) | (_, 0) => [0; 4].into(),
        _ => [200, 30, 30, 255].into(),
    });
    let mut page = Page::of("button.9.png", &encode(guided, ImageFormat::Png));
    page.edit(restart("everything"));
    for name in ["swap", "theme-nord", "invert-lightness", "saturate"] {
        page.edit(filter(name));
        assert_eq!(page.state["settings"]["filter"], name);
        assert_same_bytes(&page);
    }
    assert_eq!(page.download("image").0, "button-saturate.9.png");
}

#[test]
fn for_each_format() {
    let shirt = Sandbox::with(&[("shirt.png", &shirt())]);
    for extension in
        ["png", "jpg", "webp", "tif", "gif", "bmp", "qoi", "ico", "tga", "ppm", "exr", "hdr"]
    {
        let name = format!("copy.{extension}");
        shirt.run(&format!("apply shirt.png --whiten 1% -o {name}")).exits(0);
        let mut page = Page::of(&name, &shirt.read(&name));
        for edit in [click(ON_SHIRT), stroke(&[BESIDE_SHIRT], 17.0)] {
            page.edit(edit);
            assert_same_bytes(&page);
        }
    }
}

#[test]
fn for_an_animation_whose_frames_are_all_painted() {
    let sprite =
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/sprite.gif")).unwrap();
    let mut page = Page::of("sprite.gif", &sprite);
    assert_eq!(page.state["image"]["subimage"], "frame");
    page.edit(restart("everything"));
    assert_same_bytes(&page);
    let (before, after) = (animation(&sprite), animation(&page.download("image").1));
    assert!(before.len() == after.len() && before.iter().zip(&after).all(|(a, b)| a.0 != b.0));
}

#[test]
fn for_names_that_a_shell_or_a_flag_would_misread() {
    for name in [
        "it's \"$(red)\" `a`; *.png",
        "-o.png",
        "{stem} {}.png",
        "a\nb é.PNG",
        "no-extension",
        "wrong.jpg",
        "~.png",
        ".png",
    ] {
        let mut page = Page::start(Sandbox::with(&[(name, &shirt())]), "");
        page.upload(name, &shirt());
        for edit in [click(ON_SHIRT), stroke(&[BESIDE_SHIRT], 17.0)] {
            page.edit(edit);
            assert_same_bytes(&page);
        }
    }
}

fn with_colorways(words: &[&str]) -> Page {
    let mut page = Page::of_shirt();
    for (index, word) in words.iter().enumerate() {
        if index > 0 {
            page.edit(json!({"settings": "addColorway"}));
        }
        page.edit(color(word));
    }
    page
}

#[test]
fn for_every_colourway_in_the_archive() {
    let mut page = with_colorways(&["Navy", "#e8b830", "oklch(60% 0.1 200)", "#000080"]);
    page.edit(stroke(&[BESIDE_SHIRT], 17.0));
    paste(&page, "image");
    let mut archive = zip::ZipArchive::new(Cursor::new(page.download("all").1)).unwrap();
    let names = page.sandbox.list("recolored");
    assert!(archive.len() == 3 && names.len() == 3 && names.contains(&"shirt-navy.png".into()));
    for name in names {
        let mut file = Vec::new();
        archive.by_name(&name).unwrap().read_to_end(&mut file).unwrap();
        assert!(file == page.sandbox.read(format!("recolored/{name}")), "{name}");
    }
}

#[test]
fn for_colourways_of_a_filter_with_two_colours() {
    let mut page = with_colorways(&["navy", "#e8b830"]);
    page.edit(filter("duotone"));
    paste(&page, "image");
    let (name, file) = page.download("image");
    assert!(page.sandbox.read(format!("recolored/{name}")) == file);
}

#[test]
fn the_list_of_colours_is_one_for_each_from() {
    let page = with_colorways(&["navy", "#e8b830"]);
    page.sandbox.write("list.csv", &page.download("list").1);
    page.sandbox
        .run("apply shirt.png --at 120,170 --recolor {} --each-from list.csv --out-dir out")
        .exits(0);
    assert_eq!(page.sandbox.list("out"), ["shirt-e8b830.png", "shirt-navy.png"]);
    assert!(page.sandbox.read("out/shirt-e8b830.png") == page.download("image").1);
}

#[test]
fn the_folders_command_goes_by_the_clicks() {
    let mut page = with_colorways(&["navy"]);
    let clicked = page.download("image").1;
    page.edit(stroke(&[BESIDE_SHIRT], 17.0));
    let larger = image::imageops::resize(
        &sketch::shirt(sketch::YELLOW),
        480,
        480,
        image::imageops::Triangle,
    );
    page.sandbox.write("other.png", &crate::common::png(larger));
    paste(&page, "folder");
    assert!(page.sandbox.read("recolored/shirt.png") == clicked);
    let other = crate::common::decode(&page.sandbox.read("recolored/other.png")).to_rgb8();
    assert!(sketch::gap(other[(240, 340)].0, [0, 0, 128]) < 25);
}
