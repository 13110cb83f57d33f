//! Huffman codes for a block, and the header that describes them (RFC 1951, 3.2.2 and 3.2.7).

use super::bits::BitWriter;

/// A symbol's bits, first bit lowest, and their number.
#[derive(Clone, Copy, Default)]
pub(super) struct Code {
    pub(super) bits: u16,
    pub(super) len: u8,
}

/// The length of each symbol's code: at most `longest`, and 0 for one that never occurs.
pub(super) fn lengths<const N: usize>(counts: &[u32; N], longest: usize) -> [u8; N] {
    // Rarest first. A code must be complete, so it needs two symbols even if they do not occur.
    let mut leaves: Vec<(u32, usize)> =
        counts.iter().copied().zip(0..).filter(|&(count, _)| count > 0).collect();
    let missing = 2usize.saturating_sub(leaves.len());
    let absent = (0..N).filter(|&symbol| counts[symbol] == 0);
    leaves.extend(absent.take(missing).map(|symbol| (0, symbol)));
    leaves.sort_unstable();

    // Joined nodes come out in order of weight, so the lightest is first among them or among the leaves.
    let mut weights: Vec<u32> = leaves.iter().map(|&(count, _)| count).collect();
    let (mut parents, mut next) = (vec![0; 2 * leaves.len() - 1], [0, leaves.len()]);
    for node in leaves.len()..parents.len() {
        let mut weight = 0;
        for _ in 0..2 {
            let is_joined =
                next[0] == leaves.len() || next[1] < node && weights[next[1]] < weights[next[0]];
            let child = &mut next[usize::from(is_joined)];
            weight += weights[*child];
            parents[*child] = node;
            *child += 1;
        }
        weights.push(weight);
    }
    let (mut depths, mut of_length) = (vec![0; parents.len()], [0usize; 16]);
    for node in (0..parents.len() - 1).rev() {
        depths[node] = depths[parents[node]] + 1;
        of_length[depths[node].min(longest)] += usize::from(node < leaves.len());
    }
    // Codes that were cut short overfill the tree. Pairing one with a shorter code frees one place.
    let places: usize = (1..=longest).map(|len| of_length[len] << (longest - len)).sum();
    for _ in 1 << longest..places {
        let shorter = (1..longest).rfind(|&len| of_length[len] > 0).unwrap_or(1);
        of_length[shorter] -= 1;
        of_length[shorter + 1] += 2;
        of_length[longest] -= 1;
    }

    let mut lengths = [0; N];
    let longest_first =
        (1..=longest).rev().flat_map(|len| std::iter::repeat_n(len as u8, of_length[len]));
    leaves.iter().zip(longest_first).for_each(|(&(_, symbol), len)| lengths[symbol] = len);
    lengths
}

/// The canonical codes of these `lengths`.
pub(super) fn codes<const N: usize>(lengths: &[u8; N]) -> [Code; N] {
    let (mut of_length, mut next) = ([0u32; 16], [0u32; 16]);
    lengths.iter().filter(|&&len| len > 0).for_each(|&len| of_length[usize::from(len)] += 1);
    (1..16).for_each(|len| next[len] = (next[len - 1] + of_length[len - 1]) << 1);
    lengths.map(|len| {
        let code = &mut next[usize::from(len)];
        *code += 1;
        Code { bits: ((*code - 1) as u16).reverse_bits().unbounded_shr(16 - u32::from(len)), len }
    })
}

/// Describes the codes for literals and lengths, and for distances, after a block's first three bits.
pub(super) fn write_header(literals: &[u8], distances: &[u8], writer: &mut BitWriter) {
    const ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
    let used = |lengths: &[u8]| lengths.iter().rposition(|&len| len > 0).map_or(0, |last| last + 1);
    let (literals, distances) = (&literals[..used(literals)], &distances[..used(distances)]);

    let symbols = run_length_coded(&[literals, distances].concat());
    let mut counts = [0; ORDER.len()];
    symbols.iter().for_each(|run| counts[run.symbol] += 1);
    let own_lengths = lengths(&counts, 7);
    let (own_codes, listed) = (codes(&own_lengths), ORDER.map(|symbol| own_lengths[symbol]));
    let listed = &listed[..used(&listed).max(4)];

    // HLIT, HDIST and HCLEN: each count, less the least that it can be.
    let counts = (literals.len() - 257) | (distances.len() - 1) << 5 | (listed.len() - 4) << 10;
    writer.put(counts as u64, 14);
    listed.iter().for_each(|&len| writer.put(len.into(), 3));
    for Run { symbol, extra, extra_bits } in symbols {
        let Code { bits, len } = own_codes[symbol];
        writer.put(u64::from(bits) | (extra as u64) << len, u32::from(len) + extra_bits);
    }
}

/// A symbol of the alphabet of code lengths, with its extra bits.
struct Run {
    symbol: usize,
    extra: usize,
    extra_bits: u32,
}

fn run_length_coded(lengths: &[u8]) -> Vec<Run> {
    const REPEAT_LAST: usize = 16;
    const FEW_ZEROS: usize = 17;
    const MANY_ZEROS: usize = 18;
    let mut runs = Vec::new();
    for equal in lengths.chunk_by(|a, b| a == b) {
        let (len, mut left) = (usize::from(equal[0]), equal.len());
        while left > 0 {
            // Its extra bits say how many more than the fewest it stands for.
            let (symbol, fewest, extra_bits) = match (len, left) {
                (0, 11..) => (MANY_ZEROS, 11, 7),
                (0, 3..) => (FEW_ZEROS, 3, 3),
                (_, 3..) if left < equal.len() => (REPEAT_LAST, 3, 2),
                _ => (len, 1, 0),
            };
            let extra = (left - fewest).min((1 << extra_bits) - 1);
            runs.push(Run { symbol, extra, extra_bits });
            left -= fewest + extra;
        }
    }
    runs
}
