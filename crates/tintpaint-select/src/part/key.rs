//! A chroma key: the pixels that are some amount of one colour, plus any white.

use crate::downsample::{Chroma, Feature};
use crate::fitted::keying::*;
use crate::scene::{Scene, Summary};

const SKY: Chroma = Chroma { x: SKY_CHROMA[0], y: SKY_CHROMA[1] };

#[derive(Clone, Copy)]
pub(crate) struct HueKey {
    /// Of length 1.
    hue: Chroma,
    /// The length of the material's chroma.
    pub(crate) full: f32,
    feature: Feature,
    /// The tangents of the angles by which its hue may drift, downward and upward.
    drifts: [f32; 2],
}

impl HueKey {
    pub(super) fn new(scene: &Scene<'_>, Summary { chroma, feature, .. }: Summary) -> Self {
        let full = chroma.length();
        let key = Self { hue: chroma.times(1.0 / full), full, feature, drifts: [0.0; 2] };
        let scale = scene.reach.min(MAX_DRIFT_REACH);
        Self { drifts: key.drifts(scene).map(|drift| drift * scale), ..key }
    }

    /// Whether its hue is one that no grey has by a cast in the light.
    pub(crate) fn is_vivid(&self) -> bool {
        self.full >= VIVID_CHROMA
    }

    /// A paint's hue drifts without a break. Another material has a peak of its own in the histogram
    /// of hues, so the key ends in the valley before that.
    fn drifts(&self, scene: &Scene<'_>) -> [f32; 2] {
        let (graph, min_chroma) = (&scene.graph, (MIN_COUNTED * self.full).max(CLEAR_CHROMA));
        let mut counts = [[0.0f32; HUE_BINS]; 2];
        for (index, (&chroma, feature)) in graph.chromas.iter().zip(&graph.features).enumerate() {
            let Chroma { x, y } = self.without_sky(chroma, feature.unwrap_or_default());
            // A sliver's mixes would fill the valley.
            if x > min_chroma
                && y.abs() < x
                && graph.at(index).is_some_and(|id| !graph.is_sliver(id))
            {
                let bin = (y.abs() / x * HUE_BINS as f32) as usize;
                counts[usize::from(y > 0.0)][bin.min(HUE_BINS - 1)] += 1.0;
            }
        }
        let peak = |counts: &[f32]| counts.iter().copied().fold(0.0, f32::max);
        let own = peak(&counts[0][..2]).max(peak(&counts[1][..2]));
        counts.map(|counts| {
            let is_valley = |&bin: &usize| {
                let beyond = peak(&counts[bin..]);
                counts[bin] < VALLEY * beyond.min(own) && beyond > MIN_PEAK * own
            };
            let first = (1..HUE_BINS).find(is_valley).unwrap_or(HUE_BINS);
            let end = (first..HUE_BINS).find(|bin| !is_valley(bin)).unwrap_or(HUE_BINS);
            ((first + end) as f32 / (2 * HUE_BINS) as f32).clamp(MIN_DRIFT, MAX_DRIFT)
        })
    }

    /// A chroma against the hue, less what a reflected sky would explain: the lighter a pixel is than
    /// the material, the bluer it may be.
    fn without_sky(&self, chroma: Chroma, feature: Feature) -> Chroma {
        let Chroma { x, y } = chroma.against(self.hue);
        let light = if self.is_vivid() {
            (feature.lightness - self.feature.lightness).max(0.0)
        } else {
            0.0
        };
        let most = light * SKY.against(self.hue).y;
        Chroma { x, y: y - y.max(most.min(0.0)).min(most.max(0.0)) }
    }

    /// How much of the colour a pixel has, up to 1. Deep shade has little chroma but keeps its
    /// saturation, and counts by that.
    pub(crate) fn amount(&self, chroma: Chroma, feature: Feature) -> f32 {
        let along = chroma.against(self.hue).x;
        let shade = feature.saturation / self.feature.saturation * (along / CLEAR_CHROMA).min(1.0);
        (along / self.full).max(SHADE_AMOUNT * shade.clamp(0.0, 1.0)).min(1.0)
    }

    /// The tangent of the angle from the material's hue.
    pub(crate) fn drift(&self, chroma: Chroma) -> f32 {
        let Chroma { x, y } = chroma.against(self.hue);
        y / x.max(CHROMA_NOISE)
    }

    /// The chroma by which a pixel lies outside the key, beyond noise: by its hue, or by being far
    /// more vivid.
    pub(crate) fn offset(&self, chroma: Chroma, feature: Feature) -> f32 {
        let Chroma { x, y } = self.without_sky(chroma, feature);
        let aside = y.abs() - self.drifts[usize::from(y > 0.0)] * x.max(0.0) - x.min(0.0);
        let excess = feature.saturation - MAX_SATURATION_GAIN * self.feature.saturation;
        aside.max(excess.min(x - MAX_AMOUNT * self.full)) - CHROMA_NOISE
    }

    /// Whether a pixel could hardly be anything else.
    pub(crate) fn is_core(&self, chroma: Chroma, feature: Feature) -> bool {
        let Chroma { x, y } = self.without_sky(chroma, feature);
        let is_alike = self.is_vivid()
            || (feature.lightness - self.feature.lightness).abs() < PALE_LIGHTNESS_SPAN;
        x > CORE_AMOUNT * self.full && y.abs() < CORE_DRIFT * x + CHROMA_NOISE && is_alike
    }
}
