//! Every frame, page and icon size.

use image::codecs::ico::{IcoEncoder, IcoFrame};
use image::{ExtendedColorType, GrayImage, Luma};
use tintpaint::{ErrorKind, Format};

use crate::common::*;
use crate::fixtures::*;

fn animations() -> [(Format, Vec<u8>); 3] {
    [(Format::Gif, animated_gif()), (Format::Png, animated_png()), (Format::WebP, animated_webp())]
}

/// The `image` crate's blending of WebP frames is off by one code.
const BLENDING: f32 = 1.5;

fn is_endless(file: &[u8]) -> bool {
    contains(file, b"NETSCAPE2.0\x03\x01\0\0")
        || contains(file, b"acTL\0\0\0\x03\0\0\0\0")
        || contains(file, b"ANIM\x06\0\0\0\0\0\0\0\0\0")
}

#[test]
fn frames_timing_and_looping_survive_in_and_between_formats() {
    for (source, file) in animations() {
        for (target, _) in animations() {
            let output = convert(&tint(), &file, target).0;
            let (before, after) = (animation(&file), animation(&output));
            assert_eq!(
                after.iter().map(|frame| frame.1).collect::<Vec<_>>(),
                DELAYS.map(f64::from),
                "{source} to {target}"
            );
            assert!(is_endless(&output), "{source} to {target}");
            for ((before, _), (after, _)) in before.into_iter().zip(after) {
                assert!(
                    tint_error(&before.into(), &after.into(), ORANGE_GREEN).0 <= BLENDING,
                    "{source} to {target}"
                );
            }
        }
    }
}

#[test]
fn a_gif_keeps_its_size_and_an_apng_its_frame_controls() {
    let gif = tinted(&animated_gif());
    assert!(gif.len() == animated_gif().len() && contains(&gif, b"a comment"));
    let controls = |file: &[u8]| {
        chunks(file)
            .iter()
            .filter(|chunk| chunk.0 == "fcTL")
            .map(|chunk| chunk.1.to_vec())
            .collect::<Vec<_>>()
    };
    assert_eq!(controls(&tinted(&animated_png())), controls(&animated_png()));
}

#[test]
fn a_finite_loop_plays_as_often_in_every_format() {
    let mut gif = animated_gif();
    let count = memchr::memmem::find(&gif, b"2.0\x03\x01").unwrap() + 5;
    gif[count] = 4;
    let apng = convert(&tint(), &gif, Format::Png).0;
    assert_eq!(
        chunk(&apng, "acTL").unwrap(),
        [0, 0, 0, 3, 0, 0, 0, 5],
        "GIF counts repeats, APNG plays"
    );
    assert!(contains(&convert(&tint(), &apng, Format::Gif).0, b"2.0\x03\x01\x04\0"));
}

#[test]
fn a_mask_lines_up_with_every_partial_frame() {
    let mask = png(GrayImage::from_fn(12, 12, |x, _| Luma([if x >= 7 { 255 } else { 0 }])));
    for (format, file) in animations() {
        let output = masked(&tint(), &file, &mask).unwrap().0;
        assert_eq!(animation(&output).len(), 3);
        for ((before, _), (after, _)) in animation(&file).into_iter().zip(animation(&output)) {
            for (x, y, &image::Rgba([r, g, b, alpha])) in
                before.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 0)
            {
                let (expected, actual) =
                    (if x >= 7 { orange([r, g, b]) } else { [r, g, b] }, after[(x, y)]);
                assert!(
                    (0..3).all(|i| actual[i].abs_diff(expected[i]) <= 1) && actual[3] == alpha,
                    "{format} at {x},{y}"
                );
            }
        }
    }
}

#[test]
fn frames_into_a_one_frame_format_are_an_error() {
    for (_, file) in animations() {
        let error =
            try_apply(&tint(), &file, |options| options.format = Some(Format::Jpeg)).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Mismatch && error.to_string().contains("3 frames"),
            "{error}"
        );
    }
}

#[test]
fn the_pixel_limit_counts_all_frames() {
    for (format, file) in animations() {
        assert!(
            try_apply(&tint(), &file, |options| options.max_pixels = 3 * 144).is_ok(),
            "{format}"
        );
        let error =
            try_apply(&tint(), &file, |options| options.max_pixels = 3 * 144 - 1).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge, "{format}");
    }
}

/// Each image of an icon file, as an icon file of its own.
fn icon_sizes(file: &[u8]) -> Vec<Vec<u8>> {
    let alone = |entry: &[u8]| {
        let [len, offset] =
            [8, 12].map(|at| u32::from_le_bytes(entry[at..at + 4].try_into().unwrap()) as usize);
        [&[0, 0, 1, 0, 1, 0], &entry[..12], &[22, 0, 0, 0], &file[offset..offset + len]].concat()
    };
    file[6..].chunks(16).take(file[4].into()).map(alone).collect()
}

/// A 2×1 icon bitmap whose second pixel is masked out.
fn masked_bitmap(bits: u8, colors: &[u8]) -> IcoFrame<'static> {
    let header = [40, 2, 2, u32::from(bits) << 16 | 1, 0, 0, 0, 0, 0, 0].map(u32::to_le_bytes);
    let color = if bits == 32 { ExtendedColorType::Rgba8 } else { ExtendedColorType::Rgb8 };
    IcoFrame::with_encoded([header.as_flattened(), colors, &[0x40, 0, 0, 0]].concat(), 2, 1, color)
        .unwrap()
}

#[test]
fn every_icon_size_is_recolored_in_its_own_encoding() {
    let frames = [
        IcoFrame::as_png(&translucent(16, 16), 16, 16, ExtendedColorType::Rgba8).unwrap(),
        masked_bitmap(1, &[0, 0, 0, 0, 200, 0, 0, 0, 0x80, 0, 0, 0]),
        masked_bitmap(24, &[200, 0, 0, 0, 0, 0, 0, 0]),
        masked_bitmap(32, &[200, 0, 0, 77, 0, 0, 0, 0]),
    ];
    let mut file = Vec::new();
    IcoEncoder::new(&mut file).encode_images(&frames).unwrap();
    let output = tinted(&file);
    assert_eq!(
        icon_sizes(&output).iter().map(|icon| icon[12]).collect::<Vec<_>>(),
        [32, 1, 24, 32]
    );
    for (before, after) in icon_sizes(&file).iter().zip(icon_sizes(&output)) {
        assert!(tint_error(&decode(before), &decode(&after), ORANGE_GREEN).0 <= 0.5);
    }
    let whitened = apply(&tintpaint::Recipe::new().whiten(1.0), &file);
    assert_eq!(
        decode(&icon_sizes(&whitened)[2]).into_bytes(),
        [255, 255, 255, 255, 0, 0, 0, 0],
        "black stays under the mask"
    );
    assert!(
        masked(&tint(), &file, &png(GrayImage::new(16, 16))).is_ok(),
        "a mask is scaled to the smaller sizes"
    );
}
