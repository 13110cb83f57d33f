//! A JPEG gives the same bytes, or the same refusal, on one thread and on two, and what is written
//! can be read.
//!
//! A build for fuzzing cuts even the smallest image into bands.

#![no_main]

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};
use tintpaint::{Format, Threads};
use tintpaint_fuzz::FORMATS;

static POOL: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(2).build().unwrap());

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if file.starts_with(b"\xFF\xD8\xFF") {
        let decode = |threads| {
            tintpaint_fuzz::recolor(file, Some(Format::Bmp), true, threads)
                .map_err(|error| error.to_string())
        };
        assert!(decode(Threads::Calling) == POOL.install(|| decode(Threads::Pool)));
        // The first choice past the list keeps the format.
        tintpaint_fuzz::check(file, FORMATS.len() as u8);
    }
});
