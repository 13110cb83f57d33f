//! Sharing codec work out as the caller allows.

use std::collections::BTreeMap;
use std::mem::forget;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::Result;
use crate::picture::make_room;

/// Maps `items` in order, on the current rayon pool if there is more than one worker.
pub fn try_map<T: Send, R: Send>(
    workers: usize,
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> Result<R> + Send + Sync,
) -> Result<Vec<R>> {
    let items = items.into_iter();
    // The results are gathered in pieces, and then joined.
    let _lists = make_room(items.size_hint().0 * (size_of::<T>() + 3 * size_of::<R>()))?;
    let items: Vec<T> = items.collect();
    if workers <= 1 || items.len() < 2 {
        items.into_iter().map(work).collect()
    } else {
        items.into_par_iter().with_max_len(1).map(work).collect()
    }
}

/// Works through `items` in order, with at most `workers` of them in hand at once.
///
/// A parallel iterator gives no such bound: a thread that waits inside one item starts another.
pub fn for_each<T>(workers: usize, items: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    let items = Mutex::new(items);
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    let worker = || std::iter::from_fn(next).for_each(&work);
    if workers <= 1 {
        worker();
    } else {
        rayon::scope(|scope| (0..workers).for_each(|_| scope.spawn(|_| worker())));
    }
}

/// Takes `items` one at a time, does `work` on several at once, and hands the results to `write` in
/// order. The error is that of the first item to fail, on any number of threads.
///
/// No thread waits for its turn: whichever finishes the next item writes all that are ready.
pub(crate) fn in_order<T, R: Send>(
    workers: usize,
    mut items: impl Iterator<Item = Result<T>> + Send,
    work: impl Fn(T) -> Result<R> + Sync,
    mut write: impl FnMut(R) -> Result<()> + Send,
) -> Result<()> {
    /// Stops the other workers, unless it is forgotten. That covers errors and panics alike.
    struct Stopper<'a>(&'a AtomicBool);
    impl Drop for Stopper<'_> {
        fn drop(&mut self) {
            self.0.store(true, Ordering::Relaxed);
        }
    }

    let stopped = AtomicBool::new(false);
    let unless_stopped = std::iter::from_fn(|| {
        let stopper = (!stopped.load(Ordering::Relaxed)).then(|| Stopper(&stopped))?;
        let item = items.next()?;
        if item.is_ok() {
            forget(stopper);
        }
        Some(item)
    });
    let (mut ready, mut written, mut outcome) = (BTreeMap::new(), 0, Ok(()));
    let deliver = Mutex::new(|index: usize, result: Result<R>| {
        ready.insert(index, result);
        while let Some(result) = ready.remove(&written).filter(|_| outcome.is_ok()) {
            outcome = result.and_then(&mut write);
            written += 1;
        }
        outcome.is_ok()
    });
    for_each(workers, unless_stopped.enumerate(), |(index, item)| {
        let stopper = Stopper(&stopped);
        let result = item.and_then(&work);
        if deliver.lock().is_ok_and(|mut deliver| deliver(index, result)) {
            forget(stopper);
        }
    });
    outcome
}
