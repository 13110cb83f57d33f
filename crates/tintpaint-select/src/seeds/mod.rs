//! Seeds for region growing: from point and colour prompts, or else by salient object detection.
//!
//! ```text
//! a point:   its region, and the larger neighbour whose own growth would take that in
//! a colour:  every region that is like the one which the name most likely means
//! neither:   grow each large region, drop the backdrop, skin and hair, and take the most central
//! grow those, against a class for each negative point
//! ```

mod candidate;
mod product;
mod prompts;

use prompts::{Seeds, seeded_growth};
pub(crate) use prompts::{class_of_color, regions_like};

use crate::Hints;
use crate::downsample::{Downsampled, Feature};
use crate::fitted::prompts::{MAX_REACH, MIN_REACH};
use crate::matting::thin_line_at;
use crate::oversegment::{Prompt, RegionGraph};
use crate::rough_mask::{Class, RoughMask};

/// The points of `hints` are in the image.
pub(crate) fn segment(image: &Downsampled<'_>, hints: &Hints) -> RoughMask {
    // The odds of the amount, so that a half is the usual reach and the whole has no limit.
    let amount = if hints.reach > 0.0 { hints.reach.min(1.0) as f32 } else { 0.0 };
    let reach = (amount / (1.0 - amount)).clamp(MIN_REACH, MAX_REACH);

    let (mut points, mut thin_lines) = (Vec::new(), Vec::new());
    for &point in &hints.at {
        if let Some(line) = thin_line_at(image, point) {
            thin_lines.push(line);
        } else if let Some(index) = image.index_for(point) {
            points.push((index, Prompt::Positive));
        }
    }
    // With no point to grow against, all of a thing is kept out, wherever it was pointed at.
    let is_unopposed = points.is_empty() && !hints.like.is_empty();
    for index in hints.not_at.iter().filter_map(|&point| image.index_for(point)) {
        points.push((index, Prompt::Negative));
    }
    let graph = &RegionGraph::new(image, &points, reach, None);
    let (mut positive, mut negative) = (Vec::new(), Vec::new());
    for (index, prompt) in points {
        let Some(region) = graph.at(index) else { continue };
        match prompt {
            Prompt::Positive => positive.push(Seeds::at(graph, region, reach)),
            _ if is_unopposed => negative.push(Seeds::at(graph, region, reach)),
            _ => negative.push(Seeds { feature: graph.feature(region), regions: vec![region] }),
        }
    }
    if hints.at.is_empty() && hints.like.is_empty() {
        return product::choose(image, graph, &negative, hints.top, reach);
    }

    let pointed = 0..positive.len();
    let mut classes: Vec<_> = positive.iter().map(|seeds| Class::new(seeds.feature)).collect();
    for line in thin_lines {
        let feature = Feature::of(image.srgb(line.color.with_alpha(1.0)));
        positive.push(Seeds { feature, regions: Vec::new() });
        classes.push(Class { thin_line: Some(line), ..Class::new(feature) });
    }
    let mut named = Vec::new();
    for &color in &hints.like {
        let class @ Class { feature, .. } = class_of_color(color, image, graph, reach);
        named.push(Seeds { feature, regions: regions_like(graph, feature, reach) });
        classes.push(class);
    }
    let mut growth = seeded_growth(graph, &positive, &named, &negative, reach);
    growth.grow_across_gaps(pointed);
    RoughMask::from_growth(image, &growth, classes)
}
