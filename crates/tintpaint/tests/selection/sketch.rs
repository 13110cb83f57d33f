//! Drawn scenes, whose right recolouring is the same scene in another colour.

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, GrayImage, RgbImage};
use tintpaint::{
    FileOptions, Format, Layout, Pixels, PixelsMut, Point, Recipe, Selection, Subsampling,
};

use crate::common::decode;

pub type Codes = [u8; 3];

pub const WHITE: Codes = [255; 3];
pub const RED: Codes = [200, 55, 50];
pub const BLUE: Codes = [20, 60, 170];
pub const NAVY: Codes = [30, 42, 74];
pub const YELLOW: Codes = [240, 200, 40];

/// Averages sixteen samples in each pixel. `color` takes a place in pixels.
pub fn draw(width: u32, height: u32, color: impl Fn(f32, f32) -> Codes) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        let place = |pixel: u32, index: u32| pixel as f32 + (index as f32 + 0.5) / 4.0;
        let samples = (0..16).map(|index| color(place(x, index % 4), place(y, index / 4)));
        let sums =
            samples.fold([8; 3], |sums, codes| [0, 1, 2].map(|i| sums[i] + u32::from(codes[i])));
        sums.map(|sum| (sum / 16) as u8).into()
    })
}

pub fn in_disc((x, y): (f32, f32), (across, down): (f32, f32), radius: f32) -> bool {
    (x - across).hypot(y - down) < radius
}

pub fn in_box((x, y): (f32, f32), [left, top, right, bottom]: [f32; 4]) -> bool {
    (left..right).contains(&x) && (top..bottom).contains(&y)
}

pub fn lit(color: Codes, light: f32) -> Codes {
    color.map(|code| (f32::from(code) * light).round() as u8)
}

/// Under this `share` of a reflection.
pub fn under(color: Codes, reflection: Codes, share: f32) -> Codes {
    [0, 1, 2].map(|i| {
        (f32::from(color[i]) * (1.0 - share) + f32::from(reflection[i]) * share).round() as u8
    })
}

pub fn coffee() -> RgbImage {
    let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/coffee.png");
    image::open(path).unwrap().to_rgb8()
}

/// The light on cloth, about 1.
pub fn folds(x: f32, y: f32) -> f32 {
    1.0 + 0.13 * (x / 9.0 + 2.0 * (y / 31.0).sin()).sin()
}

/// A disc and thin slanted lines, 160 by 80.
pub fn logo(ink: Codes, paper: Codes) -> RgbImage {
    draw(160, 80, |x, y| {
        let is_line = in_box((x, y), [90.0, 15.0, 150.0, 65.0]) && (x + 0.3 * y) % 14.0 < 3.5;
        if in_disc((x, y), (42.3, 40.1), 30.0) || is_line { ink } else { paper }
    })
}

pub fn on_shirt(x: f32, y: f32) -> bool {
    let from_middle = (x - 120.0).abs();
    let is_sleeve = from_middle < 100.0 && (30.0..75.0).contains(&(y - 0.6 * (from_middle - 50.0)));
    (from_middle < 55.0 + 0.03 * y || is_sleeve) && (30.0..210.0).contains(&y)
}

/// A shirt with a printed ring and bar, and a soft shadow on white, 240 by 240.
pub fn shirt(color: Codes) -> RgbImage {
    draw(240, 240, |x, y| {
        let is_ring =
            in_disc((x, y), (105.0, 110.0), 12.0) && !in_disc((x, y), (105.0, 110.0), 8.0);
        if is_ring || in_box((x, y), [128.0, 95.0, 132.0, 125.0]) {
            return [250; 3];
        }
        if on_shirt(x, y) {
            return lit(color, folds(x, y));
        }
        let cast = (1..12).filter(|&far| on_shirt(x - far as f32, y - far as f32)).count();
        lit(WHITE, 1.0 - 0.02 * cast as f32)
    })
}

/// After a JPEG of quality 85, with its colour at half size.
pub fn through_jpeg(image: &RgbImage) -> RgbImage {
    let mut best = Vec::new();
    JpegEncoder::new_with_quality(&mut best, 100).encode_image(image).unwrap();
    let mut options = FileOptions::default();
    (options.format, options.quality) = (Some(Format::Jpeg), Some(85));
    options.subsampling = Some("420".parse::<Subsampling>().unwrap());
    decode(&Recipe::new().apply_bytes(&best, &options).unwrap().0).to_rgb8()
}

pub fn to(color: Codes) -> Recipe {
    Recipe::new().recolor(color.into())
}

pub fn at(x: usize, y: usize) -> Point {
    Point::pixel(x, y)
}

pub fn painted(recipe: &Recipe, image: &RgbImage) -> (RgbImage, Selection) {
    let mut result = image.clone();
    let (width, height) = (image.width() as usize, image.height() as usize);
    let pixels = PixelsMut::new(&mut result, width, height, Layout::Rgb).unwrap();
    let selection = recipe.apply_pixels(pixels, None).unwrap().unwrap();
    (result, selection)
}

pub fn selected(recipe: &Recipe, image: &RgbImage) -> (Selection, GrayImage) {
    let (width, height) = image.dimensions();
    let pixels = Pixels::new(image, width as usize, height as usize, Layout::Rgb).unwrap();
    let (selection, levels) = recipe.select(pixels).unwrap();
    (selection, GrayImage::from_raw(width, height, levels).unwrap())
}

pub fn gap(a: Codes, b: Codes) -> u8 {
    (0..3).map(|i| a[i].abs_diff(b[i])).max().unwrap()
}

/// Each pixel's largest difference.
pub fn gaps(a: &RgbImage, b: &RgbImage) -> Vec<u8> {
    assert_eq!(a.dimensions(), b.dimensions());
    a.pixels().zip(b.pixels()).map(|(a, b)| gap(a.0, b.0)).collect()
}

pub fn largest_gap(a: impl Into<DynamicImage>, b: &RgbImage) -> u8 {
    gaps(&a.into().to_rgb8(), b).into_iter().max().unwrap()
}

/// The share of the pixels in a box that changed.
pub fn changed(before: &RgbImage, after: &RgbImage, [left, top, right, bottom]: [u32; 4]) -> f32 {
    let places = (top..bottom).flat_map(|y| (left..right).map(move |x| (x, y)));
    let count = places.filter(|&place| gap(before[place].0, after[place].0) > 8).count();
    count as f32 / ((right - left) * (bottom - top)) as f32
}
