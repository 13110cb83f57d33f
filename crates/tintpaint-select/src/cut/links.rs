//! What it costs to cut between two grid pixels: much in smooth shading, and little along an edge.

use crate::downsample::{Chroma, Feature, Grid};
use crate::fitted::cutting::*;

/// The cost of a cut through perfectly smooth shading.
pub(crate) const FULL_LINK: f32 = 4096.0;
/// Rows and columns of padding, which the slopes two pixels away need.
const PAD: usize = 3;
/// So many rows are worked on at once, which stay in the cache.
const BAND_ROWS: usize = 32;

/// For each grid pixel, its link to the one on its right, and to the one below.
#[derive(Default)]
pub(crate) struct Links(pub(crate) [Vec<u16>; 2]);

impl Links {
    pub(crate) fn new(grid: Grid, features: &[Option<Feature>], chromas: &[Chroma]) -> Self {
        let Grid { columns, rows, .. } = grid;
        if grid.len() == 0 {
            return Self::default();
        }
        let stride = columns + 2 * PAD;
        let unpadded = |at: usize, len: usize| at.saturating_sub(PAD).min(len - 1);
        let index_at = |x: usize, y: usize| unpadded(y, rows) * columns + unpadded(x, columns);
        let lightness = |index: usize| features[index].map_or(0.0, |own| own.lightness);
        let padded = |at: usize| lightness(index_at(at % stride, at / stride));
        let places = (1..stride * (rows + 2 * PAD)).step_by(NOISE_STRIDE);
        let samples = places.map(|at| (padded(at) - padded(at - 1)).abs());
        let noise = NOISE_STEPS * crate::order::median(samples.collect());
        let faint = FAINT_STEP.max(noise.min(MAX_FAINT_STEP));

        let mut links = [(); 2].map(|()| Vec::with_capacity(grid.len()));
        for top in (0..rows).step_by(BAND_ROWS) {
            let band = top..rows.min(top + BAND_ROWS);
            let mut planes: [Vec<f32>; 3] = Default::default();
            for y in band.start..band.end + 2 * PAD {
                for index in (0..stride).map(|x| index_at(x, y)) {
                    planes[0].push(lightness(index));
                    planes[1].push(chromas[index].x * CHROMA_WEIGHT);
                    planes[2].push(chromas[index].y * CHROMA_WEIGHT);
                }
            }
            add_band(&planes, (columns, band.len()), faint, &mut links);
        }
        for index in (0..grid.len()).filter(|&index| features[index].is_none()) {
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

/// Adds the links of a band of this size. Its `planes` are padded.
fn add_band(
    planes: &[Vec<f32>; 3],
    (columns, rows): (usize, usize),
    faint: f32,
    links: &mut [Vec<u16>; 2],
) {
    let (stride, mut sums) = (columns + 2 * PAD, [vec![0.0; columns], vec![0.0; columns]]);
    for (links, (across, along)) in links.iter_mut().zip([(1, stride), (stride, 1)]) {
        let rises = planes.each_ref().map(|plane| rises(plane, across, along));
        for start in (0..rows).map(|y| (y + PAD) * stride + PAD - along) {
            sums.iter_mut().for_each(|sums| sums.fill(0.0));
            for rises in &rises {
                let at = |offset: usize| &rises[start + offset * across - 2 * across..][..columns];
                add_channel([at(0), at(2), at(4)], &mut sums);
            }
            let pairs = sums[0].iter().zip(&sums[1]);
            links.extend(pairs.map(|(&rise, &slope)| link(rise, slope, faint)));
        }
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
