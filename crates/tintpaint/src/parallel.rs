//! Sharing codec work out as the caller allows.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use tintpaint_simd::Threads;

use crate::error::Result;

/// Maps `items` in order, on the current rayon pool unless the work must stay on this thread.
pub(crate) fn try_map<T: Send, R: Send>(
    threads: Threads,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<R> + Send + Sync,
) -> Result<Vec<R>> {
    let items: Vec<T> = items.into_iter().collect();
    if threads == Threads::Calling || items.len() < 2 {
        items.into_iter().map(work).collect()
    } else {
        items.into_par_iter().with_max_len(1).map(work).collect()
    }
}

/// How many threads the caller allows.
pub(crate) fn count(threads: Threads) -> usize {
    if threads == Threads::Calling { 1 } else { rayon::current_num_threads() }
}

/// Works through `items` in order, with at most `workers` of them in hand at once.
///
/// A parallel iterator gives no such bound: a thread that waits inside one item starts another.
pub(crate) fn for_each<T>(
    workers: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) + Sync,
) {
    let items = Mutex::new(items);
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = || std::iter::from_fn(next).for_each(&work);
    if workers <= 1 {
        worker();
    } else {
        rayon::scope(|scope| (0..workers).for_each(|_| scope.spawn(|_| worker())));
    }
}
