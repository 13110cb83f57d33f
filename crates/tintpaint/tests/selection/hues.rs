//! All of a coloured material: its sheen, its shade and its far pieces.

use image::RgbImage;
use tintpaint::Recipe;

use crate::sketch::*;

const PAINT: Codes = [170, 28, 34];
const GOLD: Codes = [212, 168, 34];
const PURPLE: Codes = [110, 50, 160];
const SKIN: Codes = [205, 150, 120];

/// The share of the pixels in a box that are red or orange.
fn redness(image: &RgbImage, [left, top, right, bottom]: [u32; 4]) -> f32 {
    let places = (top..bottom).flat_map(|y| (left..right).map(move |x| (x, y)));
    let count =
        places.filter(|&place| image[place][0].saturating_sub(image[place][1]) > 30).count();
    count as f32 / ((right - left) * (bottom - top)) as f32
}

/// From the side, under a sky that its upper half reflects. It has a glint, and a mirror on a stalk.
fn car(paint: Codes) -> RgbImage {
    draw(360, 240, |x, y| {
        let place = (x, y);
        let is_wheel = [90.0, 270.0].iter().any(|&axle| in_disc(place, (axle, 170.0), 24.0));
        let is_body = in_box(place, [30.0, 100.0, 330.0, 170.0])
            || in_box(place, [110.0, 60.0, 250.0, 100.0]);
        match () {
            () if is_wheel || in_box(place, [96.0, 84.0, 110.0, 88.0]) => [26; 3],
            () if in_box(place, [118.0, 68.0, 242.0, 98.0]) => [60, 80, 100],
            () if in_box(place, [82.0, 78.0, 96.0, 92.0]) => under(paint, [150, 180, 230], 0.2),
            () if is_body && y < 135.0 + 2.0 * (x / 14.0).sin() => {
                let glint = (-((x - 80.0) / 18.0).powi(2) - ((y - 112.0) / 5.0).powi(2)).exp();
                under(under(paint, [150, 180, 230], 0.12 + (135.0 - y) / 220.0), WHITE, glint)
            }
            () if is_body => lit(paint, 1.0 - (y - 135.0) / 160.0),
            () if y < 150.0 => [150 + (y / 5.0) as u8, 185, 225],
            () => [105; 3],
        }
    })
}

#[test]
fn a_car_is_taken_across_its_reflected_horizon_with_its_mirror_and_keeps_its_sheen() {
    let before = through_jpeg(&car(PAINT));
    let (after, _) = painted(&to(GOLD).at(at(180, 155)), &before);
    let errors = gaps(&after, &car(GOLD));
    let wrong = errors.iter().filter(|&&error| error > 60).count();
    assert!(wrong < errors.len() / 200, "{wrong} pixels");
    let parts = [[112, 62, 248, 66], [130, 102, 320, 130], [84, 80, 94, 90]];
    assert_eq!(parts.map(|area| changed(&before, &after, area)), [1.0; 3]);
    let rest = [[122, 72, 238, 94], [0, 0, 360, 55], [0, 200, 360, 240]];
    assert_eq!(rest.map(|area| changed(&before, &after, area)), [0.0; 3]);
    assert!(after[(80, 112)].0.iter().all(|&code| code > 230), "the glint");
}

#[test]
fn the_gloss_of_the_cup_keeps_no_orange() {
    let (before, green) = (coffee(), [40, 110, 70]);
    let (after, selection) = painted(&to(green).at("30%,70%".parse().unwrap()), &before);
    // The reflections on the saucer, the side of the cup and its handle.
    for area in
        [[125, 185, 170, 230], [205, 212, 250, 228], [320, 212, 360, 232], [205, 250, 235, 280]]
    {
        assert!(redness(&before, area) > 0.9 && redness(&after, area) < 0.005, "{area:?}");
    }
    assert!(selection.sure, "{:?}", selection.note());
}

#[test]
fn a_smoothly_shaded_ball_is_taken_whole_from_anywhere() {
    let ball = |color: Codes| {
        draw(200, 200, |x, y| {
            let from_lamp = (x - 70.0).hypot(y - 65.0);
            let shaded = lit(color, 1.0 - from_lamp / 160.0);
            let sheen = (-(from_lamp / 30.0).powi(2)).exp();
            if in_disc((x, y), (100.0, 100.0), 80.0) { under(shaded, WHITE, sheen) } else { WHITE }
        })
    };
    for (color, point) in [(RED, at(100, 100)), (YELLOW, at(140, 150)), ([20, 200, 60], at(85, 80))]
    {
        let (_, mask) = selected(&Recipe::new().at(point), &ball(color));
        for (x, y, level) in mask.enumerate_pixels() {
            let radius = (x as f32 - 99.5).hypot(y as f32 - 99.5);
            assert!(radius > 78.0 || level[0] == 255, "{x},{y} of {color:?}");
            assert!(radius < 82.0 || level[0] == 0, "{x},{y} beside {color:?}");
        }
    }
}

/// A face with red lips, and long hair that parts a sleeve from its top and shows it through a gap.
fn long_hair(top: Codes) -> RgbImage {
    draw(240, 260, |x, y| {
        let place = (x, y);
        let is_gap = in_box(place, [68.0, 130.0, 72.0, 170.0]);
        let is_hair =
            in_box(place, [55.0, 20.0, 88.0, 260.0]) || in_box(place, [55.0, 10.0, 160.0, 28.0]);
        match () {
            () if is_hair && !is_gap => lit([70, 45, 30], folds(6.0 * x, y)),
            () if in_box(place, [110.0, 76.0, 132.0, 83.0]) => RED,
            () if [108.0, 134.0].iter().any(|&eye| in_disc(place, (eye, 48.0), 3.0)) => [40; 3],
            () if in_box(place, [88.0, 28.0, 152.0, 110.0]) => lit(SKIN, 1.0 - x / 900.0),
            () if in_box(place, [30.0, 110.0, 210.0, 260.0]) => lit(top, folds(x, y)),
            () => WHITE,
        }
    })
}

