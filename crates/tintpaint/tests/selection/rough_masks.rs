//! `--fit-mask`, which moves a rough mask onto the picture's own edges.

use image::imageops::{FilterType, resize};
use image::{GrayImage, Luma, RgbImage, RgbaImage};
use tintpaint::{Layout, Mask, PixelsMut, Recipe};

use crate::sketch::*;

fn under(recipe: &Recipe, image: &RgbImage, mask: &GrayImage) -> RgbImage {
    let (mut result, width, height) = (image.clone(), mask.width() as _, mask.height() as _);
    let pixels = PixelsMut::new(&mut result, width, height, Layout::Rgb).unwrap();
    recipe.apply_pixels(pixels, Some(Mask::new(mask, width, height).unwrap())).unwrap();
    result
}

fn hard(side: u32, covers: impl Fn(f32, f32) -> bool) -> GrayImage {
    GrayImage::from_fn(side, side, |x, y| {
        Luma([255 * u8::from(covers(x as f32 + 0.5, y as f32 + 0.5))])
    })
}

/// How many pixels a person would see to differ.
fn faults(result: &RgbImage, wanted: &RgbImage) -> usize {
    gaps(result, wanted).into_iter().filter(|&gap| gap > 48).count()
}

fn flat_shirt(color: Codes, scale: u32) -> RgbImage {
    let at = |x: f32, y: f32| on_shirt(x / scale as f32, y / scale as f32);
    draw(240 * scale, 240 * scale, |x, y| if at(x, y) { color } else { [232; 3] })
}

/// Too small, too large, shifted, stepped and blurred, each by about three pixels in 240.
fn rough_shirts(scale: u32) -> [GrayImage; 5] {
    let (side, unit) = (240 * scale, scale as f32);
    let ways = [(3.0, 0.0), (-3.0, 0.0), (0.0, 3.0), (0.0, -3.0)];
    let moved = |x: f32, y: f32| ways.map(|(dx, dy)| on_shirt(x / unit + dx, y / unit + dy));
    let small = hard(48, |x, y| on_shirt(5.0 * x, 5.0 * y));
    [
        hard(side, |x, y| !moved(x, y).contains(&false)),
        hard(side, |x, y| moved(x, y).contains(&true)),
        hard(side, |x, y| moved(x, y)[0]),
        resize(&small, side, side, FilterType::Nearest),
        resize(&small, side, side, FilterType::Triangle),
    ]
}

#[test]
fn a_rough_mask_leaves_no_rim_at_any_size_and_for_any_filter() {
    for scale in [1, 3] {
        let (photo, wanted) = (through_jpeg(&flat_shirt(RED, scale)), flat_shirt(BLUE, scale));
        for (index, mask) in rough_shirts(scale).iter().enumerate() {
            let fill = Recipe::new().fill(BLUE.into());
            let rough = faults(&under(&fill, &photo, mask), &wanted);
            for recipe in [to(BLUE), fill] {
                let fitted = faults(&under(&recipe.fit_mask(), &photo, mask), &wanted);
                assert!(rough > 300 && 50 * fitted < rough, "{scale} {index}: {rough}, {fitted}");
            }
        }
    }
}

#[test]
fn folds_a_print_and_a_shadow_do_not_draw_it_away() {
    let (photo, true_mask) = (shirt(RED), hard(240, on_shirt));
    let fill = Recipe::new().fit_mask().fill(BLUE.into());
    for (index, mask) in rough_shirts(1).iter().enumerate() {
        let result = under(&fill, &photo, mask);
        let is_wrong = |&(x, y, level): &(u32, u32, &Luma<u8>)| {
            let is_inner = |(dx, dy)| on_shirt(x as f32 + dx, y as f32 + dy) == (level[0] > 0);
            let wanted = if level[0] > 0 { BLUE } else { photo[(x, y)].0 };
            [(-1.0, -1.0), (2.0, -1.0), (-1.0, 2.0), (2.0, 2.0)].into_iter().all(is_inner)
                && gap(result[(x, y)].0, wanted) > 24
        };
        let wrong = true_mask.enumerate_pixels().filter(is_wrong).count();
        assert!(wrong < 10, "{index}: {wrong}");
    }
}

