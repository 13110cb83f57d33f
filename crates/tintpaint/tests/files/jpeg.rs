//! Quality, subsampling, inks and missing data.

use libjpeg_turbo_rs::{Encoder, PixelFormat};
use tintpaint::{ErrorKind, FileOptions, Format, Recipe, Subsampling};

use crate::common::*;
use crate::fixtures::*;

fn jpeg(width: u32, height: u32, set: impl for<'a> FnOnce(Encoder<'a>) -> Encoder<'a>) -> Vec<u8> {
    set(Encoder::new(&gradient(width, height), width as usize, height as usize, PixelFormat::Rgb))
        .encode()
        .unwrap()
}

/// Through the one decoder that is right for every layout.
fn reference(file: &[u8]) -> image::DynamicImage {
    let image = libjpeg_turbo_rs::decompress_to(file, PixelFormat::Rgb).unwrap();
    image::RgbImage::from_raw(image.width as u32, image.height as u32, image.data).unwrap().into()
}

#[test]
fn tables_subsampling_and_progression_are_kept() {
    let uneven: [u16; 64] = std::array::from_fn(|index| 2 + index as u16 % 7);
    for (luma, progressive) in [
        ((1, 1), false),
        ((2, 1), true),
        ((1, 2), false),
        ((2, 2), true),
        ((4, 2), false),
        ((3, 1), false),
    ] {
        let file = jpeg(90, 70, |encoder| {
            encoder
                .quality(93)
                .quant_table(0, uneven)
                .sampling_factors(vec![luma, (1, 1), (1, 1)])
                .progressive(progressive)
        });
        let (output, frame) = (tinted(&file), if progressive { 0xC2 } else { 0xC0 });
        assert_eq!(segments(&output, 0xDB).concat(), segments(&file, 0xDB).concat());
        assert_eq!(segments(&output, frame), segments(&file, frame));
        assert!(
            tint_error(&reference(&file), &reference(&output), ORANGE_GREEN).1 < 1.5,
            "{luma:?}"
        );
    }
}

#[test]
fn quality_replaces_the_tables_and_is_90_from_other_formats() {
    let tables = |file: &[u8]| segments(file, 0xDB).concat();
    let lowered = try_apply(&tint(), &jpeg(32, 32, |encoder| encoder.quality(95)), |options| {
        options.quality = Some(40)
    })
    .unwrap()
    .0;
    assert_eq!(tables(&lowered), tables(&jpeg(32, 32, |encoder| encoder.quality(40))));
    assert_eq!(
        tables(&convert(&tint(), &solid([9; 3]), Format::Jpeg).0),
        tables(&jpeg(32, 32, |encoder| encoder.quality(90)))
    );
}

#[test]
fn bands_join_into_the_picture_that_one_pass_gives() {
    // With no subsampling, a block decodes the same whatever lies around it.
    let written = |image: image::RgbImage| {
        let file = encode(image, image::ImageFormat::Qoi);
        let set = |options: &mut FileOptions| {
            (options.format, options.subsampling) = (Some(Format::Jpeg), Some(Subsampling::Full))
        };
        try_apply(&Recipe::new(), &file, set).unwrap().0
    };
    let (image, rows) = (gradient(1003, 2001), 520);
    let whole = written(image.clone());
    assert_eq!(segments(&whole, 0xDD).len(), 1);
    let whole = reference(&whole);
    for top in (0..image.height()).step_by(rows as usize) {
        let part = written(image::imageops::crop_imm(&image, 0, top, 1003, rows).to_image());
        assert!(segments(&part, 0xDD).is_empty());
        assert!(reference(&part) == whole.crop_imm(0, top, 1003, rows), "from row {top}");
    }
}

#[test]
fn the_encoder_is_as_accurate_as_libjpeg() {
    let photo = image::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/coffee.png"))
        .unwrap()
        .into_rgb8();
    let error = |file: &[u8]| -> f64 {
        let decoded = reference(file).into_rgb8();
        decoded.iter().zip(photo.iter()).map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2)).sum()
    };
    for (quality, luma) in [(30, (2, 2)), (90, (2, 2)), (100, (1, 1))] {
        let set = |options: &mut FileOptions| {
            (options.format, options.quality) = (Some(Format::Jpeg), Some(quality))
        };
        let ours = try_apply(&Recipe::new(), &png(photo.clone()), set).unwrap().0;
        let theirs =
            Encoder::new(&photo, photo.width() as usize, photo.height() as usize, PixelFormat::Rgb);
        let theirs =
            theirs.quality(quality).sampling_factors(vec![luma, (1, 1), (1, 1)]).encode().unwrap();
        assert!(
            error(&ours) < 1.005 * error(&theirs) && ours.len() < theirs.len(),
            "quality {quality}"
        );
    }
}

#[test]
fn rgb_coded_files_and_coarse_luma_decode_rightly() {
    let rgb =
        jpeg(90, 70, |encoder| encoder.quality(95).colorspace(libjpeg_turbo_rs::ColorSpace::Rgb));
    let coarse =
        jpeg(90, 70, |encoder| encoder.quality(95).sampling_factors(vec![(1, 1), (2, 2), (2, 2)]));
    for file in [rgb, coarse] {
        assert!(
            tint_error(&gradient(90, 70).into(), &reference(&tinted(&file)), ORANGE_GREEN).1 < 1.5
        );
    }
}

