//! Headers that promise more pixels than their files can hold.

use image::{DynamicImage, ImageFormat, Rgb, RgbImage};
use tintpaint::{ErrorKind, FileOptions, Format, Recipe};

use crate::common::*;

fn convert(file: &[u8], format: Format) -> Result<Vec<u8>, tintpaint::Error> {
    let mut options = FileOptions::default();
    options.format = Some(format);
    Recipe::new().apply_bytes(file, &options).map(|(bytes, _)| bytes)
}

/// With `new` in the first `count` places that have `old`.
fn altered(mut file: Vec<u8>, old: &[u8], new: &[u8], count: usize) -> Vec<u8> {
    for _ in 0..count {
        let at = memchr::memmem::find(&file, old).unwrap();
        file[at..at + old.len()].copy_from_slice(new);
    }
    file
}

#[test]
fn each_is_refused_as_cut_short_before_its_pixels_are_allocated() {
    const SIDES: [u32; 2] = [77, 20_000];
    let file = |format| convert(&png(gradient(SIDES[0], SIDES[0])), format).unwrap();
    let square = |format, side: fn(u32) -> Vec<u8>, count| {
        let [old, new] = SIDES.map(|own| side(own).repeat(2));
        altered(file(format), &old, &new, count)
    };
    let mut png = square(Format::Png, |side| side.to_be_bytes().into(), 1);
    let checksum = libdeflater::crc32(&png[12..29]);
    png[29..33].copy_from_slice(&checksum.to_be_bytes());
    let [old, new] =
        SIDES.map(|side| [[4, 0, 1, 0, 0, 0].as_slice(), &side.to_le_bytes()].concat());
    let [last, far] = SIDES.map(|side| [0, 0, side - 1, side - 1].map(u32::to_le_bytes).concat());
    let flat = DynamicImage::from(RgbImage::new(SIDES[0], SIDES[0]));
    let exr = encode(flat.to_rgb32f(), ImageFormat::OpenExr);
    let [short, long] = SIDES.map(|side| (side as u16).to_le_bytes().repeat(2));
    for (name, file) in [
        ("PNG", png),
        ("JPEG", square(Format::Jpeg, |side| (side as u16).to_be_bytes().into(), 1)),
        ("GIF", square(Format::Gif, |side| (side as u16).to_le_bytes().into(), 2)),
        ("QOI", square(Format::Qoi, |side| side.to_be_bytes().into(), 1)),
        ("TGA", altered(encode(flat, ImageFormat::Tga), &short, &long, 1)),
        ("TIFF", altered(file(Format::Tiff), &old, &new, 3)),
        ("OpenEXR", altered(exr, &last, &far, 2)),
        ("PPM", b"P3 20000 20000 255 1 2 3".into()),
        ("HDR", b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 100000000\nabcd".into()),
        ("turned HDR", b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n+X 9000 -Y 9000\nabcd".into()),
    ] {
        let error = convert(&file, Format::Pam).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Damaged
                && error.to_string().contains("pixels of its header"),
            "{name}: {error}"
        );
    }
}

#[test]
fn the_flattest_image_in_the_fewest_bytes_is_no_such_file() {
    let (flat, mut options) = (png(RgbImage::new(2000, 1000)), FileOptions::default());
    options.effort = tintpaint::Effort::Small;
    for format in [Format::Png, Format::Jpeg, Format::Gif, Format::Tiff, Format::Qoi, Format::Exr] {
        options.format = Some(format);
        let file = Recipe::new().whiten(1.0).apply_bytes(&flat, &options).unwrap().0;
        let back = decode(&convert(&file, Format::Bmp).unwrap()).into_rgb8();
        assert!(back.iter().all(|&code| code == 255), "{format}");
    }
}

#[test]
fn radiance_rows_of_any_length_and_coding_are_read() {
    for width in [7, 32_767, 32_768, 32_769] {
        let image = RgbImage::from_pixel(width, 2, Rgb([255, 0, 0]));
        let file = convert(&png(image.clone()), Format::Hdr).unwrap();
        assert!(decode(&convert(&file, Format::Png).unwrap()).into_rgb8() == image, "{width}");
    }
    // A red pixel, and then 43 and 256 repeats of it.
    let row = [128, 0, 0, 129, 1, 1, 1, 43, 1, 1, 1, 1];
    let file = [b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 300\n", &row[..], &row].concat();
    let image = decode(&convert(&file, Format::Png).unwrap()).into_rgb8();
    assert!(image == RgbImage::from_pixel(300, 2, Rgb([255, 0, 0])));
}
