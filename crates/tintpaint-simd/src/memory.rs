//! The yardstick for benchmarks.

use crate::engine::Task;
use crate::lanes::{Bits, Lanes, enter, prefetch_past};
use crate::{Backend, Error};

/// Inverts every bit of `bytes` on the calling thread, in the way that the kernels go through memory.
///
/// No filter can beat one read and one write of each byte, so benchmarks measure against this. Which
/// back end is quickest, and whether to `prefetch`, differs between processors: the limit is the best
/// of them.
///
/// # Errors
/// [`Error::BackendUnavailable`] if this CPU lacks `backend`.
pub fn invert_bytes(bytes: &mut [u8], backend: Backend, prefetch: bool) -> Result<(), Error> {
    backend.engine()?.run(Invert { bytes, prefetch });
    Ok(())
}

struct Invert<'a> {
    bytes: &'a mut [u8],
    prefetch: bool,
}

fn invert(bytes: &mut [u8]) {
    for byte in bytes {
        *byte = !*byte;
    }
}

impl Task for Invert<'_> {
    fn run_scalar(self) {
        invert(self.bytes);
    }

    fn run_lanes<L: Lanes>(self, lanes: L) {
        const LINE: usize = 64;
        let Self { bytes, prefetch } = self;
        let (head, rest) = bytes.split_at_mut(bytes.as_ptr().align_offset(LINE).min(bytes.len()));
        let (groups, tail) = rest.as_chunks_mut::<{ 4 * LINE }>();
        enter!(lanes, {
            for group in groups {
                if prefetch {
                    prefetch_past(group);
                }
                for vector in group.chunks_exact_mut(L::BYTES) {
                    (lanes.load(vector) ^ lanes.splat_bits(u32::MAX)).store(vector);
                }
            }
        });
        invert(head);
        invert(tail);
    }
}
