//! Real photos. Areas are left, top, right and bottom.

use std::path::PathBuf;

use image::RgbImage;
use tintpaint::{Recipe, Threads};

use crate::sketch::*;

fn kodak(number: &str) -> RgbImage {
    let corpus = PathBuf::from(std::env::var_os("TINTPAINT_CORPUS").expect("set TINTPAINT_CORPUS"));
    image::open(corpus.join(format!("../scenes/kodim{number}.png"))).unwrap().to_rgb8()
}

fn pointed(point: &str) -> Recipe {
    to(BLUE).at(point.parse().unwrap())
}

#[track_caller]
fn assert_takes(recipe: &Recipe, photo: &RgbImage, taken: &[[u32; 4]], left: &[[u32; 4]]) {
    let (result, _) = painted(recipe, photo);
    for (areas, shares) in [(taken, 0.97..=1.0), (left, 0.0..=0.005)] {
        for &area in areas {
            let share = changed(photo, &result, area);
            assert!(shares.contains(&share), "{share} of {area:?} changed");
        }
    }
}

#[test]
fn the_cup_and_saucer_but_not_the_table() {
    let china =
        [[110, 200, 160, 300], [200, 335, 320, 365], [260, 215, 330, 240], [420, 170, 460, 230]];
    let rest = [
        [0, 0, 70, 400],
        [60, 235, 74, 265],
        [490, 0, 600, 400],
        [80, 0, 165, 70],
        [230, 40, 350, 170],
    ];
    assert_takes(&pointed("30%,70%"), &coffee(), &china, &rest);
}

#[test]
fn threads_do_not_change_the_bytes() {
    let large = image::imageops::resize(&coffee(), 1500, 1000, image::imageops::Triangle);
    for recipe in [pointed("30%,70%"), to(BLUE)] {
        assert!(
            painted(&recipe.clone().threads(Threads::Calling), &large) == painted(&recipe, &large)
        );
    }
}

#[test]
#[ignore = "needs TINTPAINT_CORPUS"]
fn the_hat_and_veil_but_not_the_face_lips_or_curtain() {
    let hat = [[150, 40, 380, 150], [20, 300, 60, 400], [470, 250, 505, 380], [150, 570, 225, 640]];
    let rest = [
        [150, 220, 360, 460],
        [200, 460, 300, 525],
        [5, 5, 70, 110],
        [440, 5, 505, 120],
        [430, 470, 505, 570],
    ];
    assert_takes(&pointed("50%,17%"), &kodak("04"), &hat, &rest);
}

#[test]
#[ignore = "needs TINTPAINT_CORPUS"]
fn the_raft_but_not_the_water() {
    let raft = [
        [420, 385, 480, 420],
        [290, 335, 340, 355],
        [40, 265, 65, 290],
        [312, 232, 324, 240],
        [590, 366, 630, 378],
    ];
    let water = [[5, 5, 760, 90], [5, 450, 760, 505], [680, 90, 760, 450], [5, 340, 90, 450]];
    assert_takes(&pointed("50%,72%"), &kodak("14"), &raft, &water);
}

#[test]
#[ignore = "needs TINTPAINT_CORPUS"]
fn the_door_and_then_by_its_colour_every_shutter() {
    let (house, door, wall) = (kodak("01"), [235, 275, 300, 360], [5, 165, 760, 245]);
    let upper = [10, 122, 195, 315, 402, 478, 648, 728].map(|left| [left, 45, left + 18, 125]);
    let lower = [45, 85, 408, 525, 622, 740].map(|left| [left, 275, left + 18, 335]);
    let shutters = [&upper[..], &lower].concat();
    assert_takes(&pointed("35%,70%"), &house, &[door], &[&shutters[..], &[wall]].concat());
    let color = painted(&pointed("35%,70%"), &house).1.color.unwrap();
    assert_takes(&to(BLUE).like(color), &house, &[&shutters[..], &[door]].concat(), &[wall]);
}
