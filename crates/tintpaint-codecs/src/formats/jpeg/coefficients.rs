//! The quantised DCT coefficients of one row of MCUs.

use std::ops::Range;
use std::sync::Arc;

use multiversion::multiversion;

use super::header::{Frame, ZIGZAG_ORDER};
use crate::picture::Stored;

/// In natural order, as the inverse DCT takes it.
pub(super) type Block = [i16; 64];

/// The place of each set bit, lowest first.
#[inline(always)]
pub(super) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize % 64)?;
        bits &= bits - 1;
        Some(place)
    })
}

/// Where a coefficient lies in natural order. The remainders only spare the checks of bounds.
#[inline(always)]
pub(super) fn natural(zigzag: usize) -> usize {
    ZIGZAG_ORDER[zigzag % 64] % 64
}

/// One component's blocks, row by row, padded to whole MCUs.
pub(super) struct Plane {
    /// Blocks in each row.
    pub(super) stride: usize,
    pub(super) blocks: Vec<Block>,
    /// For each block, a bit for each AC coefficient that is not zero, in zigzag order.
    pub(super) nonzero: Vec<u64>,
}

pub(super) struct McuRow {
    /// Its number in the frame.
    pub(super) index: usize,
    /// The rows of pixels that it covers.
    rows: Range<usize>,
    pub(super) planes: Vec<Plane>,
}

/// The same without its zeros, in about a tenth of the memory.
pub(super) struct CompactMcuRow {
    rows: Range<usize>,
    planes: Vec<CompactPlane>,
}

struct CompactPlane {
    nonzero: Vec<u64>,
    /// Each block's DC coefficient, and then its others in zigzag order.
    values: Vec<i16>,
}

#[multiversion(targets("x86_64+bmi1+popcnt"))]
fn compact(plane: &Plane) -> CompactPlane {
    let mut values = vec![0; count_values(&plane.nonzero)];
    let mut places = values.iter_mut();
    for (block, &nonzero) in plane.blocks.iter().zip(&plane.nonzero) {
        for (k, place) in set_bits(nonzero | 1).zip(&mut places) {
            *place = block[natural(k)];
        }
    }
    CompactPlane { nonzero: plane.nonzero.clone(), values }
}

/// Those that some blocks have in their compact form.
#[inline(always)]
fn count_values(nonzero: &[u64]) -> usize {
    nonzero.iter().map(|bits| (bits | 1).count_ones() as usize).sum()
}

impl McuRow {
    pub(super) fn zeroed(frame: &Frame, index: usize) -> Self {
        let planes = frame.components.iter().map(|component| {
            let stride = frame.mcus().0 * component.sampling.0;
            let count = stride * component.sampling.1;
            Plane { stride, blocks: bytemuck::zeroed_vec(count), nonzero: vec![0; count] }
        });
        let height = frame.mcu_size().1;
        Self { index, rows: index * height..(index + 1) * height, planes: planes.collect() }
    }
}

impl Stored for McuRow {
    fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    fn compacted(self: Arc<Self>) -> Arc<dyn Stored> {
        let planes = self.planes.iter().map(compact).collect();
        Arc::new(CompactMcuRow { rows: self.rows(), planes })
    }
}

impl Stored for CompactMcuRow {
    fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    fn compacted(self: Arc<Self>) -> Arc<dyn Stored> {
        self
    }
}

/// A source's row of MCUs, in either form.
#[derive(Clone, Copy)]
pub(super) enum SourceRow<'a> {
    Full(&'a McuRow),
    Compact(&'a CompactMcuRow),
}

impl<'a> SourceRow<'a> {
    pub(super) fn of(stored: &'a dyn Stored) -> Option<Self> {
        let stored: &dyn std::any::Any = stored;
        stored.downcast_ref().map(Self::Full).or(stored.downcast_ref().map(Self::Compact))
    }

    /// A grey image's chroma is zero.
    pub(super) fn blocks(self, component: usize) -> SourceBlocks<'a> {
        let blocks = match self {
            Self::Full(row) => row
                .planes
                .get(component)
                .map(|plane| SourceBlocks::Full(&plane.nonzero, &plane.blocks)),
            Self::Compact(row) => row
                .planes
                .get(component)
                .map(|plane| SourceBlocks::Compact(&plane.nonzero, &plane.values)),
        };
        blocks.unwrap_or(SourceBlocks::Zero)
    }
}

/// The blocks of one component that are yet to be read: their `nonzero` bits, and their values.
pub(super) enum SourceBlocks<'a> {
    Full(&'a [u64], &'a [Block]),
    Compact(&'a [u64], &'a [i16]),
    Zero,
}

impl SourceBlocks<'_> {
    #[inline(always)]
    pub(super) fn skip(&mut self, count: usize) {
        *self = match *self {
            Self::Full(nonzero, blocks) => Self::Full(&nonzero[count..], &blocks[count..]),
            Self::Compact(nonzero, values) => {
                Self::Compact(&nonzero[count..], &values[count_values(&nonzero[..count])..])
            }
            Self::Zero => Self::Zero,
        }
    }

    /// Hands `put` the zigzag place and the value of the next block's DC coefficient, and of its
    /// others that are not zero. Returns a bit for each of those.
    #[inline(always)]
    pub(super) fn copy_next(&mut self, mut put: impl FnMut(usize, i16)) -> u64 {
        let mut copied = 0;
        let mut put = |k: usize, value: i16| {
            // A sloppy file may have values that no 8-bit samples give, and that have no code (F.1.2).
            put(k, value.clamp(if k == 0 { -1024 } else { -1023 }, 1023));
            copied |= u64::from(value != 0) << k;
        };
        match *self {
            Self::Full(nonzero, blocks) => {
                set_bits(nonzero[0] | 1).for_each(|k| put(k, blocks[0][natural(k)]));
            }
            Self::Compact(nonzero, values) => {
                set_bits(nonzero[0] | 1).zip(values).for_each(|(k, &value)| put(k, value));
            }
            Self::Zero => put(0, 0),
        }
        self.skip(1);
        copied
    }
}
