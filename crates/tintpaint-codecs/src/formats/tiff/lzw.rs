//! LZW compression (TIFF 6.0, section 13).
//!
//! weezl's encoder walks a tree, which takes four fifths of a file's time. This one looks strings up in a
//! hash table that fits the fastest cache.

const CLEAR: u32 = 256;
const END_OF_INFORMATION: u32 = 257;
const FIRST_STRING: u32 = 258;
const CODE_BITS: u32 = 12;
/// Where the standard's own encoder starts again.
const TABLE_FULL: u32 = 4094;
/// Twice as many slots as codes.
const SLOT_BITS: u32 = CODE_BITS + 1;
/// A prime near 2^32 over the golden ratio, whose multiples scatter well.
const SCATTER: u32 = 0x9E37_79B1;

/// Packs codes, highest bit first.
struct Writer {
    /// The first `len` are whole.
    bytes: Vec<u8>,
    len: usize,
    /// Its low `count` bits are the start of the next byte.
    pending: u32,
    count: u32,
}

impl Writer {
    /// A code is as wide as the `next` one to be given out, which is one early for a decoder.
    #[inline(always)]
    fn put(&mut self, code: u32, next: u32) {
        let width = next.ilog2() + 1;
        self.pending = self.pending << width | code;
        self.count += width;
        let word = self.pending << (32 - self.count);
        self.bytes[self.len..self.len + 4].copy_from_slice(&word.to_be_bytes());
        self.len += self.count as usize / 8;
        self.count %= 8;
    }
}

/// The most that so many bytes can take: a full code for each, and a few more to clear and to end.
pub(super) const fn max_bytes(len: usize) -> usize {
    (len + len / 1024 + 8) * CODE_BITS as usize / 8
}

pub(super) fn encode(bytes: &[u8]) -> Vec<u8> {
    let mut writer =
        Writer { bytes: vec![0; max_bytes(bytes.len())], len: 0, pending: 0, count: 0 };
    // A string is its prefix's code and its last byte. A slot has that above its own code, or is 0.
    let (mut slots, mut next) = ([0u32; 1 << SLOT_BITS], FIRST_STRING);
    writer.put(CLEAR, next);
    if let Some((&first, rest)) = bytes.split_first() {
        let mut prefix = u32::from(first);
        'bytes: for byte in rest.iter().map(|&byte| u32::from(byte)) {
            let string = prefix << 8 | byte;
            // Only the cheap half of the hash waits for the last lookup.
            let scattered = byte.wrapping_mul(SCATTER) >> (32 - SLOT_BITS);
            let mut slot = (prefix << 1 ^ scattered) as usize % slots.len();
            while slots[slot] != 0 {
                if slots[slot] >> CODE_BITS == string {
                    prefix = slots[slot] % (1 << CODE_BITS);
                    continue 'bytes;
                }
                // Neighbouring codes have neighbouring slots, so a long odd step leaves their crowd.
                slot = (slot + (1 << CODE_BITS) / 3) % slots.len();
            }
            writer.put(prefix, next);
            slots[slot] = string << CODE_BITS | next;
            next += 1;
            prefix = byte;
            if next == TABLE_FULL {
                writer.put(CLEAR, next);
                slots.fill(0);
                next = FIRST_STRING;
            }
        }
        writer.put(prefix, next);
        next += 1;
    }
    writer.put(END_OF_INFORMATION, next);
    writer.bytes.truncate(writer.len + usize::from(writer.count > 0));
    writer.bytes
}

#[cfg(test)]
mod tests {
    use weezl::decode::Decoder;

    #[test]
    fn another_decoder_reads_it_at_every_length_and_with_full_tables() {
        let mut random = fastrand::Rng::with_seed(1);
        // Noise gives a code for nearly every byte, so these lengths end at each change of width.
        let short = [0..3, 250..262, 762..780, 1790..1830, 3880..3990].into_iter().flatten();
        let long = [(90_000, 0), (90_000, 3), (90_000, 255)];
        for (len, levels) in short.map(|len| (len, 255)).chain(long) {
            let bytes: Vec<u8> = (0..len).map(|_| random.u8(..=levels)).collect();
            let mut decoder = Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
            let decoded = decoder.decode(&super::encode(&bytes));
            assert!(decoded.is_ok_and(|decoded| decoded == bytes), "{len} bytes");
        }
    }
}
