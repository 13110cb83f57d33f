//! How hard the encoders try.

use std::io::Write;

use image::RgbImage;
use tintpaint::{Effort, ErrorKind, Format, NoteCode, Recipe};

use crate::common::*;
use crate::fixtures::*;

fn photo() -> Vec<u8> {
    include_bytes!("../../../../fixtures/coffee.png").to_vec()
}

#[test]
fn more_effort_gives_a_smaller_file_of_the_same_pixels() {
    for format in [Format::Png, Format::Tiff, Format::WebP, Format::Jpeg] {
        let [fast, normal, small] = [Effort::Fast, Effort::Normal, Effort::Small].map(|effort| {
            try_apply(&tint(), &photo(), |options| {
                (options.format, options.effort) = (Some(format), effort)
            })
            .unwrap()
        });
        let lens = [fast.0.len(), normal.0.len(), small.0.len()];
        assert!(lens[0] > lens[1] && lens[1] >= lens[2], "{format}: {lens:?}");
        assert!(
            decode(&fast.0) == decode(&normal.0) && decode(&small.0) == decode(&normal.0),
            "{format}"
        );
        assert!(!fast.1.note_codes.contains(&NoteCode::OptionUnused), "{format}");
    }
}

#[test]
fn a_large_jpeg_gets_its_own_huffman_tables_only_when_it_is_to_be_small() {
    let file = encode(gradient(900, 800), image::ImageFormat::Jpeg);
    let [normal, small] = [Effort::Normal, Effort::Small]
        .map(|effort| try_apply(&tint(), &file, |options| options.effort = effort).unwrap().0);
    assert!(small.len() < normal.len() && decode(&small) == decode(&normal));
}

#[test]
fn an_effort_alone_rewrites_nothing_and_is_noted_where_it_has_no_use() {
    let jpeg = sample(Format::Jpeg);
    assert!(
        try_apply(&Recipe::new(), &jpeg, |options| options.effort = Effort::Small).unwrap().0
            == jpeg
    );
    let (_, report) =
        try_apply(&tint(), &sample(Format::Bmp), |options| options.effort = Effort::Fast).unwrap();
    assert!(has_note(&report, "BMP has no use for FileOptions::effort"));
}

#[test]
fn efforts_parse_from_their_names() {
    assert_eq!(
        ["fast", " Normal", "SMALL"].map(|name| name.parse().ok()),
        [Effort::Fast, Effort::Normal, Effort::Small].map(Some)
    );
    let error = "9".parse::<Effort>().unwrap_err();
    assert!(
        error.kind() == ErrorKind::Usage && error.to_string().contains("fast, normal or small")
    );
}

#[test]
fn flat_and_dithered_art_is_about_as_small_as_zlib_makes_it() {
    let mut random = fastrand::Rng::with_seed(1);
    let disc = RgbImage::from_fn(900, 700, |x, y| {
        let distance = (x as f32 - 450.0).hypot(y as f32 - 350.0);
        [(40.0 * (300.0 - distance)).clamp(30.0, 230.0) as u8, 40, 90].into()
    });
    let dithered = RgbImage::from_fn(900, 700, |x, y| {
        [60 * (((x + y) % 400 + random.u32(..100)) / 100) as u8, 200, 9].into()
    });
    for (name, art) in [("disc", disc), ("dithered", dithered)] {
        let output =
            convert(&Recipe::new(), &encode(art.clone(), image::ImageFormat::Qoi), Format::Png).0;
        assert!(decode(&output).into_rgb8() == art, "{name}");
        let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::new(6));
        art.chunks(3 * 900).for_each(|row| zlib.write_all(&[&[0], row].concat()).unwrap());
        let usual = zlib.finish().unwrap().len();
        assert!(
            output.len() * 100 <= usual * 105,
            "{name}: {} bytes against {usual}",
            output.len()
        );
    }
}
