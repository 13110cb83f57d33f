//! Deflate (RFC 1951) for bands of filtered lines, which join into one stream.
//!
//! libdeflate's blocks cannot be joined, and zlib is slow on photos. Knowing where the pixels lie makes
//! this quicker than libdeflate's low levels, and a tinted photo a tenth smaller.

mod bits;
mod block;
mod codes;
mod matches;
mod tokens;

use bits::BitWriter;
use block::Block;
pub(super) use matches::{LOOKAHEAD, Lines};
use tokens::{PLACES, Token};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Search {
    Runs,
    Matches,
}

impl Lines<'_> {
    /// With the most symbols that one has.
    fn tokens(self, search: Search) -> (Vec<Token>, usize) {
        match (search, self.step) {
            (Search::Runs, _) => (matches::find_runs(self), PLACES),
            (Search::Matches, 1) => (matches::find_matches::<1>(self), 2),
            (Search::Matches, 2) => (matches::find_matches::<2>(self), 2),
            (Search::Matches, 3 | 6) => (matches::find_matches::<3>(self), 3),
            (Search::Matches, _) => (matches::find_matches::<4>(self), 4),
        }
    }

    /// The bits that they would take, without headers.
    pub(super) fn measure(self, search: Search) -> usize {
        Block::<PLACES>::new(&self.tokens(search).0).bits
    }

    /// Blocks that end on a whole byte, so that another band's can follow unless these are the last.
    pub(super) fn compress(self, search: Search, is_last: bool) -> Vec<u8> {
        // Codes follow the image's changes, at a header of about 100 bytes for so many tokens.
        const BLOCK_TOKENS: usize = 1 << 15;
        let ((tokens, places), mut writer) = (self.tokens(search), BitWriter::default());
        let count = tokens.len().div_ceil(BLOCK_TOKENS);
        let blocks = tokens.chunks(tokens.len().div_ceil(count));
        for (left, tokens) in (0..blocks.len()).rev().zip(blocks) {
            let is_final = is_last && left == 0;
            writer = match places {
                2 => Block::<2>::new(tokens).write(is_final, writer),
                3 => Block::<3>::new(tokens).write(is_final, writer),
                _ => Block::<PLACES>::new(tokens).write(is_final, writer),
            };
        }
        if !is_last {
            // A stored block of no bytes: three zero bits, padding, and its length twice.
            writer.make_room(3 + 7 + 32);
            writer.put(0, 3);
            writer.align();
            writer.put(0xFFFF << 16, 32);
        }
        writer.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Noise, runs, near and far copies, and symbols so rare that their codes must be cut short.
    fn random_bytes(random: &mut fastrand::Rng, len: usize) -> Vec<u8> {
        let mut bytes = vec![random.u8(..)];
        let kinds = random.u8(1..=5);
        while bytes.len() < len {
            let count = random.usize(1..1 << random.clone().u8(1..13));
            let distance = random.usize(1..=bytes.len().min(1 << random.clone().u8(..18)));
            let kind = random.u8(..kinds);
            for _ in 0..count {
                bytes.push(match kind {
                    0 => random.u32(..).leading_zeros() as u8,
                    1 => random.u8(..),
                    2 => 0,
                    _ => bytes[bytes.len() - distance],
                });
            }
        }
        bytes.truncate(len);
        bytes
    }

    #[test]
    fn joined_bands_inflate_to_their_lines() {
        let mut random = fastrand::Rng::with_seed(1);
        for case in 0..360 {
            let step = [1, 2, 3, 4, 6, 8][case % 6];
            let search = [Search::Matches, Search::Matches, Search::Runs][case / 6 % 3];
            let line_len = 1 + step * random.usize(1..[3, 40, 3000][case / 18 % 3]);
            let (mut stream, mut expected) = (Vec::new(), Vec::<u8>::new());
            for is_last in [false, false, true] {
                let len = line_len * random.usize(1..30);
                let bytes = random_bytes(&mut random, len + LOOKAHEAD);
                stream.extend(Lines { bytes: &bytes, line_len, step }.compress(search, is_last));
                expected.extend(&bytes[..len]);
            }
            let mut inflated = vec![0; expected.len() + 1];
            let len = libdeflater::Decompressor::new().deflate_decompress(&stream, &mut inflated);
            assert!(len.is_ok_and(|len| inflated[..len] == expected), "case {case}");
        }
    }
}
