//! A finished rough mask, measured for judging.

use crate::Hints;
use crate::rough_mask::RoughMask;
use crate::scene::Scene;

pub(super) struct Selected<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) area: f32,
    /// For each grid pixel, the distance to the selection.
    pub(super) gaps: Vec<u16>,
    /// And to what is not selected.
    pub(super) depths: Vec<u16>,
    /// For each grid pixel, whether it is visible, and the user has not settled it by a negative
    /// point or a box.
    pub(super) is_open: Vec<bool>,
}

/// Some grid pixels, with areas as shares of the selection.
#[derive(Default)]
pub(super) struct Patches {
    pub(super) total: f32,
    pub(super) largest: f32,
    /// A grid pixel in the midst of the largest.
    pub(super) at: usize,
}

impl<'a> Selected<'a> {
    pub(super) fn new(
        scene: &'a Scene<'a>,
        hints: &Hints,
        rough: &RoughMask,
        claimed: &[bool],
    ) -> Self {
        let grid = scene.grid;
        let is_in_box = |index: usize| {
            hints.within.is_none_or(|rect| {
                let (x, y) = grid.center(index);
                x.wrapping_sub(rect.x) < rect.width && y.wrapping_sub(rect.y) < rect.height
            })
        };
        let is_open =
            |index: usize| !claimed[index] && scene.graph.at(index).is_some() && is_in_box(index);
        let is_open = Vec::from_iter((0..grid.len()).map(is_open));
        let area = (0..grid.len())
            .filter(|&index| rough.owners[index].is_some() && is_open[index])
            .count();
        Self {
            scene,
            area: area as f32,
            gaps: grid.distances(|index| rough.owners[index].is_some()),
            depths: grid.distances(|index| rough.owners[index].is_none()),
            is_open,
        }
    }

    /// The open grid pixels that are `chosen`.
    pub(super) fn patches(&self, chosen: &dyn Fn(usize) -> bool) -> Patches {
        let chosen = (0..self.gaps.len()).map(|index| self.is_open[index] && chosen(index));
        let mut patches = Patches::default();
        self.scene.grid.components(chosen.collect(), &mut |patch| {
            let share = patch.len() as f32 / self.area;
            patches.total += share;
            if share > patches.largest {
                patches.largest = share;
                patches.at = patch[patch.len() / 2];
            }
        });
        patches
    }

    /// The open grid pixels at this distance outside.
    pub(super) fn ring(&self, gap: u16) -> impl Iterator<Item = usize> {
        (0..self.gaps.len()).filter(move |&index| self.gaps[index] == gap && self.is_open[index])
    }
}
