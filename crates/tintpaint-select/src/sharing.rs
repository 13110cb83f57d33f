//! Sharing work out among threads. The results do not depend on how that is done.

use rayon::prelude::*;
use tintpaint_scalar::capabilities::THREADS;
use tintpaint_simd::Threads;

/// Fewer grid pixels take about a millisecond, which is too little to start a pool for.
const MIN_SHARED_PIXELS: usize = 1 << 14;

/// The `threads` that are worth using on a grid of so many `pixels`.
pub(crate) const fn worth_using(threads: Threads, pixels: usize) -> Threads {
    if pixels < MIN_SHARED_PIXELS { Threads::Calling } else { threads }
}

/// Maps `items` in order. Each thread has scratch space of its own.
pub(crate) fn map<T: Send, Scratch: Default, R: Send>(
    threads: Threads,
    items: impl Iterator<Item = T>,
    work: impl Fn(&mut Scratch, T) -> R + Send + Sync,
) -> Vec<R> {
    if !THREADS || threads == Threads::Calling {
        let mut scratch = Scratch::default();
        return items.map(|item| work(&mut scratch, item)).collect();
    }
    items.collect::<Vec<T>>().into_par_iter().map_init(Scratch::default, work).collect()
}

/// Does two jobs side by side. Unlike with [`rayon::join`], the `first` never leaves this thread, so
/// later work can use the memory that it frees.
pub(crate) fn join<A: Send, B: Send>(
    threads: Threads,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !THREADS || threads == Threads::Calling {
        return (first(), second());
    }
    let mut other = None;
    let own = rayon::in_place_scope(|scope| {
        scope.spawn(|_| other = Some(second()));
        first()
    });
    (own, other.expect("a scope waits for its jobs"))
}
