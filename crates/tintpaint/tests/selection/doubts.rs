//! A point's result is judged too, and each doubt says where to look.

use image::RgbImage;
use tintpaint::{Point, Recipe};

use crate::sketch::*;

/// The place in the doubt that has these `words`.
#[track_caller]
fn doubt(recipe: &Recipe, image: &RgbImage, words: &str) -> (f32, f32) {
    let (_, selection) = painted(recipe, image);
    let note = selection.note().map_or("", |(_, note)| note);
    assert!(!selection.sure && note.contains(words), "{note}");
    let place = note.split("near ").nth(1).unwrap().split(';').next().unwrap();
    assert!(place.parse::<Point>().is_ok(), "{note}");
    let (x, y) = place.split_once(',').unwrap();
    (x.parse().unwrap(), y.parse().unwrap())
}

#[test]
fn one_sprite_of_many_names_like() {
    let sheet = draw(160, 120, |x, y| match (x % 40.0, y % 40.0) {
        place if in_box(place, [14.0, 4.0, 24.0, 14.0]) => [230, 185, 140],
        place if in_box(place, [12.0, 14.0, 26.0, 28.0]) => RED,
        _ => WHITE,
    });
    let (x, y) = doubt(&to(BLUE).at(at(18, 20)), &sheet, "like(\"#c83732\")");
    assert_eq!(sheet[(x as u32, y as u32)].0, RED);
    let (after, selection) = painted(&to(BLUE).like(RED.into()), &sheet);
    assert!(selection.sure && after.pixels().all(|pixel| pixel.0 != RED));
}

#[test]
fn walls_that_run_into_the_ceiling_are_a_flood() {
    let room = draw(240, 180, |x, y| {
        let depth = (y - 20.0).min(x.min(240.0 - x) - 40.0);
        match () {
            () if y > 140.0 => lit([140, 95, 55], folds(x / 4.0, 9.0 * y)),
            () if in_box((x, y), [80.0, 95.0, 165.0, 140.0]) => [60, 80, 115],
            () => lit([218, 213, 204], 1.0 + depth.min(0.0) / 250.0 - y / 1500.0),
        }
    });
    let (x, y) = doubt(&to(BLUE).at(at(120, 60)), &room, "the picture's edge");
    assert!(x.min(239.0 - x).min(y) < 2.0, "{x},{y}");
    assert!(painted(&to(BLUE).at(at(120, 110)), &room).1.sure);
}

#[test]
fn a_grey_that_runs_over_all_of_its_picture_is_a_flood() {
    let sweep = draw(200, 200, |x, y| [(215.0 - 0.25 * x - 0.15 * y) as u8; 3]);
    assert!(!painted(&to(RED).at(at(100, 100)), &sweep).1.sure);
}

#[test]
fn the_backdrop_is_no_flood_when_it_is_pointed_at() {
    assert!(painted(&to(BLUE).at(at(3, 3)), &shirt(RED)).1.sure);
}

#[test]
fn old_colour_beside_the_part_is_a_doubt_until_a_point_settles_it() {
    // A tag that is much paler than the cloth, just off its side.
    let scene = draw(240, 240, |x, y| match () {
        () if in_box((x, y), [188.0, 150.0, 204.0, 190.0]) => under(RED, WHITE, 0.58),
        () if on_shirt(x, y) => lit(RED, folds(x, y)),
        () => WHITE,
    });
    let recipe = to(BLUE).at(at(120, 150));
    assert!(in_box(doubt(&recipe, &scene, "some of the old colour"), [188.0, 150.0, 204.0, 190.0]));
    for mended in [recipe.clone().at(at(196, 170)), recipe.not_at(at(196, 170))] {
        assert!(painted(&mended, &scene).1.sure, "{mended}");
    }
}

#[test]
fn an_outline_in_smooth_shading_is_a_tear() {
    let haze = draw(200, 200, |x, y| {
        let level = 70.0 + 185.0 * ((x - 100.0).hypot(y - 100.0) / 90.0).min(1.0).powi(2);
        [level as u8; 3]
    });
    let (x, y) = doubt(&to(RED).at(at(100, 100)), &haze, "follows no edge");
    assert!(in_disc((x, y), (100.0, 100.0), 95.0));
}

#[test]
fn a_black_panel_among_other_greys_is_a_doubt() {
    let cooker = |panel: Codes| {
        draw(200, 200, |x, y| match () {
            () if in_box((x, y), [40.0, 70.0, 160.0, 180.0]) => lit(panel, folds(x / 4.0, y)),
            () if in_box((x, y), [40.0, 20.0, 160.0, 70.0]) => [(110.0 + x / 2.0) as u8; 3],
            () => WHITE,
        })
    };
    let (_, y) = doubt(&to(BLUE).at(at(100, 130)), &cooker([40; 3]), "no hue");
    assert!((20.0..70.0).contains(&y));
    assert!(painted(&to(BLUE).at(at(100, 130)), &cooker(RED)).1.sure);
}
