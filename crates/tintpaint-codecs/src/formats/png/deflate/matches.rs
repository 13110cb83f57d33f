//! Choosing literals and matches (LZ77).
//!
//! In an image, nearly every useful match starts and ends on a pixel. So the search steps by units of
//! up to four bytes, and has one candidate for a short match and one for a longer: the latest place
//! with the same hash. In a photo, whether a match is found is a coin toss, so nothing branches on it.

use std::hint::select_unpredictable as select;

use multiversion::multiversion;

use super::tokens::{MAX_MATCH, MIN_MATCH, PLACES, Token};

/// How far back a match may lie.
const WINDOW: usize = 1 << 15;
/// The bytes that are compared at once. So many follow the last line, to be read and not used.
pub(crate) const LOOKAHEAD: usize = 16;
/// The window has at most this many pixels of three bytes or more.
const HASH_BITS: u32 = 14;
/// Units that are hashed before any is coded.
const STRETCH: usize = 1024;

/// Filtered rows, each after the byte that names its filter.
#[derive(Clone, Copy)]
pub(crate) struct Lines<'a> {
    /// With [`LOOKAHEAD`] more at the end.
    pub(crate) bytes: &'a [u8],
    pub(crate) line_len: usize,
    /// The bytes of a pixel, or 1 if it has fewer bits.
    pub(crate) step: usize,
}

impl Lines<'_> {
    pub(crate) const fn len(self) -> usize {
        self.bytes.len() - LOOKAHEAD
    }
}

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> u64 {
    bytes[at..at + 8].try_into().map_or(0, u64::from_le_bytes)
}

#[inline(always)]
fn look_ahead(bytes: &[u8], at: usize) -> [u64; 2] {
    let seen = &bytes[at..at + LOOKAHEAD];
    [word(seen, 0), word(seen, 8)]
}

/// How many bytes the two start with in common.
#[inline(always)]
fn common(a: [u64; 2], b: [u64; 2]) -> usize {
    let (low, high) = (a[0] ^ b[0], a[1] ^ b[1]);
    select(low == 0, 64 + high.trailing_zeros(), low.trailing_zeros()) as usize / 8
}

/// Where the bytes from `at` on stop repeating those at that `distance`, or else `end`.
#[inline(always)]
fn end_of_match(bytes: &[u8], mut at: usize, distance: usize, end: usize) -> usize {
    loop {
        let len = common(look_ahead(bytes, at), look_ahead(bytes, at - distance));
        at += len;
        if len < LOOKAHEAD || at >= end {
            return at.min(end);
        }
    }
}

/// Adds a match of any length from the shortest up.
#[inline(always)]
fn push_match(tokens: &mut Vec<Token>, mut len: usize, distance: usize) {
    while len > MAX_MATCH {
        let part = MAX_MATCH.min(len - MIN_MATCH);
        tokens.push(Token::repeat(part, distance));
        len -= part;
    }
    tokens.push(Token::repeat(len, distance));
}

/// Finds no matches but runs of one pixel.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub(super) fn find_runs(lines: Lines) -> Vec<Token> {
    let (bytes, end, distance) = (lines.bytes, lines.len(), lines.step);
    let (mut tokens, mut at) = (Vec::with_capacity(end / PLACES + 1), 0);
    while at + LOOKAHEAD <= end {
        let here = look_ahead(bytes, at);
        if at >= distance && here == look_ahead(bytes, at - distance) {
            let stop = end_of_match(bytes, at, distance, end);
            push_match(&mut tokens, stop - at, distance);
            at = stop;
        } else {
            let four = |bytes: u64| Token::literals(bytes as u32, PLACES);
            tokens.extend([four(here[0]), four(here[0] >> 32)]);
            at += 8;
        }
    }
    for at in (at..end).step_by(PLACES) {
        tokens.push(Token::literals(word(bytes, at) as u32, PLACES.min(end - at)));
    }
    tokens
}

/// A line after its first byte is whole units.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub(super) fn find_matches<const UNIT: usize>(lines: Lines) -> Vec<Token> {
    let (bytes, end, line_len) = (lines.bytes, lines.len(), lines.line_len);
    // The bytes that the short candidate is hashed by. The long one has twice as many. Three single
    // bytes are mostly cheaper as literals.
    let short = if UNIT == 3 { 3 } else { 4 };
    let hash = |word: u64, len: usize| {
        ((word << (64 - 8 * len)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - HASH_BITS)) as usize
    };
    // Places are kept by their low 16 bits. A stale one then stands for another, and is compared like any.
    let mut latest: Box<[[u16; 1 << HASH_BITS]; 2]> = bytemuck::zeroed_box();
    let mut candidates = [[0u16; 2]; STRETCH];
    let (mut tokens, mut done) = (Vec::with_capacity(end / UNIT / 2), 0);

    for line in (0..end).step_by(line_len) {
        if done <= line {
            tokens.push(Token::literals(bytes[line].into(), 1));
            done = line + 1;
        }
        for start in (line + 1..line + line_len).step_by(STRETCH * UNIT) {
            let stop = (line + line_len).min(start + STRETCH * UNIT);
            if done >= stop {
                continue;
            }
            let words = bytes[start..stop + 7].windows(8).step_by(UNIT);
            for ((unit, here), candidates) in words.enumerate().zip(&mut candidates) {
                let (at, here) = ((start + unit * UNIT) as u16, word(here, 0));
                candidates[0] = std::mem::replace(&mut latest[0][hash(here, short)], at);
                candidates[1] = std::mem::replace(&mut latest[1][hash(here, 2 * short)], at);
            }

            let mut unit = (done - start) / UNIT;
            while done < stop {
                let (at, here) = (done, look_ahead(bytes, done));
                // One that is out of reach becomes the farthest in reach, which may match as well as any.
                let [near, far] = candidates[unit % STRETCH].map(|place| {
                    let between = (at as u16).wrapping_sub(place).wrapping_sub(1);
                    usize::from(between).min(at.min(WINDOW) - 1) + 1
                });
                let is_near = (word(bytes, at - near) ^ here[0]) << (64 - 8 * short) == 0;
                let far_units = common(here, look_ahead(bytes, at - far)) / UNIT;
                let is_far = far_units > short / UNIT;
                let units = select(is_far, far_units, select(is_near, short / UNIT, 1));
                let distance = select(is_far, far, near);
                if units < LOOKAHEAD / UNIT && at + units * UNIT <= stop {
                    let literals = Token::literals(here[0] as u32, UNIT);
                    let repeat = Token::repeat(units * UNIT, distance);
                    tokens.push(select(is_far | is_near, repeat, literals));
                    done = at + units * UNIT;
                    unit += units;
                    continue;
                }
                // It may go on over lines, and must end on a unit of its last.
                done = end_of_match(bytes, at, distance, end);
                done -= if done <= stop {
                    (done - at) % UNIT
                } else {
                    (done % line_len).saturating_sub(1) % UNIT
                };
                if done - at < MIN_MATCH {
                    tokens.push(Token::literals(here[0] as u32, UNIT));
                    done = at + UNIT;
                } else {
                    push_match(&mut tokens, done - at, distance);
                }
                unit = (done - start) / UNIT;
            }
        }
    }
    tokens
}
