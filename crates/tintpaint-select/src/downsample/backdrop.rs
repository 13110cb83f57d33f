//! A plain backdrop, beside which small differences count for more.
//!
//! A white shirt on a white sweep is nearer to the sweep than to its own folds. But the sweep is
//! far more even than any cloth, so being off its colour at all says a lot.

use super::feature::Feature;
use super::grid::Grid;
use crate::fitted::features::*;
use crate::order::median;

/// If the image's border is plain: its median, and the distance at which that still looks the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backdrop(Option<(Feature, f32)>);

impl Backdrop {
    pub(crate) fn find(grid: Grid, features: &[Option<Feature>]) -> Self {
        let border: Vec<Feature> = grid.border().filter_map(|index| features[index]).collect();
        if 2 * border.len() <= grid.border().count() {
            return Self(None);
        }
        let median_of = |of: &dyn Fn(&Feature) -> f32| median(border.iter().map(of).collect());
        let plain = Feature::new(
            median_of(&|f| f.lightness),
            median_of(&|f| f.a),
            median_of(&|f| f.b),
            0.0,
        );
        let noise = median_of(&|other| plain.distance(*other));
        let width = BACKDROP_WIDTH + BACKDROP_NOISE_WIDTHS * noise;
        Self((noise < MAX_BACKDROP_NOISE).then_some((plain, width)))
    }

    /// Fills in [`Feature::backdrop`].
    pub(crate) fn mark(self, feature: Feature) -> Feature {
        let Some((plain, width)) = self.0 else { return feature };
        let off = plain.distance(feature) / width;
        Feature { backdrop: 1.0 / (1.0 + off * off), ..feature }
    }
}
