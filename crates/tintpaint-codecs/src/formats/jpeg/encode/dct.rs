//! The forward DCT and quantisation, on a group of blocks side by side (T.81, A.3.3).
//!
//! Each vector lane holds one block, so neither pass transposes anything, and the zigzag order is only
//! a choice of where to store. That takes under a third of the time of libjpeg-turbo-rs's kernel for one
//! block. It is written as plain loops over lanes, for the compiler to vectorise. Floats with no
//! fused multiply-add give the same coefficients on every processor.

use std::f32::consts::FRAC_1_SQRT_2;

use super::super::header::{QuantizationTable, ZIGZAG_ORDER};

/// Blocks in a group: one 256-bit vector of 16-bit coefficients.
pub(super) const LANES: usize = 16;

type Lanes<T> = [T; LANES];

/// The quantised coefficients of neighbouring blocks.
#[derive(Clone)]
#[repr(align(32))]
pub(super) struct Group {
    /// In zigzag order. An AC coefficient means nothing unless it has a bit in `nonzero`.
    pub(super) values: [Lanes<i16>; 64],
    pub(super) nonzero: Lanes<u64>,
}

/// One block of a group.
#[derive(Clone, Copy)]
pub(super) struct BlockView<'a> {
    group: &'a Group,
    lane: usize,
}

impl<'a> BlockView<'a> {
    /// Block number `x` of a row of `groups`.
    #[inline(always)]
    pub(super) fn new(groups: &'a [Group], x: usize) -> Self {
        Self { group: &groups[x / LANES], lane: x % LANES }
    }

    #[inline(always)]
    pub(super) const fn value(self, k: usize) -> i16 {
        self.group.values[k][self.lane % LANES]
    }

    /// A bit for each AC coefficient that is not zero.
    #[inline(always)]
    pub(super) const fn nonzero(self) -> u64 {
        self.group.nonzero[self.lane % LANES] & !1
    }
}

/// What each output of the DCT is multiplied by, in zigzag order.
pub(super) struct Quantizer([f32; 64]);

impl Quantizer {
    pub(super) fn new(table: &QuantizationTable) -> Self {
        // `transform` leaves frequency u too large by 2√2 at 0, and otherwise by 4 cos(uπ/16). The
        // cosines are written out, since those of different platforms differ in their last bits.
        const GAINS: [f64; 8] = [
            2.0 * std::f64::consts::SQRT_2,
            4.0 * 0.980_785_280_403_230_4,
            4.0 * 0.923_879_532_511_286_7,
            4.0 * 0.831_469_612_302_545_2,
            2.0 * std::f64::consts::SQRT_2,
            4.0 * 0.555_570_233_019_602_2,
            4.0 * 0.382_683_432_365_089_8,
            4.0 * 0.195_090_322_016_128_3,
        ];
        let divisor = |at: usize| GAINS[at / 8] * GAINS[at % 8] * f64::from(table[at]);
        Self(ZIGZAG_ORDER.map(|at| (1.0 / divisor(at)) as f32))
    }
}

/// The eight-point DCT of Arai, Agui and Nakajima (1988), which leaves its last multiplications to
/// the quantiser.
#[inline(always)]
fn transform([x0, x1, x2, x3, x4, x5, x6, x7]: [f32; 8]) -> [f32; 8] {
    /// cos(3π/8) and cos(π/8).
    const COS_3: f32 = 0.382_683_43;
    const COS_1: f32 = 0.923_879_5;
    let (sums, gaps) = ([x0 + x7, x1 + x6, x2 + x5, x3 + x4], [x0 - x7, x1 - x6, x2 - x5, x3 - x4]);

    let (outer, inner, outer_gap) = (sums[0] + sums[3], sums[1] + sums[2], sums[0] - sums[3]);
    let turned = (sums[1] - sums[2] + outer_gap) * FRAC_1_SQRT_2;

    let (low, high) = (gaps[3] + gaps[2], gaps[1] + gaps[0]);
    let middle = (gaps[2] + gaps[1]) * FRAC_1_SQRT_2;
    let shared = (low - high) * COS_3;
    let (low, high) = (low * (COS_1 - COS_3) + shared, high * (COS_1 + COS_3) + shared);
    let (plus, minus) = (gaps[0] + middle, gaps[0] - middle);

    [
        outer + inner,
        plus + high,
        outer_gap + turned,
        minus - low,
        outer - inner,
        minus + low,
        outer_gap - turned,
        plus - high,
    ]
}

