//! From one frame's part to the next one's.

use crate::grow::Growth;
use crate::hinted::Seeds;
use crate::material::Material;
use crate::part::Wanted;
use crate::regions::Regions;
use crate::{Part, Survey};

impl Survey<'_> {
    /// Finds the part of an `earlier` frame again in this one, which may have another size.
    ///
    /// The materials and the reach stay. Each piece is taken unless it is nearer to one that was
    /// left out than to one that was taken.
    pub fn follow(&self, earlier: &Part) -> Part {
        let Part { grid, reach, backdrop, .. } = *earlier;
        let regions = &Regions::new(self, &[], reach, Some(backdrop));
        let to_taken = grid.distances(|cell| earlier.owners[cell].is_some());
        let to_left_out = grid.distances(|cell| earlier.left_out[cell]);
        let mut votes = vec![0i32; regions.all.len()];
        for cell in (0..self.grid.len()).filter(|_| grid.len() > 0) {
            let was = self.grid.cell_in(grid, cell);
            if let Some(region) = regions.at(cell) {
                votes[region] += if to_taken[was] <= to_left_out[was] { 1 } else { -1 };
            }
        }
        let mut part = self.regrow(earlier, regions, &votes, |_| {});
        if self.grid == grid {
            part.hold_still(earlier);
        } else {
            // A small copy blurs things together, but has them where they were, to a cell or so. A
            // named colour is wanted wherever it is.
            let slack = grid.side() / self.grid.side();
            for (cell, owner) in part.owners.iter_mut().enumerate() {
                owner.take_if(|&mut owner| {
                    earlier.wanted[usize::from(owner)].stroke.is_none()
                        && to_taken
                            .get(self.grid.cell_in(grid, cell))
                            .is_none_or(|&far| f32::from(far) > slack)
                });
            }
        }
        part
    }

    /// Grows the materials of `earlier` from the regions that are like them, unless their `votes` are
    /// against. `settle` first decides any regions that are beyond doubt.
    pub(crate) fn regrow(
        &self,
        earlier: &Part,
        regions: &Regions,
        votes: &[i32],
        settle: impl FnOnce(&mut Growth<'_>),
    ) -> Part {
        let reach = earlier.reach;
        let answer = |wanted: &Wanted| {
            wanted.unanswered.map_or(*wanted, |color| Wanted::named(color, self, regions, reach))
        };
        let wanted: Vec<Wanted> = earlier.wanted.iter().map(answer).collect();
        let materials = wanted.iter().map(|wanted| Material::new(wanted.tone, regions));
        let mut growth = Growth::new(regions, materials.collect(), reach);
        settle(&mut growth);
        let mut seeds = Vec::new();
        for (part, wanted) in wanted.iter().enumerate() {
            for region in Seeds::like(regions, wanted.tone, reach).regions {
                if votes[region] < 0 { growth.bar(region) } else { seeds.push((region, part)) }
            }
        }
        seeds.into_iter().for_each(|(region, part)| growth.take(region, part));
        growth.spread();
        Part { doubts: earlier.doubts.clone(), ..Part::new(self, &growth, wanted, reach) }
    }
}
