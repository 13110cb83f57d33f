//! Threads that end when the last recipe that used them is freed.
//!
//! Rayon's global pool never ends, and an editor that unloads a plug-in would pull the code from
//! under it.

use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread::{self, JoinHandle};
use std::{mem, process};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::call::adopt_thread;

pub(crate) struct Pool {
    /// `None` only while it is dropped.
    rayon: Option<ThreadPool>,
    threads: Vec<JoinHandle<()>>,
    process: u32,
}

impl Pool {
    /// `None` if the system gives no threads.
    pub(crate) fn shared() -> Option<Arc<Self>> {
        static LATEST: Mutex<Weak<Pool>> = Mutex::new(Weak::new());
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        let living = latest.upgrade().filter(|pool| pool.has_threads());
        let pool = living.or_else(|| Self::start().map(Arc::new))?;
        *latest = Arc::downgrade(&pool);
        Some(pool)
    }

    fn start() -> Option<Self> {
        let mut pool = Self { rayon: None, threads: Vec::new(), process: process::id() };
        let builder = ThreadPoolBuilder::new().start_handler(|_| adopt_thread());
        let builder = builder.spawn_handler(|worker| {
            let named = thread::Builder::new().name("tintpaint".into());
            pool.threads.push(named.spawn(|| worker.run())?);
            Ok(())
        });
        pool.rayon = Some(builder.build().ok()?);
        Some(pool)
    }

    /// A forked child inherits a pool but none of its threads, and would wait on them for ever.
    pub(crate) fn has_threads(&self) -> bool {
        self.process == process::id()
    }

    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.rayon.as_ref().expect("it has not been dropped").install(work)
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        let (rayon, threads) = (self.rayon.take(), mem::take(&mut self.threads));
        if !self.has_threads() {
            return mem::forget((rayon, threads));
        }
        drop(rayon);
        for thread in threads {
            let _ = thread.join();
        }
        // Rayon's queues keep a record of each thread until a later thread sweeps it up. Valgrind
        // would show the user those as leaks.
        crossbeam_epoch::pin().flush();
    }
}
