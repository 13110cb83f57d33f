//! With no hint.

use image::RgbImage;
use tintpaint::{NoteCode, Point};

use crate::sketch::*;

/// The Monk Skin Tone scale (Ellis Monk, CC BY 4.0), and three redder tones as photos have them.
const SKINS: [u32; 13] = [
    0xf6ede4, 0xf3e7db, 0xf7ead0, 0xeadaba, 0xd7bd96, 0xa07e56, 0x825c43, 0x604134, 0x3a312a,
    0x292420, 0xe0ac90, 0xc5845e, 0x8d5524,
];
const HEAD: [u32; 4] = [70, 8, 130, 76];
const TOP: [u32; 4] = [62, 95, 138, 185];
const ARM: [u32; 4] = [42, 135, 52, 195];
const TROUSERS: [u32; 4] = [65, 195, 135, 240];

fn skins() -> [Codes; 13] {
    SKINS.map(|hex| [16, 8, 0].map(|shift| (hex >> shift) as u8))
}

/// A model in a top and trousers, 200 by 240.
fn model(skin: Codes, top: Codes) -> RgbImage {
    draw(200, 240, |x, y| {
        let (place, out) = ((x, y), (x - 100.0).abs());
        let is_feature =
            in_disc((out, y), (10.0, 44.0), 2.5) || in_box((out, y), [0.0, 60.0, 7.0, 63.0]);
        match () {
            () if is_feature => lit(skin, 0.4),
            () if in_disc(place, (100.0, 46.0), 28.0) && y > 30.0 => lit(skin, 1.0 - out / 300.0),
            () if in_disc(place, (100.0, 40.0), 30.0) && y < 40.0 => [22; 3],
            () if in_box((out, y), [0.0, 70.0, 11.0, 88.0]) => lit(skin, 0.85),
            () if in_box((out, y), [0.0, 85.0, 42.0, 190.0])
                || in_box((out, y), [0.0, 85.0, 62.0, 130.0]) =>
            {
                lit(top, folds(x, y))
            }
            () if in_box((out, y), [46.0, 130.0, 60.0, 200.0]) => skin,
            () if in_box((out, y), [0.0, 190.0, 40.0, 240.0]) => [70, 90, 130],
            () => WHITE,
        }
    })
}

#[test]
fn the_top_is_found_and_no_skin_or_hair_changes_at_any_skin_tone() {
    for (skin, top) in skins()
        .into_iter()
        .flat_map(|skin| [RED, [40, 140, 70], [150; 3], [35; 3]].map(|top| (skin, top)))
    {
        let before = model(skin, top);
        let (after, _) = painted(&to(BLUE), &before);
        let shares = [TOP, HEAD, ARM, TROUSERS].map(|area| changed(&before, &after, area));
        assert_eq!(shares, [1.0, 0.0, 0.0, 0.0], "{top:?} on {skin:?}");
    }
}

#[test]
fn a_top_that_is_like_skin_may_be_missed_but_the_face_is_never_taken() {
    for (skin, top) in skins()
        .into_iter()
        .flat_map(|skin| [[215, 140, 60], [200, 170, 140], skin].map(|top| (skin, top)))
    {
        let before = model(skin, top);
        let (after, selection) = painted(&to(BLUE), &before);
        assert_eq!(changed(&before, &after, HEAD), 0.0, "{top:?} on {skin:?}");
        assert!(changed(&before, &after, TOP) > 0.98 || !selection.sure, "{top:?} on {skin:?}");
    }
}

#[test]
fn a_point_on_skin_selects_it() {
    for skin in skins() {
        let before = model(skin, BLUE);
        let (after, _) = painted(&to([40, 200, 70]).at(at(100, 52)), &before);
        assert_eq!([[85, 48, 115, 58], TOP].map(|area| changed(&before, &after, area)), [1.0, 0.0]);
    }
}

#[test]
fn one_product_is_sure_and_two_give_a_point_on_each() {
    assert!(painted(&to(BLUE), &shirt(RED)).1.sure);
    let green = [40, 140, 70];
    let pair = draw(200, 100, |x, y| match () {
        () if in_disc((x, y), (55.0, 50.0), 36.0) => RED,
        () if in_disc((x, y), (145.0, 50.0), 33.0) => green,
        () => WHITE,
    });
    let (_, selection) = painted(&to(BLUE), &pair);
    let (code, words) = selection.note().unwrap();
    assert_eq!((selection.sure, code), (false, NoteCode::SelectionDoubtful));
    let points =
        words.split("at(\"").skip(1).map(|rest| rest.split('"').next().unwrap().parse::<Point>());
    let colors = points.map(|point| painted(&to(BLUE).at(point.unwrap()), &pair).1.color.unwrap());
    assert_eq!(colors.collect::<Vec<_>>(), [RED.into(), green.into()]);
}

#[test]
fn a_second_grey_thing_that_touches_the_product_raises_a_doubt() {
    let outfit = |shoes: Codes| {
        draw(160, 240, |x, y| match () {
            () if in_box((x, y), [50.0, 20.0, 110.0, 190.0]) => [45; 3],
            () if in_box((x, y), [65.0, 190.0, 110.0, 215.0]) => shoes,
            () => WHITE,
        })
    };
    assert!(painted(&to(BLUE), &outfit(RED)).1.sure);
    assert!(!painted(&to(BLUE), &outfit([25; 3])).1.sure);
}

#[test]
fn an_empty_backdrop_has_no_product() {
    let blank = draw(40, 40, |_, _| [230; 3]);
    let (result, selection) = painted(&to(BLUE), &blank);
    assert!(result == blank && selection.note().unwrap().1.contains("point at the part with at()"));
}

