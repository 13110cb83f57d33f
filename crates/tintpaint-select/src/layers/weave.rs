//! The crossings of two yarns in a check or a tartan, whose colour is a mix of both.
//!
//! A selection by either yarn's colour may take them or leave them. If one yarn is a fraction `f` of
//! warp and weft, the pure areas are `f²` and `(1 − f)²`, and the crossings `2f(1 − f)`: twice their
//! geometric mean. That tells a weave from a belt or a backdrop that happens to have the mixed colour.

use super::materials::hues_differ;
use super::mixture::Mixture;
use crate::downsample::{Downsampled, Feature};
use crate::fitted::layers::*;
use crate::vector::{Mean, Vector};
use crate::{Levels, RoughMask};

impl Downsampled<'_> {
    /// Gives all of a cloth to both of the `layers` that it is woven from, so that matting finds only
    /// its outline. Each of those then has its pure colour in the result, for [`share`](Self::share).
    ///
    /// # Panics
    /// If a mask is of an image of another size.
    pub fn weave(&self, layers: &mut [Option<&mut RoughMask>]) -> Vec<Option<Levels>> {
        let (mut cloths, mut yarn_colors) = (Vec::new(), vec![Mean::default(); layers.len()]);
        for second in 0..layers.len() {
            for first in 0..second {
                if let (Some(one), Some(other)) = (&layers[first], &layers[second])
                    && let Some(colors) = self.pure_colors([one, other])
                    && let Some(cloth) = self.cloth([one, other], colors)
                {
                    yarn_colors[first].add(colors[0], 1.0);
                    yarn_colors[second].add(colors[1], 1.0);
                    cloths.push(([first, second], cloth));
                }
            }
        }
        for (pair, cloth) in cloths {
            for layer in pair {
                let Some(rough) = &mut layers[layer] else { continue };
                for &index in &cloth {
                    rough.owners[index].get_or_insert(0);
                }
            }
        }
        yarn_colors.iter().map(|mean| Some(mean.get()?.with_alpha(1.0))).collect()
    }

    /// Its grid pixels, if these `yarns` make one.
    fn cloth(&self, yarns: [&RoughMask; 2], [first, second]: [Vector; 2]) -> Option<Vec<usize>> {
        let grid = self.grid;
        let mixture = |index: usize| Mixture::of(self.color(index), first, second);
        let mut areas = 1.0;
        let distances = [(yarns[0], 1.0), (yarns[1], 0.0)].map(|(yarn, pure)| {
            let distances = grid.distances(|index| {
                yarn.owners[index].is_some() && mixture(index).clear_share() == pure
            });
            areas *= distances.iter().filter(|&&distance| distance == 0).count() as f32;
            distances
        });
        let (mut is_cloth, mut crossings, mut strays) = (vec![false; grid.len()], 0, 0);
        for index in (0..grid.len()).filter(|&index| self.is_visible(index)) {
            let distance = f32::from(distances[0][index].max(distances[1][index]));
            let (mixture, is_near) = (mixture(index), distance <= MAX_CHECK_SIDE * grid.side());
            let is_mix = mixture.residual < MAX_RESIDUAL
                && (MIN_SHARE..1.0 - MIN_SHARE).contains(&mixture.share);
            let is_owned = yarns.iter().any(|yarn| yarn.owners[index].is_some());
            is_cloth[index] = is_near && (is_mix || is_owned);
            crossings += usize::from(is_mix && is_near);
            strays += usize::from(is_mix && !is_near);
        }
        let is_enough = crossings as f32 >= MIN_CROSSINGS * 2.0 * areas.sqrt();
        if !is_enough || crossings <= MIN_CROSSINGS_PER_STRAY * strays {
            return None;
        }
        // A sliver that is left out would pass for the background of the yarn beside it.
        let to_cloth = grid.distances(|index| is_cloth[index]);
        let to_open = grid.distances(|index| to_cloth[index] > MAX_SLIVER);
        // A white yarn is tinged where those two cross it. It lies in the cloth's closing.
        let is_stripe = |index: usize| {
            let Feature { lightness, saturation, .. } = Feature::of(self.srgb(self.pixels[index]));
            to_open[index] > MAX_SLIVER
                && lightness > MIN_STRIPE_LIGHTNESS
                && saturation < MAX_STRIPE_SATURATION
        };
        let is_sliver = |index: usize| {
            to_cloth[index] <= MAX_SLIVER
                && self.is_visible(index)
                && (mixture(index).residual < MAX_SLIVER_RESIDUAL || is_stripe(index))
        };
        Some((0..grid.len()).filter(|&index| is_cloth[index] || is_sliver(index)).collect())
    }

    /// A mask may hold crossings already, so its mean colour moves to the mean of what lies beyond
    /// it, away from the other's. `None` unless the hues differ, as shade would pass for a mix.
    fn pure_colors(&self, yarns: [&RoughMask; 2]) -> Option<[Vector; 2]> {
        let mut colors = [Vector::default(); 2];
        for round in 0..=PURIFYING_ROUNDS {
            let before = colors;
            for side in 0..2 {
                let mut mean = Mean::default();
                for index in (0..self.grid.len()).filter(|&at| yarns[side].owners[at].is_some()) {
                    let color = self.color(index);
                    if round == 0 || Mixture::of(color, before[side], before[1 - side]).share >= 1.0
                    {
                        mean.add(color, 1.0);
                    }
                }
                colors[side] = mean.get().unwrap_or(before[side]);
            }
        }
        let [first, second] = colors.map(|color| Feature::of(self.srgb(color.with_alpha(1.0))));
        hues_differ(first, second).then_some(colors)
    }
}
