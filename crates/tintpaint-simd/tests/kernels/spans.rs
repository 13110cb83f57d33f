//! Work is skipped, or sent down another path, for many pixels at once. None may be able to tell.

use fastrand::Rng;
use rayon::prelude::*;
use tintpaint_scalar::{Filter, Hsv, Hue, HueRange, Replace, Rgb};
use tintpaint_simd::{Layout, Mask, Painter, PixelsMut};

use crate::support::*;

const WIDTH: usize = 2500;

/// Long stretches of black, white and noise, which has blacks and whites of its own.
fn patchy<M: Level>() -> Vec<M> {
    let flat = |level: f64, len: usize| vec![M::from_unit(level); len];
    [flat(1.0, 700), M::random(300, 1), flat(0.0, 500), flat(1.0, 400), M::random(600, 2)].concat()
}

fn masked<S: Level, M: Level>(
    painter: &Painter,
    samples: &[S],
    layout: Layout,
    mask: &[M],
) -> Vec<S> {
    let mut output = samples.to_vec();
    let pixels = PixelsMut::new(&mut output, mask.len(), 1, layout).unwrap();
    painter.apply_masked(pixels, Mask::new(mask, mask.len(), 1).unwrap()).unwrap();
    output
}

fn check_masks<S: Level, M: Level>() {
    let mask = patchy::<M>();
    // This strength is 1 in `f32` and not in `f64`, and this amount brings some codes near a half.
    let all_but_full =
        covered(Filter::Blacken(0.305_029_6), |coverage| coverage.strength = 1.0 - 1e-9);
    [chains(), vec![all_but_full]].concat().par_iter().for_each(|chain| {
        for (layout, backend) in [Layout::Bgr, Layout::Rgba]
            .into_iter()
            .flat_map(|layout| vector_backends().map(move |backend| (layout, backend)))
        {
            let (painter, channels) = (painter(chain, backend), layout.channels());
            let samples = S::random(WIDTH * channels, 3);
            let (whole, output) =
                (painted(&painter, &samples, layout), masked(&painter, &samples, layout, &mask));
            for (index, level) in mask.iter().enumerate() {
                let pixel = index * channels..(index + 1) * channels;
                let expected = match level.to_unit() {
                    0.0 => samples[pixel.clone()].to_vec(),
                    1.0 => whole[pixel.clone()].to_vec(),
                    _ => masked(&painter, &samples[pixel.clone()], layout, &[*level]),
                };
                assert!(
                    bits(&output[pixel]) == bits(&expected),
                    "{backend} {layout:?} at {index}: {chain:?}"
                );
            }
        }
    });
}

#[test]
fn white_in_a_mask_is_as_no_mask_and_grey_is_the_same_beside_anything() {
    check_masks::<u8, u8>();
    check_masks::<u8, u16>();
    check_masks::<u8, f32>();
    check_masks::<u16, u8>();
    check_masks::<f32, f32>();
}

/// Noise has a pixel in every step that needs the exact hue. Flat patches have none, unless the quick
/// test of the hue says so.
#[test]
fn a_flat_patch_gets_the_color_that_its_pixel_gets_among_noise() {
    const PATCH: usize = 64;
    (0..100).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let color = |rng: &mut Rng| {
            let hue = Some(Hue::from_degrees(360.0 * rng.f64()));
            Rgb::from(Hsv { hue, saturation: rng.f64().powi(2), value: 1.0 - rng.f64().powi(2) })
        };
        let colors: Vec<[u8; 3]> = (0..1500).map(|_| color(&mut rng).to_u8()).collect();
        let patches: Vec<u8> = colors.iter().flat_map(|color| color.repeat(PATCH)).collect();
        let mut range = HueRange::new(360.0 * rng.f64(), 360.0 * rng.f64());
        range.feather = [0.0, 3.0, 15.0, 180.0 * rng.f64()][rng.usize(..4)];
        let mut replace = Replace::new(rgb(0xc83700 + rng.u32(..256)), color(&mut rng));
        (replace.tolerance, replace.feather) = (180.0 * rng.f64().powi(2), range.feather);
        let selective = covered(Filter::Fill(paint(0x00ff80)), |coverage| {
            coverage.hue = Some(range);
            coverage.value = (seed % 4 == 0).then_some(0.3..=0.8);
        });
        for chain in [selective, chain([Filter::Replace(replace)])] {
            for backend in vector_backends() {
                let painter = painter(&chain, backend);
                let among_noise = painted(&painter, colors.as_flattened(), Layout::Rgb);
                let expected: Vec<u8> =
                    among_noise.chunks(3).flat_map(|color| color.repeat(PATCH)).collect();
                assert!(
                    painted(&painter, &patches, Layout::Rgb) == expected,
                    "{backend} {chain:?}"
                );
            }
        }
    });
}
