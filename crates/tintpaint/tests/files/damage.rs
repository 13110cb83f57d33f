//! Truncated, corrupt, huge and foreign files.

use tintpaint::{ErrorKind, Format};

use crate::common::*;
use crate::fixtures::*;

fn samples() -> Vec<Vec<u8>> {
    FORMATS
        .map(sample)
        .into_iter()
        .chain([animated_gif(), animated_png(), animated_webp()])
        .collect()
}

#[test]
fn a_file_cut_anywhere_is_an_error() {
    for (index, file) in samples().into_iter().enumerate() {
        for len in 0..file.len() {
            let error = try_apply(&tint(), &file[..len], |_| {})
                .err()
                .unwrap_or_else(|| panic!("sample {index} passed at {len} bytes"));
            assert!(!error.to_string().contains("panic"), "sample {index} at {len} bytes: {error}");
        }
    }
}

#[test]
fn changed_bytes_give_an_error_or_a_readable_file() {
    let mut rng = fastrand::Rng::with_seed(7);
    for (index, file) in samples().into_iter().enumerate() {
        for _ in 0..150 {
            let (mut changed, at) = (file.clone(), rng.usize(..file.len()));
            changed[at] = rng.u8(..);
            if let Ok((output, _)) =
                try_apply(&tint(), &changed, |options| options.max_pixels = 100_000)
            {
                assert!(
                    try_apply(&tint(), &output, |_| {}).is_ok(),
                    "sample {index} with {} at {at}",
                    changed[at]
                );
            }
        }
    }
}

#[test]
fn every_format_obeys_the_pixel_limit() {
    for format in FORMATS {
        let (file, image) = (sample(format), decode(&sample(format)));
        let pixels = u64::from(image.width() * image.height());
        assert!(
            try_apply(&tint(), &file, |options| options.max_pixels = pixels).is_ok(),
            "{format}"
        );
        let error =
            try_apply(&tint(), &file, |options| options.max_pixels = pixels - 1).unwrap_err();
        assert!(
            error.kind() == ErrorKind::TooLarge && error.to_string().contains("--max-pixels"),
            "{format}: {error}"
        );
    }
}

#[test]
fn a_huge_header_is_refused_before_the_data_is_looked_at() {
    let patched = |format: Format, at: usize, bytes: &[u8]| {
        let mut file = sample(format);
        file[at..at + bytes.len()].copy_from_slice(bytes);
        file
    };
    let frame = memchr::memmem::find(&sample(Format::Jpeg), b"\xFF\xC0").unwrap();
    for file in [
        patched(Format::Png, 16, &[0, 1, 0, 0, 0, 1, 0, 0]),
        patched(Format::Jpeg, frame + 5, &[0xF0; 4]),
        patched(Format::Gif, 6, &[0xF0; 4]),
        patched(Format::Bmp, 18, &[0, 0, 1, 0, 0, 0, 1, 0]),
        patched(Format::Tga, 12, &[0xF0; 4]),
        b"P6 70000 70000 255\n".to_vec(),
        b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 70000 +X 70000\n".to_vec(),
    ] {
        assert_eq!(
            try_apply(&tint(), &file, |_| {}).unwrap_err().kind(),
            ErrorKind::TooLarge,
            "{}",
            file[..8].escape_ascii()
        );
    }
}

#[test]
fn other_image_formats_are_refused_by_name() {
    for (file, name) in [
        (&b"\0\0\0\x18ftypmif1\0\0\0\0mif1avif"[..], "AVIF"),
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC"),
        (b"\xFF\x0A\0\0", "JPEG XL"),
        (b"<?xml version=\"1.0\"?>\n<svg/>", "SVG"),
    ] {
        let error = try_apply(&tint(), file, |_| {}).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Unsupported && error.to_string().starts_with(name),
            "{error}"
        );
    }
}
