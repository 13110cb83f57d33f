//! JPEG at the level of its coefficients, as libjpeg reads them.

use image::{GrayImage, Luma, RgbImage};
use libjpeg_turbo_rs::{Encoder, JpegCoefficients, PixelFormat, decompress_to, read_coefficients};
use tintpaint::{FileOptions, Format, Point, Recipe, Subsampling};

use crate::common::*;
use crate::fixtures::*;

#[derive(Clone, Copy, Debug)]
struct Kind {
    /// `None` for grey.
    luma: Option<(u8, u8)>,
    progressive: bool,
    restart_mcus: u16,
    quality: u8,
}

const PHOTO: Kind = Kind { luma: Some((2, 2)), progressive: false, restart_mcus: 0, quality: 85 };

fn jpeg(image: &RgbImage, kind: Kind) -> Vec<u8> {
    let (width, height, grey) =
        (image.width() as usize, image.height() as usize, image::imageops::grayscale(image));
    let encoder =
        match kind.luma {
            Some(luma) => Encoder::new(image, width, height, PixelFormat::Rgb)
                .sampling_factors(vec![luma, (1, 1), (1, 1)]),
            None => Encoder::new(&grey, width, height, PixelFormat::Grayscale),
        };
    encoder
        .quality(kind.quality)
        .progressive(kind.progressive)
        .restart_blocks(kind.restart_mcus)
        .encode()
        .unwrap()
}

/// Flat, smooth and noisy stripes, so that blocks are empty, short and full. The noise clips when it
/// is decoded, so encoding its pixels again would not give its coefficients.
fn stripes(width: u32, height: u32) -> RgbImage {
    let (smooth, noisy) = (gradient(width, height), noise(width, height));
    RgbImage::from_fn(width, height, |x, y| match (x + y) / 24 % 3 {
        0 => [250, 10, 90].into(),
        1 => smooth[(x, y)],
        _ => noisy[(x, y)],
    })
}

fn by_libjpeg(file: &[u8]) -> Vec<u8> {
    decompress_to(file, PixelFormat::Rgb).unwrap().data
}

#[test]
fn every_kind_decodes_to_the_pixels_of_libjpeg_and_is_written_so_that_it_reads_them() {
    let mut random = fastrand::Rng::with_seed(1);
    let samplings =
        [None, Some((1, 1)), Some((2, 1)), Some((1, 2)), Some((2, 2)), Some((4, 1)), Some((4, 2))];
    for case in 0..140 {
        let restart_mcus = [0, 0, 1, 7][random.usize(..4)];
        let kind = Kind {
            luma: samplings[case % 7],
            progressive: case % 2 == 1,
            restart_mcus,
            quality: random.u8(10..=100),
        };
        let (width, height) = if case < 14 {
            (random.u32(1200..1400), random.u32(200..260))
        } else {
            (random.u32(1..70), random.u32(1..70))
        };
        let file = jpeg(&stripes(width, height), kind);
        for file in [tinted(&file), file] {
            let ours = decode(&convert(&Recipe::new(), &file, Format::Pnm).0).into_rgb8();
            assert!(*ours == by_libjpeg(&file), "{width}x{height}, {kind:?}");
        }
    }
}

/// For each MCU, across and down, whether its blocks inside the image are the same in both.
fn same_mcus(before: &[u8], after: &[u8]) -> Vec<Vec<bool>> {
    let [old, new]: [JpegCoefficients; 2] =
        [before, after].map(|file| read_coefficients(file).unwrap());
    let (across, down) =
        (usize::from(new.components[0].h_sampling), usize::from(new.components[0].v_sampling));
    let (width, height) = (usize::from(new.width), usize::from(new.height));
    let mut same = vec![vec![true; width.div_ceil(8 * across)]; height.div_ceil(8 * down)];
    for (index, new) in new.components.iter().enumerate() {
        let (own_across, own_down) = (usize::from(new.h_sampling), usize::from(new.v_sampling));
        for y in 0..(height * own_down).div_ceil(8 * down) {
            for x in 0..(width * own_across).div_ceil(8 * across) {
                let old = old
                    .components
                    .get(index)
                    .map_or([0; 64], |old| old.blocks[y * old.blocks_x + x]);
                same[y / own_down][x / own_across] &= old == new.blocks[y * new.blocks_x + x];
            }
        }
    }
    same
}

const SIZE: (u32, u32) = (1011, 603);

fn is_covered(x: u32, y: u32) -> bool {
    (301..650).contains(&x) && (197..411).contains(&y)
}

