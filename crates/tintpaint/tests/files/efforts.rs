//! How hard the encoders try.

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
    assert!(has_note(&report, "BMP has no use for --effort"));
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
