//! From point and colour prompts to a rough mask, or else by salient object detection.
//!
//! ```text
//! a point:   grow its region, or a neighbour that gives more of the same material
//! a colour:  grow every region that is like the one which the name most likely means
//! neither:   grow each large region, drop the backdrop, skin and hair, and take the most salient
//! complete each growth to all of its material, and unite them
//! take away what the negative points claim
//! ```
//!
//! No prompt's part depends on another prompt. So a further point only adds, and a further negative
//! point only takes away.

mod candidate;
mod named;
mod negative;
mod people;
mod person;
mod point;
mod product;
mod shape;

pub(crate) use named::{class_of_color, regions_like};

use crate::Hints;
use crate::doubts::Judge;
use crate::downsample::{Downsampled, Feature};
use crate::fitted::prompts::{MAX_REACH, MIN_REACH};
use crate::grow::{Growth, Material};
use crate::matting::thin_line_at;
use crate::part::{Part, Pieces, Start};
use crate::rough_mask::{Class, RoughMask};
use crate::scene::Scene;

/// The points of `hints` are in the image.
pub(crate) fn segment(image: &Downsampled<'_>, hints: &Hints) -> RoughMask {
    // The odds of the amount, so that a half is the usual reach and the whole has no limit.
    let amount = if hints.reach > 0.0 { hints.reach.min(1.0) as f32 } else { 0.0 };
    let reach = (amount / (1.0 - amount)).clamp(MIN_REACH, MAX_REACH);
    let scene = &Scene::new(image, reach, hints.top, None);
    let negative = Vec::from_iter(hints.not_at.iter().filter_map(|&point| image.index_for(point)));
    let (mut rough, mut judge) = (scene.empty_mask(), Judge::new(scene, hints));
    let mut positive = Vec::new();
    if scene.graph.regions.is_empty() && hints.at.is_empty() && hints.like.is_empty() {
        return RoughMask { candidates: Some(Vec::new()), ..rough };
    }

    for &point in &hints.at {
        if let Some(line) = thin_line_at(image, point) {
            let feature = Feature::of(image.srgb(line.color.with_alpha(1.0)));
            rough.classes.push(Class { thin_line: Some(line), ..Class::new(feature) });
        } else if let Some(index) = image.index_for(point) {
            let part = point::part_at(scene, index, Pieces::Near);
            part.add_to(scene, &mut rough, Class::new(part.feature));
            judge.add_pointed(part, index);
            positive.push(index);
        }
    }
    for &color in &hints.like {
        let class = class_of_color(color, image, &scene.graph, reach);
        let material = Material::new(&scene.graph, class.feature, reach);
        let growth = &Growth::new(&material, &regions_like(&material), &|_| true);
        let start = Start { growth, point: None, pieces: Pieces::All, is_forbidden: &|_| false };
        Part::new(scene, &start).add_to(scene, &mut rough, class);
    }
    if hints.at.is_empty() && hints.like.is_empty() {
        let choice = product::choose(scene, hints);
        rough.candidates = Some(choice.candidates);
        if let Some((part, index)) = choice.part {
            part.add_to(scene, &mut rough, Class::new(part.feature));
            if let Some(cause) = choice.doubt {
                judge.raise(cause, index);
            }
            judge.add(part, index);
            // A negative point on the very region that stands for the product means all of it.
            let is_opposed = |&other: &usize| scene.graph.at(other) == scene.graph.at(index);
            positive.extend((!negative.iter().any(is_opposed)).then_some(index));
        }
    }
    let claimed = negative::take_away(scene, &positive, &negative, &mut rough);
    rough.doubts = judge.doubts(&rough, &claimed);
    rough
}
