//! A face, found by its place on a figure, whatever the light has done to the colour of its skin.
//!
//! ```text
//! head = the top of the figure, if that is narrow and the figure widens below it
//! face = the middle of the head, if that has a warm hue and a few small marks, as eyes and a mouth
//! ```

use crate::Side;
use crate::downsample::Feature;
use crate::fitted::face::*;
use crate::oversegment::RegionGraph;

pub(crate) struct Face {
    /// That of its skin.
    pub(crate) feature: Feature,
    /// For each region, whether most of it lies there.
    pub(crate) regions: Vec<bool>,
}

impl Face {
    /// On a plain backdrop, or in a cut-out.
    pub(crate) fn find(graph: &RegionGraph, top: Side) -> Option<Self> {
        let grid = graph.grid;
        let is_upright = matches!(top, Side::Top | Side::Bottom);
        let (width, height) =
            if is_upright { (grid.columns, grid.rows) } else { (grid.rows, grid.columns) };
        let figure_at = |x: usize, y: usize| {
            let y = if matches!(top, Side::Top | Side::Left) { y } else { height - 1 - y };
            let region =
                graph.at(if is_upright { y * grid.columns + x } else { x * grid.columns + y });
            region.filter(|&region| graph.feature(region).backdrop < MAX_FIGURE_BACKDROP)
        };
        // Each row's count of the figure's pixels, and the sum of their places.
        let row = |y: usize| {
            (0..width)
                .filter(|&x| figure_at(x, y).is_some())
                .fold((0, 0), |(count, sum), x| (count + 1, sum + x))
        };
        let rows = Vec::from_iter((0..height).map(row));
        let shoulders = rows.iter().map(|&(count, _)| count).max()?;
        let crown = rows.iter().position(|&(count, _)| SHOULDERS_PER_CROWN * count > shoulders)?;
        // A head is widest about half of its width below the crown.
        let brow = (crown..height).find(|&y| 2 * (y - crown) >= rows[y].0)?;
        let (head, sum) = rows[brow];
        if head < MIN_HEAD_WIDTH || head as f32 > MAX_HEAD_SHARE * shoulders as f32 {
            return None;
        }

        let (middle, reach) = (sum / head, head * 3 / 8);
        let areas_from = |first: usize| {
            let mut areas = vec![0.0; graph.regions.len()];
            for y in first..height.min(brow + head * 7 / 8) {
                let xs = middle.saturating_sub(reach)..width.min(middle + reach);
                xs.filter_map(|x| figure_at(x, y)).for_each(|region| areas[region] += 1.0);
            }
            areas
        };
        // The forehead belongs to it too, but may be under hair or a hat.
        let (inside, with_forehead) = (areas_from(brow), areas_from((crown + brow) / 2));
        let is_warm = |&region: &usize| {
            let feature = graph.feature(region);
            inside[region] > 0.0
                && feature.saturation > MIN_SATURATION
                && HUES.contains(&feature.hue())
        };
        let warm =
            graph.ids().filter(is_warm).map(|region| (graph.feature(region), inside[region]));
        let warm_area: f32 = warm.clone().map(|(_, area)| area).sum();
        let feature = Feature::mean(warm);
        let regions =
            Vec::from_iter(graph.ids().map(|id| 2.0 * with_forehead[id] > graph.regions[id].area));
        let is_mark = |region: usize| {
            regions[region]
                && inside[region] > 0.0
                && graph.feature(region).lightness < MAX_MARK_LIGHTNESS * feature.lightness
        };
        let is_face = warm_area > MIN_WARM_SHARE * (2 * reach * (head * 7 / 8)) as f32
            && graph.components(&is_mark).len() >= MIN_MARKS;
        is_face.then_some(Self { feature, regions })
    }

    /// Whether a material of this `feature`, grown from the region `seed`, is this person's skin.
    pub(crate) fn is_seeded_by(&self, seed: usize, feature: Feature) -> bool {
        self.regions[seed] || self.feature.distance(feature) < MAX_SEED_DISTANCE
    }

    /// Whether a `feature` is this skin rather than the `dye` of a garment.
    pub(crate) fn has(&self, feature: Feature, dye: Feature) -> bool {
        self.feature.distance(feature) < dye.distance(feature).min(MAX_SKIN_DISTANCE)
    }
}
