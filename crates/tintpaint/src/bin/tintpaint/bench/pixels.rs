//! The test images of `bench`.

use std::path::Path;

use tintpaint::scalar::{Hsv, Hue, Rgb, Swap};
use tintpaint::{FileOptions, Format, Recipe};

use crate::stop::Stop;

const GENERATED: usize = 1 << 16;

/// Colours that drift as a photo's do, with a little noise. Pure noise would slow the scalar back
/// end with mispredicted branches, and flatter the others.
pub fn generated() -> Vec<[u8; 3]> {
    let mut noise = 1u32;
    let color = |index: usize| {
        let at = index as f64;
        let hue = Some(Hue::from_degrees(at * 0.11));
        let saturation = 0.5 + 0.4 * (at * 0.0031).sin();
        let value = 0.55 + 0.4 * (at * 0.0007).cos();
        let codes = Rgb::from(Hsv { hue, saturation, value }).to_u8();
        codes.map(|code| code.saturating_add(random(&mut noise, 2) as u8))
    };
    (0..GENERATED).map(color).collect()
}

/// Runs of 1 to 16 pixels, of which half have a colour to swap. A photo has next to none.
pub fn sprite(swap: &Swap) -> Vec<[u8; 3]> {
    let mut noise = 1;
    let run = || {
        let (from, to) = swap.pairs[random(&mut noise, 16) % swap.pairs.len()];
        let color = if random(&mut noise, 1) == 0 { from } else { to };
        std::iter::repeat_n(color.rgb().to_u8(), 1 + random(&mut noise, 4))
    };
    std::iter::repeat_with(run).flatten().take(GENERATED).collect()
}

/// The top `bits` of the next state of the generator in *Numerical Recipes*.
fn random(state: &mut u32, bits: u32) -> usize {
    *state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
    (*state >> (u32::BITS - bits)) as usize
}

/// The pixels of any still image that `apply` reads.
pub fn load(path: &Path) -> Result<Vec<[u8; 3]>, Stop> {
    let failed =
        |problem: &dyn std::fmt::Display| Stop::Failed(format!("{}: {problem}", path.display()));
    let mut options = FileOptions::default();
    options.format = Some(Format::Bmp);
    options.strip = true;
    let file = std::fs::read(path).map_err(|cause| failed(&cause))?;
    let (plain, _) = Recipe::new().apply_bytes(&file, &options).map_err(|error| failed(&error))?;
    let image = tintpaint::image::load_from_memory(&plain).map_err(|error| failed(&error))?;
    Ok(image.into_rgb8().as_chunks().0.to_vec())
}
