//! Decoding the coefficients of one block, in each kind of scan (T.81, F.2.2 and G.2).
//!
//! Each function gives `None` for bits that are no code, or that put a coefficient outside the band.

use super::super::coefficients::{Block, natural, set_bits};
use super::super::header::HuffmanSpec;
use super::bits::Bits;

/// Codes up to this long are found by one look, in a table that fits the fastest cache.
const LOOKUP_BITS: u32 = 11;
/// The run of a symbol that stands for sixteen zeros. With no size, any other run ends the band.
const ZRL: u8 = 15;

/// A code and its symbol, which is a run of zeros and the size of the value that follows them.
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct Code {
    /// The bits of the code and the value together. Zero if there is no such code.
    total: u8,
    len: u8,
    run: u8,
    size: u8,
}

pub(super) struct Table {
    short: [Code; 1 << LOOKUP_BITS],
    /// Each longer code, with the first 16-bit number that is past those that start with it.
    long: Vec<(u64, Code)>,
}

impl Table {
    /// `None` if there are more codes than their lengths allow.
    pub(super) fn new(spec: &HuffmanSpec) -> Option<Box<Self>> {
        let lens = (0..).zip(spec.counts).flat_map(|(len, count)| (0..count).map(move |_| len));
        let mut table = Box::new(Self { short: [Code::default(); _], long: Vec::new() });
        let mut start = 0;
        for (len, symbol) in lens.zip(&spec.symbols) {
            let (run, size) = (symbol >> 4, symbol & 15);
            let code = Code { total: len + size, len, run, size };
            let end = start + (1 << (16 - len));
            if u32::from(len) <= LOOKUP_BITS {
                let slots = start >> (16 - LOOKUP_BITS)..end >> (16 - LOOKUP_BITS);
                table.short.get_mut(slots)?.fill(code);
            } else {
                table.long.push((end as u64, code));
            }
            start = end;
        }
        (start <= 1 << 16).then_some(table)
    }

    #[cold]
    fn long_code(&self, bits: u64) -> Option<Code> {
        let at = self.long.partition_point(|&(end, _)| end <= bits >> 48);
        self.long.get(at).map(|&(_, code)| code)
    }

    /// Takes a code and its value. `bits` must have [`LOOKUP_BITS`] to take, and is left with 25.
    #[inline(always)]
    fn read(&self, bits: &mut Bits<'_>) -> Option<(Code, i16)> {
        // Looking first keeps the refill off the chain from one code to the next.
        let mut code = self.short[(bits.peek() >> (64 - LOOKUP_BITS)) as usize];
        bits.refill();
        if code.total == 0 {
            code = self.long_code(bits.peek())?;
        }
        // A value that starts with 0 is negative, and its other bits are inverted (F.2.2.1).
        let digits = bits.peek() << code.len;
        let negative = !(digits as i64 >> 63);
        let magnitude = (digits ^ negative as u64) >> 1 >> (63 - code.size);
        bits.skip(code.total.into());
        Some((code, ((magnitude as i64 ^ negative) - negative) as i16))
    }

    /// The difference from the last DC coefficient.
    #[inline(always)]
    pub(super) fn read_dc(&self, bits: &mut Bits<'_>) -> Option<i16> {
        bits.refill();
        self.read(bits).filter(|(code, _)| code.run == 0).map(|(_, difference)| difference)
    }

    /// All the AC coefficients of a sequential scan, straight after [`Self::read_dc`]. Returns a
    /// bit for each that is not zero.
    #[inline(always)]
    pub(super) fn read_ac(&self, bits: &mut Bits<'_>, block: &mut Block) -> Option<u64> {
        let (mut k, mut nonzero) = (1, 0);
        while k < 64 {
            let (code, value) = self.read(bits)?;
            k += usize::from(code.run);
            if code.size > 0 {
                block[natural(k)] = value;
                nonzero |= 1u64.checked_shl(k as u32)?;
            } else if code.run != ZRL {
                break;
            }
            k += 1;
        }
        Some(nonzero)
    }
}

/// A progressive scan of AC coefficients.
pub(super) struct AcScan<'a> {
    pub(super) table: &'a Table,
    /// A bit for each coefficient of the band.
    pub(super) band: u64,
    pub(super) low_bit: u8,
    /// How many blocks, from this one on, have no further code in the band.
    pub(super) eob_run: u32,
}

