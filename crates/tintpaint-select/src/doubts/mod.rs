//! Judging a selection: the signs, each with its place, by which a person would reject the result.
//!
//! Areas are shares of the selected area, since a flaw is seen against the size of the thing.

mod cause;
mod color;
mod outline;
mod selected;

pub use cause::{Cause, Doubt};
use selected::Selected;

use crate::Hints;
use crate::downsample::Grid;
use crate::fitted::doubts::*;
use crate::part::Part;
use crate::rough_mask::RoughMask;
use crate::scene::Scene;
use crate::{sharing, skin};

/// Gathers the parts that points and the product made, and judges their union.
pub(crate) struct Judge<'a> {
    scene: &'a Scene<'a>,
    hints: &'a Hints,
    /// One for each material, with a grid pixel that stands for it.
    parts: Vec<(Part, usize)>,
    doubts: Vec<Doubt>,
}

impl<'a> Judge<'a> {
    pub(crate) const fn new(scene: &'a Scene<'a>, hints: &'a Hints) -> Self {
        Self { scene, hints, parts: Vec::new(), doubts: Vec::new() }
    }

    /// Hears of a doubt at a grid pixel. The first of each cause is kept.
    pub(crate) fn raise(&mut self, cause: Cause, index: usize) {
        if self.doubts.iter().all(|doubt| doubt.cause != cause) {
            self.doubts.push(Doubt { cause, at: self.scene.grid.center(index) });
        }
    }

    pub(crate) fn add(&mut self, part: Part, index: usize) {
        let is_new = |(known, _): &(Part, usize)| !known.members[index];
        if self.parts.len() < MAX_PARTS && self.parts.iter().all(is_new) {
            self.parts.push((part, index));
        }
    }

    /// As [`add`](Self::add). A point that is meant for many pictures may miss in some.
    pub(crate) fn add_pointed(&mut self, part: Part, point: usize) {
        if self.hints.is_shared
            && let Some(cause) = miss(self.scene, &part, point)
        {
            self.raise(cause, point);
        }
        self.add(part, point);
    }

    /// `claimed` are the grid pixels that negative points have settled.
    pub(crate) fn doubts(mut self, rough: &RoughMask, claimed: &[bool]) -> Vec<Doubt> {
        let parts = std::mem::take(&mut self.parts);
        let selected =
            (!parts.is_empty()).then(|| Selected::new(self.scene, self.hints, rough, claimed));
        // Whoever adds points has looked at this picture, and needs no word of what might be wrong.
        let Hints { at, not_at, is_shared, .. } = self.hints;
        let is_mended = !is_shared && (at.len() > 1 || !not_at.is_empty());
        for selected in selected.iter().filter(|selected| selected.area > 0.0) {
            for (part, index) in &parts {
                let signs = || {
                    [
                        (Cause::Flood, outline::flood(selected, part)),
                        (Cause::ColorElsewhere, color::elsewhere(selected, part)),
                        (Cause::ColorLeft, color::beside(selected, part)),
                        (Cause::Torn, outline::tear(selected, part)),
                    ]
                };
                let risks = || {
                    (!is_mended).then(|| {
                        [
                            (Cause::OtherGreys, outline::other_greys(selected, part, *index)),
                            (Cause::Reflections, color::reflections(selected, part)),
                        ]
                    })
                };
                let (signs, risks) = sharing::join(self.scene.image.threads, signs, risks);
                for (cause, place) in signs.into_iter().chain(risks.into_iter().flatten()) {
                    if let Some(place) = place {
                        self.raise(cause, place);
                    }
                }
            }
        }
        self.doubts
    }
}

fn miss(scene: &Scene<'_>, part: &Part, point: usize) -> Option<Cause> {
    let (graph, Grid { columns, rows, .. }) = (&scene.graph, scene.grid);
    let cropped = scene.grid.border().filter(|&index| part.members[index]).count() as f32;
    if part.feature.is_backdrop()
        || cropped > MIN_BACKDROP_BORDER * scene.grid.perimeter() && !part.is_vivid()
    {
        // Whoever points at the margin means the backdrop.
        let (x, y) = scene.grid.place(point);
        let is_inner = |at: usize, len: usize| MARGINS * at.min(len - 1 - at) > len;
        return (is_inner(x, columns) && is_inner(y, rows)).then_some(Cause::OnBackdrop);
    }
    // A bag of tan leather is most of what its picture shows, and skin is seldom so.
    let figure = graph.area(graph.ids().filter(|&id| !graph.feature(id).is_backdrop()));
    let area = part.members.iter().filter(|&&is_member| is_member).count() as f32;
    let is_skin = skin::is_skin(part.feature) && !skin::may_be_dye(part.feature);
    let regions = Vec::from_iter(graph.ids().filter(|&id| part.grown[id]));
    let is_limb = skin::is_typical(part.feature) && area < MAX_SKIN_SHARE * figure;
    (is_skin && (is_limb || skin::has_eyes(scene, &regions))).then_some(Cause::OnSkin)
}
