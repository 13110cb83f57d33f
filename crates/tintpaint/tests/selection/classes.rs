//! Masks of class numbers, and the faint masks that must not be taken for them.

use image::{GrayImage, ImageBuffer, Luma, RgbImage};
use tintpaint::{Error, ErrorKind, Layout, Mask, PixelsMut, Recipe};

use crate::common::{decode, png};
use crate::fixtures::try_apply;
use crate::sketch::*;

const SIDE: u32 = 96;
const HAIR: u16 = 17;
const FACE: u16 = 1;
const TOP: u16 = 16;

fn class_at(x: u32, y: u32) -> u16 {
    let place = (x as f32, y as f32);
    match (in_disc(place, (48.0, 42.0), 16.0), in_disc(place, (48.0, 36.0), 30.0), y >= 72) {
        (true, ..) => FACE,
        (_, true, _) => HAIR,
        (.., true) => TOP,
        _ => 0,
    }
}

/// Red, and blue where the class `is_painted`.
fn wanted(is_painted: impl Fn(u16) -> bool) -> RgbImage {
    RgbImage::from_fn(SIDE, SIDE, |x, y| if is_painted(class_at(x, y)) { BLUE } else { RED }.into())
}

fn grey(level: impl Fn(u32, u32) -> u8) -> GrayImage {
    GrayImage::from_fn(SIDE, SIDE, |x, y| Luma([level(x, y)]))
}

fn deep(number: impl Fn(u16) -> u16) -> Vec<u8> {
    png(ImageBuffer::from_fn(SIDE, SIDE, |x, y| Luma([number(class_at(x, y))])))
}

fn with_palette(color: impl Fn(u8) -> Codes) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, SIDE, SIDE);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(Vec::from_iter((0..=HAIR as u8).flat_map(color)));
    encoder.write_header().unwrap().write_image_data(&grey(|x, y| class_at(x, y) as u8)).unwrap();
    file
}

fn label_files() -> [Vec<u8>; 5] {
    [
        png(grey(|x, y| class_at(x, y) as u8)),
        deep(|class| class),
        png(RgbImage::from_fn(SIDE, SIDE, |x, y| [class_at(x, y) as u8; 3].into())),
        with_palette(|index| [128 * (index % 2), 12 * index, 0]),
        with_palette(|index| [20 - index; 3]),
    ]
}

fn under(text: &str, mask: &[u8], invert: bool) -> Result<RgbImage, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mask.png");
    std::fs::write(&path, mask).unwrap();
    let (output, _) = try_apply(&text.parse()?, &png(wanted(|_| false)), |options| {
        options.mask = Some(path.clone());
        options.invert_mask = invert;
    })?;
    Ok(decode(&output).to_rgb8())
}

fn in_memory(text: &str, mask: Option<&GrayImage>) -> Result<RgbImage, Error> {
    let (mut image, side) = (wanted(|_| false), SIDE as usize);
    let mask = mask.map(|mask| Mask::new(mask, side, side).unwrap());
    let pixels = PixelsMut::new(&mut image, side, side, Layout::Rgb)?;
    text.parse::<Recipe>()?.apply_pixels(pixels, mask)?;
    Ok(image)
}

#[test]
fn class_numbers_are_refused_until_a_class_is_chosen() {
    for (index, file) in label_files().iter().enumerate() {
        for filter in ["--recolor 143caa", "--fill 143caa"] {
            let error = under(filter, file, false).unwrap_err().to_string();
            assert!(error.contains("0, 1, 16, 17; choose with mask_class()"), "{index}: {error}");
            let hair = under(&format!("--mask-class 17 {filter}"), file, false).unwrap();
            assert!(hair == wanted(|class| class == HAIR), "{index}");
        }
        let rest = under("--mask-class 17 --mask-class 0 --fill 143caa", file, true).unwrap();
        assert!(rest == wanted(|class| class == FACE || class == TOP), "{index}");
    }
    let ignoring = grey(|x, y| if y < 4 { 255 } else { class_at(x, y) as u8 });
    let error = in_memory("--fill 143caa", Some(&ignoring)).unwrap_err();
    assert!(error.to_string().contains("0, 1, 16, 17, 255;"), "{error}");
    let high = under("--mask-class 51000 --fill 143caa", &deep(|class| 3000 * class), false);
    assert!(high.unwrap() == wanted(|class| class == HAIR));
}

