//! What goes wrong is said as the command says it, and costs no work.

use std::io::Cursor;
use std::net::{Ipv4Addr, TcpListener};

use serde_json::json;
use tiff::encoder::{TiffEncoder, colortype};

use super::client::*;
use super::sketch;
use crate::common::{gradient, png};
use crate::sandbox::Sandbox;

#[test]
fn a_busy_port_is_an_error_and_a_free_one_is_taken() {
    let holder = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = holder.local_addr().unwrap().port();
    let run = Sandbox::with(&[]).run(&format!("paint --no-open --port {port}")).exits(1);
    assert_eq!(run.says(&format!("port {port}: another program")).says("--port").stdout(), "");
    drop(holder);
    assert_eq!(Page::start(Sandbox::with(&[]), &format!("--port {port}")).port, port);
}

#[test]
fn a_bad_image_on_the_command_line_starts_no_server() {
    let sandbox = Sandbox::with(&[("notes.png", b"words"), ("shots/a.png", &shirt())]);
    for (name, code) in [("notes.png", 1), ("absent.png", 1), ("shots", 2)] {
        assert_eq!(
            sandbox.run(&format!("paint --no-open {name}")).exits(code).says(name).stdout(),
            ""
        );
    }
}

#[test]
fn a_bad_upload_gets_the_commands_words_and_keeps_the_work() {
    let uploads: [(&str, &[u8]); 5] = [
        ("cut.png", &shirt()[..2000]),
        ("empty.jpg", b""),
        ("notes.png", b"some words, and no picture"),
        ("phone.heic", b"\0\0\0\x18ftypheic\0\0\0\0mif1heic"),
        ("wide.png", &png(gradient(400, 300))),
    ];
    let sandbox = Sandbox::with(&[&uploads[..], &[("shirt.png", &shirt())]].concat());
    let mut page = Page::start(sandbox, "shirt.png --max-pixels 100000");
    page.edit(click(ON_SHIRT));
    page.edit(stroke(&[BESIDE_SHIRT], 20.0));
    let (state, canvas) = (page.state.clone(), page.canvas.clone());
    for (name, file) in uploads {
        let reply = page.upload(name, file);
        assert!(reply.status == 400 && reply.text().starts_with(name), "{}", reply.text());
        let line = format!("apply {name} --tint red --max-pixels 100000 -o out.png");
        page.sandbox.run(&line).exits(1).says(&format!("{}\n", reply.text()));
        assert!(page.state == state && page.canvas == canvas, "{name}");
    }
}

#[test]
fn a_bad_edit_is_explained_and_changes_nothing() {
    let mut page = Page::of_shirt();
    let (image, settings) = (page.state["image"].clone(), page.state["settings"].clone());
    for (edit, words) in [
        (color("navvy"), "navvy"),
        (filter("blur"), "no filter"),
        (click((240, 0)), "outside"),
        (stroke(&[ON_SHIRT], 0.0), "diameter"),
        (json!({"settings": {"strength": 200}}), "strength"),
    ] {
        let problem = page.try_edit(edit).unwrap();
        assert!(problem.contains(words), "{problem}");
        assert!(page.state["image"] == image && page.state["settings"] == settings);
    }
    for nonsense in ["", "{", "{\"opened\": -1}", "\u{0}"] {
        assert!(page.say(nonsense).to_text().unwrap().contains("reload the page"));
    }
    assert!(page.get("edit").text().contains("takes a WebSocket"));
}

#[test]
fn a_mask_is_refused_at_once_if_the_pages_differ_in_size() {
    let with_second_page = |height: u32| {
        let (shirt, mut file) = (sketch::shirt(sketch::RED), Cursor::new(Vec::new()));
        let mut encoder = TiffEncoder::new(&mut file).unwrap();
        for height in [shirt.height(), height] {
            encoder.write_image::<colortype::RGB8>(shirt.width(), height, &shirt).unwrap();
        }
        Page::of("pages.tif", file.get_ref())
    };
    let mut page = with_second_page(200);
    page.edit(restart("product"));
    for name in ["recolor", "tint"] {
        page.edit(filter(name));
        let before = page.download("image");
        assert!(crate::common::decode(&before.1).to_rgba8() == page.canvas, "{name}");
        assert!(page.try_edit(stroke(&[BESIDE_SHIRT], 9.0)).unwrap().contains("differ in size"));
        assert!(page.download("image") == before);
    }

    let mut page = with_second_page(page.canvas.height());
    page.edit(stroke(&[BESIDE_SHIRT], 9.0));
    assert!(crate::common::decode(&page.download("image").1).to_rgba8() == page.canvas);
}

#[test]
fn views_and_strokes_far_outside_the_image_are_harmless() {
    let mut page = Page::of_shirt();
    let canvas = page.canvas.clone();
    page.edit(stroke(&[(u32::MAX, 5), (u32::MAX, u32::MAX)], 9.0));
    assert!(page.canvas == canvas && page.state["image"]["isBrushed"] == false);
    for shrink in [0, 7, u64::MAX] {
        for rect in [[0, 0, u64::MAX, u64::MAX], [u64::MAX; 4], [3, 3, 0, 0]] {
            let view = json!({"shrink": shrink, "rect": rect, "draftPixels": 0, "redraw": "all"});
            assert!(page.exchange(json!([]), page.view(view)).1.width() <= 240);
        }
    }
}

#[test]
fn with_no_image_a_download_says_so() {
    let page = Page::start(Sandbox::with(&[]), "");
    assert!(page.state["image"].is_null());
    assert!(page.post("download", b"\"image\"").text().contains("no image yet"));
}

#[test]
fn edits_meant_for_the_image_before_are_dropped() {
    let mut page = Page::of_shirt();
    let stale = page.state.clone();
    page.upload("next.png", &shirt());
    page.state = stale;
    page.edit(stroke(&[BESIDE_SHIRT], 20.0));
    assert!(page.state["image"]["name"] == "next.png" && page.state["image"]["share"].is_null());
}
