//! Memory for pixels, which is an error rather than an abort when it cannot be had.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering};

use memmap2::MmapMut;

use crate::Error;
use crate::error::Result;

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

impl Buffer {
    pub fn new(len: usize) -> Result<Self> {
        // WebAssembly has no mappings.
        let store = if len < MAPPED_FROM || cfg!(target_family = "wasm") {
            bytemuck::try_zeroed_vec(len.div_ceil(8)).ok().map(Store::Heap)
        } else {
            map(len)
                .inspect(|_map| {
                    #[cfg(target_os = "linux")]
                    let _ = _map.advise(memmap2::Advice::HugePage);
                })
                .map(Store::Mapped)
        };
        Ok(Self { store: store.ok_or_else(|| Error::out_of_memory(len))?, len })
    }

    pub fn copy_of(bytes: &[u8]) -> Result<Self> {
        // A band is mostly whole words, which need not be zeroed first.
        if let (whole, []) = bytes.as_chunks()
            && bytes.len() < MAPPED_FROM
        {
            let mut words = Vec::new();
            words.try_reserve_exact(whole.len()).map_err(|_| Error::out_of_memory(bytes.len()))?;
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

/// What all live [`Headroom`]s add up to.
static PROMISED: AtomicUsize = AtomicUsize::new(0);

/// Room for a codec's own allocations, which would abort the process if they failed.
///
/// It was there when this was made, and other jobs leave it free until this is dropped.
#[must_use]
pub struct Headroom(usize);

impl Headroom {
    pub fn new(bytes: usize) -> Result<Self> {
        if bytes < MAPPED_FROM {
            return Ok(Self(0));
        }
        map(bytes).ok_or_else(|| Error::out_of_memory(bytes))?;
        PROMISED.fetch_add(bytes, Ordering::Relaxed);
        Ok(Self(bytes))
    }
}

impl Drop for Headroom {
    fn drop(&mut self) {
        PROMISED.fetch_sub(self.0, Ordering::Relaxed);
    }
}

/// Maps `len` bytes, if that leaves what is promised and a little for everything small.
fn map(len: usize) -> Option<MmapMut> {
    const SMALL_THINGS: usize = 16 << 20;
    let spare = PROMISED.load(Ordering::Relaxed).saturating_add(SMALL_THINGS);
    if !fits_in_ram(len.saturating_add(spare)) {
        return None;
    }
    let mapped = MmapMut::map_anon(len).ok()?;
    MmapMut::map_anon(spare).is_ok().then_some(mapped)
}

/// Linux grants mappings that it cannot back, and kills the process when they are used. Other
/// systems have no such files, and refuse a mapping themselves.
fn fits_in_ram(bytes: usize) -> bool {
    const WORTH_ASKING: usize = 128 << 20;
    let field = |path: &str, name: &str| -> Option<usize> {
        let text = std::fs::read_to_string(path).ok()?;
        text.lines()
            .find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse().ok())
    };
    let machine = || {
        let kibibytes =
            field("/proc/meminfo", "MemAvailable:")? + field("/proc/meminfo", "SwapFree:")?;
        Some(kibibytes.saturating_mul(1024))
    };
    let container = || {
        // Only version 2 of cgroups is read, whose one line starts with `0::`.
        let groups = std::fs::read_to_string("/proc/self/cgroup").ok()?;
        let group =
            format!("/sys/fs/cgroup{}", groups.lines().find_map(|line| line.strip_prefix("0::"))?);
        let limit = field(&format!("{group}/memory.max"), "")?;
        Some(limit.saturating_sub(field(&format!("{group}/memory.stat"), "anon ")?))
    };
    bytes < WORTH_ASKING || [machine(), container()].into_iter().flatten().all(|free| bytes <= free)
}
