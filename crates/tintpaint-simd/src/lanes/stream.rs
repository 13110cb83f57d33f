//! Writing past the cache, which spares reading each line of a buffer before it is overwritten.

#![expect(unsafe_code, reason = "a streaming store needs alignment, and a fence after it")]

use super::{Bits, Lanes};

/// Fills a buffer from its start, a vector at a time. Must not be leaked.
pub(crate) struct Stream<'a, L: Lanes> {
    _lanes: L,
    /// Aligned to a vector.
    rest: &'a mut [u8],
}

impl<'a, L: Lanes> Stream<'a, L> {
    /// `None` unless `bytes` are aligned to a vector.
    #[inline(always)]
    pub(crate) fn new(lanes: L, bytes: &'a mut [u8]) -> Option<Self> {
        bytes.as_ptr().addr().is_multiple_of(L::BYTES).then(|| Self { _lanes: lanes, rest: bytes })
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, vector: L::Bits) {
        let (front, rest) = std::mem::take(&mut self.rest).split_at_mut(L::BYTES);
        // SAFETY: `front` is aligned, and stays borrowed until `drop` has fenced.
        unsafe { vector.store_streaming(front) };
        self.rest = rest;
    }
}

impl<L: Lanes> Drop for Stream<'_, L> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 CPU has the instruction.
        unsafe {
            std::arch::x86_64::_mm_sfence();
        }
    }
}
