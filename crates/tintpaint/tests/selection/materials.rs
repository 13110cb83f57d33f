//! Several points or colours in one part.

use image::RgbImage;
use tintpaint::Recipe;

use crate::sketch::*;

const SKY: Codes = [60, 130, 210];
const BLACK: Codes = [28, 28, 30];
const GREEN: Codes = [40, 120, 75];

/// A top above leggings, which have more area.
fn outfit(top: Codes, leggings: Codes) -> RgbImage {
    draw(200, 260, |x, y| match in_box((x, y), [55.3, 20.0, 145.6, 240.0]) {
        true => lit(if y + 0.1 * x < 120.0 { top } else { leggings }, folds(x, y)),
        false => YELLOW,
    })
}

#[test]
fn each_material_becomes_the_colour() {
    for (top, leggings) in [(SKY, BLACK), (RED, BLUE), ([205; 3], BLACK)] {
        let pointed = to(GREEN).at(at(100, 60)).at(at(100, 200));
        for recipe in [pointed, to(GREEN).like(leggings.into()).like(top.into())] {
            let (result, selection) = painted(&recipe, &outfit(top, leggings));
            let gaps = gaps(&result, &outfit(GREEN, GREEN));
            // At each end of the waist, a few pixels have three colours.
            let wrong = gaps.iter().filter(|&&gap| gap > 24).count();
            assert!(wrong <= 8, "{recipe}: {wrong}");
            assert!(gap(selection.color.unwrap().rgb().to_u8(), leggings) <= 6, "the larger one");
            assert!((0.37..0.39).contains(&selection.share) && selection.parts.is_empty());
        }
    }
}

#[test]
fn a_highlight_or_a_shadow_that_is_pointed_at_keeps_its_depth() {
    let luma = |[r, g, b]: Codes| (3 * i32::from(r) + 6 * i32::from(g) + i32::from(b)) / 10;
    for (body, spot) in [(RED, [235, 225, 225]), (RED, [24, 20, 20]), (BLACK, [210; 3])] {
        let image = draw(160, 160, |x, y| match (x, y) {
            place if in_disc(place, (70.0, 70.0), 14.0) => spot,
            place if in_disc(place, (80.0, 80.0), 60.0) => body,
            _ => YELLOW,
        });
        let result = painted(&to(GREEN).at(at(110, 100)).at(at(70, 70)), &image).0;
        assert!(gap(result[(110, 100)].0, GREEN) <= 2);
        let depth = luma(result[(70, 70)].0) - luma(GREEN);
        assert!(depth * (luma(spot) - luma(body)).signum() > 30, "{spot:?} on {body:?}: {depth}");
    }
}

#[test]
fn a_colour_after_each_point_is_refused_as_it_needs_parts() {
    for text in [
        "--at 1,1 --recolor red --at 2,2 --recolor blue",
        "--recolor red --at 1,1 --recolor blue --at 2,2",
        "--like red --tint teal --whiten 10% --like navy --recolor blue",
        "--part a --at 1,1 --recolor red --at 2,2 --recolor blue --part b --tint red",
    ] {
        let error = text.parse::<Recipe>().unwrap_err().to_string();
        assert!(error.contains("last colour") && error.contains("part()"), "{error}");
    }
    for text in [
        "--recolor red --at 1,1 --at 2,2",
        "--at 1,1 --recolor red --at 2,2 --whiten 10%",
        "--at 1,1 --recolor red --not-at 2,2 --tint blue",
        "--at 1,1 --at 2,2 --duotone black white --tint blue",
        "--at 1,1 --recolor red --part b --at 2,2 --recolor blue",
    ] {
        let recipe: Recipe = text.parse().unwrap();
        assert_eq!(recipe.to_string().parse::<Recipe>().unwrap(), recipe);
    }
}
