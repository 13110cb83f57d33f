//! Files that break their format's rules, but whose pixels are all there.

use image::{ImageFormat, Rgb, RgbImage};
use memchr::memmem::{find, rfind};
use tintpaint::{ErrorKind, Format, NoteCode};

use crate::common::*;
use crate::fixtures::*;

#[test]
fn what_follows_the_image_is_kept_in_every_format() {
    for format in FORMATS {
        let file = [&sample(format)[..], b"\x01 somebody's data"].concat();
        let (output, report) = report(&tint(), &file);
        let other = if format == Format::Exr { Format::Hdr } else { Format::Exr };
        assert!(
            output == [&tinted(&sample(format))[..], b"\x01 somebody's data"].concat(),
            "{format}"
        );
        assert_eq!(report.note_codes, [NoteCode::TrailerCopied], "{format}");
        assert!(has_note(&convert(&tint(), &file, other).1, "data after the image"), "{format}");
        let stripped = try_apply(&tint(), &file, |options| options.strip = true).unwrap().0;
        assert!(!contains(&stripped, b"somebody"), "{format}");
    }
}

fn two_pixels(extra: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    png_row(2, png::ColorType::Rgb, 8, extra, &[200, 0, 0, 0, 90, 0])
}

fn with_wrong_checksum(mut file: Vec<u8>, kind: &str) -> Vec<u8> {
    let at = find(&file, kind.as_bytes()).unwrap() + 4 + chunk(&file, kind).unwrap().len();
    file[at] ^= 1;
    file
}

#[test]
fn a_png_survives_a_wrong_checksum_outside_its_pixels() {
    let file = two_pixels(&[(b"tEXt", b"Title\0kept"), (b"tRNS", &[0, 200, 0, 0, 0, 0])]);
    let (output, said) = report(&tint(), &with_wrong_checksum(file.clone(), "tEXt"));
    assert_eq!((output, &said.note_codes[..]), (tinted(&file), &[NoteCode::Repaired][..]));
    assert_eq!(tinted(&with_wrong_checksum(file.clone(), "IEND")), tinted(&file));

    let (output, said) = report(&tint(), &with_wrong_checksum(file.clone(), "tRNS"));
    assert!(!decode(&output).color().has_alpha(), "browsers ignore that chunk");
    assert_eq!(said.note_codes, [NoteCode::Repaired, NoteCode::MetadataDropped]);
    for kind in ["IHDR", "IDAT"] {
        assert_eq!(refusal(&with_wrong_checksum(file.clone(), kind)).kind(), ErrorKind::Damaged);
    }
}

#[test]
fn a_png_needs_no_end_chunk() {
    let file = two_pixels(&[]);
    for trailer in [&b""[..], b"\0\0\0\0IE", b"<html>an error page</html>"] {
        let (output, said) = report(&tint(), &[&file[..file.len() - 12], trailer].concat());
        assert!(output.starts_with(&tinted(&file)) && said.note_codes[0] == NoteCode::Repaired);
        assert_eq!(output.ends_with(b"</html>"), trailer.starts_with(b"<"));
    }
}

#[test]
fn a_png_survives_ancillary_chunks_that_make_no_sense() {
    let chunks: [(&[u8; 4], &[u8]); 7] = [
        (b"vp8x", &[1]),
        (b"cICP", &[12, 13, 1, 1]),
        (b"cICP", &[1]),
        (b"gAMA", &[1]),
        (b"pHYs", &[]),
        (b"sRGB", &[9]),
        (b"zTXt", b"Title\0\0not deflated"),
    ];
    for chunk in chunks {
        let (output, said) = report(&tint(), &two_pixels(&[chunk, chunk]));
        assert_eq!(pixels(&output), pixels(&tinted(&two_pixels(&[]))), "{chunk:?}");
        assert_eq!(has_note(&said, "cICP"), chunk.0 == b"cICP");
    }
}

#[test]
fn a_color_key_is_masked_to_the_depth() {
    let bilevel = png_row(2, png::ColorType::Grayscale, 1, &[(b"tRNS", &[0, 255])], &[0x80]);
    assert_eq!(decode(&tinted(&bilevel)).into_bytes(), [255, 128, 0, 0, 0, 0, 0, 255]);
    let color = two_pixels(&[(b"tRNS", &[9, 200, 9, 0, 9, 0])]);
    assert_eq!(decode(&tinted(&color)).into_bytes(), [200, 100, 0, 0, 90, 45, 0, 255]);
}

