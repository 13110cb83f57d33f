//! The one place that knows about threads: it cuts images into tiles, and tiles into runs.
//!
//! A run is pixels that follow each other in every buffer at once: a row, or a whole tile when no
//! buffer has padding. Kernels see runs only.

use std::sync::{Mutex, PoisonError};

use tintpaint_scalar::capabilities::THREADS;

use crate::grid::{Bytes, Grid};

/// Which threads do the work. The bytes that come out are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Threads {
    /// Large images are shared out over the current rayon pool: the one whose `install` the call
    /// runs in, or else the global one. Small images stay on the calling thread.
    #[default]
    Pool,
    /// Everything runs on the calling thread, and rayon is never started.
    Calling,
}

/// A place to cut buffers at.
#[derive(Clone, Copy)]
pub(crate) enum Offset {
    Rows(usize),
    Pixels(usize),
}

/// Buffers of one size that are walked in step.
pub(crate) trait Operands: Sized + Send {
    fn has_padding(&self) -> bool;
    /// After a cut only `bytes` is current; the driver keeps count of the pixels.
    fn cut(self, at: Offset) -> (Self, Self);
}

impl<B: Bytes> Operands for Grid<B> {
    fn has_padding(&self) -> bool {
        self.height > 1 && self.stride != self.width * self.pixel_bytes()
    }

    fn cut(self, at: Offset) -> (Self, Self) {
        let offset = match at {
            Offset::Rows(rows) => rows.saturating_mul(self.stride),
            Offset::Pixels(pixels) => pixels * self.pixel_bytes(),
        };
        let (head, tail) = self.bytes.cut(offset);
        (Self { bytes: head, ..self }, Self { bytes: tail, ..self })
    }
}

impl<T: Operands> Operands for Option<T> {
    fn has_padding(&self) -> bool {
        self.as_ref().is_some_and(T::has_padding)
    }

    fn cut(self, at: Offset) -> (Self, Self) {
        self.map(|operands| operands.cut(at)).unzip()
    }
}

impl<A: Operands, B: Operands> Operands for (A, B) {
    fn has_padding(&self) -> bool {
        self.0.has_padding() || self.1.has_padding()
    }

    fn cut(self, at: Offset) -> (Self, Self) {
        let ((a_head, a_tail), (b_head, b_tail)) = (self.0.cut(at), self.1.cut(at));
        ((a_head, b_head), (a_tail, b_tail))
    }
}

/// Some rows of an image. Iterating gives each as a run.
pub(crate) struct Tile<T> {
    operands: Option<T>,
    width: usize,
    rows: usize,
}

impl<T: Operands> Iterator for Tile<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.rows = self.rows.checked_sub(1)?;
        let operands = self.operands.take()?;
        let (row, rest) = if self.rows == 0 {
            (operands, None)
        } else {
            let (row, rest) = operands.cut(Offset::Rows(1));
            (row, Some(rest))
        };
        self.operands = rest;
        Some(row.cut(Offset::Pixels(self.width)).0)
    }
}

impl<T: Operands> Tile<T> {
    /// Cuts off about `pixels`: whole rows, or part of the last.
    fn take_front(&mut self, pixels: usize) -> Option<Self> {
        let (operands, width, rows) = (self.operands.take()?, self.width, self.rows);
        // A multiple of 64 pixels keeps the rest as well aligned as the front.
        let (front_rows, front_width) = (pixels.div_ceil(width), pixels.next_multiple_of(64));
        let (at, width, rows) = if rows > front_rows {
            self.rows -= front_rows;
            (Offset::Rows(front_rows), width, front_rows)
        } else if rows == 1 && width > front_width {
            self.width -= front_width;
            (Offset::Pixels(front_width), front_width, 1)
        } else {
            return Some(Self { operands: Some(operands), width, rows });
        };
        let (front, rest) = operands.cut(at);
        self.operands = Some(rest);
        Some(Self { operands: Some(front), width, rows })
    }
}

/// Waking a pool and moving cache lines between cores costs tens of microseconds, so only work
/// that takes several times as long on one thread is shared.
const PARALLEL_FROM_NANOS: f32 = 400_000.0;

