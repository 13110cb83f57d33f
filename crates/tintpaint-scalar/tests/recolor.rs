//! The ramp and the finishes of `Recolor`.

use tintpaint_scalar::{Chain, Coverage, Filter, Light, Recolor, Rgb, Surface};

/// Every pair from a grid that has black, white, greys and pure hues.
fn pairs() -> impl Iterator<Item = (Rgb, Rgb)> {
    const CODES: [u8; 4] = [0, 40, 200, 255];
    let colors = || {
        (0..64).map(|index| Rgb::from_u8([index % 4, index / 4 % 4, index / 16].map(|i| CODES[i])))
    };
    colors().flat_map(move |from| colors().map(move |to| (from, to)))
}

#[test]
fn the_typical_colour_lands_exactly_on_the_target() {
    for (from, to) in pairs() {
        assert_eq!(Filter::Recolor(Recolor::new(from, to)).apply(from), to);
    }
}

#[test]
fn the_ramp_stays_in_range_and_never_clips_flat() {
    for (from, to) in pairs() {
        let filter = Filter::Recolor(Recolor::new(from, to));
        let ramp: Vec<_> =
            (0..=255).map(|code| filter.apply(Rgb::from_u8([code; 3])).to_array()).collect();
        for (channel, target) in to.to_array().into_iter().enumerate() {
            for pair in ramp.windows(2) {
                let (low, high) = (pair[0][channel], pair[1][channel]);
                assert!(low >= -1e-12 && high <= 1.0 + 1e-12, "{from:?} to {to:?}");
                // A channel that the target has at an end can only stay there on that side.
                assert!(
                    high > low || (high == low && high == target && target % 1.0 == 0.0),
                    "{from:?} to {to:?}"
                );
            }
        }
    }
}

#[test]
fn noise_in_hue_does_not_carry_over() {
    let filter = Filter::Recolor(Recolor::new(Rgb::grey(0.1), Rgb::new(0.9, 0.8, 0.2)));
    let tinged = Rgb::new(0.14, 0.08, 0.12);
    let (noisy, clean) = (filter.apply(tinged), filter.apply(Rgb::grey(tinged.luma())));
    assert_eq!(noisy.to_u16(), clean.to_u16());
}

fn on(surface: Surface, from: Rgb, to: Rgb) -> Filter {
    Filter::Recolor(Recolor::new(from, to).on(surface))
}

fn gap(a: Rgb, b: Rgb) -> f64 {
    (0..3).map(|i| (a.to_array()[i] - b.to_array()[i]).abs()).fold(0.0, f64::max)
}

const RED: Rgb = Rgb::new(0.7, 0.15, 0.15);

#[test]
fn every_finish_lands_on_the_target_and_stays_in_range() {
    for (from, to) in pairs() {
        for surface in [Surface::GLOSS, Surface::METAL] {
            let filter = on(surface, from, to);
            assert!(gap(filter.apply(from), to) < 1e-12, "{from:?} to {to:?}");
            for (pixel, _) in pairs().step_by(64) {
                let levels = filter.apply(pixel).to_array();
                assert!(levels.iter().all(|level| (-1e-12..1.0 + 1e-12).contains(level)));
            }
        }
    }
}

#[test]
fn gloss_leaves_greys_and_other_hues_as_they_are() {
    let greys = [0.0, 0.02, 0.3, 0.9, 1.0, 4.0].map(Rgb::grey);
    for (to, _) in pairs().step_by(64) {
        for pixel in greys.into_iter().chain([Rgb::new(0.5, 0.6, 0.8), Rgb::new(0.1, 0.7, 0.2)]) {
            let result = on(Surface::GLOSS, RED, to).apply(pixel);
            assert!(gap(result, pixel) < 1e-12, "{pixel:?} for {to:?}");
        }
    }
}

#[test]
fn gloss_leaves_nothing_of_a_neighbouring_hue() {
    for orange in [Rgb::new(0.95, 0.55, 0.25), Rgb::new(1.0, 0.9, 0.8), Rgb::new(0.1, 0.04, 0.0)] {
        let result = on(Surface::GLOSS, RED, Rgb::grey(0.4)).apply(orange);
        assert!(gap(result, Rgb::grey(result.g)) < 1e-12, "{orange:?}");
    }
}

#[test]
fn a_highlight_on_silver_is_white_in_gloss_and_gold_in_metal() {
    let (silver, gold, white) = (Rgb::grey(0.5), Rgb::new(0.5, 0.4, 0.2), Rgb::grey(1.0));
    assert!(gap(on(Surface::GLOSS, silver, gold).apply(white), white) < 1e-12);
    assert!(gap(on(Surface::METAL, silver, gold).apply(white), Rgb::new(1.0, 0.8, 0.4)) < 1e-12);
}

#[test]
fn a_surface_out_of_range_is_refused() {
    let mut surface = Surface::GLOSS;
    surface.metal = f64::NAN;
    assert!(Chain::new([on(surface, RED, RED)], Coverage::default(), Light::Stored).is_err());
}
