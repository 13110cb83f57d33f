//! From a point to its part. Any point of a part should give the same.
//!
//! ```text
//! grow from the point, or from a larger neighbour, and complete the growth
//! if a grey has flooded: look for a thing that stands free, at a shorter reach
//! if a grey is torn: start again beyond the tear
//! ```

use crate::cut::FULL_LINK;
use crate::fitted::biases::FLOOD_BORDER;
use crate::fitted::doubts::{MAX_TEAR, SOFT_LINK};
use crate::fitted::points::*;
use crate::grow::{Growth, Material, may_join};
use crate::order;
use crate::oversegment::RegionGraph;
use crate::part::{Part, Pieces, Start};
use crate::scene::Scene;

/// All of the material at a visible grid pixel.
pub(super) fn part_at(scene: &Scene<'_>, point: usize, pieces: Pieces) -> Part {
    let part = grown_from(scene, point, pieces);
    let is_backdrop = scene.graph.at(point).is_none_or(|id| scene.graph.feature(id).is_backdrop());
    if part.is_vivid() || is_backdrop || scene.is_flat_art || !USUAL_REACHES.contains(&scene.reach)
    {
        return part;
    }
    let better = if is_flood(scene, &part) {
        standing_free(scene, point)
    } else {
        beyond_tear(scene, &part, pieces).filter(|other| other.members[point])
    };
    better.unwrap_or(part)
}

fn grown_from(scene: &Scene<'_>, point: usize, pieces: Pieces) -> Part {
    let (graph, pointed) = (&scene.graph, scene.graph.at(point).unwrap_or(0));
    let (seed, Growth { feature, .. }) = climb(graph, pointed, scene.reach);
    let are_free = |region: usize| may_join(graph, pointed, region, scene.reach);
    let growth =
        &Growth::new(&Material::new(graph, feature, scene.reach), &[pointed, seed], &are_free);
    Part::new(scene, &Start { growth, point: Some(point), pieces, is_forbidden: &|_| false })
}

fn is_flood(scene: &Scene<'_>, part: &Part) -> bool {
    let cropped = scene.grid.border().filter(|&index| part.members[index]).count();
    cropped as f32 > FLOOD_BORDER * scene.grid.perimeter()
}

/// A grey thing on a grey sweep, with an edge all round it.
fn standing_free(scene: &Scene<'_>, point: usize) -> Option<Part> {
    let pointed = scene.graph.at(point)?;
    SHORTER_REACHES.into_iter().find_map(|share| {
        let growth = &Growth::around(&scene.graph, pointed, share * scene.reach);
        if scene.summary(&Vec::from_iter(growth.regions())).cropped > 0.0 {
            return None;
        }
        let (point, pieces) = (Some(point), Pieces::None);
        let thing = Part::new(scene, &Start { growth, point, pieces, is_forbidden: &|_| false });
        let outline = Outline::of(scene, &thing);
        (outline.area > scene.large_area() && outline.soft_share() < MAX_FREE_SOFT).then_some(thing)
    })
}

/// A dark reflection on metal grows only to its own end. The broad shade beyond that takes it all.
fn beyond_tear(scene: &Scene<'_>, part: &Part, pieces: Pieces) -> Option<Part> {
    let (graph, outline) = (&scene.graph, Outline::of(scene, part));
    let breadth = |&index: &usize| {
        let region = graph.at(index).filter(|&id| !graph.feature(id).is_backdrop());
        region.map_or(0.0, |id| graph.regions[id].area)
    };
    let beyond = *outline.soft.iter().max_by_key(|index| breadth(index).to_bits())?;
    let is_torn = outline.soft.len() as f32 > MAX_TEAR * outline.area.sqrt();
    let other = (is_torn && breadth(&beyond) > MIN_SHARE_BEYOND * outline.area)
        .then(|| grown_from(scene, beyond, pieces))?;
    let is_mended = Outline::of(scene, &other).soft_share() < MAX_TEAR_LEFT * outline.soft_share();
    (is_mended && !is_flood(scene, &other)).then_some(other)
}

struct Outline {
    /// Of what it encloses.
    area: f32,
    length: f32,
    /// The grid pixel outside each link of it that no edge lies under.
    soft: Vec<usize>,
}

impl Outline {
    fn of(scene: &Scene<'_>, Part { members, .. }: &Part) -> Self {
        let mut outline = Self { area: 0.0, length: 0.0, soft: Vec::new() };
        for index in (0..members.len()).filter(|&index| members[index]) {
            outline.area += 1.0;
            for (next, link) in scene.links.around(index, scene.grid.columns) {
                if link > 0 && !members[next] {
                    outline.length += 1.0;
                    outline.soft.extend((f32::from(link) > SOFT_LINK * FULL_LINK).then_some(next));
                }
            }
        }
        outline
    }

    fn soft_share(&self) -> f32 {
        self.soft.len() as f32 / self.length
    }
}

/// A seed on a seam, a fold or a highlight climbs to the larger neighbour whose own growth would take
/// it in.
pub(super) fn climb(graph: &RegionGraph, pointed: usize, reach: f32) -> (usize, Growth) {
    let (mut seed, mut growth) = (pointed, Growth::around(graph, pointed, reach));
    for _ in 0..CLIMBS {
        let larger = larger_neighbors(graph, &growth, seed)
            .into_iter()
            .filter(|&region| may_join(graph, pointed, region, reach));
        let mut grown = larger.map(|region| (region, Growth::around(graph, region, reach)));
        let Some(holder) = grown.find(|(_, growth)| growth.members[pointed]) else { break };
        (seed, growth) = holder;
    }
    (seed, growth)
}

/// The most alike of the regions in or beside a `growth` that outweigh its seed and much of it.
fn larger_neighbors(graph: &RegionGraph, growth: &Growth, seed: usize) -> Vec<usize> {
    let min_area = graph.regions[seed].area.max(graph.area(growth.regions()) * MIN_CLIMB_SHARE);
    let beside = growth.regions().flat_map(|member| graph.neighbors(member));
    let is_larger = |&region: &usize| graph.regions[region].area > min_area;
    let mut larger: Vec<usize> = beside.map(|(region, _)| region).filter(is_larger).collect();
    order::sort_by_key(&mut larger, |&region| {
        order::rising(growth.feature.distance(graph.feature(region))) << 32 | region as u64
    });
    larger.dedup();
    larger.truncate(CLIMB_CHOICES);
    larger
}
