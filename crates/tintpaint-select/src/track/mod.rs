//! Tracking by mask propagation: the classes and the reach stay, and the last mask is a prior.
//!
//! ```text
//! prior = for each grid pixel, whether the part was nearer than anything that was excluded
//! over-segment the new frame; a region that is like a class is a seed if its prior is mostly true
//! grow the seeds, but not into like regions whose prior is mostly false
//! where the grid has not changed, keep the last mask, so that nothing flickers
//! ```

mod window;

use std::cell::OnceCell;

pub use window::Window;

use crate::downsample::Downsampled;
use crate::grow::{Growth, Material};
use crate::part::{Part, Pieces, Start};
use crate::rough_mask::RoughMask;
use crate::scene::Scene;
use crate::seeds::{class_of_color, regions_like};

/// The spatial prior of a whole frame. It is worked out once, and only if a window needs it.
#[derive(Debug, Default)]
pub struct PriorCache(OnceCell<Vec<bool>>);

pub(crate) fn in_frame(image: &Downsampled<'_>, earlier: &RoughMask) -> RoughMask {
    let scene = &Scene::new(image, earlier.reach, earlier.top, Some(earlier.backdrop));
    let (prior, was_at) = (prior(earlier), |index| image.grid.index_in(earlier.grid, index));
    let is_likely = |index| prior.get(was_at(index)) != Some(&false);
    let mut tracked = regrow(scene, earlier, is_likely, &[]);
    if image.grid != earlier.grid {
        // A small copy blurs things together, but has them where they were, to a grid pixel or so.
        // A named colour is wanted wherever it is.
        let (slack, to_part) = (earlier.grid.side() / image.grid.side(), distances_to(earlier));
        for (index, owner) in tracked.owners.iter_mut().enumerate() {
            owner.take_if(|&mut class| {
                earlier.classes[usize::from(class)].thin_line.is_none()
                    && to_part.get(was_at(index)).is_none_or(|&far| f32::from(far) > slack)
            });
        }
    }
    tracked
}

/// Too little shows in a window to judge a region by its size and its rivals. So one that has grid
/// pixels which did not change goes where most of those were.
pub(crate) fn in_window(
    window: &Window<'_>,
    image: &Downsampled<'_>,
    whole: &RoughMask,
    cache: &PriorCache,
) -> RoughMask {
    let earlier = window.crop(whole);
    let scene = &Scene::new(image, earlier.reach, earlier.top, Some(earlier.backdrop));
    let graph = &scene.graph;
    let prior = if earlier.excluded.contains(&true) || earlier.owners.iter().any(Option::is_some) {
        prior(&earlier)
    } else {
        window.crop_values(cache.0.get_or_init(|| prior(whole)))
    };
    let mut unchanged = vec![(0i32, None); graph.regions.len()];
    for (index, &owner) in earlier.owners.iter().enumerate() {
        if let Some(region) = graph.at(index).filter(|_| image.codes(index) == earlier.codes[index])
        {
            let (votes, class) = unchanged[region];
            unchanged[region] = (votes + if owner.is_some() { 1 } else { -1 }, class.or(owner));
        }
    }
    regrow(scene, &earlier, |index| prior[index], &unchanged)
}

fn distances_to(part: &RoughMask) -> Vec<u16> {
    part.grid.distances(|index| part.owners[index].is_some())
}

fn prior(earlier: &RoughMask) -> Vec<bool> {
    let to_excluded = earlier.grid.distances(|index| earlier.excluded[index]);
    let distances = distances_to(earlier).into_iter().zip(to_excluded);
    distances.map(|(part, excluded)| part <= excluded).collect()
}

/// `unchanged` is empty, or has each region's votes and a class, from its unchanged grid pixels.
fn regrow(
    scene: &Scene<'_>,
    earlier: &RoughMask,
    prior: impl Fn(usize) -> bool,
    unchanged: &[(i32, Option<u16>)],
) -> RoughMask {
    let (image, graph) = (scene.image, &scene.graph);
    let (reach, mut votes) = (earlier.reach, vec![0i32; graph.regions.len()]);
    for index in 0..image.grid.len() {
        if let Some(region) = graph.at(index) {
            votes[region] += if prior(index) { 1 } else { -1 };
        }
    }
    let is_forbidden = |region: usize| match unchanged.get(region) {
        Some(&(votes, class)) if votes < 0 || class.is_some() => votes < 0,
        _ => votes[region] < 0,
    };
    let (doubts, candidates) = (earlier.doubts.clone(), earlier.candidates.clone());
    let mut tracked = RoughMask { doubts, candidates, ..scene.empty_mask() };
    for (number, class) in (0..).zip(&earlier.classes) {
        let class =
            class.unmatched.map_or(*class, |color| class_of_color(color, image, graph, reach));
        let material = Material::new(graph, class.feature, reach);
        let mut seeds = regions_like(&material);
        seeds.extend((0..unchanged.len()).filter(|&region| unchanged[region].1 == Some(number)));
        let growth = &Growth::new(&material, &seeds, &|region| !is_forbidden(region));
        let pieces = if class.thin_line.is_some() { Pieces::All } else { Pieces::Near };
        let start = Start { growth, point: None, pieces, is_forbidden: &is_forbidden };
        Part::new(scene, &start).add_to(scene, &mut tracked, class);
    }
    for index in (0..image.grid.len()).filter(|_| earlier.is_exact && image.grid == earlier.grid) {
        if tracked.codes[index] == earlier.codes[index] {
            tracked.owners[index] = earlier.owners[index];
            tracked.excluded[index] = earlier.excluded[index];
        }
    }
    tracked
}
