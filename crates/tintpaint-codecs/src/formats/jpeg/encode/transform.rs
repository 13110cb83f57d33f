//! From a band of pixels to its coefficients.
//!
//! An MCU whose pixels are all as they were read gets its source's coefficients instead, so it loses
//! nothing however often the file is written.

use std::ops::Range;

use multiversion::multiversion;

use super::super::coefficients::{SourceBlocks, SourceRow};
use super::super::header::Frame;
use super::dct::{BlockView, Group, LANES, Quantizer};
use super::planes::{convert, downsample};
use crate::picture::{Band, Origin};

/// One component's rows of blocks in a row of MCUs. They are padded to whole MCUs, or more.
pub(super) type Rows = Vec<Vec<Group>>;

pub(super) struct Transform<'a> {
    frame: &'a Frame,
    quantizers: Vec<Quantizer>,
}

impl<'a> Transform<'a> {
    pub(super) fn new(frame: &'a Frame) -> Self {
        let tables = frame.components.iter().map(|component| &component.quantization);
        Self { frame, quantizers: tables.map(Quantizer::new).collect() }
    }

    /// Hands `code` the number of each of `band`'s rows of MCUs, and each component's blocks in it.
    pub(super) fn fold_mcu_rows<T>(
        &self,
        band: &Band,
        mut state: T,
        mut code: impl FnMut(T, usize, &[Rows]) -> T,
    ) -> T {
        let frame = self.frame;
        let ((mcu_width, mcu_height), across) = (frame.mcu_size(), frame.mcus().0);
        let rows_of = |(own_across, down): (usize, usize)| {
            vec![vec![Group::EMPTY; across.div_ceil(LANES) * own_across]; down]
        };
        let mut blocks =
            Vec::from_iter(frame.components.iter().map(|component| rows_of(component.sampling)));
        let (mut planes, mut reduced) = (vec![Vec::new(); blocks.len()], Vec::new());
        for (index, top) in (0..band.bitmap.height).step_by(mcu_height).enumerate() {
            let rows = top..band.bitmap.height.min(top + mcu_height);
            let mcu_row = band.top / mcu_height + index;
            let origin = band.origin.as_ref();
            let source = origin.and_then(|origin| SourceRow::of(&**origin.stored.get(index)?));
            let changed = match origin.zip(source) {
                Some((origin, _)) => changed_mcus(origin, band, rows.clone(), mcu_width),
                None => vec![true; across],
            };
            // So many MCUs are whole groups of every component, and their samples stay in the fastest cache.
            let batches =
                changed.chunks(LANES).enumerate().filter(|(_, mcus)| mcus.contains(&true));
            for (batch, _) in batches {
                let width = LANES * mcu_width;
                let columns = batch * width..(batch + 1) * width;
                convert(&band.bitmap, columns, rows.clone(), mcu_height, &mut planes);
                for (component, (plane, blocks)) in planes.iter().zip(&mut blocks).enumerate() {
                    let (own, most) = (frame.components[component].sampling, frame.sampling());
                    let samples = if own == most {
                        plane
                    } else {
                        downsample(plane, width, (most.0 / own.0, most.1 / own.1), &mut reduced);
                        &reduced
                    };
                    let groups = batch * own.0..(batch + 1) * own.0;
                    fill_groups(samples, &self.quantizers[component], groups, blocks);
                }
            }
            for (component, blocks) in blocks.iter_mut().enumerate() {
                let own_across = frame.components[component].sampling.0;
                let unpadded = frame.unpadded_blocks(component, mcu_row);
                flatten_padding(unpadded, across * own_across, blocks);
                if let Some(source) = source.filter(|_| changed.contains(&false)) {
                    copy_unchanged(source.blocks(component), &changed, own_across, blocks);
                }
            }
            state = code(state, mcu_row, &blocks);
        }
        state
    }
}

/// For each MCU in these `rows` of `band`, whether any pixel differs from its `origin`.
fn changed_mcus(origin: &Origin, band: &Band, rows: Range<usize>, mcu_width: usize) -> Vec<bool> {
    let Origin { reach, pixels: before, corner: (left, top), .. } = origin;
    let mut changed = vec![false; band.bitmap.width.div_ceil(mcu_width)];
    let within = reach.start / mcu_width..reach.end.div_ceil(mcu_width);
    let pairs = before.rows().skip(band.top - top).zip(band.bitmap.rows());
    for (old, new) in pairs.take(rows.end).skip(rows.start) {
        let differs = |mcus: Range<usize>| {
            let columns = mcus.start * mcu_width..band.bitmap.width.min(mcus.end * mcu_width);
            let [old_len, len] = [&**before, &band.bitmap].map(|bitmap| bitmap.pixel.channels);
            let old = &old[(columns.start - left) * old_len..(columns.end - left) * old_len];
            let new = &new[columns.start * len..columns.end * len];
            // A grey source may have been given colour.
            if old_len == len {
                old != new
            } else {
                old.iter().zip(new.as_chunks().0).any(|(&grey, color)| [grey; 3] != *color)
            }
        };
        // Those that are the same so far mostly stay so, and are compared many at a time.
        let mut end = within.start;
        while let Some(start) = (end..within.end).find(|&mcu| !changed[mcu]) {
            end = (start..within.end).find(|&mcu| changed[mcu]).unwrap_or(within.end);
            if differs(start..end) {
                (start..end).for_each(|mcu| changed[mcu] = differs(mcu..mcu + 1));
            }
        }
    }
    changed
}

/// `samples` are those of the groups in these `columns` of each row.
#[multiversion(targets("x86_64+avx2"))]
fn fill_groups(samples: &[u8], quantizer: &Quantizer, columns: Range<usize>, rows: &mut Rows) {
    let (lines, stride) = (samples.as_chunks().0.as_chunks().0.as_chunks().0, columns.len());
    for (y, row) in rows.iter_mut().enumerate() {
        for (x, group) in row[columns.clone()].iter_mut().enumerate() {
            group.fill(std::array::from_fn(|line| &lines[(8 * y + line) * stride + x]), quantizer);
        }
    }
}

/// A block that lies wholly outside the image is cheapest as its neighbour's DC coefficient alone.
fn flatten_padding(unpadded: (usize, usize), across: usize, rows: &mut Rows) {
    for y in 0..rows.len() {
        for x in if y < unpadded.1 { unpadded.0..across } else { 0..across } {
            let neighbor =
                BlockView::new(&rows[y.min(unpadded.1 - 1)], x.min(unpadded.0 - 1)).value(0);
            let group = &mut rows[y][x / LANES];
            group.values[0][x % LANES] = neighbor;
            group.nonzero[x % LANES] = 0;
        }
    }
}

/// Each MCU has `across` blocks in each of the `rows`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn copy_unchanged(mut source: SourceBlocks, changed: &[bool], across: usize, rows: &mut Rows) {
    for row in rows {
        for (mcu, &is_changed) in changed.iter().enumerate() {
            if is_changed {
                source.skip(across);
                continue;
            }
            for x in mcu * across..(mcu + 1) * across {
                let Group { values, nonzero } = &mut row[x / LANES];
                nonzero[x % LANES] = source.copy_next(|k, value| values[k][x % LANES] = value);
            }
        }
    }
}
