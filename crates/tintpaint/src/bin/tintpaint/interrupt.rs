//! Stopping a batch between its files.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

#[cfg(unix)]
use signal_hook::{consts, flag};

/// What a shell reports of a process that Ctrl-C has ended.
pub const EXIT_STATUS: u8 = 130;

/// Whether Ctrl-C has come. The first is only noted, so that files in hand are finished and no
/// temporary file stays behind.
static HAS_COME: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}

#[cfg(unix)]
pub fn catch(second_ends: bool) -> io::Result<()> {
    for signal in [consts::SIGINT, consts::SIGTERM, consts::SIGHUP] {
        // A closed terminal often sends its signal twice, and under `nohup` it is to stop nothing.
        let is_hangup = signal == consts::SIGHUP;
        if is_hangup && is_ignored(signal) {
            continue;
        }
        if second_ends && !is_hangup {
            flag::register_conditional_default(signal, HAS_COME.clone())?;
        }
        flag::register(signal, HAS_COME.clone())?;
    }
    Ok(())
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "only a C function tells how a signal is handled")]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills in the old.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// The console tells of Ctrl-C and Ctrl-Break. The C library's signals only imitate that.
#[cfg(windows)]
pub fn catch(second_ends: bool) -> io::Result<()> {
    let note = move || {
        if HAS_COME.swap(true, Ordering::Relaxed) && second_ends {
            std::process::exit(EXIT_STATUS.into());
        }
    };
    ctrlc::set_handler(note).map_err(io::Error::other)
}

/// A limit on file size then fails one write rather than killing the batch.
#[cfg(unix)]
pub fn survive_size_limit() -> io::Result<()> {
    flag::register(consts::SIGXFSZ, Arc::default()).map(drop)
}
