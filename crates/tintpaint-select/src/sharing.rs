//! Sharing rows out among threads. The results do not depend on how that is done.

use rayon::prelude::*;
use tintpaint_simd::Threads;

use crate::grid::Grid;

/// Fewer cells take about a millisecond, which is too little to start a pool for.
const WORTH_SHARING: usize = 1 << 14;

/// The `threads` that are worth using on an image.
pub(crate) const fn for_grid(threads: Threads, grid: Grid) -> Threads {
    if grid.len() < WORTH_SHARING { Threads::Calling } else { threads }
}

pub(crate) fn count(threads: Threads) -> usize {
    if threads == Threads::Calling { 1 } else { rayon::current_num_threads() }
}

/// Maps `items` in order. Each thread has `room` of its own to work in.
pub(crate) fn map<T: Send, Room: Default, R: Send>(
    threads: Threads,
    items: impl Iterator<Item = T>,
    work: impl Fn(&mut Room, T) -> R + Send + Sync,
) -> Vec<R> {
    // The lean build has no threads, and this leaves rayon out of it.
    if cfg!(tintpaint_lean) || threads == Threads::Calling {
        let mut room = Room::default();
        return items.map(|item| work(&mut room, item)).collect();
    }
    items.collect::<Vec<T>>().into_par_iter().map_init(Room::default, work).collect()
}
