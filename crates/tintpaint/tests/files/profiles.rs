//! Profiles stay, and paints are converted into them.

use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageDecoder, ImageEncoder};
use moxcms::ColorProfile;
use tintpaint::{Format, Recipe};

use crate::common::*;
use crate::fixtures::*;

fn with_profile(profile: &[u8], pixel: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = PngEncoder::new(&mut file);
    encoder.set_icc_profile(profile.to_vec()).unwrap();
    encoder
        .write_image(
            pixel,
            1,
            1,
            if pixel.len() == 1 { ExtendedColorType::L8 } else { ExtendedColorType::Rgb8 },
        )
        .unwrap();
    file
}

fn display_p3() -> Vec<u8> {
    ColorProfile::new_display_p3().encode().unwrap()
}

fn red() -> Recipe {
    Recipe::new().fill([255, 0, 0].into())
}

/// sRGB's red in Display P3 is (0.9175, 0.2003, 0.1386).
const RED_IN_P3: [u8; 3] = [234, 51, 35];

#[test]
fn the_profiles_bytes_are_kept_wherever_they_fit() {
    let profile = display_p3();
    for format in [Format::Png, Format::Jpeg, Format::WebP, Format::Tiff, Format::Bmp, Format::Gif]
    {
        let there = convert(&tint(), &with_profile(&profile, &[9; 3]), format).0;
        let stripped =
            try_apply(&tint(), &tinted(&there), |options| options.strip = true).unwrap().0;
        assert_eq!(
            decoder(&convert(&tint(), &stripped, Format::Png).0).icc_profile().unwrap().unwrap(),
            profile,
            "{format}"
        );
    }
}

#[test]
fn the_paint_is_converted_and_the_pixels_are_not() {
    let file = with_profile(&display_p3(), &[0, 255, 0]);
    assert_eq!(decode(&apply(&red(), &file)).into_bytes(), RED_IN_P3);
    assert_eq!(decode(&apply(&Recipe::new().blacken(0.2), &file)).into_bytes(), [0, 204, 0]);
    assert_eq!(
        decode(&try_apply(&red(), &file, |options| options.raw_colors = true).unwrap().0)
            .into_bytes(),
        [255, 0, 0]
    );
    let coded = png_row(1, png::ColorType::Rgb, 8, &[(b"cICP", &[12, 13, 0, 1])], &[9; 3]);
    assert_eq!(decode(&apply(&red(), &coded)).into_bytes(), RED_IN_P3);
}

#[test]
fn an_srgb_profile_changes_no_paint() {
    let file = with_profile(&ColorProfile::new_srgb().encode().unwrap(), &[9; 3]);
    assert_eq!(
        decode(&apply(&Recipe::new().fill([1, 254, 77].into()), &file)).into_bytes(),
        [1, 254, 77]
    );
}

#[test]
fn a_format_without_profiles_gets_srgb_pixels() {
    let (output, report) =
        convert(&Recipe::new(), &with_profile(&display_p3(), &RED_IN_P3), Format::Qoi);
    let pixel = decode(&output).into_bytes();
    assert!(
        pixel[0] == 255
            && pixel[1] <= 1
            && pixel[2] <= 1
            && has_note(&report, "converted the pixels to sRGB"),
        "{pixel:?}"
    );
}

#[test]
fn a_grey_profile_goes_when_the_image_becomes_rgb() {
    let file = with_profile(&ColorProfile::new_gray_with_gamma(2.2).encode().unwrap(), &[128]);
    assert!(chunk(&apply(&Recipe::new().whiten(0.5), &file), "iCCP").is_some());
    let (output, report) = try_apply(&tint(), &file, |_| {}).unwrap();
    assert!(chunk(&output, "iCCP").is_none() && has_note(&report, "grey colour profile"));
    let indexed = try_apply(&Recipe::new(), &file, |options| options.indexed = true).unwrap().0;
    assert!(chunk(&indexed, "iCCP").is_none(), "a palette is RGB too");
}

#[test]
fn an_unreadable_profile_is_kept_with_a_note() {
    let (output, report) =
        try_apply(&red(), &with_profile(b"no profile at all", &[9; 3]), |_| {}).unwrap();
    assert!(chunk(&output, "iCCP").is_some() && has_note(&report, "as they are"));
}