#[test]
fn a_sleeve_beyond_hair_and_the_gaps_in_it_are_taken_and_the_lips_are_not() {
    for top in [PURPLE, RED] {
        for recipe in [to(BLUE).at(at(150, 190)), to(BLUE)] {
            let before = long_hair(top);
            let (after, _) = painted(&recipe, &before);
            let areas =
                [[32, 112, 53, 258], [69, 132, 71, 168], [90, 30, 150, 106], [58, 30, 65, 258]];
            let shares = areas.map(|area| changed(&before, &after, area));
            assert_eq!(shares, [1.0, 1.0, 0.0, 0.0], "{recipe} on {top:?}");
        }
    }
}

#[test]
fn a_lid_and_the_other_glove_are_taken() {
    let pot = draw(200, 200, |x, y| match () {
        () if in_box((x, y), [60.0, 30.0, 140.0, 44.0]) => under(PAINT, WHITE, 0.25),
        () if in_box((x, y), [50.0, 44.0, 150.0, 90.0]) => [(120.0 + x / 2.0) as u8; 3],
        () if in_box((x, y), [50.0, 90.0, 150.0, 180.0]) => lit(PAINT, folds(x / 3.0, y)),
        () => WHITE,
    });
    let (after, selection) = painted(&to(BLUE).at(at(100, 140)), &pot);
    assert_eq!(
        [[62, 32, 138, 42], [52, 47, 148, 87]].map(|area| changed(&pot, &after, area)),
        [1.0, 0.0]
    );
    assert!(selection.sure);

    for color in [PAINT, [45; 3]] {
        let gloves = draw(260, 180, |x, y| {
            let is_glove = in_box(((x - 130.0).abs(), y), [18.0, 30.0, 95.0, 150.0]);
            if is_glove { lit(color, folds(x, y)) } else { WHITE }
        });
        let (after, _) = painted(&to(BLUE).at(at(70, 90)), &gloves);
        assert_eq!(changed(&gloves, &after, [150, 32, 223, 148]), 1.0, "{color:?}");
    }
}

#[test]
fn the_inside_of_printed_letters_is_taken_in_a_large_photo() {
    let is_ink = |x: f32, y: f32| {
        let radius = (x % 60.0 - 30.0).hypot(y - 400.0);
        (300.0..900.0).contains(&x) && (9.0..20.0).contains(&radius)
    };
    let before = RgbImage::from_fn(1200, 900, |x, y| {
        let (x, y) = (x as f32, y as f32);
        let is_cloth = in_box((x, y), [150.0, 100.0, 1050.0, 800.0]) && !is_ink(x, y);
        if is_cloth { lit(PURPLE, folds(x / 4.0, y / 4.0)) } else { WHITE }.into()
    });
    for recipe in [to(YELLOW).at(at(600, 650)), to(YELLOW).like(PURPLE.into())] {
        let (after, _) = painted(&recipe, &before);
        for x in (330..900).step_by(60) {
            assert_eq!(changed(&before, &after, [x - 5, 395, x + 5, 405]), 1.0, "{recipe} at {x}");
            assert_eq!(after[(x + 14, 400)].0, WHITE, "{recipe} at {x}");
        }
    }
}

#[test]
fn a_second_paint_of_a_near_hue_stays() {
    let orange = [225, 110, 25];
    let two_tone = draw(200, 160, |x, y| match () {
        () if !in_box((x, y), [20.0, 20.0, 180.0, 140.0]) => WHITE,
        () => lit(if y < 60.0 { orange } else { RED }, folds(x / 2.0, y)),
    });
    let (after, _) = painted(&to(BLUE).at(at(100, 100)), &two_tone);
    assert_eq!(
        [[22, 62, 178, 138], [22, 22, 178, 57]].map(|area| changed(&two_tone, &after, area)),
        [1.0, 0.0]
    );
}

#[test]
fn a_finger_on_a_red_top_is_no_highlight() {
    let before = draw(240, 260, |x, y| match () {
        () if in_box((x, y), [10.0, 150.0, 70.0, 180.0]) => lit(SKIN, 1.0 - x / 900.0),
        () if in_box((x, y), [70.0, 160.0, 100.0, 165.0]) => SKIN,
        () if in_box((x, y), [60.0, 40.0, 210.0, 240.0]) => lit(PAINT, folds(x, y)),
        () => WHITE,
    });
    let (after, _) = painted(&to(BLUE).at(at(150, 100)), &before);
    assert_eq!(
        [[72, 161, 98, 164], [105, 45, 205, 235]].map(|area| changed(&before, &after, area)),
        [0.0, 1.0]
    );
}

#[test]
fn an_arm_in_the_glow_of_a_yellow_top_stays() {
    let (top, skin) = ([228, 218, 130], [150, 95, 70]);
    let before = draw(240, 260, |x, y| match () {
        () if in_box((x, y), [30.0, 40.0, 70.0, 240.0]) => {
            under(skin, lit(top, 0.6), ((x - 50.0) / 14.0).clamp(0.0, 0.88))
        }
        () if in_box((x, y), [70.0, 40.0, 210.0, 240.0]) => lit(top, folds(x, y).min(1.0)),
        () => WHITE,
    });
    let (after, _) = painted(&to(BLUE).at(at(150, 100)), &before);
    assert_eq!(
        [[30, 45, 67, 235], [73, 45, 205, 235]].map(|area| changed(&before, &after, area)),
        [0.0, 1.0]
    );
}