/// Calls `kernel` on tiles that cover `operands` once. `nanos_per_pixel` is a low estimate of the
/// kernel's cost.
pub(crate) fn drive<T: Operands>(
    operands: T,
    (width, height): (usize, usize),
    threads: Threads,
    nanos_per_pixel: f32,
    kernel: &(impl Fn(Tile<T>) + Sync),
) {
    if width == 0 || height == 0 {
        return;
    }
    let (width, rows) = if operands.has_padding() { (width, height) } else { (width * height, 1) };
    let tile = Tile { operands: Some(operands), width, rows };
    let worth_sharing = (PARALLEL_FROM_NANOS / nanos_per_pixel) as usize;
    if !THREADS
        || threads == Threads::Calling
        || width * rows < worth_sharing
        || rayon::current_num_threads() == 1
    {
        kernel(tile);
    } else {
        share(tile, worth_sharing / 8, kernel);
    }
}

/// The caller takes tiles too, so no time is lost while the pool's threads wake, or if they are busy.
fn share<T: Operands>(whole: Tile<T>, tile_pixels: usize, kernel: &(impl Fn(Tile<T>) + Sync)) {
    let helpers = (whole.width * whole.rows / tile_pixels).min(rayon::current_num_threads()) - 1;
    let rest = Mutex::new(whole);
    let next = || rest.lock().unwrap_or_else(PoisonError::into_inner).take_front(tile_pixels);
    let work = || std::iter::from_fn(next).for_each(kernel);
    rayon::in_place_scope(|scope| {
        for _ in 0..helpers {
            scope.spawn(|_| work());
        }
        work();
    });
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Condvar;
    use std::thread;
    use std::time::Duration;

    use super::*;
    use crate::format::Depth;

    /// At this cost, work is shared from 4000 pixels.
    const NANOS_PER_PIXEL: f32 = PARALLEL_FROM_NANOS / 4000.0;

    /// Drives `height` rows of 100 pixels in a pool of three, and counts the threads and the tiles.
    /// No tile ends until `awaited` threads hold one, so the caller cannot finish them all alone.
    fn threads_and_tiles(threads: Threads, height: usize, awaited: usize) -> (usize, usize) {
        let mut visits = vec![0u8; 100 * height];
        let grid = Grid::new(&mut visits[..], (100, height), Depth::U8, 1).unwrap();
        let (arrivals, arrived) = (Mutex::new(Vec::new()), Condvar::new());
        let distinct = |ids: &[thread::ThreadId]| ids.iter().collect::<HashSet<_>>().len();
        let kernel = |tile: Tile<Grid<&mut [u8]>>| {
            let mut ids = arrivals.lock().unwrap();
            ids.push(thread::current().id());
            arrived.notify_all();
            // The limit only turns a hang into a failure.
            let limit = Duration::from_secs(30);
            let waited = arrived.wait_timeout_while(ids, limit, |ids| distinct(ids) < awaited);
            assert!(!waited.unwrap().1.timed_out(), "fewer than {awaited} threads took a tile");
            tile.flat_map(|run| run.bytes).for_each(|count| *count += 1);
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        let caller = pool.install(|| {
            drive(grid, (100, height), threads, NANOS_PER_PIXEL, &kernel);
            thread::current().id()
        });
        assert!(visits.iter().all(|&count| count == 1));
        let ids = arrivals.into_inner().unwrap();
        assert!(ids.contains(&caller));
        (distinct(&ids), ids.len())
    }

    #[test]
    fn every_thread_of_the_pool_takes_tiles_of_a_large_image() {
        assert_eq!(threads_and_tiles(Threads::Pool, 40, 3).0, 3);
    }

    /// Sharing cuts tiles even if no other thread wakes in time, so one tile rules it out.
    #[test]
    fn the_caller_alone_takes_a_small_image_or_any_that_it_is_told_to() {
        assert_eq!(threads_and_tiles(Threads::Pool, 39, 1), (1, 1));
        assert_eq!(threads_and_tiles(Threads::Calling, 400, 1), (1, 1));
    }
}
