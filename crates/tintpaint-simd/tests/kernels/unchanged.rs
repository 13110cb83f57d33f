//! Where no bit may change: with no kernel to run, and where one runs and must give its input back.

use tintpaint_scalar::{Chain, Coverage, Filter, HueRange, Light, Replace, Rgb};
use tintpaint_simd::{Backend, Layout, Mask, PixelsMut};

use crate::support::*;

#[test]
fn neutral_settings_leave_an_empty_chain_which_touches_nothing() {
    let neutral = [
        chain([
            Filter::Whiten(0.0),
            Filter::Blacken(0.0),
            Filter::AddWhiteness(0.0),
            Filter::AddBlackness(0.0),
        ]),
        chain([Filter::ShiftHue(0.0), Filter::ShiftHue(360.0), Filter::ShiftHue(-720.0)]),
        covered(Filter::Fill(paint(0xff0000)), |coverage| coverage.strength = 0.0),
        Chain::new([], Coverage::default(), Light::Linear).unwrap(),
    ];
    let mut floats = f32::random(400, 5);
    floats[..4].copy_from_slice(&[-0.0, 7.5, -1.0, 0.5]);
    let ramp: Vec<u8> = (0..=255).flat_map(|green| [255, green, 0]).collect();
    for chain in &neutral {
        assert_eq!(chain.filters(), []);
        for backend in Backend::available() {
            assert_eq!(
                bits(&painted(&painter(chain, backend), &floats, Layout::Rgba)),
                bits(&floats)
            );
            assert_eq!(painted(&painter(chain, backend), &ramp, Layout::Rgb), ramp);
        }
    }
}

/// `colors` as straight pixels of each layout, on each back end, under a chain that has work to do.
fn assert_kept<S: Level>(chain: &Chain, colors: &[S]) {
    assert!(!chain.filters().is_empty(), "no kernel would run");
    for layout in LAYOUTS {
        let store = |color: &[S]| {
            let mut pixel = [color[0], color[1], color[2], S::from_unit(0.3)];
            if matches!(layout, Layout::Bgr | Layout::Bgra) {
                pixel.swap(0, 2);
            }
            pixel.into_iter().take(layout.channels())
        };
        let samples: Vec<S> = colors.chunks(3).flat_map(store).collect();
        for backend in Backend::available() {
            let output = painted(&painter(chain, backend), &samples, layout);
            assert!(bits(&output) == bits(&samples), "{backend} {layout:?} {chain:?}");
        }
    }
}

/// Each moves a channel by less than a fifth of a 16-bit code.
#[test]
fn settings_that_round_to_no_change_change_no_bit() {
    let bytes = [Filter::Whiten(1e-6), Filter::Blacken(1e-6)];
    let words = [
        Filter::AddWhiteness(1e-6),
        Filter::AddWhiteness(-1e-6),
        Filter::AddBlackness(1e-6),
        Filter::AddBlackness(-1e-6),
        Filter::ShiftHue(1e-4),
        Filter::ShiftHue(-1e-4),
    ];
    let floats = [
        chain([Filter::ShiftHue(1e-4), Filter::Whiten(1e-6)]),
        covered(Filter::Fill(paint(0xff8000)), |coverage| coverage.strength = 1e-6),
        Chain::new([Filter::Blacken(1e-6)], Coverage::default(), Light::Linear).unwrap(),
    ];
    let (narrow, wide) = (u8::random(3 * 5001, 20), u16::random(3 * 1001, 21));
    for chain in bytes.into_iter().chain(words).map(|filter| chain([filter])).chain(floats) {
        assert_kept(&chain, &narrow);
        assert_kept(&chain, &wide);
    }
}

#[test]
fn fixed_points_stay_fixed() {
    fn check<S: Level>() {
        let ramp = |color: fn(f64) -> [f64; 3]| -> Vec<S> {
            (0..=255).flat_map(|code| color(f64::from(code) / 255.0)).map(S::from_unit).collect()
        };
        let (greys, reds) = (ramp(|level| [level; 3]), ramp(|level| [level, 0.0, 0.0]));
        let replace = || Filter::Replace(Replace::new(rgb(0x143caa), rgb(0xc83732)));
        let cases = [
            (vec![Filter::Tint(paint(0xff0000))], &reds),
            (vec![Filter::Tint(paint(0x808080))], &greys),
            (vec![Filter::ShiftHue(-77.0)], &greys),
            (vec![Filter::TintLuma(paint(0x808080))], &greys),
            (vec![Filter::Duotone(paint(0), paint(0xffffff))], &greys),
            (vec![replace()], &greys),
            (vec![replace()], &reds),
            (
                vec![Filter::Replace(Replace::new(Rgb::new(1e-300, 0.0, 0.0), rgb(0x143caa)))],
                &greys,
            ),
            (vec![replace(), Filter::ShiftHue(-77.0)], &greys),
        ];
        for (filters, colors) in cases {
            assert_kept(&chain(filters), colors);
        }
    }
    check::<u8>();
    check::<u16>();
}

#[test]
fn pixels_outside_the_coverage_keep_every_bit() {
    fn check<S: Level>(chain: &Chain, mut colors: Vec<S>) {
        // With no red, no hue is within 120 degrees of it.
        colors.iter_mut().step_by(3).for_each(|red| *red = S::from_unit(-0.0));
        assert_kept(chain, &colors);
    }
    let mut reds = Coverage::default();
    reds.hue = Some(HueRange::new(340.0, 20.0));
    for light in [Light::Stored, Light::Linear] {
        for filter in filters() {
            let chain = Chain::new([filter], reds.clone(), light).unwrap();
            check(&chain, u8::random(3 * 301, 23));
            check(&chain, u16::random(3 * 301, 24));
            check(&chain, f32::random(3 * 301, 25));
        }
    }
}

/// Every other pixel is covered, so no vector can be passed over whole.
#[test]
fn pixels_under_a_black_mask_keep_every_bit_beside_painted_ones() {
    fn check<S: Level>(chain: &Chain, samples: &[S], premultiplied: bool) {
        let width = samples.len() / 4;
        let mask: Vec<u8> = [0, 255].into_iter().cycle().take(width).collect();
        for backend in Backend::available() {
            let mut output = samples.to_vec();
            let pixels = PixelsMut::new(&mut output, width, 1, Layout::Rgba).unwrap();
            let pixels = if premultiplied { pixels.premultiplied() } else { pixels };
            let mask = Mask::new(&mask, width, 1).unwrap();
            painter(chain, backend).apply_masked(pixels, mask).unwrap();
            assert!(bits(&output) != bits(samples), "nothing was painted: {backend} {chain:?}");
            for (before, after) in samples.chunks(4).zip(output.chunks(4)).step_by(2) {
                assert!(
                    bits(before) == bits(after),
                    "{backend}: {before:?} gave {after:?}: {chain:?}"
                );
            }
        }
    }
    let mut floats = f32::random(4 * 301, 22);
    // A blend by nothing would still lose the sign of this zero.
    floats[..4].copy_from_slice(&[-0.0, 7.5, -1.0, 0.5]);
    for light in [Light::Stored, Light::Linear] {
        for filter in filters() {
            let chain = Chain::new([filter], Coverage::default(), light).unwrap();
            assert!(!chain.filters().is_empty(), "no kernel would run");
            for premultiplied in [false, true] {
                check(&chain, &u8::random(4 * 301, 26), premultiplied);
                check(&chain, &u16::random(4 * 301, 27), premultiplied);
                check(&chain, &floats, premultiplied);
            }
        }
    }
}
