//! What is seen is what is got.

use image::codecs::gif::GifEncoder;
use image::codecs::png::PngEncoder;
use image::imageops::{FilterType, resize};
use image::metadata::Orientation;
use image::{DynamicImage, Frame, ImageEncoder, ImageFormat, RgbImage, RgbaImage};
use moxcms::ColorProfile;
use serde_json::{Value, json};

use super::client::*;
use super::sketch::{self, gap};
use crate::common::{animation, decode, encode, png, translucent};

fn tagged(image: &RgbImage, tag: impl FnOnce(&mut PngEncoder<&mut Vec<u8>>)) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = PngEncoder::new(&mut file);
    tag(&mut encoder);
    image.write_with_encoder(encoder).unwrap();
    file
}

fn max_gap(a: &RgbaImage, b: &RgbaImage) -> u8 {
    assert_eq!(a.dimensions(), b.dimensions());
    let shown = a.pixels().zip(b.pixels()).filter(|(a, b)| a[3] > 0 || b[3] > 0);
    shown.flat_map(|(a, b)| [0, 1, 2, 3].map(|i| a[i].abs_diff(b[i]))).max().unwrap()
}

/// Each way of covering, in turn.
fn coverings() -> [Value; 7] {
    [
        click(ON_SHIRT),
        json!({"prompts": {"reach": 80}}),
        stroke(&[BESIDE_SHIRT, (90, 120)], 24.0),
        erasure(&[(150, 40), (150, 200)], 15.0),
        restart("product"),
        restart("everything"),
        exclude(ON_SHIRT),
    ]
}

#[test]
fn at_full_size_the_canvas_is_the_download_for_every_filter() {
    let mut page = Page::of("shirt.png", &shirt());
    let original = page.canvas.clone();
    let filters = page.post("setup", &[]).parcel().0["filters"].as_array().unwrap().clone();
    assert!(filters.len() > 8);
    for name in filters.iter().map(|filter| filter["name"].as_str().unwrap()) {
        page.edit(restart("clicked"));
        for (index, edit) in coverings().into_iter().enumerate() {
            page.edit(edit);
            if index == 0 {
                page.edit(filter(name));
                assert!(page.canvas != original, "{name} shows nothing");
            }
            let file = decode(&page.download("image").1).to_rgba8();
            assert_eq!(max_gap(&page.canvas, &file), 0, "{name}, covering {index}");
        }
    }
}

#[test]
fn clicks_on_two_materials_show_each_in_the_new_colour() {
    let outfit = sketch::draw(120, 120, |x, y| match sketch::in_disc((x, y), (60.0, 60.0), 45.0) {
        true if y + 0.1 * x < 60.0 => [60, 130, 210],
        true => [28, 28, 30],
        false => sketch::WHITE,
    });
    let mut page = Page::of("outfit.png", &png(outfit));
    page.edit(click((60, 30)));
    page.edit(click((60, 90)));
    assert_eq!(page.canvas[(60, 30)], page.canvas[(60, 90)]);
    for name in ["recolor", "tint"] {
        page.edit(filter(name));
        let file = decode(&page.download("image").1).to_rgba8();
        assert_eq!(max_gap(&page.canvas, &file), 0, "{name}");
    }
}

#[test]
fn the_canvas_is_the_download_at_every_depth_and_with_alpha() {
    let shirt = DynamicImage::from(sketch::shirt(sketch::RED));
    for (name, file, rounding) in [
        ("alpha.png", png(translucent(240, 240)), 0),
        ("grey.png", png(shirt.to_luma8()), 0),
        ("deep.png", png(shirt.to_rgb16()), 1),
        ("plain.bmp", encode(shirt.clone(), ImageFormat::Bmp), 0),
    ] {
        let mut page = Page::of(name, &file);
        let mut edits = coverings();
        // The usual point is almost clear in the first file.
        edits[0] = click((120, 172));
        for (index, edit) in edits.into_iter().take(6).enumerate() {
            page.edit(edit);
            let file = decode(&page.download("image").1).to_rgba8();
            assert!(max_gap(&page.canvas, &file) <= rounding, "{name}, covering {index}");
        }
    }
}

#[test]
fn the_canvas_is_an_animations_first_frame_though_the_part_moves_and_dims() {
    let frame = |index: u8| {
        let (left, ink) =
            (10.0 * f32::from(index), sketch::lit(sketch::RED, 0.9_f32.powi(index.into())));
        let is_ink = |x, y| sketch::in_box((x, y), [left, 10.0, left + 30.0, 40.0]);
        let image = sketch::draw(120, 50, |x, y| if is_ink(x, y) { ink } else { sketch::WHITE });
        Frame::new(DynamicImage::from(image).to_rgba8())
    };
    let mut gif = Vec::new();
    GifEncoder::new(&mut gif).encode_frames((0..7).map(frame)).unwrap();
    let mut page = Page::of("moving.gif", &gif);
    for edit in [click((15, 25)), stroke(&[(30, 25)], 4.0), restart("everything")] {
        page.edit(edit.clone());
        let (first, _) = animation(&page.download("image").1).remove(0);
        assert_eq!(max_gap(&page.canvas, &first), 0, "{edit}");
    }
}

