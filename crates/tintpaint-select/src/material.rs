//! What a part is made of, and how well a region suits it.
//!
//! A cost of 1 is the usual reach. Each factor below is a rule of thumb of a person who cuts a
//! mask, and its strength was fitted, to a round number, on shop photos and outdoor scenes.

use crate::borders::Contact;
use crate::merge::contrast;
use crate::regions::Regions;
use crate::skin;
use crate::tone::Tone;

/// Far enough past the usual reach that no shade of the material gets there.
const CLEARLY_ELSE: f32 = 1.4;
/// How near a grey must be to match without touching. A clear colour may be twice as far.
const MATCH: f32 = 0.3;
/// A region with less of its border on the part lies beside it, rather than on it.
const ON_THE_PART: f32 = 0.25;

pub(crate) struct Material {
    pub(crate) tone: Tone,
    /// The large regions that are clearly something else, such as skin and the backdrop.
    rivals: Vec<usize>,
}

impl Material {
    pub(crate) fn new(tone: Tone, regions: &Regions) -> Self {
        let is_rival = |&region: &usize| {
            let other = regions.all[region].tone.lit_like(tone);
            tone.distance(other) * weight_of_size(regions.share(region)) > CLEARLY_ELSE
        };
        Self { tone, rivals: regions.large().filter(is_rival).collect() }
    }

    /// Above 1 for a region that is more like some rival than like this material. It makes the
    /// reach short beside a similar neighbour, and long where nothing else comes close.
    fn rivalry(&self, regions: &Regions, region: usize, distance: f32) -> f32 {
        let tone = regions.all[region].tone;
        let rivals = self.rivals.iter().filter(|&&rival| rival != region);
        let nearest =
            rivals.map(|&rival| regions.all[rival].tone.distance(tone)).fold(3.0, f32::min);
        (distance / nearest.max(f32::EPSILON)).sqrt().clamp(0.6, 2.0)
    }

    /// How much speaks against a `region` that meets the part along `front`.
    pub(crate) fn cost(&self, regions: &Regions, region: usize, front: Contact) -> f32 {
        let (tone, step) = (regions.all[region].tone, front.mean_step());
        let enclosure = front.length / regions.perimeter(region);
        // A shadow on the part has a soft border with it, unlike one that the part casts.
        let is_shadow = enclosure >= ON_THE_PART && step < 1.0 + enclosure;
        let distance = self.tone.distance(if is_shadow { tone.lit_like(self.tone) } else { tone });
        // What the part surrounds is a seam or a gleam, unless it is pale and crisp, as a print is.
        let is_print = tone.lightness > self.tone.lightness
            && distance > 1.0
            && step > 0.7 * self.tone.step(tone);
        let enclosed = if is_print { 1.0 } else { 1.0 + 2.0 * enclosure * enclosure };
        // The blend of two other things can have any tone, and runs along their common edge.
        let strays = if regions.is_sliver(region) && enclosure < ON_THE_PART { 3.0 } else { 1.0 };
        contrast(distance, step.min(4.0 * distance))
            * self.rivalry(regions, region, distance)
            * weight_of_size(regions.share(region))
            * strays
            / enclosed
    }

    /// 0 for a grey, and 1 for any clear colour. Greys are everywhere, so their match says less.
    fn vividness(&self) -> f32 {
        (self.tone.saturation / 0.1).min(1.0)
    }

    /// Whether a region is of this material by its tone alone.
    pub(crate) fn is_like(&self, regions: &Regions, region: usize, reach: f32) -> bool {
        let distance = self.tone.distance(regions.all[region].tone);
        let limit =
            if regions.is_sliver(region) { MATCH / 2.0 } else { 0.4 + 0.2 * self.vividness() };
        distance * self.rivalry(regions, region, distance).max(1.0) <= limit * reach
    }

    /// Whether a region in a small hole of the part is the part again, as inside a printed O.
    pub(crate) fn shows_through(&self, regions: &Regions, region: usize, reach: f32) -> bool {
        // Any grey may be a blend of a print's black and white.
        let solid = if regions.is_sliver(region) { 0.0 } else { 1.0 };
        self.tone.distance(regions.all[region].tone) <= MATCH * (solid + self.vividness()) * reach
    }

    /// Whether its colour alone says much: it is clear, and none that a face has.
    pub(crate) fn is_telling(&self) -> bool {
        self.vividness() == 1.0 && !skin::may_be_in_a_face(self.tone)
    }

    /// Whether a region has this very tone.
    pub(crate) fn is_glimpse(&self, regions: &Regions, region: usize, reach: f32) -> bool {
        !regions.is_sliver(region) && self.tone.distance(regions.all[region].tone) <= MATCH * reach
    }

    /// Whether a region `gap` cells from the part is a piece of it. The farther and the smaller it
    /// is, the closer its tone must be.
    pub(crate) fn is_piece(&self, regions: &Regions, region: usize, gap: f32, reach: f32) -> bool {
        let vivid = self.vividness();
        // A zip is a hundredth of the picture wide, and an arm six.
        let widest = regions.grid.side() * (0.01 + 0.05 * vivid);
        let far = gap / (2.0 + widest.min(regions.all[region].area.sqrt() / 2.0));
        let limit = MATCH * (1.0 + vivid) * (1.0 - 0.7 * far);
        far <= 1.0
            && !regions.is_sliver(region)
            && self.tone.distance(regions.all[region].tone) <= limit * reach
    }
}

/// Light and shade average out over a large region, so its tone must be closer: twice as close
/// for a tenth of the image as for a thousandth.
fn weight_of_size(share: f32) -> f32 {
    (f64::from(share * 1000.0).powf(0.15) as f32).max(0.8)
}
