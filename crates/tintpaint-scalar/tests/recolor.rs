//! The ramp of `Recolor`.

use tintpaint_scalar::{Filter, Recolor, Rgb};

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
