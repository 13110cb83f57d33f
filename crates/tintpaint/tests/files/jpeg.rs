//! Quality, subsampling, inks and attached images.

use libjpeg_turbo_rs::{Encoder, PixelFormat};
use tintpaint::{ErrorKind, Format, Recipe};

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
    let (width, height) = (1003, 5001);
    let output = convert(
        &Recipe::new(),
        &encode(gradient(width, height), image::ImageFormat::Qoi),
        Format::Jpeg,
    )
    .0;
    assert_eq!(segments(&output, 0xDD).len(), 1);
    assert!(reference(&output) == reference(&jpeg(width, height, |encoder| encoder.quality(90))));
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
fn white_inks_come_out_white_in_cmyk_and_ycck() {
    // Adobe stores inks inverted. In YCCK, no ink is a luma of 0 with neutral chroma.
    for (stored, transform, expected) in [
        ([255; 4], 0, [255u8; 3]),
        ([0, 128, 128, 255], 2, [255; 3]),
        ([0, 255, 255, 255], 0, [0, 255, 255]),
    ] {
        let mut file = Encoder::new(&stored.repeat(256), 16, 16, PixelFormat::Cmyk)
            .quality(95)
            .encode()
            .unwrap();
        let adobe = memchr::memmem::find(&file, b"Adobe").unwrap();
        file[adobe + 11] = transform;
        let profile = [&[0; 16][..], b"CMYK", &[0; 108]].concat();
        let file = with_segments(&file, &[segment(0xE2, &[b"ICC_PROFILE\0\x01\x01", &profile])]);
        let (output, report) = try_apply(&Recipe::new(), &file, |_| {}).unwrap();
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

/// `first` with an index of two images, followed by `second`.
fn with_attached(first: &[u8], kind: u32, second: &[u8]) -> Vec<u8> {
    let build = |first_len: u32| {
        let entries = [
            [0x0003_0000, first_len, 0, 0],
            [kind, second.len() as u32, first_len.saturating_sub(10), 0],
        ];
        let entries: Vec<u8> =
            entries.as_flattened().iter().flat_map(|field| field.to_be_bytes()).collect();
        with_segments(
            first,
            &[segment(
                0xE2,
                &[
                    b"MPF\0MM\0*\0\0\0\x08\0\x01\xB0\x02\0\x07\0\0\0\x20\0\0\0\x1A\0\0\0\0",
                    &entries,
                ],
            )],
        )
    };
    [&build(build(0).len() as u32), second].concat()
}

#[test]
fn a_gain_map_goes_with_every_pointer_to_it_and_a_video_stays() {
    let xmp = br#"<rdf:Description hdrgm:Version="1.0" dc:format="kept"><Container:Directory><rdf:Seq>
        <rdf:li><Container:Item Item:Semantic="Primary" Item:Mime="image/jpeg"/></rdf:li>
        <rdf:li><Container:Item Item:Semantic="GainMap" Item:Mime="image/jpeg" Item:Length="9"/></rdf:li>
        <rdf:li><Container:Item Item:Semantic="MotionPhoto" Item:Mime="video/mp4" Item:Length="7"/></rdf:li>
        </rdf:Seq></Container:Directory></rdf:Description>"#;
    let first = with_segments(
        &jpeg(32, 32, |encoder| encoder),
        &[segment(0xE1, &[b"http://ns.adobe.com/xap/1.0/\0", xmp])],
    );
    let file =
        [&with_attached(&first, 0, &jpeg(8, 8, |encoder| encoder)), &b"a video"[..]].concat();
    let (output, report) = try_apply(&tint(), &file, |_| {}).unwrap();
    assert!(["MPF", "hdrgm:", "GainMap"].iter().all(|gone| !contains(&output, gone.as_bytes())));
    assert!(
        contains(&output, b"kept")
            && contains(&output, b"MotionPhoto")
            && output.ends_with(b"\xFF\xD9a video")
    );
    assert_eq!(memchr::memmem::find_iter(&output, b"\xFF\xD8").count(), 1);
    assert!(has_note(&report, "gain map"));
}

#[test]
fn both_views_of_a_stereo_pair_are_recolored() {
    let view = jpeg(32, 32, |encoder| encoder.quality(95));
    let output = tinted(&with_attached(&view, 0x0002_0002, &view));
    let second = memchr::memmem::rfind(&output, b"\xFF\xD8").unwrap();
    assert_eq!(output, with_attached(&tinted(&view), 0x0002_0002, &output[second..]));
    assert_eq!(output[second..], tinted(&view));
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
