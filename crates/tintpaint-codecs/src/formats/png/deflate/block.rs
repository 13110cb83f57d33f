//! Tokens as one block, with the best codes for them (RFC 1951, 3.2.7).

use multiversion::multiversion;

use super::bits::BitWriter;
use super::codes;
use super::tokens::{
    DISTANCE_CODES, FIRST_DISTANCE, FIRST_LENGTH, MAX_MATCH, MIN_MATCH, SYMBOLS, Token, bucket,
};

const END_OF_BLOCK: usize = 256;
const LENGTH_CODES: usize = 29;
/// Literals, the end of the block and lengths share one alphabet (3.2.5).
const LITERAL_CODES: usize = END_OF_BLOCK + 1 + LENGTH_CODES;

/// The code of the length that is `number` over the shortest, and its count of extra bits.
const fn length_code(number: usize) -> (usize, u32) {
    let (code, extra) =
        if number + MIN_MATCH == MAX_MATCH { (LENGTH_CODES - 1, 0) } else { bucket(number, 2) };
    (END_OF_BLOCK + 1 + code, extra)
}

/// What a token's symbol is written as.
#[derive(Clone, Copy, Default)]
struct Entry {
    bits: u32,
    len: u16,
    /// With the extra bits of a distance.
    total: u16,
}

/// Its tokens have at most `N` symbols.
pub(super) struct Block<'a, const N: usize> {
    tokens: &'a [Token],
    literal_lengths: [u8; LITERAL_CODES],
    distance_lengths: [u8; DISTANCE_CODES],
    entries: [Entry; SYMBOLS],
    /// Without its header.
    pub(super) bits: usize,
}

impl<'a, const N: usize> Block<'a, N> {
    pub(super) fn new(tokens: &'a [Token]) -> Self {
        // Four such codes fill the writer's word, and the limit of 15 would gain next to nothing.
        const MAX_CODE: usize = 14;
        let mut tallies = [[0u32; SYMBOLS]; N];
        for token in tokens {
            (0..N).for_each(|place| tallies[place][token.symbol(place)] += 1);
        }
        let count = |symbol: usize| tallies.iter().map(|tally| tally[symbol]).sum::<u32>();
        let mut literals = [0; LITERAL_CODES];
        for byte in 0..256 {
            literals[byte] = count(byte);
            literals[length_code(byte).0] += count(FIRST_LENGTH + byte);
        }
        literals[END_OF_BLOCK] = 1;
        let literal_lengths = codes::lengths(&literals, MAX_CODE);
        let distance_lengths =
            codes::lengths(&std::array::from_fn(|code| count(FIRST_DISTANCE + code)), MAX_CODE);

        let literal_codes = codes::codes(&literal_lengths);
        let mut entries = [Entry::default(); SYMBOLS];
        let entry = |code: codes::Code, number: usize, extra: u32| {
            let len = u16::from(code.len) + extra as u16;
            let bits = u32::from(code.bits) | (number as u32 % (1 << extra)) << code.len;
            Entry { bits, len, total: len }
        };
        for byte in 0..256 {
            let (code, extra) = length_code(byte);
            entries[byte] = entry(literal_codes[byte], 0, 0);
            entries[FIRST_LENGTH + byte] = entry(literal_codes[code], byte, extra);
        }
        for (number, code) in codes::codes(&distance_lengths).into_iter().enumerate() {
            let total = u16::from(code.len) + (number as u16 / 2).saturating_sub(1);
            entries[FIRST_DISTANCE + number] = Entry { total, ..entry(code, 0, 0) };
        }
        let bits = (0..FIRST_DISTANCE + DISTANCE_CODES)
            .map(|symbol| count(symbol) as usize * usize::from(entries[symbol].total))
            .sum();
        Self { tokens, literal_lengths, distance_lengths, entries, bits }
    }

    pub(super) fn write(&self, is_final: bool, mut writer: BitWriter) -> BitWriter {
        const DYNAMIC_CODES: u64 = 2;
        // Its counts, the lengths of its own code, at worst seven bits for each symbol, and its end.
        const MAX_OTHER_BITS: usize = 3 + 14 + 3 * 19 + 7 * (LITERAL_CODES + DISTANCE_CODES) + 15;
        writer.make_room(MAX_OTHER_BITS + self.bits);
        writer.put(u64::from(is_final) | DYNAMIC_CODES << 1, 3);
        codes::write_header(&self.literal_lengths, &self.distance_lengths, &mut writer);
        writer = write_tokens::<N>(self.tokens, &self.entries, writer);
        let end = codes::codes(&self.literal_lengths)[END_OF_BLOCK];
        writer.put(end.bits.into(), end.len.into());
        writer
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn write_tokens<const N: usize>(
    tokens: &[Token],
    entries: &[Entry; SYMBOLS],
    writer: BitWriter,
) -> BitWriter {
    // A local can stay in registers.
    let mut own = std::convert::identity(writer);
    for token in tokens {
        let (mut bits, mut count) = (token.extra(), 0);
        for place in (0..N).rev() {
            let entry = entries[token.symbol(place)];
            bits = bits << entry.len | u64::from(entry.bits);
            count += u32::from(entry.total);
        }
        own.put(bits, count);
    }
    own
}
