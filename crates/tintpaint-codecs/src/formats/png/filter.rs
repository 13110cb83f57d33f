//! Row filters (PNG, clause 9), and choosing one for a band.
//!
//! The usual guess for each row suits recoloured images badly: a tint has 256 colours, which often
//! compress best with no filter at all. So filters are tried on a sample instead.

use std::ops::Range;

use multiversion::multiversion;

use super::deflate::{LOOKAHEAD, Lines, Search};
use crate::picture::Bitmap;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Filter {
    None,
    Sub,
    Up,
    Average,
    Paeth,
}

/// What [`choose`] tries.
pub(super) struct Trial {
    pub(super) filters: &'static [Filter],
    pub(super) search: Search,
    /// The sample is at most this large, and this many times smaller than the band.
    pub(super) sample_bytes: usize,
    pub(super) share: usize,
}

/// The filter under which patches along the band's diagonal compress best.
pub(super) fn choose(band: &Bitmap, trial: &Trial) -> Filter {
    const PATCHES: usize = 3;
    // Rows enough for those below to repeat those above.
    const MIN_ROWS: usize = 4;
    // A small image is sampled too, or its trials would cost more than compressing it.
    let sample_bytes = trial.sample_bytes.min(band.bytes.len() / trial.share).max(1 << 10);
    let patches = if band.bytes.len() <= sample_bytes { 1 } else { PATCHES };
    let (step, pixels) = (band.pixel.bytes(), sample_bytes / patches / band.pixel.bytes());
    let width = if patches == 1 { band.width } else { band.width.min(pixels / MIN_ROWS) };
    let height = band.height.min(pixels / width);
    let line_len = 1 + width * step;
    let mut sample = vec![0; patches * height * line_len + LOOKAHEAD];
    let measure = |filter: &Filter| {
        for (index, lines) in sample.chunks_exact_mut(height * line_len).take(patches).enumerate() {
            let along = |room: usize| room * (index + 1) / (patches + 1);
            let (left, top) = (along(band.width - width), along(band.height - height));
            apply(band, top, left * step..(left + width) * step, *filter, lines);
        }
        Lines { bytes: &sample, line_len, step }.measure(trial.search)
    };
    trial.filters.iter().copied().min_by_key(measure).unwrap_or(Filter::None)
}

/// Fills `lines` with these `columns` of bytes, filtered, from row `first` on.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn apply(
    band: &Bitmap,
    first: usize,
    columns: Range<usize>,
    filter: Filter,
    lines: &mut [u8],
) {
    let (step, mut rows) = (band.pixel.bytes(), band.rows().map(|row| &row[columns.clone()]));
    let mut last = first.checked_sub(1).and_then(|above| rows.nth(above));
    for (line, row) in lines.chunks_exact_mut(1 + columns.len()).zip(rows) {
        // The row above a band is in another thread's hands.
        let filter = if last.is_none() && filter != Filter::None { Filter::Sub } else { filter };
        let above = last.replace(row).unwrap_or(row);
        line[0] = filter as u8;
        let line = &mut line[1..];
        match filter {
            Filter::None => line.copy_from_slice(row),
            Filter::Sub => subtract(row, above, step, line, |left, _, _| left),
            Filter::Up => subtract(row, above, step, line, |_, up, _| up),
            Filter::Average => subtract(row, above, step, line, |left, up, _| left.midpoint(up)),
            Filter::Paeth => subtract(row, above, step, line, paeth),
        }
    }
}

/// Each byte less its prediction from the bytes to the left, above, and above left.
#[inline(always)]
fn subtract(
    row: &[u8],
    above: &[u8],
    step: usize,
    line: &mut [u8],
    predict: impl Fn(u8, u8, u8) -> u8,
) {
    for i in 0..step {
        line[i] = row[i].wrapping_sub(predict(0, above[i], 0));
    }
    let neighbors = row.iter().zip(&above[step..]).zip(above);
    let residues = line[step..].iter_mut().zip(&row[step..]);
    for ((residue, byte), ((&left, &up), &corner)) in residues.zip(neighbors) {
        *residue = byte.wrapping_sub(predict(left, up, corner));
    }
}

#[inline(always)]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (across, down) = (i16::from(up) - i16::from(corner), i16::from(left) - i16::from(corner));
    let (from_left, from_up, from_corner) = (across.abs(), down.abs(), (across + down).abs());
    let runner_up = if from_up <= from_corner { up } else { corner };
    if from_left <= from_up.min(from_corner) { left } else { runner_up }
}
