//! A unit of literals or a match, in one form, so that no loop has to branch on which it is.

pub(super) const MIN_MATCH: usize = 3;
pub(super) const MAX_MATCH: usize = 258;
/// Symbols here are the 256 literals, then each length from 3 up, then the distance codes.
pub(super) const FIRST_LENGTH: usize = 256;
pub(super) const FIRST_DISTANCE: usize = 512;
pub(super) const DISTANCE_CODES: usize = 30;
/// Fills a token's spare places, and has no code.
const NOTHING: u64 = (FIRST_DISTANCE + DISTANCE_CODES) as u64;
const SYMBOL_BITS: usize = 10;
pub(super) const SYMBOLS: usize = 1 << SYMBOL_BITS;
/// The most symbols in a token.
pub(super) const PLACES: usize = 4;

/// Up to four symbols, first lowest, and above them the extra bits of a distance.
#[derive(Clone, Copy)]
pub(super) struct Token(u64);

/// A length's or a distance's code, and how many of its low bits follow that (3.2.5). Each doubling
/// of `number` has `1 << precision` codes.
#[inline(always)]
pub(super) const fn bucket(number: usize, precision: u32) -> (usize, u32) {
    let extra = (number | 1 << precision).ilog2() - precision;
    (((extra as usize) << precision) + (number >> extra), extra)
}

impl Token {
    #[inline(always)]
    fn of(symbols: [u64; PLACES], extra: u64) -> Self {
        Self(symbols.iter().rfold(extra, |token, symbol| token << SYMBOL_BITS | symbol))
    }

    /// The `count` lowest of `bytes`.
    #[inline(always)]
    pub(super) fn literals(bytes: u32, count: usize) -> Self {
        let symbol = |place: usize| {
            if place < count { u64::from(bytes >> (8 * place) & 0xFF) } else { NOTHING }
        };
        Self::of([symbol(0), symbol(1), symbol(2), symbol(3)], 0)
    }

    #[inline(always)]
    pub(super) fn repeat(len: usize, distance: usize) -> Self {
        let number = distance - 1;
        let (code, extra) = bucket(number, 1);
        let length = (FIRST_LENGTH + len - MIN_MATCH) as u64;
        let symbols = [length, (FIRST_DISTANCE + code) as u64, NOTHING, NOTHING];
        Self::of(symbols, number as u64 & ((1 << extra) - 1))
    }

    #[inline(always)]
    pub(super) const fn symbol(self, place: usize) -> usize {
        (self.0 >> (SYMBOL_BITS * place)) as usize % SYMBOLS
    }

    #[inline(always)]
    pub(super) const fn extra(self) -> u64 {
        self.0 >> (SYMBOL_BITS * PLACES)
    }
}