/// A head with stray hairs, each under a pixel wide.
fn on_hair(x: f32, y: f32) -> bool {
    let (radius, angle) = ((x - 120.0).hypot(y - 120.0), (y - 120.0).atan2(x - 120.0));
    radius < 60.0 || radius < 95.0 && (angle + radius / 300.0).rem_euclid(0.17) * radius < 0.8
}

#[test]
fn stray_hairs_lose_the_old_backdrops_colour_and_still_show() {
    let portrait =
        |backdrop| draw(240, 240, |x, y| if on_hair(x, y) { [45, 32, 26] } else { backdrop });
    let (photo, wanted) = (through_jpeg(&portrait([60, 135, 215])), portrait([245; 3]));
    let matte = draw(240, 240, |x, y| [255 * u8::from(!on_hair(x, y)); 3]);
    let matte = GrayImage::from_fn(240, 240, |x, y| Luma([matte[(x, y)][0]]));
    let blues = |image: &RgbImage| {
        image.pixels().filter(|pixel| pixel[2] > pixel[0].saturating_add(24)).count()
    };
    for recipe in [to([245; 3]), Recipe::new().fill([245; 3].into())] {
        let (plain, fitted) =
            (under(&recipe, &photo, &matte), under(&recipe.fit_mask(), &photo, &matte));
        assert!(
            blues(&plain) > 1000 && blues(&fitted) < 20,
            "{} {}",
            blues(&plain),
            blues(&fitted)
        );
        assert!(faults(&fitted, &wanted) < 20, "{}", faults(&fitted, &wanted));
    }
}

#[test]
fn where_the_picture_has_no_edge_the_mask_stays_as_it_is() {
    let cloth = draw(120, 120, |x, y| lit(RED, folds(x, y)));
    let fade = GrayImage::from_fn(120, 120, |x, _| Luma([(2 * x) as u8]));
    let fill = Recipe::new().fill(BLUE.into());
    for mask in
        [hard(120, |x, y| in_disc((x, y), (60.0, 60.0), 30.0)), fade, hard(120, |_, _| true)]
    {
        let fitted = under(&fill.clone().fit_mask(), &cloth, &mask);
        assert_eq!(faults(&fitted, &under(&fill, &cloth, &mask)), 0);
    }
}

#[test]
fn a_half_strength_mask_stays_half_as_strong() {
    let mut mask = rough_shirts(1)[0].clone();
    mask.iter_mut().for_each(|level| *level /= 2);
    let result = under(&Recipe::new().fit_mask().fill([0; 3].into()), &flat_shirt(RED, 1), &mask);
    for place in [(120, 120), (120, 208)] {
        assert!(gap(result[place].0, lit(RED, 0.5)) <= 2, "{:?}", result[place]);
    }
}

#[test]
fn it_reaches_the_edge_of_a_cut_out_and_takes_images_of_any_shape() {
    let fill = Recipe::new().fit_mask().fill(BLUE.into());
    for (width, height) in [(60, 60), (60, 1), (1, 60), (1, 1)] {
        let is_in = |x: u32, y: u32, end: u32| x < end && y < end;
        let mut image = RgbaImage::from_fn(width, height, |x, y| {
            if is_in(x, y, 40) { [200, 55, 50, 255] } else { [0; 4] }.into()
        });
        let mask =
            GrayImage::from_fn(width, height, |x, y| Luma([255 * u8::from(is_in(x, y, 37))]));
        let (width, height) = (width as usize, height as usize);
        let pixels = PixelsMut::new(&mut image, width, height, Layout::Rgba).unwrap();
        fill.apply_pixels(pixels, Some(Mask::new(&mask, width, height).unwrap())).unwrap();
        assert!(
            image.pixels().all(|pixel| pixel[3] == 0 || pixel.0[..3] == BLUE),
            "{width}x{height}"
        );
    }
}