#[test]
fn a_gif_needs_no_trailer_unless_a_frame_is_on_its_way() {
    let file = animated_gif();
    for cut in [1, 2] {
        let (output, said) = report(&tint(), &file[..file.len() - cut]);
        assert_eq!((output, &said.note_codes[..]), (tinted(&file), &[NoteCode::Repaired][..]));
    }
    let last_control = rfind(&file, b"\x21\xF9\x04").unwrap();
    let junk_before_a_frame = [&file[..last_control], b"?", &file[last_control..]].concat();
    let unwritten = [&file[..last_control], &[0; 40]].concat();
    for broken in [&file[..last_control + 8], &junk_before_a_frame, &unwritten] {
        assert_eq!(refusal(broken).kind(), ErrorKind::Damaged);
    }
}

#[test]
fn a_gifs_screen_grows_to_hold_its_first_image() {
    let file = sample(Format::Gif);
    for side in [0, 4] {
        let mut small = file.clone();
        small[6..10].copy_from_slice(&[side, 0, side, 0]);
        assert_eq!(pixels(&small), decode(&file).to_rgba8());
        assert_eq!(tinted(&small)[10..], tinted(&file)[10..]);
    }
}

#[test]
fn a_masked_gif_keeps_its_background() {
    for frames in [1, 2] {
        let mut encoder = gif::Encoder::new(Vec::new(), 4, 4, &[200, 0, 0, 9, 9, 9]).unwrap();
        for left in 0..frames {
            let dot = gif::Frame::from_indexed_pixels(1, 1, [0], None);
            encoder.write_frame(&gif::Frame { left, ..dot }).unwrap();
        }
        let mut file = encoder.into_inner().unwrap();
        (file[11], file[12]) = (1, 49);
        let output = masked(&tint(), &file, &solid([255; 3])).unwrap().0;
        assert_eq!(output[..19], file[..19]);
        assert_eq!(animation(&output)[0].0[(0, 0)].0, [200, 100, 0, 255]);
    }
}

/// A TGA of one row, with the first corner at the top left.
fn tga(kind: u8, bits: u8, alpha_bits: u8, width: u8, data: &[u8]) -> Vec<u8> {
    [&[0, 0, kind, 0, 0, 0, 0, 0, 0, 0, 0, 0, width, 0, 1, 0, bits, 0x20 | alpha_bits], data]
        .concat()
}

#[test]
fn a_tga_has_the_alpha_that_its_pixels_bear_out() {
    for (file, expected) in [
        (tga(2, 24, 8, 1, &[0, 0, 200]), [200, 0, 0, 255]),
        (tga(2, 32, 0, 1, &[0, 0, 200, 0]), [200, 0, 0, 255]),
        (tga(2, 32, 0, 1, &[0, 0, 200, 77]), [200, 0, 0, 77]),
        (tga(2, 32, 8, 1, &[0, 0, 200, 0]), [200, 0, 0, 0]),
    ] {
        assert_eq!(pixels(&file).into_raw(), expected);
        assert_eq!(decode(&tinted(&file)).to_rgba8().into_raw(), [200, 100, 0, expected[3]]);
    }
}

#[test]
fn no_tga_packet_crosses_a_row() {
    let stripes = RgbImage::from_fn(300, 4, |x, y| Rgb([if y == 2 { x as u8 } else { 200 }, 0, 0]));
    for image in [stripes, noise(50, 3)] {
        let output = convert(&tint(), &png(image.clone()), Format::Tga).0;
        let (mut at, mut x) = (18, 0);
        while at < output.len() {
            let count = usize::from(output[at] & 127) + 1;
            at += 1 + 3 * if output[at] < 128 { count } else { 1 };
            assert!(x + count <= image.width() as usize);
            x = (x + count) % image.width() as usize;
        }
        assert_eq!((output[2], x), (10, 0));
        assert!(tint_error(&image.into(), &decode(&output), ORANGE_GREEN).0 <= 0.5);
    }
}

