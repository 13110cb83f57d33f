//! TIFF colour maps. libtiff takes one whose numbers are all under 256 to hold 8-bit codes.

use image::GrayImage;
use tintpaint::{FileOptions, Format, Palette, Recipe};

use crate::common::*;
use crate::fixtures::*;

const RED: [u8; 3] = [200, 40, 40];
const BLUE: [u8; 3] = [10, 20, 90];
/// What a code is multiplied by: in a map of bytes, over a zero byte, and as the standard asks.
const SCALES: [u16; 3] = [1, 256, 257];

/// Two pixels, with the first two entries.
fn indexed(bits: u16, entries: [[u16; 3]; 2]) -> Vec<u8> {
    let len = 1 << bits;
    let mut map = vec![0; 3 * len];
    for (index, entry) in entries.into_iter().enumerate() {
        (0..3).for_each(|channel| map[channel * len + index] = entry[channel]);
    }
    let row = (1u16 << (16 - 2 * bits)).to_be_bytes();
    let row = &row[..usize::from(2 * bits).div_ceil(8)];
    let tags: [(u16, &[u16]); 7] = [
        (256, &[2]),
        (257, &[1]),
        (258, &[bits]),
        (262, &[3]),
        (273, &[8]),
        (279, &[row.len() as u16]),
        (320, &map),
    ];
    tiff(&tags, row)
}

fn red_and_blue(bits: u16, scale: u16) -> Vec<u8> {
    indexed(bits, [RED, BLUE].map(|color| color.map(|code| u16::from(code) * scale)))
}

/// The first two entries of the one map in a little-endian file, as libtiff shows them.
fn shown_entries(file: &[u8]) -> [[u8; 3]; 2] {
    let field = memchr::memmem::find(file, &[0x40, 0x01, 3, 0]).unwrap();
    let [count, place] =
        [4, 8].map(|at| u32::from_le_bytes(*file[field + at..].first_chunk().unwrap()) as usize);
    let numbers = file[place..][..2 * count].as_chunks().0.iter().copied().map(u16::from_le_bytes);
    let map = Vec::from_iter(numbers);
    let shift = if map.iter().all(|&number| number < 256) { 0 } else { 8 };
    [0, 1].map(|index| [0, 1, 2].map(|channel| (map[channel * count / 3 + index] >> shift) as u8))
}

#[test]
fn a_map_is_read_however_its_codes_are_stored() {
    let left = png(GrayImage::from_raw(2, 1, vec![255, 0]).unwrap());
    let teal = Recipe::new().fill([0, 128, 128].into());
    for (bits, scale) in [1, 4, 8].into_iter().flat_map(|bits| SCALES.map(|scale| (bits, scale))) {
        let (file, case) = (red_and_blue(bits, scale), format!("{bits} bits, times {scale}"));
        let converted = decode(&convert(&Recipe::new(), &file, Format::Png).0);
        assert_eq!(converted.as_bytes(), [RED, BLUE].as_flattened(), "{case}");
        let half = decode(&masked(&teal, &file, &left).unwrap().0);
        assert_eq!(half.as_bytes(), [[0, 128, 128], BLUE].as_flattened(), "{case}");
        let swapped = apply(&Recipe::new().swap(RED.into(), [1, 2, 3].into()), &file);
        assert_eq!(shown_entries(&swapped), [[1, 2, 3], BLUE], "{case}");
        assert_eq!(
            shown_entries(&apply(&Recipe::new().blacken(0.5), &file)),
            [[100, 20, 20], [5, 10, 45]],
            "{case}"
        );
        assert!(apply(&Recipe::new().swap([7; 3].into(), RED.into()), &file) == file, "{case}");
    }
}

#[test]
fn the_main_colors_of_a_map_of_bytes_are_those_of_a_full_one() {
    let [bytes, full] = [1, 257].map(|scale| {
        let colors =
            Palette::of_bytes(&red_and_blue(8, scale), &FileOptions::default()).unwrap().colors;
        Vec::from_iter(colors.iter().map(|main| main.color.rgb().to_u8()))
    });
    assert!(bytes == full && bytes.contains(&RED), "{bytes:?}");
}

#[test]
fn a_map_that_is_painted_nearly_black_is_not_taken_for_bytes() {
    for scale in SCALES {
        // Red comes to 154 out of 65535.
        let dark = apply(&Recipe::new().blacken(0.997), &red_and_blue(8, scale));
        assert_eq!(shown_entries(&dark), [[1, 0, 0], [0; 3]]);
        assert_eq!(pixels(&dark).into_raw(), [1, 0, 0, 255, 0, 0, 0, 255]);
    }
    // Here the dark entry is not painted at all, but loses the bright one that vouched for it.
    let file = indexed(1, [[100, 90, 80], [u16::MAX; 3]]);
    let dark = apply(&Recipe::new().swap([255; 3].into(), [0; 3].into()), &file);
    assert_eq!(shown_entries(&dark), [[0; 3]; 2]);
}