#[test]
fn inks_are_read_as_they_show_in_cmyk_and_ycck() {
    // Adobe stores inks inverted. In YCCK, no ink is a luma of 0 with neutral chroma.
    for (stored, transform, expected) in [
        ([255; 4], 0, [204u8; 3]),
        ([0, 128, 128, 255], 2, [204; 3]),
        ([0, 255, 255, 255], 0, [0, 204, 204]),
    ] {
        let mut file = Encoder::new(&stored.repeat(256), 16, 16, PixelFormat::Cmyk)
            .quality(95)
            .encode()
            .unwrap();
        let adobe = memchr::memmem::find(&file, b"Adobe").unwrap();
        file[adobe + 11] = transform;
        let profile = [&[0; 16][..], b"CMYK", &[0; 108]].concat();
        let file = with_segments(&file, &[segment(0xE2, &[b"ICC_PROFILE\0\x01\x01", &profile])]);
        let (output, report) = report(&Recipe::new().blacken(0.2), &file);
        let pixel = decode(&output).to_rgb8()[(8, 8)].0;
        assert!(
            pixel.iter().zip(expected).all(|(code, expected)| code.abs_diff(expected) <= 2),
            "{stored:?}: {pixel:?}"
        );
        assert!(
            has_note(&report, "CMYK")
                && !contains(&output, b"ICC_PROFILE")
                && !contains(&output, b"Adobe")
        );
    }
}

#[test]
fn data_that_stops_short_of_the_end_marker_is_an_error() {
    for (progressive, restarts) in [(false, 0), (false, 1), (true, 0)] {
        let pixels = noise(64, 64);
        let file = Encoder::new(&pixels, 64, 64, PixelFormat::Rgb)
            .progressive(progressive)
            .restart_rows(restarts)
            .encode()
            .unwrap();
        for missing in [20, 100, 300] {
            let cut = [&file[..file.len() - missing], b"\xFF\xD9"].concat();
            let error = try_apply(&tint(), &cut, |_| {})
                .expect_err(&format!("{progressive} {restarts} {missing}"));
            assert_eq!(error.kind(), ErrorKind::Damaged);
        }
    }
}

#[test]
fn subsampling_follows_the_flag_or_the_source_or_the_quality() {
    let luma = |file: &[u8], subsampling: Option<&str>, quality: Option<u8>| {
        let set = |options: &mut tintpaint::FileOptions| {
            options.subsampling = subsampling.map(|text| text.parse().unwrap());
            (options.format, options.quality) = (Some(Format::Jpeg), quality);
        };
        segments(&try_apply(&tint(), file, set).unwrap().0, 0xC0)[0][7]
    };
    let (art, photo) = (solid([200; 3]), jpeg(32, 32, |encoder| encoder));
    assert_eq!(
        [None, Some(94), Some(95)].map(|quality| luma(&art, None, quality)),
        [0x22, 0x22, 0x11]
    );
    assert_eq!(luma(&photo, None, Some(100)), 0x22);
    for file in [art, photo] {
        assert_eq!(
            ["444", "4:2:2", "420"].map(|text| luma(&file, Some(text), Some(100))),
            [0x11, 0x21, 0x22]
        );
    }
}

#[test]
fn lettering_is_sharp_at_the_highest_quality() {
    let strokes = image::RgbImage::from_fn(32, 32, |x, _| {
        image::Rgb(if x % 3 == 0 { [220, 0, 0] } else { [0, 0, 220] })
    });
    let set = |options: &mut tintpaint::FileOptions| {
        (options.format, options.quality) = (Some(Format::Jpeg), Some(100))
    };
    let output = try_apply(&Recipe::new(), &png(strokes.clone()), set).unwrap().0;
    assert!(
        reference(&output)
            .as_bytes()
            .iter()
            .zip(strokes.iter())
            .all(|(new, old)| new.abs_diff(*old) <= 3)
    );
}

#[test]
fn a_hole_in_the_data_and_missing_scans_are_errors() {
    let pixels = noise(96, 96);
    let encoder = || Encoder::new(&pixels, 96, 96, PixelFormat::Rgb);
    let (restarting, progressive) = (
        encoder().restart_blocks(2).encode().unwrap(),
        encoder().progressive(true).encode().unwrap(),
    );
    let second_scan = memchr::memmem::find_iter(&progressive, b"\xFF\xDA").nth(1).unwrap();
    for file in [
        [&restarting[..2000], &restarting[2700..]].concat(),
        [&progressive[..second_scan + 20], &progressive[second_scan + 220..]].concat(),
        [&progressive[..second_scan], b"\xFF\xD9"].concat(),
    ] {
        assert_eq!(try_apply(&tint(), &file, |_| {}).unwrap_err().kind(), ErrorKind::Damaged);
    }
    assert!(
        [restarting, progressive].iter().all(|whole| try_apply(&tint(), whole, |_| {}).is_ok())
    );
}

#[test]
fn a_webcam_frame_without_huffman_tables_decodes() {
    let whole = jpeg(32, 32, |encoder| encoder);
    let [tables, scan] =
        [b"\xFF\xC4", b"\xFF\xDA"].map(|marker| memchr::memmem::find(&whole, marker).unwrap());
    assert_eq!(tinted(&[&whole[..tables], &whole[scan..]].concat()), tinted(&whole));
}
