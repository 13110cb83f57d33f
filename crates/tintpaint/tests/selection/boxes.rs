//! `--box`, which keeps a selection inside a rectangle.

use image::codecs::ico::{IcoEncoder, IcoFrame};
use image::codecs::png::PngEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ExtendedColorType, ImageEncoder, ImageFormat, RgbImage};
use tintpaint::{BoundingBox, ErrorKind, Layout, Mask, PixelsMut, Point, Recipe};

use crate::fixtures::{apply, as_displayed, exif, try_apply};
use crate::sketch::*;

fn recipe(text: &str) -> Recipe {
    text.parse().unwrap()
}

fn blue_in(width: u32, height: u32, bounds: [f32; 4]) -> RgbImage {
    draw(width, height, |x, y| if in_box((x, y), bounds) { BLUE } else { RED })
}

fn red(width: u32, height: u32) -> RgbImage {
    RgbImage::from_pixel(width, height, RED.into())
}

#[test]
fn with_everywhere_it_is_the_rectangle_however_that_is_written() {
    for corners in
        ["10,6,40,30", "40,30,10,6", "10,30,40,6", "20%,10%,80%,50%", "10px, 10%, 80%, 30"]
    {
        let fill = recipe(&format!("--everywhere --box '{corners}' --fill 143caa"));
        let (result, selection) = painted(&fill, &red(50, 60));
        assert!(result == blue_in(50, 60, [10.0, 6.0, 40.0, 30.0]), "{corners}");
        assert!(selection.sure && (selection.share - 0.24).abs() < 1e-6, "{selection:?}");
    }
    let overhanging = recipe("--everywhere --box 45,50,9999,9999 --recolor 143caa");
    assert!(painted(&overhanging, &red(50, 60)).0 == blue_in(50, 60, [45.0, 50.0, 50.0, 60.0]));
}

#[test]
fn it_cuts_every_kind_of_selection_for_any_filter() {
    let before = shirt(RED);
    for selects in ["", "--product", "--at 90,170", "--like c83732", "--only-hue 340..20"] {
        for filter in ["--tint teal", "--recolor navy"] {
            let text = format!("--box 0,140,120,240 {selects} {filter}");
            let (after, _) = painted(&recipe(&text), &before);
            assert_eq!(changed(&before, &after, [70, 140, 120, 205]), 1.0, "{text}");
            for untouched in [[0, 0, 240, 140], [120, 0, 240, 240], [0, 140, 50, 240]] {
                assert_eq!(changed(&before, &after, untouched), 0.0, "{text}");
            }
        }
    }
}

#[test]
fn it_cuts_a_mask_and_looks_for_nothing_under_it() {
    let levels = Vec::from_iter((0..50 * 60).map(|index| if index % 50 < 20 { 255u8 } else { 0 }));
    let mut image = red(50, 60);
    let pixels = PixelsMut::new(&mut image, 50, 60, Layout::Rgb).unwrap();
    let mask = Mask::new(&levels, 50, 60).unwrap();
    recipe("--box 10,6,40,30 --fill 143caa").apply_pixels(pixels, Some(mask)).unwrap();
    assert!(image == blue_in(50, 60, [10.0, 6.0, 20.0, 30.0]));
}

#[test]
fn it_is_as_displayed_and_its_mask_can_be_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mask = folder.path().join("mask.png");
    for number in 1..=8 {
        let (mut stored, mut file) = (DynamicImage::from(red(50, 60)), Vec::new());
        stored.apply_orientation(Orientation::from_exif(number).unwrap());
        let mut encoder = PngEncoder::new(&mut file);
        encoder.set_exif_metadata(exif(number.into())).unwrap();
        stored.write_with_encoder(encoder).unwrap();
        let fill = recipe("--everywhere --box 5,6,40%,55 --fill 143caa");
        let (output, _) =
            try_apply(&fill, &file, |options| options.save_mask = Some(mask.clone())).unwrap();
        assert!(as_displayed(&output).to_rgb8() == blue_in(50, 60, [5.0, 6.0, 20.0, 55.0]));
        let saved = image::open(&mask).unwrap().to_luma8();
        assert_eq!([saved[(19, 54)].0, saved[(20, 54)].0], [[255], [0]], "{number}");
    }
}

#[test]
fn it_shrinks_with_the_sizes_of_an_icon() {
    let rgba = |image: RgbImage| DynamicImage::from(image).to_rgba8();
    let entry = |side| {
        IcoFrame::as_png(&rgba(red(side, side)), side, side, ExtendedColorType::Rgba8).unwrap()
    };
    let mut file = Vec::new();
    IcoEncoder::new(&mut file).encode_images(&[entry(16), entry(64)]).unwrap();
    for selects in ["--everywhere", "--at 40,40"] {
        let output = apply(&recipe(&format!("{selects} --box 32,20,60,48 --fill 143caa")), &file);
        let sizes = memchr::memmem::find_iter(&output, b"\x89PNG").map(|start| {
            image::load_from_memory_with_format(&output[start..], ImageFormat::Png)
                .unwrap()
                .to_rgb8()
        });
        let wanted =
            [blue_in(16, 16, [8.0, 5.0, 15.0, 12.0]), blue_in(64, 64, [32.0, 20.0, 60.0, 48.0])];
        assert!(sizes.eq(wanted), "{selects}");
    }
}

#[test]
fn a_bad_box_is_refused_with_its_cause() {
    for (corners, cause) in [
        ("1,2,3", "is not a box"),
        ("1,2,3,4,5", "is not a box"),
        ("-1,2,3,4", "is not a box"),
        ("0.1,0.2,0.5,0.5", "whole pixels"),
        ("10,20,10,40", "has no area"),
        ("0,0,120%,50%", "0% to 100%"),
    ] {
        let error = corners.parse::<BoundingBox>().unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(cause), "{error}");
    }
    let flat = BoundingBox::new(Point::pixel(1, 5), Point::pixel(9, 5));
    assert!(to(BLUE).in_box(flat).check().is_err());
    assert!(recipe("--everywhere --box 1,2,3,4 --tint red").prepare().is_err());
    for (text, kind, cause) in [
        ("--box 240,0,300,50", ErrorKind::Mismatch, "which is 240x240"),
        ("--box 0,0,20,20 --at 90,170", ErrorKind::Selection, "in_box()"),
    ] {
        let error = recipe(text).whiten(0.5).apply(&mut shirt(RED)).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
}
