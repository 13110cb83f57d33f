//! Colours and files that the modules share.

use std::fs;
use std::path::Path;

use tintpaint::Recipe;
use tintpaint::image::{self, Rgb, RgbImage};

pub const GREEN: [u8; 3] = [10, 200, 90];
pub const ORANGE: [u8; 3] = [255, 128, 0];
/// `GREEN` tinted with `ORANGE`.
pub const TINTED: [u8; 3] = [200, 100, 0];

pub fn orange() -> Recipe {
    Recipe::new().tint(ORANGE.into())
}

#[track_caller]
pub fn assert_near<const N: usize>(actual: [f64; N], expected: [f64; N], tolerance: f64) {
    let near = actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(near, "{actual:?} is not {expected:?}");
}

/// Saves 4×2 pixels of `GREEN`.
pub fn save_green(path: &Path) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    RgbImage::from_pixel(4, 2, Rgb(GREEN)).save(path).unwrap();
}

pub fn first_pixel(path: &Path) -> [u8; 3] {
    image::open(path).unwrap().into_rgb8()[(0, 0)].0
}
