//! Threads that survive a fork.
//!
//! A forked child inherits a pool but none of its threads, and would wait on them for ever. So
//! rayon's global pool is never used, and each process starts pools of its own.

use std::sync::{Arc, Mutex, PoisonError};

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use tintpaint_core::Threads;
use tintpaint_core::prepared::MIN_POOL_PIXELS;

type SizedPool = (usize, Arc<ThreadPool>);

/// The process that made them, and the pools by size. It is locked only while attached to the
/// interpreter, as a fork is, so no child finds it locked.
static POOLS: Mutex<(u32, Vec<SizedPool>)> = Mutex::new((0, Vec::new()));

/// Runs `work` without the GIL, on `threads` threads or else one for each core.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    threads: Option<i64>,
    pixels: usize,
    work: impl FnOnce(Threads) -> T + Send,
) -> PyResult<T> {
    let size = match threads {
        None => 0,
        Some(threads @ 1..=1024) => threads as usize,
        Some(threads) => {
            return Err(PyValueError::new_err(format!(
                "threads must be from 1 to 1024, or None for all cores, not {threads}"
            )));
        }
    };
    if size == 1 || pixels < MIN_POOL_PIXELS {
        return Ok(py.detach(|| work(Threads::Calling)));
    }
    let pool = pool(size)?;
    Ok(py.detach(|| pool.install(|| work(Threads::Pool))))
}

fn pool(size: usize) -> PyResult<Arc<ThreadPool>> {
    let (owner, pools) = &mut *POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if *owner != std::process::id() {
        *owner = std::process::id();
        // Dropping the parent's pools would take locks that its threads may have held.
        std::mem::forget(std::mem::take(pools));
    }
    if let Some((_, pool)) = pools.iter().find(|(known, _)| *known == size) {
        return Ok(pool.clone());
    }
    let built = ThreadPoolBuilder::new().num_threads(size).build();
    let pool = Arc::new(built.map_err(|cause| {
        PyOSError::new_err(format!("cannot start threads ({cause}); pass threads=1"))
    })?);
    pools.push((size, pool.clone()));
    Ok(pool)
}