impl Group {
    pub(super) const EMPTY: Self = Self { values: [[0; LANES]; 64], nonzero: [0; LANES] };

    /// `lines` are the eight rows of samples, each across all the blocks.
    #[inline(always)]
    #[expect(
        clippy::needless_range_loop,
        reason = "the compiler vectorises the loops over lanes in this form"
    )]
    pub(super) fn fill(&mut self, lines: [&Lanes<[[u8; 4]; 2]>; 8], quantizer: &Quantizer) {
        // Adding this leaves the nearest whole number in a float's low bits.
        const ROUNDER: f32 = (3 << 22) as f32;
        let mut square = [[[0.0; LANES]; 8]; 8];
        for (line, row) in lines.into_iter().zip(&mut square) {
            for lane in 0..LANES {
                let halves = [u32::from_le_bytes(line[lane][0]), u32::from_le_bytes(line[lane][1])];
                let mut levels = transform(std::array::from_fn(
                    #[inline(always)]
                    |x| (halves[x / 4] >> (8 * (x % 4)) & 0xFF) as i32 as f32,
                ));
                // The level shift, for all eight samples at once.
                levels[0] -= 8.0 * 128.0;
                for x in 0..8 {
                    row[x][lane] = levels[x];
                }
            }
        }
        for x in 0..8 {
            for lane in 0..LANES {
                let levels = transform(std::array::from_fn(
                    #[inline(always)]
                    |y| square[y][x][lane],
                ));
                for y in 0..8 {
                    square[y][x][lane] = levels[y];
                }
            }
        }
        let (levels, mut quarters) = (square.as_flattened(), [[0u16; LANES]; 4]);
        for (quarter, bits) in quarters.iter_mut().enumerate() {
            for k in (16 * quarter..16 * (quarter + 1)).rev() {
                let (levels, factor) = (&levels[ZIGZAG_ORDER[k] % 64], quantizer.0[k]);
                for lane in 0..LANES {
                    let value = (levels[lane] * factor + ROUNDER).to_bits() as i16;
                    self.values[k][lane] = value;
                    bits[lane] = bits[lane] << 1 | u16::from(value != 0);
                }
            }
        }
        for lane in 0..LANES {
            self.nonzero[lane] =
                quarters.iter().rfold(0, |all, bits| all << 16 | u64::from(bits[lane]));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    /// A.3.3, as it is written there.
    fn by_definition(sample: impl Fn(usize, usize) -> u8, u: usize, v: usize) -> f64 {
        let wave = |at: usize, frequency: usize| {
            let weight = if frequency == 0 { 0.5f64.sqrt() } else { 1.0 };
            weight * ((2 * at + 1) as f64 * frequency as f64 * PI / 16.0).cos()
        };
        let terms = (0..64).map(|at| {
            (f64::from(sample(at % 8, at / 8)) - 128.0) * wave(at % 8, u) * wave(at / 8, v)
        });
        terms.sum::<f64>() / 4.0
    }

    #[test]
    fn each_coefficient_is_the_nearest_step_to_its_definition() {
        let mut random = fastrand::Rng::with_seed(1);
        for case in 0..40 {
            let table =
                std::array::from_fn(|_| if case % 2 == 0 { 1 } else { random.u16(1..=255) });
            let mut sample = || if case % 4 < 2 { 255 * random.u8(..2) } else { random.u8(..) };
            let lines = [(); 8]
                .map(|()| [(); LANES].map(|()| [(); 2].map(|()| [(); 4].map(|()| sample()))));
            let mut group = Group::EMPTY;
            group.fill(lines.each_ref(), &Quantizer::new(&table));
            for (lane, nonzero) in group.nonzero.into_iter().enumerate() {
                let sample = |x: usize, y: usize| lines[y][lane][x / 4][x % 4];
                for (k, at) in ZIGZAG_ORDER.into_iter().enumerate() {
                    let exact = by_definition(sample, at % 8, at / 8) / f64::from(table[at]);
                    let value = f64::from(group.values[k][lane]);
                    assert!((value - exact).abs() < 0.501, "case {case}: {value} for {exact}");
                    assert_eq!(nonzero >> k & 1 == 1, value != 0.0);
                }
            }
        }
    }
}
