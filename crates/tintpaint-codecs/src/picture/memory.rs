//! Memory for pixels, which is an error rather than an abort when it cannot be had.

use std::ops::{Deref, DerefMut};
use std::sync::OnceLock;

use memmap2::MmapMut;

use super::make_room;
use crate::{Error, Result, error};

/// Zeroed bytes, aligned for any sample type.
pub struct Buffer {
    store: Store,
    len: usize,
}

enum Store {
    Heap(Vec<u64>),
    Mapped(MmapMut),
}

/// Buffers of this size get huge pages. Faulting small ones in costs a quarter of a JPEG decode.
const MAPPED_FROM: usize = 4 << 20;

/// Filling a buffer of this size takes much longer than faulting a trimmed heap in again.
const TRIMMED_FROM: usize = 8 << 20;

static TRIM_HEAP: OnceLock<fn()> = OnceLock::new();

/// Has `trim` give the heap's free memory back before each large buffer, which is mapped and cannot
/// use it. That is for a program to ask: a library leaves its host's allocator alone.
pub fn trim_heap_with(trim: fn()) {
    TRIM_HEAP.set(trim).ok();
}

impl Buffer {
    pub fn new(len: usize) -> Result<Self> {
        if len >= TRIMMED_FROM
            && !cfg!(target_family = "wasm")
            && let Some(trim) = TRIM_HEAP.get()
        {
            trim();
        }
        let _room = make_room(len)?;
        // WebAssembly has no mappings.
        let store = if len < MAPPED_FROM || cfg!(target_family = "wasm") {
            bytemuck::try_zeroed_vec(len.div_ceil(8)).ok().map(Store::Heap)
        } else {
            MmapMut::map_anon(len).ok().map(Store::Mapped)
        };
        #[cfg(target_os = "linux")]
        if let Some(Store::Mapped(map)) = &store {
            let _ = map.advise(memmap2::Advice::HugePage);
        }
        Ok(Self { store: store.ok_or_else(|| error::out_of_memory(len))?, len })
    }

    pub fn copy_of(bytes: &[u8]) -> Result<Self> {
        // A band is mostly whole words, which need not be zeroed first.
        if let (whole, []) = bytes.as_chunks()
            && bytes.len() < MAPPED_FROM
        {
            let (_room, mut words) = (make_room(bytes.len())?, Vec::new());
            words.try_reserve_exact(whole.len()).map_err(|_| error::out_of_memory(bytes.len()))?;
            words.extend(whole.iter().copied().map(u64::from_ne_bytes));
            return Ok(Self { store: Store::Heap(words), len: bytes.len() });
        }
        let mut copy = Self::new(bytes.len())?;
        copy.copy_from_slice(bytes);
        Ok(copy)
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match &self.store {
            Store::Heap(words) => &bytemuck::cast_slice(words)[..self.len],
            Store::Mapped(map) => &map[..self.len],
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        match &mut self.store {
            Store::Heap(words) => &mut bytemuck::cast_slice_mut(words)[..self.len],
            Store::Mapped(map) => &mut map[..self.len],
        }
    }
}
