//! The memory that the encoder needs. It allocates freely, and would abort the process for want of it.
//!
//! The figures are about a third more than was measured on noise, which is its worst case.

use std::iter::successors;

use crate::Result;
use crate::picture::{Headroom, is_capped};

const TABLE_BYTES: usize = 4 << 20;
const BYTES_PER_PIXEL: usize = 24;
const BYTES_PER_SAMPLE: usize = 14;

/// Each thread comes with a second one, and both have stacks of 2 MiB.
const THREAD_BYTES: usize = 5 << 20;
/// Each thread has its own copy of a tile.
const THREAD_BYTES_PER_SAMPLE: usize = 7;
/// AV1's `MAX_TILE_AREA`.
const MAX_TILE_PIXELS: usize = 4096 * 2304;
const SUPERBLOCK_SIDE: usize = 64;

/// What is to be encoded.
pub(super) struct Load {
    pub(super) size: (usize, usize),
    /// The luma samples across and down that share one of each chroma, unless it is grey.
    pub(super) subsampling: Option<(u8, u8)>,
    /// `None` is lossless.
    pub(super) quality: Option<u8>,
}

impl Load {
    /// Room for as many of the `wanted` threads as it can be had for, and their number.
    pub(super) fn reserve(&self, wanted: usize) -> Result<(Headroom, usize)> {
        // Under a cap, the heap of each new thread could take the room that was made sure of.
        let wanted = if is_capped() { 1 } else { wanted };
        let several =
            successors(Some(wanted), |count| Some(count / 2)).take_while(|&count| count > 1);
        for threads in several {
            if let Ok(room) = Headroom::new(self.bytes(threads)) {
                return Ok((room, threads));
            }
        }
        Ok((Headroom::new(self.bytes(1))?, 1))
    }

    fn bytes(&self, threads: usize) -> usize {
        let pad = |side: usize| side.next_multiple_of(SUPERBLOCK_SIDE);
        let pixels = pad(self.size.0) * pad(self.size.1);
        let samples = self.samples(pixels);
        let alone = [(1, TABLE_BYTES), (pixels, BYTES_PER_PIXEL), (samples, BYTES_PER_SAMPLE)];
        let shared = [
            (threads, THREAD_BYTES),
            (threads, self.samples(pixels.min(MAX_TILE_PIXELS)) * THREAD_BYTES_PER_SAMPLE),
            (samples, self.queued_bytes_per_sample()),
        ];
        let parts = alone.iter().chain(shared.iter().filter(|_| threads > 1));
        parts.fold(0, |sum, (count, bytes)| count.saturating_mul(*bytes).saturating_add(sum))
    }

    fn samples(&self, pixels: usize) -> usize {
        let chroma = |(across, down): (u8, u8)| 2 * pixels / usize::from(across * down);
        pixels + self.subsampling.map_or(0, chroma)
    }

    /// Threads of a lossy encoding work ahead, and their symbols wait for their turn to be packed.
    const fn queued_bytes_per_sample(&self) -> usize {
        match self.quality {
            None => 0,
            Some(..=80) => 24,
            Some(_) => 72,
        }
    }
}