#[test]
fn every_orientation_is_shown_and_painted_upright() {
    let stored = image::imageops::crop_imm(&sketch::shirt(sketch::RED), 5, 20, 233, 209).to_image();
    for code in 1..=8 {
        let upright = |image: DynamicImage| {
            let mut image = image;
            image.apply_orientation(Orientation::from_exif(code).unwrap());
            image.to_rgba8()
        };
        let exif =
            [&b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..], &[code], &[0; 6]].concat();
        let mut page =
            Page::of("turned.png", &tagged(&stored, |png| png.set_exif_metadata(exif).unwrap()));
        assert!(page.canvas == upright(stored.clone().into()), "orientation {code}");

        page.edit(click((110, 108)));
        page.edit(stroke(&[(4, 9), (30, 9)], 5.0));
        assert!(page.canvas == upright(decode(&page.download("image").1)), "orientation {code}");
        let mask = decode(&page.download("mask").1).to_luma8();
        assert_eq!([(4, 9), (30, 9), (4, 14)].map(|place| mask[place][0]), [255, 255, 0]);

        let view = json!({"rect": [20, 3, 50, 31], "redraw": "all"});
        let expected = image::imageops::crop_imm(&page.canvas, 20, 3, 50, 31).to_image();
        assert!(page.exchange(json!([]), page.view(view)).1 == expected, "orientation {code}");
    }
}

#[test]
fn a_profile_is_honoured_by_the_canvas_the_paint_and_the_eyedropper() {
    let profile = ColorProfile::new_display_p3().encode().unwrap();
    let stored = RgbImage::from_pixel(8, 8, [200, 100, 50].into());
    let mut page =
        Page::of("p3.png", &tagged(&stored, |png| png.set_icc_profile(profile).unwrap()));
    // From the two sets of primaries, by way of linear light.
    assert!(gap(page.pixel((1, 1)), [215, 93, 31]) <= 1, "{:?}", page.pixel((1, 1)));

    page.edit(json!({"settings": {"pick": [1, 1]}}));
    let [r, g, b] = page.pixel((1, 1));
    assert_eq!(page.state["settings"]["colorways"][0]["hex"], format!("#{r:02x}{g:02x}{b:02x}"));

    [filter("fill"), color("#3c8c50"), restart("everything")]
        .into_iter()
        .for_each(|edit| page.edit(edit));
    assert!(gap(page.pixel((1, 1)), [60, 140, 80]) <= 2, "{:?}", page.pixel((1, 1)));
    assert!(gap(decode(&page.download("image").1).to_rgb8()[(1, 1)].0, [60, 140, 80]) > 15);
}

#[test]
fn a_smaller_view_and_a_draft_are_near_the_download_shrunk() {
    let mut page = Page::of_shirt();
    page.edit(stroke(&[BESIDE_SHIRT, (90, 120)], 24.0));
    let expected = resize(&page.canvas, 80, 80, FilterType::Triangle);
    for view in
        [json!({"shrink": 3, "redraw": "all"}), json!({"draftPixels": 6400, "redraw": "all"})]
    {
        let small = page.exchange(json!([]), page.view(view)).1;
        assert_eq!(small.dimensions(), (80, 80));
        let gaps = small.iter().zip(expected.iter()).map(|(a, b)| f64::from(a.abs_diff(*b)));
        assert!(gaps.sum::<f64>() / (small.len() as f64) < 2.0);
    }
}

#[test]
fn a_move_of_the_brush_draws_only_what_is_near_it() {
    let mut page = Page::of_shirt();
    // A recolor would leave white as it is.
    page.edit(filter("tint"));
    let gestures = json!([{"id": 50, "edit": stroke(&[BESIDE_SHIRT], 10.0)}]);
    let drawn = page.exchange(gestures, page.view(json!({"draftPixels": 60_000}))).1;
    assert!((10..16).contains(&drawn.width()) && page.pixel(BESIDE_SHIRT) != sketch::WHITE);
}

#[test]
fn the_original_and_the_mask_can_be_shown() {
    let mut page = Page::of_shirt();
    let mut show =
        |show| page.exchange(json!([]), page.view(json!({"show": show, "redraw": "all"}))).1;
    assert!(show("original") == decode(&shirt()).to_rgba8());
    let mask = show("mask");
    assert!(mask[ON_SHIRT][0] > 190 && mask[BESIDE_SHIRT][0] < 64);
}
