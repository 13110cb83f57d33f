//! Black, white and grey things, which only their edges tell from their shadows.

use image::{Rgba, RgbaImage};
use tintpaint::Recipe;

use crate::common::{decode, png};
use crate::fixtures::apply;
use crate::sketch::*;

/// The share of a soft shadow's full depth, `offset` below a shirt.
fn shadow(x: f32, y: f32, offset: f32) -> f32 {
    let taps = (-3..=3).flat_map(|across| (-3..=3).map(move |down| (across as f32, down as f32)));
    taps.filter(|(across, down)| on_shirt(x + 2.0 * across, y - offset + 2.0 * down)).count() as f32
        / 49.0
}

/// The pixels that changed a lot and are over `slack` off the shirt, and those as far inside it and off
/// the `print` that did not.
fn mistakes(cloth: Codes, depth: f32, new: Codes, print: impl Fn(f32, f32) -> bool) -> [usize; 2] {
    let before = through_jpeg(&draw(240, 240, |x, y| match () {
        () if print(x, y) => [30; 3],
        () if on_shirt(x, y) => lit(cloth, 1.0 + (folds(x / 3.0, y) - 1.0) / 5.0),
        () => lit(WHITE, 1.0 - depth * shadow(x.floor(), y.floor(), 5.0)),
    }));
    let (after, _) = painted(&to(new).at(at(120, 190)), &before);
    let mut counts = [0; 2];
    for (x, y, pixel) in after.enumerate_pixels() {
        let near = [(-2.0, -2.0), (2.0, -2.0), (-2.0, 2.0), (2.0, 2.0), (0.0, 0.0)];
        let near = near.map(|(across, down)| (x as f32 + 0.5 + across, y as f32 + 0.5 + down));
        let is_cloth = near.map(|(x, y)| on_shirt(x, y) && !print(x, y));
        let has_changed = gap(pixel.0, before[(x, y)].0) > 40;
        counts[0] += usize::from(has_changed && is_cloth == [false; 5]);
        counts[1] += usize::from(!has_changed && is_cloth == [true; 5]);
    }
    counts
}

#[test]
fn a_white_tee_stops_at_its_hem_and_is_taken_inside_its_print() {
    let print = |x: f32, y: f32| {
        let is_ring = |center, radii: std::ops::Range<f32>| {
            in_disc((x, y), center, radii.end) && !in_disc((x, y), center, radii.start)
        };
        is_ring((120.0, 100.0), 24.0..32.0) || is_ring((105.0, 155.0), 5.0..9.0)
    };
    // The JPEG's ringing is as strong as the faint outline of the shoulders, and moves a few pixels.
    let [spilled, missed] = mistakes([238; 3], 0.45, NAVY, print);
    assert!(spilled < 20 && missed == 0, "{spilled} spilled, {missed} missed");
}

#[test]
fn a_black_top_stops_above_its_own_shadow() {
    assert_eq!(mistakes([28; 3], 0.75, YELLOW, |_, _| false), [0, 0]);
}

#[test]
fn chrome_letters_on_a_pale_product_stay() {
    for pale in [[236, 230, 205], [215, 232, 222], [235; 3]] {
        let before = draw(240, 200, |x, y| match () {
            () if in_box((x, y), [70.0, 80.0, 170.0, 104.0]) && x % 25.0 < 12.0 => {
                let is_bevel = !in_box((x % 25.0, y), [1.5, 81.5, 10.5, 102.5]);
                [if is_bevel { 90 } else { (150.0 + 3.5 * (y - 80.0)) as u8 }; 3]
            }
            () if in_box((x, y), [30.0, 20.0, 210.0, 180.0]) => lit(pale, 1.0 - x / 2400.0),
            () => WHITE,
        });
        let (after, _) = painted(&to(RED).at(at(120, 150)), &before);
        let areas =
            [[33, 23, 207, 76], [78, 83, 84, 101], [103, 83, 109, 101], [128, 83, 134, 101]];
        assert_eq!(
            areas.map(|area| changed(&before, &after, area)),
            [1.0, 0.0, 0.0, 0.0],
            "{pale:?}"
        );
    }
}

