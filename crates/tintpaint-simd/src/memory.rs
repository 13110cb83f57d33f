//! The yardstick for benchmarks.

use crate::backend::{Engine, Task};
use crate::lanes::{Bits, Lanes, prefetch_past};

/// Inverts every bit of `bytes` on the calling thread, as fast as this crate knows how.
///
/// No filter can beat one read and one write of each byte, so this is the limit that benchmarks
/// measure against.
pub fn invert_memory(bytes: &mut [u8]) {
    Engine::fastest().run(Invert(bytes));
}

struct Invert<'a>(&'a mut [u8]);

impl Task for Invert<'_> {
    fn run_scalar(self) {
        for byte in self.0 {
            *byte = !*byte;
        }
    }

    fn run_lanes<L: Lanes>(self, lanes: L) {
        const LINE: usize = 64;
        let (head, rest) =
            self.0.split_at_mut(self.0.as_ptr().align_offset(LINE).min(self.0.len()));
        let (groups, tail) = rest.as_chunks_mut::<{ 4 * LINE }>();
        lanes.enter(
            #[inline(always)]
            move || {
                for group in groups {
                    for line in group.as_chunks_mut::<LINE>().0 {
                        prefetch_past(line);
                        for vector in line.chunks_exact_mut(L::BYTES) {
                            (lanes.load(vector) ^ lanes.splat_bits(u32::MAX)).store(vector);
                        }
                    }
                }
            },
        );
        Invert(head).run_scalar();
        Invert(tail).run_scalar();
    }
}