#[test]
fn each_part_takes_its_own_class() {
    let labels = grey(|x, y| class_at(x, y) as u8);
    let text = "--part hair --mask-class 17 --fill 143caa --part top --mask-class 16 --fill white";
    let both = in_memory(text, Some(&labels)).unwrap();
    assert_eq!([(48, 12), (48, 42), (48, 90)].map(|place| both[place].0), [BLUE, RED, WHITE]);
    let error = in_memory(&text.replace("--mask-class 16", ""), Some(&labels)).unwrap_err();
    assert!(error.to_string().contains("give each part"), "{error}");
}

#[test]
fn a_mask_of_0_and_1_is_full_where_it_is_1() {
    let (ones, hair) =
        (grey(|x, y| (class_at(x, y) == HAIR).into()), wanted(|class| class == HAIR));
    assert!(in_memory("--recolor 143caa", Some(&ones)).unwrap() == hair);
    for file in [png(ones), deep(|class| (class == HAIR).into())] {
        assert!(under("--fill 143caa", &file, false).unwrap() == hair);
        assert!(under("--fill 143caa", &file, true).unwrap() == wanted(|class| class != HAIR));
    }
}

#[test]
fn a_faint_or_soft_mask_is_taken_as_it_is() {
    let disc = draw(SIDE, SIDE, |x, y| [20 * u8::from(in_disc((x, y), (48.0, 48.0), 30.0)); 3]);
    let masks = [
        grey(|x, y| disc[(x, y)][0]),
        grey(|x, _| x as u8 / 4),
        grey(|_, y| y as u8 / 8),
        grey(|_, _| 12),
        grey(|x, _| [0, 26, 128, 255][x as usize / 24]),
        grey(|x, _| if x < 40 { 2 } else { 255 }),
        grey(|x, y| if x < 40 { (x * y % 3) as u8 } else { 255 }),
    ];
    for (index, mask) in masks.into_iter().enumerate() {
        let blend = |x, y, red: u8| red as f32 * (1.0 - f32::from(mask[(x, y)][0]) / 255.0);
        let want =
            RgbImage::from_fn(SIDE, SIDE, |x, y| RED.map(|red| blend(x, y, red) as u8).into());
        assert!(
            largest_gap(in_memory("--fill black", Some(&mask)).unwrap(), &want) <= 1,
            "{index}"
        );
        assert!(
            largest_gap(under("--fill black", &png(mask), false).unwrap(), &want) <= 1,
            "{index}"
        );
    }
}

#[test]
fn a_class_that_cannot_be_had_is_refused_with_its_cause() {
    let (labels, colors) = (&label_files()[0], &png(wanted(|class| class == HAIR)));
    for (result, kind, cause) in [
        (under("--mask-class 5 --fill red", labels, false), ErrorKind::Selection, "mask_class()"),
        (under("--mask-class 5 --fill red", colors, false), ErrorKind::Mismatch, "grey or palette"),
        (under("--mask-class 1.5 --fill red", labels, false), ErrorKind::Usage, "whole number"),
        (under("--mask-class 65536 --fill red", labels, false), ErrorKind::Usage, "0 to 65535"),
        (in_memory("--mask-class 1 --fill red", None), ErrorKind::Usage, "mask"),
        (in_memory("--fit-mask --recolor red", None), ErrorKind::Usage, "mask"),
    ] {
        let error = result.unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
}
