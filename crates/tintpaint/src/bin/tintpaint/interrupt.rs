//! Stopping a batch between its files.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::{consts, flag};

/// What a shell reports of a process that Ctrl-C has ended.
pub const EXIT_STATUS: u8 = 130;

#[cfg(not(windows))]
const SIGNALS: [i32; 2] = [consts::SIGINT, consts::SIGTERM];
#[cfg(windows)]
const SIGNALS: [i32; 2] = [consts::SIGINT, consts::SIGBREAK];

#[derive(Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// The first Ctrl-C is only noted, so that files in hand are finished and no temporary file stays
    /// behind. A second one ends the process, except `in_place`: there it would lose track of which
    /// originals have been painted.
    pub fn catch(&self, in_place: bool) -> io::Result<()> {
        for signal in SIGNALS {
            if !in_place {
                self.end_on_second(signal)?;
            }
            flag::register(signal, self.0.clone())?;
        }
        Ok(())
    }

    fn end_on_second(&self, signal: i32) -> io::Result<()> {
        let registered = if cfg!(windows) {
            // The signal's default there is to exit with 3.
            flag::register_conditional_shutdown(signal, EXIT_STATUS.into(), self.0.clone())
        } else {
            flag::register_conditional_default(signal, self.0.clone())
        };
        registered.map(drop)
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A limit on file size then fails one write rather than killing the batch.
#[cfg(unix)]
pub fn survive_size_limit() -> io::Result<()> {
    flag::register(consts::SIGXFSZ, Arc::default()).map(drop)
}
