//! No rim of the old colour.

use image::{GrayImage, Luma};
use tintpaint::Recipe;

use crate::common::{decode, png};
use crate::fixtures::masked;
use crate::sketch::*;

const SCARLET: Codes = [210, 25, 30];

#[test]
fn red_on_yellow_leaves_no_orange() {
    let (result, _) = painted(&to(BLUE).like(SCARLET.into()), &logo(SCARLET, YELLOW));
    assert!(largest_gap(result, &logo(BLUE, YELLOW)) <= 16);
}

#[test]
fn a_white_ground_leaves_no_white() {
    let dark = [32, 32, 48];
    let (result, _) = painted(&to(dark).like(WHITE.into()), &logo(BLUE, WHITE));
    assert!(largest_gap(result, &logo(BLUE, dark)) <= 16);
}

#[test]
fn every_filter_gets_the_clean_edge() {
    let recipe = Recipe::new().like(SCARLET.into()).fill(BLUE.into());
    assert!(largest_gap(painted(&recipe, &logo(SCARLET, YELLOW)).0, &logo(BLUE, YELLOW)) <= 16);
}

#[test]
fn a_given_mask_is_unmixed_for_recolor_and_blended_for_the_rest() {
    let (source, mask) = (png(logo(SCARLET, YELLOW)), png(logo(WHITE, [0; 3])));
    let error = |recipe| {
        largest_gap(decode(&masked(&recipe, &source, &mask).unwrap().0), &logo(BLUE, YELLOW))
    };
    assert!(error(to(BLUE)) <= 3);
    assert!(error(Recipe::new().fill(BLUE.into())) > 30, "a plain blend");
}

#[test]
fn a_mask_that_fades_is_a_plain_blend() {
    let source = png(draw(256, 16, |_, _| RED));
    let ramp = png(GrayImage::from_fn(256, 16, |x, _| Luma([x as u8])));
    let result = decode(&masked(&to(BLUE), &source, &ramp).unwrap().0);
    let blend = |x: f32| {
        [0, 1, 2].map(|i| {
            f32::from(RED[i]) + (f32::from(BLUE[i]) - f32::from(RED[i])) * x.floor() / 255.0
        })
    };
    assert!(
        largest_gap(result, &draw(256, 16, |x, _| blend(x).map(|level| level.round() as u8))) <= 1
    );
}

#[test]
fn a_hairline_in_a_large_image_is_found_by_its_colour() {
    let scene = |ink: Codes| {
        image::RgbImage::from_fn(2000, 1200, |x, y| {
            let is_ink = (x < 300 && y < 300) || (y == 700 && x > 500) || x == 1203;
            image::Rgb(if is_ink { ink } else { WHITE })
        })
    };
    assert!(largest_gap(painted(&to(BLUE).like(RED.into()), &scene(RED)).0, &scene(BLUE)) <= 2);
}

#[test]
fn a_feathered_mask_makes_no_third_colour() {
    let source = png(draw(120, 16, |x, _| if x < 60.0 { RED } else { WHITE }));
    for width in [4.0, 8.0, 12.0, 20.0, 40.0] {
        let level = |x: u32| 255.0 * (0.5 - (x as f32 - 59.5) / width).clamp(0.0, 1.0);
        let mask = png(GrayImage::from_fn(120, 16, |x, _| Luma([level(x) as u8])));
        for pixel in decode(&masked(&to(BLUE), &source, &mask).unwrap().0).to_rgb8().pixels() {
            // Cyan and olive have more green than any mix of the red, the blue and white has.
            let [r, g, b] = pixel.0.map(i32::from);
            assert!(g <= (r + b) / 2 + 8, "{pixel:?} under a feather of {width}");
        }
    }
}

#[test]
fn a_point_on_a_hairline_takes_that_line_and_not_the_ground() {
    let scene = |ink: Codes| {
        image::RgbImage::from_fn(2000, 1200, |x, y| match (x, y) {
            (500.., 700) | (1203, 300..700) => ink.into(),
            (_, 100) => RED.into(),
            _ => WHITE.into(),
        })
    };
    assert!(largest_gap(painted(&to(BLUE).at(at(900, 700)), &scene(RED)).0, &scene(BLUE)) <= 2);
}
