//! Huffman tables, arranged for passing over a block without decoding it.

use std::ops::Range;

use crate::cursor::Cursor;

/// One table as a DHT segment gives it.
pub(super) struct Definition<'a> {
    /// 0 to 3 for DC tables, and 16 more for AC tables.
    pub(super) name: u8,
    pub(super) counts: [u8; 16],
    pub(super) symbols: &'a [u8],
}

pub(super) fn definitions(segment: &[u8]) -> Option<Vec<Definition<'_>>> {
    let (mut fields, mut tables) = (Cursor(segment), Vec::new());
    while let Ok(name) = fields.byte() {
        let counts: [u8; 16] = fields.array().ok().filter(|_| name & !0x13 == 0)?;
        let symbols = fields.take(counts.iter().map(|&count| usize::from(count)).sum()).ok()?;
        tables.push(Definition { name, counts, symbols });
    }
    Some(tables)
}

/// What the bits at some place start with. A `len` of zero means that they are no code.
#[derive(Clone, Copy, Default)]
pub(super) struct Code {
    pub(super) len: u8,
    pub(super) symbol: u8,
}

/// The effect of one or more codes for a block's coefficients.
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct Step {
    bits: u8,
    places: u8,
    ends_block: bool,
}

const BLOCK: usize = 64;
/// Codes are taken this many bits at a time, by a table that fits the fastest cache.
const STRIDE_BITS: u8 = 12;

/// Codes up to this long are found by one look.
const SHORT_BITS: u8 = 10;

pub(super) struct Table {
    short: Box<[Code; 1 << SHORT_BITS]>,
    /// Each code with the 16-bit numbers that start with it, in order.
    all: Vec<(Range<usize>, Code)>,
}

impl Table {
    /// `counts` has the number of symbols of each length. `None` if there are too many.
    pub(super) fn new(counts: [u8; 16], symbols: &[u8]) -> Option<Self> {
        let lens = (1..).zip(counts).flat_map(|(len, count)| (0..count).map(move |_| len));
        let mut table = Self { short: Box::new([Code::default(); _]), all: Vec::new() };
        let mut start = 0;
        for (len, &symbol) in lens.zip(symbols) {
            let (code, end) = (Code { len, symbol }, start + (1 << (16 - len)));
            if len <= SHORT_BITS {
                table
                    .short
                    .get_mut(start >> (16 - SHORT_BITS)..end >> (16 - SHORT_BITS))?
                    .fill(code);
            }
            table.all.push((start..end, code));
            start = end;
        }
        (start <= 1 << 16).then_some(table)
    }

    #[inline]
    pub(super) fn code(&self, window: u64) -> Option<Code> {
        let short = self.short[(window >> (64 - SHORT_BITS)) as usize];
        if short.len > 0 { Some(short) } else { self.long_code((window >> 48) as usize) }
    }

    #[cold]
    fn long_code(&self, bits: usize) -> Option<Code> {
        let at = self.all.partition_point(|(numbers, _)| numbers.end <= bits);
        self.all.get(at).map(|&(_, code)| code)
    }

    /// The change of a block's mean that `window` starts with, and its length in bits.
    #[inline]
    pub(super) fn read_change(&self, window: u64) -> Option<(i32, usize)> {
        let Code { len, symbol: size } = self.code(window).filter(|code| code.symbol <= 11)?;
        let digits = ((window << len) >> 32 >> (32 - size)) as i32;
        let is_negative = 2 * digits < 1 << size;
        Some((digits - i32::from(is_negative) * ((1 << size) - 1), usize::from(len + size)))
    }

    /// The bits for such a change, and their number. A table may have no code for its size.
    pub(super) fn write_change(&self, change: i32) -> Option<(u64, usize)> {
        let size = (32 - change.unsigned_abs().leading_zeros()) as u8;
        let (numbers, code) =
            self.all.iter().find(|(_, code)| code.symbol == size && size <= 11)?;
        let digits = change + i32::from(change < 0) * ((1 << size) - 1);
        let bits = ((numbers.start as u64) >> (16 - code.len) << size) | digits as u64;
        Some((bits, usize::from(code.len + size)))
    }

    fn step(&self, window: u64) -> Option<Step> {
        let Code { len, symbol } = self.code(window)?;
        match (symbol >> 4, symbol & 15) {
            (0, 0) => Some(Step { bits: len, places: 0, ends_block: true }),
            (zeros @ 15, size @ 0) | (zeros, size @ 1..=10) => {
                Some(Step { bits: len + size, places: zeros + 1, ends_block: false })
            }
            _ => None,
        }
    }
}

/// A table for the 63 coefficients after a block's mean.
pub(super) struct Details {
    table: Table,
    strides: Box<[Step; 1 << STRIDE_BITS]>,
}

impl Details {
    pub(super) fn new(table: Table) -> Self {
        let stride = |prefix: usize| {
            let mut sum = Step::default();
            while !sum.ends_block && usize::from(sum.places) < BLOCK {
                let window = (prefix as u64) << (64 - STRIDE_BITS) << sum.bits;
                let is_whole =
                    table.code(window).is_some_and(|code| sum.bits + code.len <= STRIDE_BITS);
                let Some(step) = table.step(window).filter(|_| is_whole) else { break };
                sum = Step { bits: sum.bits + step.bits, places: sum.places + step.places, ..step };
            }
            // A stride that fits no block sends the reader to the single codes.
            if sum.bits == 0 { Step { places: BLOCK as u8, ..sum } } else { sum }
        };
        Self { strides: Box::new(std::array::from_fn(stride)), table }
    }

    /// The position after the coefficients at `position`. `None` for anything irregular.
    #[inline]
    pub(super) fn pass(&self, bytes: &[u8], mut position: usize) -> Option<usize> {
        let mut place = 1;
        loop {
            let mut bits = window(bytes, position)?;
            for _ in 0..2 {
                let mut step = self.strides[(bits >> (64 - STRIDE_BITS)) as usize];
                if place + usize::from(step.places) >= BLOCK {
                    step = self.table.step(bits)?;
                }
                position += usize::from(step.bits);
                place += usize::from(step.places);
                if step.ends_block || place >= BLOCK {
                    return (place <= BLOCK).then_some(position);
                }
                bits <<= step.bits;
            }
        }
    }
}

/// At least 57 bits from bit `position` on, in the high end.
pub(super) fn window(bytes: &[u8], position: usize) -> Option<u64> {
    let word = bytes.get(position / 8..)?.first_chunk()?;
    Some(u64::from_be_bytes(*word) << (position % 8))
}
