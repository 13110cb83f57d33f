//! How a recolor shades gloss and metal, `--from`, and the doubt about lost detail.

use image::codecs::gif::GifEncoder;
use image::{DynamicImage, Frame, GrayImage, RgbImage};
use tintpaint::{Finish, Layout, Mask, NoteCode, PixelsMut, Recipe, Selection};

use crate::common::png;
use crate::fixtures::{report, try_apply};
use crate::sketch::*;

const GOLD: Codes = [184, 157, 92];

fn under(
    recipe: &Recipe,
    image: &RgbImage,
    covers: impl Fn(u32, u32) -> bool,
) -> (RgbImage, Selection) {
    let (mut result, (width, height)) = (image.clone(), image.dimensions());
    let mask = GrayImage::from_fn(width, height, |x, y| [255 * u8::from(covers(x, y))].into());
    let (width, height) = (width as usize, height as usize);
    let pixels = PixelsMut::new(&mut result, width, height, Layout::Rgb).unwrap();
    let mask = Mask::new(&mask, width, height).unwrap();
    let selection = recipe.apply_pixels(pixels, Some(mask)).unwrap().unwrap();
    (result, selection)
}

fn all_over(recipe: Recipe, image: &RgbImage) -> (RgbImage, Selection) {
    painted(&recipe.everywhere(), image)
}

fn veiled(color: Codes, veil: Codes, share: f32) -> Codes {
    [0, 1, 2]
        .map(|i| (f32::from(color[i]) * (1.0 - share) + f32::from(veil[i]) * share).round() as u8)
}

/// A car's door: sky in its upper third, and a white highlight that fades into the paint.
fn door(color: Codes) -> RgbImage {
    draw(160, 90, |x, y| {
        let body = lit(color, 1.15 - 0.004 * y);
        let sky = veiled(body, [170, 195, 230], (0.3 - 0.004 * y) * f32::from(y < 30.0));
        veiled(sky, WHITE, (1.3 - (x - 40.0).hypot(y - 55.0) / 18.0).clamp(0.0, 1.0))
    })
}

fn mean_gap(a: &RgbImage, b: &RgbImage, keep: impl Fn(u32, u32) -> bool) -> f32 {
    let kept = a.enumerate_pixels().filter(|&(x, y, _)| keep(x, y));
    let gaps = Vec::from_iter(kept.map(|(x, y, pixel)| f32::from(gap(pixel.0, b[(x, y)].0))));
    gaps.iter().sum::<f32>() / gaps.len() as f32
}

#[test]
fn a_cars_sheen_stays_white() {
    for new in [[212, 168, 34], BLUE, [25, 25, 28]] {
        let (source, wanted) = (door([168, 38, 38]), door(new));
        let typical = all_over(to(new), &wanted).1.color.unwrap().rgb().to_u8();
        let [auto, matte] = [Finish::Auto, Finish::Matte].map(|finish| {
            let result = all_over(to(typical).finish(finish), &source).0;
            mean_gap(&result, &wanted, |x, y| {
                y < 30 || in_disc((x as f32, y as f32), (40.0, 55.0), 22.0)
            })
        });
        assert!(auto < 20.0 && auto < 0.7 * matte, "{new:?}: {auto} against {matte}");
    }
}

#[test]
fn a_border_where_the_hue_has_faded_is_no_tear() {
    for (end, new) in [(0, [240; 3]), (120, YELLOW), (120, [20; 3]), (255, NAVY)] {
        let fade = |x: u32| (x as f32 / 200.0 - 1.0).clamp(0.0, 1.0);
        let source = RgbImage::from_fn(440, 20, |x, _| veiled(RED, [end; 3], fade(x)).into());
        let (result, _) = under(&to(new), &source, |x, _| x < 400);
        let steps = (1..440).map(|x| gap(result[(x, 10)].0, result[(x - 1, 10)].0));
        assert!(steps.max().unwrap() <= 8, "toward {end}, in {new:?}");
        assert_eq!(result[(100, 10)].0, new);
    }
}

#[test]
fn warm_reflections_leave_no_orange_blotches() {
    let cup = draw(120, 60, |x, y| {
        let glow = (1.2 - (x - 60.0).hypot(y - 30.0) / 20.0).clamp(0.0, 1.0);
        veiled(lit([160, 35, 20], folds(x, y)), [250, 170, 110], glow)
    });
    let (result, _) = all_over(to(BLUE), &through_jpeg(&cup));
    assert!(result.pixels().all(|pixel| pixel[2] > pixel[0] && pixel[2] > pixel[1]));
}

#[test]
fn a_pattern_of_many_hues_is_painted_all_over_unless_it_is_gloss() {
    let stripes = draw(100, 20, |x, _| if x % 10.0 < 6.0 { RED } else { [30, 150, 60] });
    let [red, green, blue] = all_over(to(BLUE), &stripes).0[(8, 10)].0;
    assert!(blue > green && green > red);
    assert_eq!(all_over(to(BLUE).finish(Finish::Gloss), &stripes).0[(8, 10)].0, [30, 150, 60]);
}

