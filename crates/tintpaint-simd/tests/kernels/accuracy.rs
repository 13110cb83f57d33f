//! The error bounds, and the same bytes from every vector back end.

use rayon::prelude::*;
use tintpaint_scalar::{
    Chain, Coverage, Filter, Hsv, HueRange, Light, Recolor, Replace, Rgb, Surface,
};
use tintpaint_simd::{Backend, Layout, Mask, PixelsMut};

use crate::support::*;

/// Ties are common under each of these settings.
#[test]
fn every_color_is_correctly_rounded_by_tint_whiten_and_blacken() {
    let divide = |numerator: u32, denominator: u32| {
        ((2 * numerator + denominator) / (2 * denominator)) as u8
    };
    let value = |pixel: &[u8]| u32::from(*pixel.iter().max().unwrap());
    type Exact<'a> = &'a (dyn Fn(&[u8], usize) -> u8 + Sync);
    let cases: [(Filter, Exact<'_>); 3] = [
        (Filter::Tint(paint(0xc8640a)), &|pixel, i| divide(value(pixel) * [200, 100, 10][i], 200)),
        (Filter::Whiten(0.15), &|pixel, i| divide(85 * u32::from(pixel[i]) + 15 * 255, 100)),
        (Filter::Blacken(0.3), &|pixel, i| divide(7 * u32::from(pixel[i]), 10)),
    ];
    let with_alpha =
        |rgb: &[u8]| -> Vec<u8> { rgb.chunks(3).flat_map(|p| [p[0], p[1], p[2], 77]).collect() };
    for (filter, exact) in cases {
        let chain = chain([filter]);
        (0..=255).into_par_iter().for_each(|red| {
            let colors = colors_with_red(red);
            let expected: Vec<u8> =
                colors.chunks(3).flat_map(|pixel| [0, 1, 2].map(|i| exact(pixel, i))).collect();
            let (colors_rgba, expected_rgba) = (with_alpha(&colors), with_alpha(&expected));
            for backend in Backend::available() {
                let painter = painter(&chain, backend);
                assert!(painted(&painter, &colors, Layout::Rgb) == expected, "{backend} {chain:?}");
                assert!(
                    painted(&painter, &colors_rgba, Layout::Rgba) == expected_rgba,
                    "{backend} {chain:?}"
                );
            }
        });
    }
}

#[test]
fn every_color_is_within_bounds_under_each_filter_and_coverage() {
    let selective = covered(Filter::Tint(paint(0x008080)), |coverage| {
        coverage.hue = Some(HueRange::new(300.0, 100.0));
        coverage.saturation = Some(0.2..=0.9);
        coverage.value = Some(0.1..=0.8);
    });
    for chain in awkward_filters().into_iter().map(|filter| chain([filter])).chain([selective]) {
        (0..=255)
            .into_par_iter()
            .for_each(|red| check(&chain, &colors_with_red(red), Layout::Rgb, false, None));
    }
}

/// The fixed-point paths have constants that depend on the settings, so those are swept too.
#[test]
fn random_settings_are_within_bounds() {
    let colors = u8::random(3 * 4000, 12);
    (0..400).into_par_iter().for_each(|seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let palette = u8::random(9, seed);
        let [a, b, c] =
            [0, 3, 6].map(|at| Rgb::from_u8([palette[at], palette[at + 1], palette[at + 2]]));
        let mut replace =
            Replace::new(if Hsv::from(a).hue.is_some() { a } else { rgb(0x808081) }, b);
        (replace.tolerance, replace.feather) =
            (180.0 * rng.f64().powi(3), 2.0 + 178.0 * rng.f64().powi(3));
        let mut blend = Surface::MATTE;
        [blend.gloss, blend.metal, blend.spread] = b.to_array();
        let lone = [
            Filter::AddWhiteness(2.0 * rng.f64() - 1.0),
            Filter::AddBlackness(2.0 * rng.f64() - 1.0),
            Filter::ShiftHue(720.0 * rng.f64() - 360.0),
            Filter::TintLuma(a.into()),
            Filter::Duotone(b.into(), c.into()),
            Filter::Replace(replace),
            Filter::Recolor(Recolor::new(c, a)),
            Filter::Recolor(Recolor::new(c, a).on(Surface::GLOSS)),
            Filter::Recolor(Recolor::new(c, a).on(Surface::METAL)),
            Filter::Recolor(Recolor::new(c, a).on(blend)),
            Filter::InvertLightness,
            Filter::Saturate(20.0 * c.g.powi(4) - a.g),
        ];
        let folded =
            [Filter::Whiten(rng.f64()), Filter::Tint(c.into()), Filter::Blacken(rng.f64())];
        // The errors of a kernel, a mix and a blend add up, and most where the last two do least.
        let mut coverage = Coverage::default();
        coverage.strength = [1.0, 1.0 - 0.1 * rng.f64(), rng.f64()][rng.usize(..3)];
        if rng.bool() {
            let range = coverage.hue.insert(HueRange::new(360.0 * rng.f64(), 360.0 * rng.f64()));
            range.feather = 0.5 + 90.0 * rng.f64().powi(3);
        }
        let mix = Filter::Whiten(rng.f64().powi(4));
        let mask: Vec<u8> = u8::random(4000, seed).iter().map(|level| level | 0xE0).collect();
        for filters in lone.map(|filter| vec![filter]).into_iter().chain([folded.into()]) {
            check(&chain(filters.clone()), &colors, Layout::Rgb, false, None);
            let mixed = filters.into_iter().chain([mix.clone()]);
            let mixed = Chain::new(mixed, coverage.clone(), Light::Stored).unwrap();
            check(&mixed, &colors, Layout::Rgb, false, Some(&mask));
        }
        let linear = [Filter::Blacken(rng.f64()), Filter::Tint(a.into()), mix];
        for filters in [&linear[..], &linear[1..2], &linear[2..]] {
            let chain = Chain::new(filters.to_vec(), Coverage::default(), Light::Linear).unwrap();
            check(&chain, &colors, Layout::Rgb, false, None);
        }
    });
}

