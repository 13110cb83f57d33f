//! Replacing an original destroys nothing that cannot be made again, unless that is asked for.

use base64::prelude::{BASE64_STANDARD, Engine};
use image::{ImageFormat, Luma, RgbImage};
use tintpaint::{ErrorKind, Format, Recipe};

use crate::attachments::{directory, photo, with_attached, with_xmp};
use crate::common::*;
use crate::fixtures::*;
use crate::located::in_place;

fn cmyk_tiff() -> Vec<u8> {
    one_pixel_tiff(5, &[], &[10, 90, 30, 20])
}

fn cmyk_jpeg() -> Vec<u8> {
    use libjpeg_turbo_rs::{PixelFormat, Subsampling, compress};
    compress(&[150; 4 * 64], 8, 8, PixelFormat::Cmyk, 90, Subsampling::S444).unwrap()
}

/// Each with a word for what it would lose, and whether stripping asks for that.
fn precious() -> Vec<(Vec<u8>, &'static str, bool)> {
    let (map, original) = (with_xmp(&photo(8), r#"<a hdrgm:Version="1.0"/>"#), photo(32));
    let portrait = with_xmp(&photo(32), &directory(&[("Original", &original)]));
    let attribute_bit = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 16, 1, 0xFF, 0xFF];
    vec![
        (cmyk_tiff(), "CMYK", false),
        (cmyk_jpeg(), "CMYK", false),
        (one_pixel_tiff(2, &[(37724, &[1, 2, 3])], &[200; 3]), "layers", false),
        ([&sample(Format::Tiff)[..], &noise(40, 40)].concat(), "no TIFF tag", false),
        (attribute_bit.to_vec(), "transparency", false),
        (with_attached(&photo(32), &[(0, &map)]), "gain map", true),
        ([portrait, original].concat(), "unedited original", true),
        (with_xmp(&photo(8), r#"<d GImage:Data="old"/>"#), "unedited original", true),
        (png_row(1, png::ColorType::Rgb, 8, &[(b"mkTS", b"layers")], &[200; 3]), "chunk", true),
    ]
}

#[test]
fn a_loss_is_refused_by_name_with_its_fixes() {
    for (file, loss, _) in precious() {
        let error = in_place(&tint(), &file, |_| {}).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported, "{error}");
        let words = [loss, "accept_loss"];
        assert!(words.iter().all(|words| error.to_string().contains(words)), "{error}");
    }
}

#[test]
fn it_can_be_asked_for() {
    for (file, loss, is_stripped) in precious() {
        let replaced = in_place(&tint(), &file, |options| options.accept_loss = true).unwrap();
        assert!(replaced == tinted(&file), "{loss}");
        let stripped = in_place(&tint(), &file, |options| options.strip = true);
        assert_eq!(stripped.is_ok(), is_stripped, "{loss}");
    }
}

#[test]
fn a_file_that_does_not_change_is_not_refused() {
    for (file, loss, _) in precious() {
        assert!(in_place(&Recipe::new().whiten(0.0), &file, |_| {}).unwrap() == file, "{loss}");
    }
}

#[test]
fn what_follows_from_the_picture_may_go() {
    for file in [
        with_segments(&photo(8), &[segment(0xE1, &[b"Exif\0\0", &exif(1)])]),
        with_attached(&photo(32), &[(0x1_0001, &photo(8))]),
        png_row(1, png::ColorType::Rgb, 8, &[(b"iDOT", &[0; 28]), (b"caBX", b"jumb")], &[200; 3]),
    ] {
        assert!(in_place(&tint(), &file, |_| {}).unwrap() == tinted(&file));
    }
}

#[test]
fn a_gif_does_not_lose_colours_that_were_not_to_change() {
    let colors = RgbImage::from_fn(256, 2, |x, _| [x as u8, 200, 90].into());
    let folder = tempfile::tempdir().unwrap();
    let mask = folder.path().join("mask.png");
    image::GrayImage::from_fn(256, 2, |_, y| Luma([255 * y as u8])).save(&mask).unwrap();
    let recipe = Recipe::new().whiten(0.3);
    let refused = in_place(&recipe, &encode(colors, ImageFormat::Gif), |o| o.mask = Some(mask));
    assert!(refused.unwrap_err().to_string().contains("palette"));
}

#[test]
fn a_drawing_is_refused_for_an_image_inside_it() {
    let data = BASE64_STANDARD.encode(cmyk_jpeg());
    let file =
        format!(r#"<svg><path fill="blue"/><image href="data:image/jpeg;base64,{data}"/></svg>"#);
    let error = in_place(&tint(), file.as_bytes(), |_| {}).unwrap_err().to_string();
    assert!(error.contains("embedded image") && error.contains("CMYK"), "{error}");
    let replaced = in_place(&tint(), file.as_bytes(), |options| options.accept_loss = true);
    assert!(replaced.unwrap() == tinted(file.as_bytes()));
}