fn under_mask(recipe: &Recipe, file: &[u8], set: impl FnOnce(&mut FileOptions)) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let mask = folder.path().join("mask.png");
    GrayImage::from_fn(SIZE.0, SIZE.1, |x, y| Luma([255 * u8::from(is_covered(x, y))]))
        .save(&mask)
        .unwrap();
    try_apply(recipe, file, |options| {
        options.mask = Some(mask);
        set(options);
    })
    .unwrap()
    .0
}

#[test]
fn mcus_outside_a_mask_keep_their_coefficients_however_often_the_file_is_recoloured() {
    for (luma, progressive) in [
        (Some((2, 2)), false),
        (Some((2, 2)), true),
        (Some((1, 1)), true),
        (Some((2, 1)), false),
        (None, false),
    ] {
        let original = jpeg(&stripes(SIZE.0, SIZE.1), Kind { luma, progressive, ..PHOTO });
        let recipes = [
            Recipe::new().fill([0, 0, 255].into()),
            Recipe::new().recolor([0, 160, 0].into()),
            tint(),
        ];
        let last =
            recipes.iter().fold(original.clone(), |file, recipe| under_mask(recipe, &file, |_| {}));
        let (across, down) =
            luma.map_or((8, 8), |(across, down)| (8 * u32::from(across), 8 * u32::from(down)));
        for (y, row) in (0..).zip(same_mcus(&original, &last)) {
            for (x, is_same) in (0..).zip(row) {
                let is_touched = (0..across * down)
                    .any(|at| is_covered(x * across + at % across, y * down + at / across));
                assert_eq!(
                    is_same, !is_touched,
                    "MCU {x},{y} of {luma:?}, progressive: {progressive}"
                );
            }
        }
    }
}

#[test]
fn coefficients_are_copied_only_under_the_source_s_own_tables_and_sampling() {
    let original = jpeg(&stripes(SIZE.0, SIZE.1), PHOTO);
    let top_is_same = |quality| {
        same_mcus(
            &original,
            &under_mask(&tint(), &original, |options| options.quality = Some(quality)),
        )[0]
        .iter()
        .all(|&same| same)
    };
    assert!(top_is_same(PHOTO.quality) && !top_is_same(PHOTO.quality + 1));

    // Copies would be wrong here, and would show.
    let finer = under_mask(&tint(), &original, |options| {
        (options.quality, options.subsampling) = (Some(100), Some(Subsampling::Full))
    });
    let top = 3 * 100 * SIZE.0 as usize;
    assert!(
        by_libjpeg(&finer)[..top]
            .iter()
            .zip(by_libjpeg(&original))
            .all(|(a, b)| a.abs_diff(b) <= 4)
    );
}

#[test]
fn the_backdrop_of_a_selection_keeps_its_coefficients() {
    let grain = noise(SIZE.0, SIZE.1);
    let image = RgbImage::from_fn(SIZE.0, SIZE.1, |x, y| {
        if is_covered(x, y) { [200, 30, 30] } else { grain[(x, y)].0.map(|level| 255 - level / 16) }
            .into()
    });
    let original = jpeg(&image, Kind { quality: 97, ..PHOTO });
    let same = same_mcus(
        &original,
        &apply(&Recipe::new().at(Point::pixel(450, 300)).recolor([0, 0, 128].into()), &original),
    );
    assert!(same[..11].iter().chain(&same[27..]).flatten().all(|&same| same));
    assert!(same[18][..17].iter().all(|&same| same) && !same[18][19..40].contains(&true));
}

#[test]
fn mcus_under_a_mask_are_encoded_as_if_the_whole_image_had_been_decoded() {
    for (luma, subsampling) in
        [((2, 2), Subsampling::Quarter), ((2, 1), Subsampling::Half), ((1, 1), Subsampling::Full)]
    {
        let original = jpeg(&stripes(SIZE.0, SIZE.1), Kind { luma: Some(luma), ..PHOTO });
        let recipe = Recipe::new().whiten(0.3);
        let decoded = convert(&Recipe::new(), &original, Format::Pnm).0;
        let by_way_of_pixels = under_mask(&recipe, &decoded, |options| {
            (options.format, options.quality, options.subsampling) =
                (Some(Format::Jpeg), Some(PHOTO.quality), Some(subsampling));
        });
        let direct = under_mask(&recipe, &original, |_| {});
        let kept = same_mcus(&original, &direct).concat();
        let encoded = same_mcus(&by_way_of_pixels, &direct).concat();
        assert!(
            kept.contains(&false)
                && kept.iter().zip(encoded).all(|(&kept, encoded)| kept || encoded),
            "{luma:?}"
        );
    }
}
