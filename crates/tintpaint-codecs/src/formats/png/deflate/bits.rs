//! Packing bits into bytes, lowest first.

#[derive(Default)]
pub(super) struct BitWriter {
    /// The first `len` are whole.
    bytes: Vec<u8>,
    len: usize,
    /// Its low `count` bits are the start of the next byte.
    pending: u64,
    count: u32,
}

impl BitWriter {
    /// Comes before so many `bits` are put.
    pub(super) fn make_room(&mut self, bits: usize) {
        self.bytes.resize(self.len + bits / 8 + 2 * size_of::<u64>(), 0);
    }

    /// Up to 56 bits. It stores a whole word each time, which spares a branch on how many are ready.
    #[inline(always)]
    pub(super) fn put(&mut self, bits: u64, count: u32) {
        self.pending |= bits << self.count;
        self.count += count;
        self.bytes[self.len..self.len + 8].copy_from_slice(&self.pending.to_le_bytes());
        self.len += self.count as usize / 8;
        self.pending >>= self.count & 56;
        self.count %= 8;
    }

    pub(super) fn align(&mut self) {
        self.put(0, self.count.wrapping_neg() % 8);
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.align();
        self.bytes.truncate(self.len);
        self.bytes
    }
}