impl AcScan<'_> {
    #[inline(always)]
    fn start_eob_run(&mut self, bits: &mut Bits<'_>, code: Code) {
        self.eob_run = (1 << code.run) + bits.take(code.run.into()) as u32;
    }

    /// The first scan of a band (G.1.2.2).
    #[inline(always)]
    pub(super) fn read_first(
        &mut self,
        bits: &mut Bits<'_>,
        block: &mut Block,
        nonzero: &mut u64,
    ) -> Option<()> {
        if self.eob_run == 0 {
            let (mut k, end) = (self.band.trailing_zeros(), 64 - self.band.leading_zeros());
            bits.refill();
            while k < end {
                let (code, value) = self.table.read(bits)?;
                k += u32::from(code.run);
                if code.size > 0 {
                    *nonzero |= (k < end).then(|| 1 << k)?;
                    block[natural(k as usize)] = value << self.low_bit;
                } else if code.run != ZRL {
                    self.start_eob_run(bits, code);
                    break;
                }
                k += 1;
            }
        }
        self.eob_run = self.eob_run.saturating_sub(1);
        Some(())
    }

    /// A later scan (G.1.2.3). Its codes place new coefficients among the zeros, and each older
    /// coefficient that a code passes has a correction bit. Bit sets find both with no walk over the band.
    #[inline(always)]
    pub(super) fn read_refinement(
        &mut self,
        bits: &mut Bits<'_>,
        block: &mut Block,
        nonzero: &mut u64,
    ) -> Option<()> {
        let older = *nonzero & self.band;
        let (mut zeros_ahead, mut older_ahead, mut corrections) = (self.band ^ older, older, 0);
        if self.eob_run == 0 {
            bits.refill();
            while zeros_ahead | older_ahead != 0 {
                let (code, sign) = self.table.read(bits).filter(|(code, _)| code.size <= 1)?;
                if code.size == 0 && code.run != ZRL {
                    self.start_eob_run(bits, code);
                    break;
                }
                zeros_ahead = without_lowest(zeros_ahead, code.run);
                let reached = zeros_ahead & zeros_ahead.wrapping_neg();
                let passed = older_ahead & reached.wrapping_sub(1);
                take_corrections(bits, passed, &mut corrections);
                zeros_ahead ^= reached;
                older_ahead ^= passed;
                if code.size == 1 {
                    *nonzero |= (reached != 0).then_some(reached)?;
                    block[natural(reached.trailing_zeros() as usize)] = sign << self.low_bit;
                }
            }
        }
        self.eob_run = self.eob_run.saturating_sub(1);
        if older != 0 {
            bits.refill();
            take_corrections(bits, older_ahead, &mut corrections);
            corrections <<= 64 - older.count_ones();
            for k in set_bits(older) {
                let value = &mut block[natural(k)];
                let step = ((corrections >> 63) as i16) << self.low_bit;
                *value = value.wrapping_add(if *value < 0 { step.wrapping_neg() } else { step });
                corrections <<= 1;
            }
        }
        Some(())
    }
}

/// Clears the `count` lowest set bits. Runs are mostly short, and those take no branch.
#[inline(always)]
fn without_lowest(mut bits: u64, count: u8) -> u64 {
    const SHORT: u8 = 3;
    for cleared in 0..SHORT {
        bits &= bits.wrapping_sub((count > cleared).into());
    }
    (SHORT..count).fold(bits, |bits, _| bits & bits.wrapping_sub(1))
}

/// Appends a bit to `corrections` for each that is set in `passed`.
#[inline(always)]
fn take_corrections(bits: &mut Bits<'_>, passed: u64, corrections: &mut u64) {
    // A refill gives 56 bits, a code with its sign takes up to 17, and the next look needs its own.
    const AT_ONCE: u32 = 56 - 17 - LOOKUP_BITS;
    let mut count = passed.count_ones();
    while count > AT_ONCE {
        *corrections = *corrections << AT_ONCE | bits.take(AT_ONCE);
        bits.refill();
        count -= AT_ONCE;
    }
    *corrections = *corrections << count | bits.take(count);
}
