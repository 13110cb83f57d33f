//! A segmenter from outside the crate gets matting, measuring and tracking.

use tintpaint_scalar::{Coverage, Rgb};
use tintpaint_select::{
    ColorSampler, Downsampled, Hints, OutsideImage, RegionGrowing, RoughMask, Segmenter,
};
use tintpaint_simd::{Layout, Mask, Pixels, Threads};

const RED: [u8; 3] = [200, 30, 30];
const GREY: [u8; 3] = [220, 220, 210];

/// Thresholds one pixel in each square of this side, so its mask is small and stepped.
struct Stepped(usize);

impl Segmenter for Stepped {
    fn segment(&self, image: &Downsampled<'_>, hints: &Hints) -> Result<RoughMask, OutsideImage> {
        let size = image.source().size();
        hints.check(size)?;
        let (step, columns, rows) = (self.0, size.0 / self.0, size.1 / self.0);
        let code = |index: usize| {
            let (x, y, mut pixel) = (index % columns * step, index / columns * step, [[0.0; 4]]);
            image.source().read(x + step / 2, y + step / 2, &mut pixel);
            if pixel[0][1] < 0.5 { u8::MAX } else { 0 }
        };
        let codes: Vec<u8> = (0..columns * rows).map(code).collect();
        Ok(RoughMask::from_mask(image, Mask::new(&codes, columns, rows).unwrap()))
    }

    fn track(&self, image: &Downsampled<'_>, earlier: &RoughMask) -> RoughMask {
        RegionGrowing.track(image, earlier)
    }
}

/// The alpha of an anti-aliased disc in a square image. `x` is its centre's share of the width.
fn disc(side: usize, x: f32) -> Vec<f32> {
    let alpha = |index: usize| {
        let (column, row, side) = ((index % side) as f32, (index / side) as f32, side as f32);
        (0.3 * side + 0.5 - (column - x * side).hypot(row - 0.5 * side)).clamp(0.0, 1.0)
    };
    (0..side * side).map(alpha).collect()
}

fn red_on_grey(alphas: &[f32]) -> Vec<u8> {
    let mix = |alpha: f32, i: usize| alpha * f32::from(RED[i]) + (1.0 - alpha) * f32::from(GREY[i]);
    alphas.iter().flat_map(|&alpha| [0, 1, 2].map(|i| mix(alpha, i).round() as u8)).collect()
}

/// Mattes `rough`, and checks each pixel against the true `alphas`.
fn checked_matte(image: &Downsampled<'_>, rough: &RoughMask, alphas: &[f32]) -> Vec<u8> {
    let mut matte = vec![0; alphas.len()];
    image.write_matte(rough, &mut matte);
    let errors = matte.iter().zip(alphas).map(|(&code, alpha)| f32::from(code) / 255.0 - alpha);
    let off_by = |limit: f32| errors.clone().filter(|error| error.abs() > limit).count();
    let edge = alphas.iter().filter(|&&alpha| alpha > 0.0 && alpha < 1.0).count();
    assert_eq!(off_by(0.5), 0, "pixels on the wrong side of the edge");
    assert!(off_by(0.25) <= edge / 100, "{} of {edge} edge pixels are off", off_by(0.25));
    matte
}

#[test]
fn a_stepped_mask_is_matted_onto_the_edge_measured_and_tracked() {
    // The first is its own grid, and the second is downsampled by 3.
    for (side, step) in [(120, 3), (900, 5)] {
        let segmenter: &dyn Segmenter = &Stepped(step);
        let (alphas, moved) = (disc(side, 0.45), disc(side, 0.55));
        let (first, second) = (red_on_grey(&alphas), red_on_grey(&moved));
        let pixels = Pixels::new(&first, side, side, Layout::Rgb).unwrap();
        let image = Downsampled::new(&pixels, Threads::Calling);
        let rough = segmenter.segment(&image, &Hints::default()).unwrap();
        let matte = checked_matte(&image, &rough, &alphas);

        let mut sampler = ColorSampler::default();
        sampler.add(&pixels, Some(Mask::new(&matte, side, side).unwrap()), &Coverage::default());
        let typical = sampler.measurement().map(|measured| measured.typical);
        assert_eq!(typical.map(Rgb::to_u8), Some(RED));

        let pixels = Pixels::new(&second, side, side, Layout::Rgb).unwrap();
        let next = Downsampled::new(&pixels, Threads::Calling);
        checked_matte(&next, &segmenter.track(&next, &rough), &moved);
    }
}

#[test]
fn a_mask_of_any_size_is_stretched_over_any_image() {
    let (samples, codes) = ([128u8; 3 * 35], [u8::MAX; 99]);
    for (width, height) in [(0, 0), (0, 5), (1, 1), (7, 5)] {
        let pixels = Pixels::new(&samples, width, height, Layout::Rgb).unwrap();
        let image = Downsampled::new(&pixels, Threads::Calling);
        for (columns, rows) in [(0, 0), (3, 0), (1, 1), (9, 11)] {
            let rough = RoughMask::from_mask(&image, Mask::new(&codes, columns, rows).unwrap());
            let mut matte = vec![0; width * height];
            image.write_matte(&rough, &mut matte);
            assert_eq!(rough.is_empty(), width * height * columns * rows == 0);
            assert!(matte.iter().all(|&code| code == if rough.is_empty() { 0 } else { u8::MAX }));
        }
    }
}
