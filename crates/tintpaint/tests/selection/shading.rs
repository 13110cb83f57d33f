//! Light and shade carry over.

use image::RgbImage;
use tintpaint::scalar::Rgb;

use crate::sketch::*;

const PINK: Codes = [222, 165, 190];
const BLACK: Codes = [28, 28, 30];

#[test]
fn jpeg_shirts_look_like_those_drawn_in_the_new_colour() {
    for (old, new) in [(NAVY, [220, 185, 40]), (PINK, NAVY), (BLACK, RED)] {
        let (drawn, wanted) = (shirt(old), shirt(new));
        let (source, clean) = (through_jpeg(&drawn), painted(&to(new), &drawn).0);
        let (result, selection) = painted(&to(new), &source);
        assert!(gap(selection.color.unwrap().rgb().to_u8(), old) <= 4);
        let is_clear_of = |x: u32, y: u32, on: bool| {
            let near = |place: u32| [-4.0, 0.5, 5.0].map(|offset| place as f32 + offset);
            near(x).iter().all(|&x| near(y).iter().all(|&y| on_shirt(x, y) == on))
        };
        for (x, y, pixel) in result.enumerate_pixels() {
            // The blocks of the JPEG that the print is in.
            let near_print = in_box((x as f32, y as f32), [88.0, 88.0, 136.0, 128.0]);
            if is_clear_of(x, y, false) {
                assert_eq!(*pixel, source[(x, y)], "a halo at {x},{y} of {old:?}");
            } else if is_clear_of(x, y, true) && !near_print {
                // The JPEG's ringing may grow as the folds do, which is at most threefold.
                let ringing = u32::from(gap(source[(x, y)].0, drawn[(x, y)].0));
                let speck = u32::from(gap(pixel.0, clean[(x, y)].0));
                assert!(
                    speck <= 3 * ringing + 4,
                    "a speck at {x},{y} of {old:?}: {speck} from {ringing}"
                );
                assert!(
                    gap(clean[(x, y)].0, wanted[(x, y)].0) <= 20,
                    "a streak at {x},{y} of {old:?}"
                );
            }
        }
        for print in [(95, 110), (105, 100), (130, 110)] {
            assert!(result[print].0.iter().all(|&code| code > 210), "the print on {old:?}");
        }
        assert!(gap(result[(105, 110)].0, wanted[(105, 110)].0) <= 32, "in the ring on {old:?}");
    }
}

#[test]
fn folds_keep_their_contrast_between_any_two_colours() {
    let colors = [NAVY, PINK, BLACK, RED, [215; 3]];
    for (old, new) in colors.into_iter().flat_map(|old| colors.map(|new| (old, new))) {
        let cloth = |color| draw(120, 60, |x, y| lit(color, folds(x, y)));
        let (result, _) = painted(&to(new).at(at(60, 30)), &cloth(old));
        let [before, after, drawn] = [cloth(old), result, cloth(new)].map(|image| {
            let mut lumas: Vec<f64> =
                image.pixels().map(|pixel| Rgb::from_u8(pixel.0).luma()).collect();
            lumas.sort_unstable_by(f64::total_cmp);
            (lumas[lumas.len() / 2], lumas[lumas.len() - 1] - lumas[0])
        });
        assert!((after.0 - Rgb::from_u8(new).luma()).abs() < 1.0 / 255.0, "{old:?} to {new:?}");
        // Folds scale as a dye's do. On a pale colour they may stay more as they were.
        let is_pale = [old, new].iter().any(|color| color.iter().all(|&code| code > 128));
        // On black, where they span few codes, they go half of the way.
        let other = match () {
            () if is_pale => before.1,
            () if old == BLACK => (before.1 * drawn.1).sqrt(),
            () => drawn.1,
        };
        let allowed = 0.75 * drawn.1.min(other)..1.25 * drawn.1.max(other);
        assert!(allowed.contains(&after.1), "{old:?} to {new:?}: {} for {}", after.1, drawn.1);
    }
}

#[test]
fn a_ramp_never_steps_backwards() {
    let ramp = RgbImage::from_fn(512, 64, |x, _| lit(NAVY, 0.4 + 1.2 * x as f32 / 511.0).into());
    let (result, selection) = painted(&to(YELLOW).like(NAVY.into()), &ramp);
    assert_eq!(selection.share, 1.0);
    for x in 1..512 {
        assert!((0..3).all(|i| result[(x, 32)][i] >= result[(x - 1, 32)][i]), "at {x}");
    }
    assert!(result[(511, 32)][1] - result[(0, 32)][1] > 60);
}

#[test]
fn earlier_filters_and_linear_light_do_not_move_the_target() {
    let base = tintpaint::Recipe::new().at(at(42, 40));
    for recipe in
        [base.clone().blacken(0.5), base.clone().linear(true), base.shift_hue(90.0).linear(true)]
    {
        assert_eq!(painted(&recipe.recolor(BLUE.into()), &logo(RED, WHITE)).0[(42, 40)].0, BLUE);
    }
}
