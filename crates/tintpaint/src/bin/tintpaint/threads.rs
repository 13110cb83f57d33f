//! Tuning the allocator, and starting no more threads than there is memory for.

use std::sync::mpsc::{self, Sender};
use std::{io, thread};

use rayon::{ThreadBuilder, ThreadPoolBuilder};
use tintpaint_codecs::picture::Headroom;

/// A thread's stack of 2 MiB, and what it needs to stream a file.
const THREAD_BYTES: usize = 12 << 20;

/// Prepares for any cap on memory, and says whether that leaves enough to read the command line.
pub fn fit_under_cap() -> bool {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if tintpaint_codecs::picture::is_capped() {
        use_one_heap();
    }
    Headroom::new(0).is_ok()
}

/// glibc sets 64 MiB aside for each thread whenever it can, and keeps as much that was freed. Both
/// count toward a cap, and would take the room that a file has made sure of.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the allocator's settings have no safe interface")]
fn use_one_heap() {
    // Bands stay on the heap, which is kept from one to the next.
    const MAPPED_FROM: i32 = 1 << 20;
    for (setting, value) in [
        (libc::M_ARENA_MAX, 1),
        (libc::M_MMAP_THRESHOLD, MAPPED_FROM),
        (libc::M_TRIM_THRESHOLD, 2 * MAPPED_FROM),
    ] {
        // SAFETY: it takes only numbers, and no other thread has been started.
        unsafe { libc::mallopt(setting, value) };
    }
}

/// Once glibc has freed a block this large, it keeps smaller ones for the next file instead of
/// handing them back and faulting them in again, which costs a batch of PNGs a tenth of its time.
pub fn keep_freed_memory() {
    let mut block = Vec::<u8>::new();
    block.try_reserve_exact(4 << 20).ok();
    drop(std::hint::black_box(block));
    // What a selection has freed would otherwise be held beside its mask.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    tintpaint_codecs::picture::trim_heap_with(trim_heap);
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "trimming has no safe interface")]
fn trim_heap() {
    // SAFETY: it takes only a number, and locks each heap that it trims.
    unsafe { libc::malloc_trim(0) };
}

/// Starts the pool, with `wanted` threads or one for each core, or as many as the system allows. The
/// bytes that come out are the same on any number.
pub fn start_pool(wanted: Option<usize>) {
    let from_environment = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok();
    let wanted = wanted
        .or_else(|| from_environment().filter(|&count| count > 0))
        .unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
    let has_room = |&count: &usize| {
        !tintpaint_codecs::picture::is_capped() || Headroom::new(count * THREAD_BYTES).is_ok()
    };
    let count = (1..=wanted).take_while(has_room).last().unwrap_or(0);
    // Rayon cannot try again with fewer, so the threads are started before it is told how many.
    let mut started = Vec::from_iter((0..count).map_while(|_| start_thread().ok()));
    let builder = ThreadPoolBuilder::new().num_threads(started.len().max(1));
    let builder = if started.is_empty() { builder.use_current_thread() } else { builder };
    let give_work = |worker| {
        let given = started.pop().and_then(|thread| thread.send(worker).ok());
        given.ok_or_else(|| io::Error::other("a thread has ended"))
    };
    // If there is a pool already, that one serves.
    builder.spawn_handler(give_work).build_global().ok();
}

/// One that waits to be made a part of the pool.
fn start_thread() -> io::Result<Sender<ThreadBuilder>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || receiver.recv().map(ThreadBuilder::run))?;
    Ok(sender)
}
