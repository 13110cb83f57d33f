//! What speaks for and against each grid pixel, before the graph cut. It is in full links, so a strip
//! with a bias of −0.1 is taken if it is under ten pixels wide and joins the part smoothly.

use super::evidence::Evidence;
use super::key::HueKey;
use crate::cut::SETTLED;
use crate::downsample::{Chroma, Feature};
use crate::fitted::biases::*;
use crate::fitted::highlights::MAX_SHEEN_LIGHTNESS;
use crate::fitted::keying::MIN_PALE_AMOUNT;
use crate::scene::Scene;

impl Evidence<'_> {
    /// Far from the contour of the `members`, and where it is barred, all is settled.
    pub(super) fn biases(&self, members: &[bool]) -> Vec<f32> {
        let (grid, graph) = (self.scene.grid, &self.scene.graph);
        let vivid = self.vivid_key();
        let gaps = grid.distances(|index| members[index]);
        let surrounded = grid.surrounded_by(members);
        let is_weak = vivid.is_none() || self.rivals.surroundings.is_some();
        let depths = is_weak.then(|| grid.distances(|index| !members[index]));
        let (weight, inland) = match vivid {
            Some(_) => (CONTESTED, Vec::new()),
            None => (self.weight(members, &gaps), self.inland(members, &surrounded)),
        };
        // With no hue to lead there, all of a product may be one smooth surface with the growth.
        let band = if vivid.is_none() && (self.scene.has_backdrop || self.stands_free) {
            u16::MAX
        } else {
            BAND
        };
        let may_be_glow = self.glow();
        let mut biases = vec![-SETTLED; grid.len()];
        for index in (0..grid.len()).filter(|&index| gaps[index] <= band && !self.barred[index]) {
            let Some(feature) = graph.features[index] else { continue };
            let (chroma, inside) = (graph.chromas[index], members[index].then_some(weight));
            let backdrop = (feature.backdrop - self.own.feature.backdrop).max(0.0).powi(4);
            if backdrop > MIN_SETTLED_BACKDROP && gaps[index] > BACKDROP_BAND && !surrounded[index]
            {
                continue;
            }
            let bias = match vivid {
                Some(_) if members[index] && may_be_glow.get(index) == Some(&true) => GLOW,
                Some(key) => self.for_vivid(key, chroma, feature, inside),
                None => self.for_grey(chroma, feature, inside, inland[index]),
            } - BACKDROP * backdrop;
            let is_deep = depths.as_ref().is_some_and(|depths| depths[index] > BAND);
            biases[index] = if is_deep && bias > 0.5 * weight.max(INSIDE) { SETTLED } else { bias };
        }
        if self.stands_free {
            grid.border().for_each(|index| biases[index] = -SETTLED);
        }
        biases
    }

    /// `inside` is a member's weight, for when its colour says little.
    fn for_vivid(
        &self,
        key: &HueKey,
        chroma: Chroma,
        feature: Feature,
        inside: Option<f32>,
    ) -> f32 {
        let (amount, offset) = (key.amount(chroma, feature), key.offset(chroma, feature));
        let excess = amount * self.scene.reach.max(1.0) - EVEN_AMOUNT;
        if let Some((weight, theirs)) = inside.zip(self.rivals.surroundings) {
            // A ratio test. What might as well be the surroundings is left to the edges.
            let ratio =
                self.own.feature.distance(feature) / theirs.distance(feature).max(f32::EPSILON);
            return weight * (1.0 - ratio / EVEN_RATIO).max(MIN_CONTESTED);
        }
        match inside {
            Some(_) if excess > 0.0 && offset < 0.0 => {
                KEYED * excess * (key.full / TRUSTED_CHROMA).min(1.0)
            }
            _ if feature.lightness > MAX_SHEEN_LIGHTNESS && excess < 0.0 => -WHITE,
            // The pale of a highlight, the black of a crease and a faint reflection on something
            // else are left to the edges.
            _ => {
                let least = self.rivals.surroundings.map_or(0.0, |_| MIN_UNKEYED_IN_CONTEST);
                -UNKEYED * (1.0 - amount).max(least) - OFF_HUE * offset.max(0.0)
            }
        }
    }

    /// For each grid pixel, whether it may be skin that the part's light has turned to its hue. Only an
    /// edge tells that from cloth. It is empty if the hue is far from that of skin.
    fn glow(&self) -> Vec<bool> {
        let (Scene { grid, graph, .. }, own) = (self.scene, self.own.feature);
        let Some(skin) = self.rivals.person.filter(|skin| skin.hue_cosine(own) > MIN_GLOW_COSINE)
        else {
            return Vec::new();
        };
        let gaps = grid.distances(|index| graph.at(index).is_some_and(|id| self.rivals.limbs[id]));
        let is_unsure = |other: Feature| own.distance(other) > GLOW_RATIO * skin.distance(other);
        let pixels = gaps.iter().zip(&graph.features);
        pixels.map(|(&gap, feature)| gap <= GLOW_WIDTH && feature.is_some_and(is_unsure)).collect()
    }

    /// Edges must do most of the work here, so every term is weak but that of a clear colour.
    fn for_grey(
        &self,
        chroma: Chroma,
        feature: Feature,
        inside: Option<f32>,
        is_inland: bool,
    ) -> f32 {
        let (offset, tint) = match &self.key {
            Some(key) => {
                let trust = (key.full / TRUSTED_TINT).min(1.0);
                let excess = key.amount(chroma, feature) - MIN_PALE_AMOUNT;
                (key.offset(chroma, feature), trust * TINT * excess)
            }
            None => (chroma.plus(self.own.chroma.times(-1.0)).length(), 0.0),
        };
        let rise =
            |value: f32, [from, to]: [f32; 2]| ((value - from) / (to - from)).clamp(0.0, 1.0);
        let colored =
            COLORED * rise(offset, COLORED_OFFSETS) + TINGED * rise(offset, TINGED_OFFSETS);
        let unlike =
            rise((feature.lightness - self.own.feature.lightness).abs(), [0.0, UNLIKE_LIGHTNESS]);
        match inside {
            Some(weight) => weight * (1.0 - UNLIKE_LOSS * unlike) + tint - colored,
            // What is unlike the part and lies within it is a print. Along its outline, it is sheen.
            None => {
                let print = if is_inland { PRINT * unlike } else { 0.0 };
                TINT_OUTSIDE * tint.min(0.0) - OUTSIDE - print - colored
            }
        }
    }

    /// That of the members of a grey. `gaps` are the distances to them.
    fn weight(&self, members: &[bool], gaps: &[u16]) -> f32 {
        // A growth that has run over the backdrop says nothing, and the tint must decide.
        if self.key.is_some() && self.own.cropped > FLOOD_BORDER * self.scene.grid.perimeter() {
            return 0.0;
        }
        // A cut would rather drop a thin thing than go round it, so that needs more.
        let outline = gaps.iter().filter(|&&gap| gap == 1).count() as f32;
        let area = members.iter().filter(|&&is_member| is_member).count() as f32;
        INSIDE.max(THIN * outline / area)
    }

    /// What the `members` surround, away from any backdrop that shows through them.
    fn inland(&self, members: &[bool], surrounded: &[bool]) -> Vec<bool> {
        let Scene { grid, graph, .. } = self.scene;
        let is_backdrop = |index: usize| {
            // A JPEG's ringing around a print makes specks of any white.
            let is_open = |id: usize| graph.feature(id).is_backdrop() && !graph.is_sliver(id);
            !members[index] && graph.at(index).is_none_or(is_open)
        };
        let mut inland = surrounded.to_vec();
        for (is_inland, gap) in inland.iter_mut().zip(grid.distances(is_backdrop)) {
            *is_inland &= gap > SHEEN_WIDTH;
        }
        inland
    }
}
