//! `product` and `everywhere`, which say where any filter lands.

use std::sync::LazyLock;

use image::RgbImage;
use tintpaint::{ErrorKind, Layout, Mask, PixelsMut, Recipe};

use crate::sketch::{RED, shirt};

static SHIRT: LazyLock<RgbImage> = LazyLock::new(|| shirt(RED));
const SIDE: usize = 240;
/// On the shirt's left half, on its right half, and on the backdrop at the left and at the right.
const PLACES: [(u32, u32); 4] = [(90, 170), (150, 170), (5, 230), (235, 230)];

fn after(text: &str, mask: Option<Mask<'_>>) -> RgbImage {
    let mut image = SHIRT.clone();
    let pixels = PixelsMut::new(&mut image, SIDE, SIDE, Layout::Rgb).unwrap();
    text.parse::<Recipe>().unwrap().apply_pixels(pixels, mask).unwrap();
    image
}

/// Whether each of the places changed.
fn changes(text: &str, mask: Option<Mask<'_>>) -> [bool; 4] {
    let after = after(text, mask);
    PLACES.map(|place| SHIRT[place] != after[place])
}

#[test]
fn any_filter_lands_on_the_product_or_everywhere() {
    for filter in ["--tint teal", "--blacken 50%", "--duotone navy gold", "--recolor navy"] {
        assert_eq!(changes(&format!("--product {filter}"), None), [true, true, false, false]);
        assert_eq!(changes(&format!("{filter} --everywhere"), None), [true; 4], "{filter}");
    }
}

#[test]
fn naming_the_default_changes_nothing() {
    assert!(after("--product --recolor navy", None) == after("--recolor navy", None));
    assert!(after("--everywhere --tint teal", None) == after("--tint teal", None));
    assert!(
        after("--everywhere --recolor navy", None)
            == after("--only-value 0..1 --recolor navy", None)
    );
}

#[test]
fn a_mask_or_a_range_narrows_either() {
    let levels =
        Vec::from_iter((0..SIDE * SIDE).map(|index| 255 * u8::from(index % SIDE < SIDE / 2)));
    let left = Some(Mask::new(&levels, SIDE, SIDE).unwrap());
    for filter in ["--tint teal", "--recolor navy"] {
        assert_eq!(changes(&format!("--product {filter}"), left), [true, false, false, false]);
        assert_eq!(changes(&format!("--everywhere {filter}"), left), [true, false, true, false]);
        assert_eq!(changes(&format!("--product --only-hue 100..140 {filter}"), None), [false; 4]);
    }
}

#[test]
fn not_at_takes_a_part_out_of_either() {
    for filter in ["--tint teal", "--recolor navy"] {
        let rest = changes(&format!("--everywhere --not-at 90,170 {filter}"), None);
        assert_eq!(rest, [false, false, true, true], "{filter}");
        let product = changes(&format!("--product --not-at 5,230 {filter}"), None);
        assert_eq!(product, [true, true, false, false], "{filter}");
    }
}

#[test]
fn only_one_step_may_say_what_is_selected() {
    let (point, color) = ("90,170".parse().unwrap(), RED.into());
    for recipe in [
        Recipe::new().product().everywhere(),
        Recipe::new().product().at(point),
        Recipe::new().like(color).product(),
        Recipe::new().at(point).everywhere(),
        Recipe::new().everywhere().like(color),
    ] {
        let error = recipe.whiten(0.5).apply(&mut SHIRT.clone()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert!(error.to_string().contains("only one of product(), everywhere()"), "{error}");
    }
}

#[test]
fn a_painter_cannot_look_for_the_product() {
    assert!(Recipe::new().product().whiten(0.5).prepare().is_err());
    assert!(Recipe::new().everywhere().whiten(0.5).prepare().is_ok());
}
