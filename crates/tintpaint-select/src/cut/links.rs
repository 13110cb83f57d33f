//! What it costs to cut between two grid pixels: much in smooth shading, and little along an edge.

use crate::fitted::cutting::*;
use crate::oversegment::RegionGraph;

/// The cost of a cut through perfectly smooth shading.
pub(crate) const FULL_LINK: f32 = 4096.0;
/// Rows and columns of padding, which the slopes two pixels away need.
const PAD: usize = 3;

/// For each grid pixel, its link to the one on its right, and to the one below.
pub(crate) struct Links(pub(crate) [Vec<u16>; 2]);

impl Links {
    pub(crate) fn new(graph: &RegionGraph) -> Self {
        let (columns, rows) = (graph.grid.columns, graph.grid.rows);
        if graph.grid.len() == 0 {
            return Self(Default::default());
        }
        let stride = columns + 2 * PAD;
        let mut planes: [Vec<f32>; 3] = Default::default();
        for y in (0..rows + 2 * PAD).map(|y| y.saturating_sub(PAD).min(rows - 1)) {
            for index in (0..stride).map(|x| y * columns + x.saturating_sub(PAD).min(columns - 1)) {
                planes[0].push(graph.features[index].map_or(0.0, |feature| feature.lightness));
                planes[1].push(graph.chromas[index].x * CHROMA_WEIGHT);
                planes[2].push(graph.chromas[index].y * CHROMA_WEIGHT);
            }
        }
        let samples =
            planes[0].windows(2).step_by(NOISE_STRIDE).map(|pair| (pair[1] - pair[0]).abs());
        let noise = NOISE_STEPS * crate::order::median(samples.collect());
        let faint = FAINT_STEP.max(noise.min(MAX_FAINT_STEP));
        let mut links = [(1, stride), (stride, 1)].map(|(across, along)| {
            let (mut links, mut sums) = (Vec::new(), [vec![0.0; columns], vec![0.0; columns]]);
            let rises = planes.each_ref().map(|plane| rises(plane, across, along));
            for start in (0..rows).map(|y| (y + PAD) * stride + PAD - along) {
                sums.iter_mut().for_each(|sums| sums.fill(0.0));
                for rises in &rises {
                    let at =
                        |offset: usize| &rises[start + offset * across - 2 * across..][..columns];
                    add_channel([at(0), at(2), at(4)], &mut sums);
                }
                links.extend(
                    sums[0].iter().zip(&sums[1]).map(|(&rise, &slope)| link(rise, slope, faint)),
                );
            }
            links
        });
        for index in (0..graph.grid.len()).filter(|&index| graph.at(index).is_none()) {
            for (links, before) in links.iter_mut().zip([1, columns]) {
                links[index] = 0;
                links[index.checked_sub(before).unwrap_or(index)] = 0;
            }
        }
        links[0].iter_mut().skip(columns - 1).step_by(columns).for_each(|link| *link = 0);
        links[1][(rows - 1) * columns..].fill(0);
        Self(links)
    }
}

/// From each pixel to the next `across`, averaged with its two neighbours `along` the edge against
/// noise. The first is that of the pixel at `along`.
fn rises(plane: &[f32], across: usize, along: usize) -> Vec<f32> {
    let rises: Vec<f32> = plane[across..].iter().zip(plane).map(|(next, own)| next - own).collect();
    let sides = rises.iter().zip(&rises[2 * along..]);
    let mean = |(own, (before, after)): (&f32, (&f32, &f32))| (3.0 * own + before + after) * 0.2;
    rises[along..].iter().zip(sides).map(mean).collect()
}

/// Adds the square of each rise, and its product with the slope that carries on at both sides.
fn add_channel([before, own, after]: [&[f32]; 3], [squares, products]: &mut [Vec<f32>; 2]) {
    let positive = |number: f32| if number > 0.0 { number } else { 0.0 };
    let sums = squares.iter_mut().zip(products);
    for (((square, product), own), (before, after)) in sums.zip(own).zip(before.iter().zip(after)) {
        *square += own * own;
        *product += 0.5 * (positive(own * before) + positive(own * after));
    }
}

/// From the `square` of a rise and its `product` with the slopes. A `faint` step halves the link.
fn link(square: f32, product: f32, faint: f32) -> u16 {
    let softness = product / (square + f32::MIN_POSITIVE);
    let softness = if softness < 1.0 { softness } else { 1.0 };
    let step = square * (1.0 - softness) * (1.0 - softness) / (faint * faint);
    // A steep highlight leaves a large step too, but is soft for its size.
    let (level, soft) = (1.0 / (1.0 + step), SOFT_WEIGHT * softness * softness);
    (FULL_LINK * (if level > soft { level } else { soft } + EDGE_LINK)) as u16
}
