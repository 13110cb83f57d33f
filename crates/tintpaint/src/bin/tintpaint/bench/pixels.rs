//! The pixel formats and the test images of `bench`.

use std::path::Path;

use clap::ValueEnum;
use tintpaint::scalar::{Hsv, Hue, Rgb};
use tintpaint::{FileOptions, Format, Layout, Recipe};

use crate::Stop;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum PixelFormat {
    Rgb8,
    Rgba8,
    Bgr8,
    Bgra8,
    Rgb16,
    Rgba16,
    Bgr16,
    Bgra16,
    Rgb32f,
    Rgba32f,
    Bgr32f,
    Bgra32f,
}

impl PixelFormat {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub const fn layout(self) -> Layout {
        [Layout::Rgb, Layout::Rgba, Layout::Bgr, Layout::Bgra][self as usize % 4]
    }

    pub const fn sample_bytes(self) -> usize {
        [1, 2, 4][self as usize / 4]
    }
}

/// Colours that drift as a photo's do, with a little noise. Pure noise would slow the scalar back
/// end with mispredicted branches, and flatter the others.
pub fn generated() -> Vec<[u8; 3]> {
    let mut noise = 1u32;
    let color = |index: usize| {
        let at = index as f64;
        let hue = Some(Hue::from_degrees(at * 0.11));
        let codes = Rgb::from(Hsv {
            hue,
            saturation: 0.5 + 0.4 * (at * 0.0031).sin(),
            value: 0.55 + 0.4 * (at * 0.0007).cos(),
        })
        .to_u8();
        codes.map(|code| {
            noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            code.saturating_add((noise >> 30) as u8)
        })
    };
    (0..1 << 16).map(color).collect()
}

/// The pixels of any still image that `apply` reads.
pub fn load(path: &Path) -> Result<Vec<[u8; 3]>, Stop> {
    let failed =
        |problem: &dyn std::fmt::Display| Stop::Failed(format!("{}: {problem}", path.display()));
    let mut options = FileOptions::default();
    (options.format, options.strip) = (Some(Format::Bmp), true);
    let file = std::fs::read(path).map_err(|cause| failed(&cause))?;
    let (plain, _) = Recipe::new().apply_bytes(&file, &options).map_err(|error| failed(&error))?;
    let image = tintpaint::image::load_from_memory(&plain).map_err(|error| failed(&error))?;
    Ok(image.into_rgb8().as_chunks().0.to_vec())
}