#[test]
fn halves_round_up_under_every_filter() {
    let colors = u8::random(3 * 20_000, 13);
    let halving = [
        Filter::ShiftHue(30.0),
        Filter::ShiftHue(-90.0),
        Filter::Duotone(paint(0), paint(0xffffff)),
        Filter::AddWhiteness(0.1),
        Filter::AddBlackness(-0.1),
    ];
    let half_strength = covered(Filter::Tint(paint(0xff0000)), |coverage| coverage.strength = 0.5);
    for chain in halving.map(|filter| chain([filter])).into_iter().chain([half_strength]) {
        let output = painted(&painter(&chain, Backend::Auto), &colors, Layout::Rgb);
        let exact =
            colors.chunks(3).flat_map(|pixel| chain.apply(color_of(pixel, Layout::Rgb)).to_array());
        let ties: Vec<_> = exact
            .zip(output)
            .filter(|(level, _)| ((255.0 * level).fract() - 0.5).abs() < 1e-9)
            .collect();
        assert!(
            !ties.is_empty() && ties.iter().all(|&(level, code)| f64::from(code) > 255.0 * level),
            "{chain:?}"
        );
    }
}

#[test]
fn a_glow_with_no_alpha_is_painted_and_empty_pixels_are_not() {
    for backend in Backend::available() {
        let mut pixels = [2.0f32, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        let view = PixelsMut::new(&mut pixels, 2, 1, Layout::Rgba).unwrap().premultiplied();
        painter(&chain([Filter::ShiftHue(120.0), Filter::Whiten(0.5)]), backend).apply(view);
        assert!(
            distance(color_of(&pixels, Layout::Rgba), Rgb::new(0.0, 1.0, 0.0)) < 1e-5,
            "{backend}"
        );
        assert_eq!(pixels[3..], [0.0; 5], "{backend}");
    }
}

/// Paints on every vector back end, and compares with each other and with the unrounded scalar.
pub fn check<S: Level>(
    chain: &Chain,
    samples: &[S],
    layout: Layout,
    premultiplied: bool,
    mask: Option<&[S]>,
) {
    let width = samples.len() / layout.channels();
    let run = |backend| {
        let mut output = samples.to_vec();
        let pixels = PixelsMut::new(&mut output, width, 1, layout).unwrap();
        let pixels = if premultiplied { pixels.premultiplied() } else { pixels };
        match mask {
            Some(mask) => painter(chain, backend)
                .apply_masked(pixels, Mask::new(mask, width, 1).unwrap())
                .unwrap(),
            None => painter(chain, backend).apply(pixels),
        }
        output
    };
    let output = run(Backend::Portable);
    for backend in vector_backends().skip(1) {
        assert!(bits(&run(backend)) == bits(&output), "{backend} differs: {layout:?} {chain:?}");
    }
    let pairs = samples.chunks(layout.channels()).zip(output.chunks(layout.channels()));
    for (index, (before, after)) in pairs.enumerate() {
        assert_eq!(bits(&before[3..]), bits(&after[3..]), "alpha changed");
        let alpha = if premultiplied { before[3].to_unit() } else { 1.0 };
        let level = mask.map_or(1.0, |mask| mask[index].to_unit());
        let scaled = |color: Rgb, by: f64| Rgb::from(color.to_array().map(|channel| channel * by));
        let straight = scaled(color_of(before, layout), 1.0 / alpha);
        if alpha == 0.0
            || level * chain.coverage().of(straight) == 0.0 && !near_edge(chain, straight)
        {
            assert_eq!(bits(before), bits(after), "an uncovered pixel changed: {chain:?}");
            continue;
        }
        let exact = scaled(chain.apply_masked(straight, level), alpha);
        let error = distance(exact, color_of(after, layout));
        assert!(
            error <= S::TOLERANCE,
            "{before:?} gave {after:?}, {error:e} from {exact:?}: {layout:?} {chain:?}"
        );
    }
}

/// Whether coverage starts within the float tolerance of this colour.
fn near_edge(chain: &Chain, color: Rgb) -> bool {
    (0..3).any(|channel| {
        [-1e-6, 1e-6].into_iter().any(|step| {
            let mut moved = color.to_array();
            moved[channel] += step;
            chain.coverage().of(moved.into()) > 0.0
        })
    })
}

fn check_formats<S: Level>() {
    chains().par_iter().for_each(|chain| {
        for layout in LAYOUTS {
            let mut samples = S::random(3001 * layout.channels(), 1);
            check(chain, &samples, layout, false, None);
            check(chain, &samples, layout, false, Some(&S::random(3001, 2)));
            if layout.channels() == 4 {
                for pixel in samples.chunks_mut(4) {
                    for i in 0..3 {
                        pixel[i] = S::from_unit(pixel[i].to_unit() * pixel[3].to_unit());
                    }
                }
                check(chain, &samples, layout, true, None);
            }
        }
    });
}

#[test]
fn every_8_bit_format_is_within_bounds() {
    check_formats::<u8>();
}

#[test]
fn every_16_bit_format_is_within_bounds() {
    check_formats::<u16>();
}

#[test]
fn every_float_format_is_within_bounds() {
    check_formats::<f32>();
}

#[test]
fn the_scalar_back_end_reads_every_format_as_the_others_do() {
    fn compare<S: Level>(layout: Layout) {
        let chain = chain([Filter::ShiftHue(50.0), Filter::Whiten(0.2)]);
        let (samples, mask) = (S::random(500 * layout.channels(), 3), S::random(500, 4));
        let [scalar, vector] = [Backend::Scalar, Backend::Portable].map(|backend| {
            let mut output = samples.clone();
            let pixels = PixelsMut::new(&mut output, 500, 1, layout).unwrap().premultiplied();
            painter(&chain, backend)
                .apply_masked(pixels, Mask::new(&mask, 500, 1).unwrap())
                .unwrap();
            output
        });
        for (a, b) in scalar.iter().zip(&vector) {
            assert!(
                (a.to_unit() - b.to_unit()).abs() <= 2.0 * S::TOLERANCE,
                "{a:?} {b:?} {layout:?}"
            );
        }
    }
    for layout in LAYOUTS {
        compare::<u8>(layout);
        compare::<u16>(layout);
        compare::<f32>(layout);
    }
}

#[test]
fn floats_outside_the_cube_follow_the_scalar_crate() {
    let samples: Vec<f32> = f32::random(3000, 6).iter().map(|level| level * 4.5 - 0.5).collect();
    for chain in chains() {
        for backend in Backend::available() {
            let output = painted(&painter(&chain, backend), &samples, Layout::Rgb);
            for (before, after) in samples.chunks(3).zip(output.chunks(3)) {
                let error = distance(
                    chain.apply(color_of(before, Layout::Rgb)),
                    color_of(after, Layout::Rgb),
                );
                assert!(
                    error < 3e-4,
                    "{backend}: {before:?} gave {after:?}, off by {error:e}: {chain:?}"
                );
            }
        }
    }
}

#[test]
fn finite_floats_stay_finite_and_the_others_stay_put() {
    let odd = [
        0.0,
        -0.0,
        1e-42,
        0.5,
        1.0,
        1e20,
        f32::MAX,
        f32::MIN,
        f32::NAN,
        f32::INFINITY,
        f32::NEG_INFINITY,
    ];
    let samples: Vec<f32> = odd
        .iter()
        .flat_map(|&r| odd.iter().flat_map(move |&g| odd.map(|b| [r, g, b])))
        .flatten()
        .collect();
    for chain in chains() {
        let portable = painted(&painter(&chain, Backend::Portable), &samples, Layout::Rgb);
        for backend in Backend::available() {
            let output = painted(&painter(&chain, backend), &samples, Layout::Rgb);
            assert!(
                backend == Backend::Scalar || bits(&output) == bits(&portable),
                "{backend} {chain:?}"
            );
            for (before, after) in samples.chunks(3).zip(output.chunks(3)) {
                let finite = |pixel: &[f32]| pixel.iter().all(|sample| sample.is_finite());
                let holds =
                    if finite(before) { finite(after) } else { bits(before) == bits(after) };
                assert!(holds, "{backend}: {before:?} gave {after:?}: {chain:?}");
            }
        }
    }
}