#[test]
fn a_cut_out_is_taken_whole_through_smooth_shading_and_its_translucent_shadow_stays() {
    for (darkest, lightest) in [(50.0, 210.0), (40.0, 60.0)] {
        let before = RgbaImage::from_fn(240, 240, |x, y| {
            let (x, y) = (x as f32, y as f32);
            let grey = (darkest + (lightest - darkest) * (0.5 + 0.5 * (x / 40.0).sin())) as u8;
            let cast = (110.0 * shadow(x, y, 18.0)) as u8;
            Rgba(if on_shirt(x, y) { [grey, grey, grey, 255] } else { [0, 0, 0, cast] })
        });
        let after = decode(&apply(&to(YELLOW).at(at(120, 120)), &png(before.clone()))).to_rgba8();
        for ((x, y, old), new) in before.enumerate_pixels().zip(after.pixels()) {
            let is_yellow = new[0].saturating_sub(new[2]) > 30;
            assert!(if old[3] == 255 { is_yellow } else { old == new }, "{x},{y}: {new:?}");
        }
    }
}

#[test]
fn a_silver_ring_is_taken_with_its_dark_reflections_and_without_its_stone() {
    let is_stone = |x: f32, y: f32| (x - 120.0).abs() + (y - 42.0).abs() < 24.0;
    let ring = draw(240, 240, |x, y| {
        let (radius, angle) = ((x - 120.0).hypot(y - 140.0), (y - 140.0).atan2(x - 120.0));
        let facet = ((x + y) / 9.0) as u8 % 3 + ((x - y + 240.0) / 9.0) as u8 % 2;
        match () {
            () if is_stone(x, y) => [0, 4, 11].map(|blue| 160 + 25 * facet + blue),
            () if (58.0..84.0).contains(&radius) => {
                [(150.0 + 85.0 * ((radius - 71.0) / 4.5 + (2.0 * angle).sin()).cos()) as u8; 3]
            }
            () => [251; 3],
        }
    });
    for recipe in [[49, 140], [60, 140], [120, 218]]
        .map(|[x, y]| Recipe::new().at(at(x, y)))
        .into_iter()
        .chain([Recipe::new().product()])
    {
        let (_, mask) = selected(&recipe, &ring);
        let share = |is_in: &dyn Fn(f32, f32) -> bool| {
            let levels = Vec::from_iter(
                mask.enumerate_pixels().filter(|(x, y, _)| is_in(*x as f32, *y as f32)),
            );
            levels.iter().filter(|(.., level)| level[0] > 127).count() as f32 / levels.len() as f32
        };
        let band = share(&|x, y| (60.0..82.0).contains(&(x - 120.0).hypot(y - 140.0)) && y > 70.0);
        let stone = share(&|x, y| (x - 120.0).abs() + (y - 42.0).abs() < 21.0);
        assert!(band > 0.99 && stone < 0.02, "{recipe}: {band} of the band, {stone} of the stone");
    }
}

#[test]
fn the_streaks_on_black_gloss_are_taken_and_its_letters_are_not() {
    let before = draw(240, 240, |x, y| match () {
        () if in_box((x, y), [74.0, 40.0, 80.0, 200.0]) => [125; 3],
        () if in_box((x, y), [164.0, 30.0, 170.0, 210.0]) => [110; 3],
        () if in_box((x, y), [116.0, 100.0, 124.0, 116.0]) => [170; 3],
        () if in_box((x, y), [60.0, 20.0, 170.0, 220.0]) => [(12.0 + y / 30.0) as u8; 3],
        () => WHITE,
    });
    let before = through_jpeg(&before);
    let (after, _) = painted(&to(RED).at(at(120, 170)), &before);
    let areas = [[74, 42, 80, 198], [164, 32, 168, 208], [117, 101, 123, 115]];
    assert_eq!(areas.map(|area| changed(&before, &after, area)), [1.0, 1.0, 0.0]);
}

#[test]
fn the_faint_outline_of_white_on_white_has_no_steps() {
    let ball =
        draw(160, 160, |x, y| [if in_disc((x, y), (80.0, 80.0), 60.0) { 244 } else { 255 }; 3]);
    let (_, mask) = selected(&Recipe::new().at(at(80, 80)), &through_jpeg(&ball));
    let soft = mask.pixels().filter(|level| (32..224).contains(&level[0])).count();
    assert!(soft > 200, "{soft} of the 377 pixels around it are partly covered");
}