#[test]
fn a_silver_ring_becomes_gold_in_its_light_and_dark_reflections() {
    let ring = |color| draw(200, 30, |x, _| lit(color, 0.85 + 0.5 * (x / 8.0).sin()));
    let (source, wanted) = (ring([170; 3]), ring(GOLD));
    let [auto, metal, gloss] = [Finish::Auto, Finish::Metal, Finish::Gloss].map(|finish| {
        largest_gap(all_over(to(lit(GOLD, 0.85)).finish(finish), &source).0, &wanted)
    });
    assert!(auto <= 12 && metal <= 12 && gloss > 30, "{auto}, {metal} and {gloss}");
}

#[test]
fn a_turntable_is_steady_with_its_true_colour() {
    const PAINT: Codes = [168, 38, 38];
    let spots = |recipe: &Recipe| {
        [30.0, 70.0].map(|corner| {
            let frame = draw(100, 40, |x, _| lit(PAINT, if x < corner { 1.0 } else { 0.7 }));
            let (result, _) = all_over(recipe.clone(), &frame);
            [result[(5, 20)].0, result[(95, 20)].0]
        })
    };
    let ([first, second], [early, late]) =
        (spots(&to(BLUE).old_color(PAINT.into())), spots(&to(BLUE)));
    assert_eq!((first, first[0]), (second, BLUE));
    assert!(gap(early[0], late[0]) > 20);
}

#[test]
fn the_colour_of_a_pale_thing_that_turns_does_not_drift_to_the_backdrop() {
    const SILVER: Codes = [197, 209, 222];
    let frame = |index: u8| {
        let half = 8.0 + 24.0 * (f32::from(index) * 0.3).cos().abs();
        let is_car = |x, y| in_box((x, y), [40.0 - half, 15.0, 40.0 + half, 40.0]);
        let image = draw(80, 56, |x, y| if is_car(x, y) { SILVER } else { WHITE });
        Frame::new(DynamicImage::from(image).to_rgba8())
    };
    let mut gif = Vec::new();
    GifEncoder::new(&mut gif).encode_frames((0..24).map(frame)).unwrap();
    let selection = report(&to(BLUE).at(at(40, 28)), &gif).1.selection.unwrap();
    assert_eq!(selection.color, Some(SILVER.into()));
}

#[test]
fn a_recolor_can_be_prepared_once_it_has_the_old_colour() {
    assert!(to(BLUE).prepare().unwrap_err().to_string().contains("old_color()"));
    for recipe in [to(BLUE), to(BLUE).linear(true), Recipe::new().whiten(0.3).recolor(BLUE.into())]
    {
        let (recipe, mut pixel) = (recipe.old_color(RED.into()), RED);
        recipe.prepare().unwrap().apply(PixelsMut::new(&mut pixel, 1, 1, Layout::Rgb).unwrap());
        assert_eq!(pixel, BLUE);
        assert!(recipe.at(at(1, 1)).prepare().is_err());
    }
}

#[test]
fn only_a_photo_that_lacks_the_detail_is_doubted_and_only_for_a_far_colour() {
    let cloth =
        |middle: f32| draw(120, 60, |x, y| [(middle + 150.0 * (folds(x, y) - 1.0)) as u8; 3]);
    let is_sure = |image: &RgbImage, new| all_over(to(new), image).1.sure;
    let (crushed, clipped) = (cloth(0.0), cloth(255.0));
    assert!(!is_sure(&crushed, YELLOW) && !is_sure(&clipped, NAVY));
    assert!(is_sure(&crushed, NAVY) && is_sure(&clipped, YELLOW));
    assert!(is_sure(&cloth(30.0), YELLOW) && is_sure(&cloth(225.0), NAVY));

    let icon = through_jpeg(&logo([0; 3], WHITE));
    assert!(under(&to(YELLOW), &icon, |x, y| icon[(x, y)][1] < 128).1.sure);

    assert!(is_sure(&through_jpeg(&shirt(RED)), NAVY), "the white is a backdrop");

    let (_, selection) = all_over(to(YELLOW), &crushed);
    let (code, note) = selection.note().unwrap();
    let place =
        note.split(' ').find_map(|word| word.trim_end_matches(',').split_once(',')).unwrap();
    assert_eq!(code, NoteCode::SelectionDoubtful);
    assert!(crushed[(place.0.parse().unwrap(), place.1.parse().unwrap())][0] < 5, "{note}");
}

#[test]
fn a_grey_patch_that_is_spared_under_a_mask_is_noted() {
    let folder = tempfile::tempdir().unwrap();
    let mask = folder.path().join("mask.png");
    GrayImage::from_pixel(160, 90, [255].into()).save(&mask).unwrap();
    let notes = |recipe: Recipe, image: &RgbImage| {
        let file = png(image.clone());
        try_apply(&recipe, &file, |options| options.mask = Some(mask.clone())).unwrap().1.note_codes
    };
    let patched = draw(160, 90, |x, y| lit(if x < 145.0 { RED } else { [120; 3] }, folds(x, y)));
    assert_eq!(notes(to(BLUE), &patched), [NoteCode::ColorsLeft]);
    assert_eq!(notes(to(BLUE).finish(Finish::Gloss), &patched), []);
    assert_eq!(notes(to(BLUE), &door(RED)), []);
}
