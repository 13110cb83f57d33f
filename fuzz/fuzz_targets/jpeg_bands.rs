//! A JPEG decoded in bands gives the samples, or the refusal, of one pass.
//!
//! A build for fuzzing cuts even the smallest image into bands.

#![no_main]

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};
use tintpaint::{Format, Threads};

static POOL: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(2).build().unwrap());

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if file.starts_with(b"\xFF\xD8\xFF") {
        let decode = |threads| tintpaint_fuzz::recolor(file, Some(Format::Bmp), true, threads).ok();
        assert!(decode(Threads::Calling) == POOL.install(|| decode(Threads::Pool)));
    }
});