#[test]
fn a_tgas_developer_area_is_still_found_and_its_thumbnail_goes() {
    let word = |number: usize| (number as u32).to_le_bytes();
    // The two pixels become one run, so everything after them moves.
    let mut file = tga(10, 24, 0, 2, &[1, 0, 0, 200, 0, 200, 0]);
    let (field, thumbnail) = (file.len(), file.len() + 4);
    file.extend(b"mine\x01\x01old");
    let directory = file.len();
    file.extend([&[1, 0, 7, 0][..], &word(field), &word(4)].concat());
    let extension = file.len();
    file.extend([&[0xEF, 1][..], &[0; 484], &word(thumbnail), &[0; 5]].concat());
    file.extend([&word(extension)[..], &word(directory), b"TRUEVISION-XFILE.\0"].concat());

    let (output, said) = report(&tint(), &file);
    let follow = |at: usize| u32::from_le_bytes(output[at..at + 4].try_into().unwrap()) as usize;
    let footer = output.len() - 26;
    assert!(
        output.len() < file.len() && output[follow(follow(footer + 4) + 4)..].starts_with(b"mine")
    );
    assert_eq!((&output[follow(footer)..][..2], follow(follow(footer) + 486)), (&[0xEF, 1][..], 0));
    assert!(!contains(&output, b"old") && said.note_codes == [NoteCode::ThumbnailDropped]);
}

#[test]
fn plain_netpbm_may_have_comments_among_its_samples() {
    let output =
        tinted(b"P3\n2 1\n255\n# first\n200 0 0 # P1 red\n0 90 0 # last\nP2 1 1 255 #x\n90");
    assert_eq!(
        String::from_utf8(output).unwrap(),
        "P3\n# first\n# P1 red\n# last\n2 1\n255\n200 100 0 90 45 0\nP3\n# x\n1 1\n255\n90 45 0\n"
    );
}

#[test]
fn radiance_pixels_may_come_in_any_order() {
    // Each stored pixel is a shade of red, and these say where it is shown, row by row.
    for (resolution, shown) in [
        ("-Y 2 +X 3", [0, 1, 2, 3, 4, 5]),
        ("-Y 2 -X 3", [2, 1, 0, 5, 4, 3]),
        ("+Y 2 +X 3", [3, 4, 5, 0, 1, 2]),
        ("+Y 2 -X 3", [5, 4, 3, 2, 1, 0]),
        ("+X 3 -Y 2", [0, 2, 4, 1, 3, 5]),
        ("+X 3 +Y 2", [1, 3, 5, 0, 2, 4]),
        ("-X 3 -Y 2", [4, 2, 0, 5, 3, 1]),
        ("-X 3 +Y 2", [5, 3, 1, 4, 2, 0]),
    ] {
        let file = |exponent: u8| {
            let header = format!("#?PANORAMA\nFORMAT=32-bit_rle_rgbe\n\n{resolution}\n");
            header
                .bytes()
                .chain((0..6).flat_map(|at| [128 + at, 0, 0, exponent]))
                .collect::<Vec<u8>>()
        };
        let darken = tintpaint::Recipe::new().blacken(0.5);
        assert_eq!(apply(&darken, &file(129)), file(128), "{resolution}");
        let image = decode(&convert(&darken, &file(129), Format::Exr).0).to_rgb32f();
        let reds: Vec<u8> = image.pixels().map(|pixel| (pixel[0] * 256.0) as u8 - 128).collect();
        assert_eq!((image.width(), &reds[..]), (3, &shown[..]), "{resolution}");
    }
}

#[test]
fn a_bmp_may_lack_its_last_padding_and_says_when_it_loses_bits() {
    let file = encode(gradient(5, 3), ImageFormat::Bmp);
    assert_eq!(tinted(&file[..file.len() - 1]), tinted(&file));
    assert_eq!(refusal(&file[..file.len() - 2]).kind(), ErrorKind::Damaged);

    let masks = [0x3FF0_0000, 0xF_FC00, 0x3FF];
    let fields =
        [&[70, 0, 66, 40, 1, 1, 32 << 16 | 1, 3, 4, 0, 0, 0, 0][..], &masks, &masks[..1]].concat();
    let ten_bits: Vec<u8> =
        b"BM".iter().copied().chain(fields.into_iter().flat_map(u32::to_le_bytes)).collect();
    let (output, said) = report(&tint(), &ten_bits);
    assert_eq!(decode(&output).to_rgb8().into_raw(), [255, 128, 0]);
    assert_eq!(said.note_codes, [NoteCode::DepthReduced]);
}
