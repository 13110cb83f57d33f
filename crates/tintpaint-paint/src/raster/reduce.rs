//! Shrinking a bitmap by a whole factor, each pixel the mean of its square.

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use rayon::prelude::*;
use tintpaint_codecs::picture::{Bitmap, Depth};

use super::area::Area;

/// Fills an `area` of `small`, which is `shrink` times smaller than `full`, rounded up.
pub fn reduce(full: &Bitmap, shrink: usize, small: &mut Bitmap, area: &Area) {
    match full.pixel.depth {
        Depth::U8 => reduce_as(full, shrink, small, area, |mean| (mean + 0.5) as u8),
        Depth::U16 => reduce_as(full, shrink, small, area, |mean| (mean + 0.5) as u16),
        Depth::F32 => reduce_as(full, shrink, small, area, |mean| mean),
    }
}

fn reduce_as<S: Pod + Into<f32>>(
    full: &Bitmap,
    shrink: usize,
    small: &mut Bitmap,
    area: &Area,
    round: impl Fn(f32) -> S + Sync,
) {
    // About a tenth of a millisecond, which is worth handing to another thread.
    const TASK_PIXELS: usize = 1 << 18;
    let channels = full.pixel.channels;
    let samples =
        area.xs.start * shrink * channels..full.width.min(area.xs.end * shrink) * channels;
    // A colour counts as far as it shows.
    let weighs = full.pixel.has_alpha() && !full.pixel.premultiplied;
    let row_bytes = small.row_bytes();
    let band = &mut small.bytes[area.ys.start * row_bytes..area.ys.end * row_bytes];
    let rows = band.par_chunks_exact_mut(row_bytes).zip(area.ys.clone());
    let task_rows = TASK_PIXELS.div_ceil((area.xs.len() * shrink * shrink).max(1));
    rows.with_min_len(task_rows).for_each_init(Vec::new, |columns, (row, y)| {
        columns.clear();
        columns.resize(samples.len(), 0.0);
        let lines = full.rows().skip(y * shrink).take(shrink);
        let line_count = lines.len();
        for line in lines {
            add(columns, &cast_slice::<u8, S>(line)[samples.clone()], weighs.then_some(channels));
        }

        let row = &mut cast_slice_mut::<u8, S>(row)[area.xs.start * channels..];
        for (pixel, square) in row.chunks_exact_mut(channels).zip(columns.chunks(shrink * channels))
        {
            let sum = |channel: usize| square[channel..].iter().step_by(channels).sum::<f32>();
            let count = (line_count * square.len() / channels) as f32;
            let weight = if weighs { sum(channels - 1).max(f32::MIN_POSITIVE) } else { count };
            for (channel, sample) in pixel.iter_mut().enumerate() {
                *sample =
                    round(sum(channel) / if channel + 1 == channels { count } else { weight });
            }
        }
    });
}

/// With `weighed_channels`, the colours of each pixel of that many samples are taken times its alpha.
fn add<S: Copy + Into<f32>>(sums: &mut [f32], line: &[S], weighed_channels: Option<usize>) {
    let Some(channels) = weighed_channels else {
        return sums.iter_mut().zip(line).for_each(|(sum, &sample)| *sum += sample.into());
    };
    for (sums, pixel) in sums.chunks_exact_mut(channels).zip(line.chunks_exact(channels)) {
        let (last, alpha) = (channels - 1, pixel[channels - 1].into());
        sums.iter_mut().zip(&pixel[..last]).for_each(|(sum, &level)| *sum += level.into() * alpha);
        sums[last] += alpha;
    }
}