#[test]
fn a_close_up_and_a_lone_thing_of_leather_are_taken_with_a_doubt() {
    let close_up =
        draw(100, 100, |x, y| if x > 90.0 && y > 60.0 { WHITE } else { lit(RED, folds(x, y)) });
    let bag =
        draw(
            100,
            100,
            |x, y| if in_disc((x, y), (50.0, 50.0), 35.0) { [120, 75, 45] } else { WHITE },
        );
    for image in [close_up, bag] {
        let (result, selection) = painted(&to(BLUE), &image);
        assert_eq!(
            [[30, 30, 70, 70], [92, 90, 100, 100]].map(|area| changed(&image, &result, area)),
            [1.0, 0.0]
        );
        assert!(!selection.sure);
    }
}

#[test]
fn a_reach_that_runs_over_the_backdrop_is_not_sure() {
    let (_, selection) = painted(&to(BLUE).reach(1.0), &shirt(RED));
    assert!(selection.share > 0.9 && !selection.sure);
}

#[test]
fn a_mustard_sofa_with_no_one_on_it_is_the_product() {
    for mustard in [[205, 160, 45], [190, 140, 50]] {
        let room = draw(260, 180, |x, y| match () {
            () if in_box((x, y), [40.0, 70.0, 220.0, 140.0]) => lit(mustard, folds(x / 2.0, y)),
            () if in_box(((x - 130.0).abs(), y), [76.0, 140.0, 84.0, 155.0]) => [35; 3],
            () if in_box((x, y), [100.0, 15.0, 160.0, 50.0]) => [70, 90, 120],
            () => [if y < 145.0 { 232 } else { 180 }; 3],
        });
        let (after, _) = painted(&to(BLUE), &room);
        let areas = [[42, 72, 218, 138], [102, 17, 158, 48], [0, 158, 260, 180]];
        assert_eq!(areas.map(|area| changed(&room, &after, area)), [1.0, 0.0, 0.0], "{mustard:?}");
    }
}

#[test]
fn the_body_of_a_car_is_the_product_though_its_grille_and_tyres_are_larger() {
    let front = draw(240, 200, |x, y| {
        let place = ((x - 120.0).abs(), y);
        let is_black =
            in_box(place, [0.0, 92.0, 72.0, 160.0]) || in_box(place, [60.0, 160.0, 90.0, 190.0]);
        match () {
            () if is_black || in_box(place, [0.0, 30.0, 62.0, 72.0]) => {
                lit([30; 3], folds(x, 5.0 * y))
            }
            () if in_box(place, [0.0, 24.0, 68.0, 72.0])
                || in_box(place, [0.0, 72.0, 90.0, 160.0]) =>
            {
                under(RED, WHITE, (0.6 - y / 180.0).max(0.0))
            }
            () => WHITE,
        }
    });
    let (after, _) = painted(&to(BLUE), &front);
    let areas = [[40, 74, 200, 90], [32, 95, 46, 158], [55, 25, 185, 28], [52, 96, 188, 158]];
    assert_eq!(areas.map(|area| changed(&front, &after, area)), [1.0, 1.0, 1.0, 0.0]);
}

#[test]
fn a_box_says_which_of_two_things_is_the_product() {
    let pair = draw(260, 120, |x, y| match () {
        () if in_disc((x, y), (100.0, 60.0), 50.0) => lit(RED, folds(x, y)),
        () if in_disc((x, y), (200.0, 70.0), 25.0) => lit([90; 3], folds(x, y)),
        () => WHITE,
    });
    let (after, _) = painted(&to(BLUE).in_box("140,30,240,110".parse().unwrap()), &pair);
    assert_eq!(
        [[185, 55, 215, 85], [50, 10, 150, 110]].map(|area| changed(&pair, &after, area)),
        [1.0, 0.0]
    );
}

#[test]
fn a_face_is_known_by_its_place_where_the_light_has_changed_its_colour() {
    // Darkened with much contrast, nearly grey, and under a yellow lamp.
    for skin in [[140, 55, 28], [105, 32, 16], [78, 70, 66], [232, 185, 80]] {
        for (top, recipe) in
            [(RED, to(BLUE)), ([30; 3], to(BLUE)), (RED, to(BLUE).at(at(100, 140)))]
        {
            let before = model(skin, top);
            let (after, _) = painted(&recipe, &before);
            let shares = [TOP, HEAD].map(|area| changed(&before, &after, area));
            assert_eq!(shares, [1.0, 0.0], "{recipe}: {top:?} on {skin:?}");
        }
    }
}

#[test]
fn a_white_ball_on_a_grey_sweep_is_taken_by_its_edge() {
    let before = draw(240, 200, |x, y| match () {
        () if in_disc((x, y), (120.0, 110.0), 55.0) => [(235.0 - (x - 90.0).abs() * 0.7) as u8; 3],
        () => [(215.0 - x * 0.25 - y * 0.15) as u8; 3],
    });
    for (recipe, is_sure) in [(to(RED), false), (to(RED).at(at(120, 100)), true)] {
        let (after, selection) = painted(&recipe, &before);
        let areas = [[85, 75, 155, 145], [0, 0, 240, 50], [180, 0, 240, 200]];
        assert_eq!(areas.map(|area| changed(&before, &after, area)), [1.0, 0.0, 0.0], "{recipe}");
        assert_eq!(selection.sure, is_sure, "{recipe}");
    }
}
