//! What points and colours select.

use image::RgbImage;
use tintpaint::{ErrorKind, Layout, NoteCode, Palette, Pixels, Point, Recipe};

use crate::sketch::*;

const JACKET: [u32; 4] = [22, 22, 68, 138];
const BEYOND_ZIP: [u32; 4] = [75, 22, 118, 138];
const BALL: [u32; 4] = [215, 25, 245, 55];
const BOX: [u32; 4] = [182, 92, 258, 138];

/// A red jacket with a zip, a red ball far from it, and a green box, on grey.
fn still_life() -> RgbImage {
    draw(280, 160, |x, y| match () {
        () if in_box((x, y), [70.0, 20.0, 73.0, 140.0]) => [40; 3],
        () if in_box((x, y), [20.0, 20.0, 120.0, 140.0]) => lit(RED, folds(x, y)),
        () if in_disc((x, y), (230.0, 40.0), 25.0) => lit(RED, 1.15 - y / 200.0),
        () if in_box((x, y), [180.0, 90.0, 260.0, 140.0]) => [40, 140, 70],
        () => [225; 3],
    })
}

/// Of the jacket, its far side, the ball and the box.
fn taken(recipe: &Recipe) -> [f32; 4] {
    let (before, after) = (still_life(), painted(recipe, &still_life()).0);
    assert_eq!(after[(150, 80)], before[(150, 80)]);
    [JACKET, BEYOND_ZIP, BALL, BOX].map(|area| changed(&before, &after, area))
}

#[test]
fn a_point_takes_its_part_and_the_pieces_beyond_a_zip() {
    for point in [at(40, 80), at(100, 30), at(21, 138), Point::fraction(0.1, 0.5)] {
        assert_eq!(taken(&to(BLUE).at(point)), [1.0, 1.0, 0.0, 0.0], "{point}");
    }
    assert_eq!(taken(&to(BLUE).at(at(230, 40)).at(at(200, 100))), [0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn a_colour_takes_every_part_of_it_even_by_a_rough_name() {
    for color in [RED.into(), "firebrick".parse().unwrap(), "red".parse().unwrap()] {
        assert_eq!(taken(&to(BLUE).like(color)), [1.0, 1.0, 1.0, 0.0], "{color}");
    }
}

#[test]
fn not_at_keeps_a_part_out_of_any_selection() {
    assert_eq!(taken(&to(BLUE).like(RED.into()).not_at(at(230, 40))), [1.0, 1.0, 0.0, 0.0]);
    assert_eq!(taken(&to(BLUE).at(at(40, 80)).not_at(at(100, 80))), [1.0, 0.0, 0.0, 0.0]);
    assert_eq!(taken(&to(BLUE).not_at(at(40, 80)).not_at(at(100, 80)))[..2], [0.0, 0.0]);
    let all_but = Recipe::new().fill(BLUE.into()).not_at(at(150, 80));
    assert_eq!(taken(&all_but), [1.0; 4]);
}

#[test]
fn two_points_on_one_even_part_divide_it_whichever_comes_first() {
    let flat = draw(100, 100, |_, _| RED);
    for (inside, outside) in [(10, 90), (90, 10)] {
        let (result, selection) =
            painted(&to(BLUE).at(at(50, inside)).not_at(at(50, outside)), &flat);
        assert_eq!([result[(50, inside as u32)].0, result[(50, outside as u32)].0], [BLUE, RED]);
        assert!((selection.share - 0.5).abs() < 0.02);
    }
}

#[test]
fn reach_runs_from_one_flat_colour_to_everything() {
    let share = |reach| painted(&to(BLUE).at(at(40, 80)).reach(reach), &still_life()).1.share;
    let shares = [0.0, 0.5, 1.0].map(share);
    assert!(shares[0] < 0.1 && (shares[1] - 0.26).abs() < 0.01 && shares[2] == 1.0, "{shares:?}");
    assert_eq!(painted(&to(BLUE).at(at(40, 80)), &still_life()).1.share, shares[1]);
}

#[test]
fn ranges_narrow_a_selection_and_choose_what_is_measured() {
    let greens = to(BLUE).only_hue(90.0, 160.0);
    assert_eq!(taken(&greens), [0.0, 0.0, 0.0, 1.0]);
    assert_eq!(painted(&greens, &still_life()).0[(200, 100)].0, BLUE);
    let (result, selection) = painted(&greens.at(at(40, 80)), &still_life());
    assert!(result == still_life() && selection.note().unwrap().1.contains("the ranges of hue"));
}

#[test]
fn a_colour_that_is_not_there_selects_nothing_and_says_so() {
    let (result, selection) = painted(&to(BLUE).like([150, 0, 220].into()), &still_life());
    assert!(result == still_life());
    assert_eq!((selection.color, selection.share, selection.sure), (None, 0.0, false));
    assert_eq!(selection.note().unwrap().0, NoteCode::SelectionEmpty);
}

#[test]
fn bad_hints_are_errors_that_change_nothing() {
    for (recipe, kind, words) in [
        (to(BLUE).at(at(280, 0)), ErrorKind::Mismatch, "280x160"),
        (to(BLUE).not_at(at(0, 160)), ErrorKind::Mismatch, "outside"),
        (to(BLUE).at(Point::fraction(f64::NAN, 0.5)), ErrorKind::Usage, "100%"),
        (to(BLUE).reach(1.5), ErrorKind::Usage, "between 0 and 1"),
    ] {
        let mut image = still_life();
        let error = recipe.apply(&mut image).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
        assert!(image == still_life());
    }
    assert!(to(BLUE).prepare().unwrap_err().to_string().contains("depend on what an image shows"));
}

#[test]
fn the_palette_has_one_colour_for_each_material_and_its_hints_select_them() {
    let image = still_life();
    let pixels = Pixels::new(&image, 280, 160, Layout::Rgb).unwrap();
    let colors = Palette::of_pixels(pixels).colors;
    let wanted = [([225; 3], 0.6), (RED, 0.3), ([40, 140, 70], 0.09), ([40; 3], 0.01)];
    assert_eq!(colors.len(), wanted.len(), "{colors:?}");
    for (main, (color, share)) in colors.iter().zip(wanted) {
        assert!(
            gap(main.color.rgb().to_u8(), color) < 16 && (main.share - share).abs() < 0.01,
            "{main:?}"
        );
        let (selection, mask) = Recipe::new().like(main.color).select(pixels).unwrap();
        assert!((selection.share - share).abs() < 0.01 && mask[main.at.1 * 280 + main.at.0] == 255);
    }
}

#[test]
fn a_part_that_is_kept_out_of_a_colour_gets_no_fold_or_rim() {
    let (result, _) = painted(&to(BLUE).like(RED.into()).not_at(at(40, 80)), &still_life());
    assert_eq!(
        [[0, 0, 150, 160], BALL].map(|area| changed(&still_life(), &result, area)),
        [0.0, 1.0]
    );
}

#[test]
fn a_pure_name_stands_for_its_hue() {
    let image = logo([30, 90, 200], WHITE);
    assert_eq!(painted(&to(RED).like([0, 0, 255].into()), &image).0[(42, 40)].0, RED);
    assert_eq!(painted(&to(RED).like([0, 255, 0].into()), &image).1.color, None);
}

#[test]
fn smoothed_edges_are_no_main_colours() {
    let image = logo(BLUE, YELLOW);
    let colors = Palette::of_pixels(Pixels::new(&image, 160, 80, Layout::Rgb).unwrap()).colors;
    assert_eq!(
        colors.iter().map(|main| main.color).collect::<Vec<_>>(),
        [YELLOW.into(), BLUE.into()]
    );
}
