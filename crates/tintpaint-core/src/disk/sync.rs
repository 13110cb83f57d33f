//! Waiting until a file is on the disk.

use std::fs::File;
use std::io;

/// Waits for the disk as far as it allows. A network share may offer only the plain call, or none.
pub(super) fn sync(file: &File) -> io::Result<()> {
    let calls: &[fn(&File) -> io::Result<()>] = &[
        // On a Mac this asks for the drive's own cache to be emptied too, and the next does not.
        File::sync_all,
        #[cfg(unix)]
        |file| Ok(rustix::fs::fsync(file)?),
        File::sync_data,
    ];
    let mut answers = calls.iter().map(|call| call(file));
    answers.find(|answer| !answer.as_ref().is_err_and(is_refusal)).unwrap_or(Ok(()))
}

/// Whether the disk does not offer the call, as against failing at it.
fn is_refusal(cause: &io::Error) -> bool {
    #[cfg(unix)]
    {
        use rustix::io::Errno;
        if matches!(Errno::from_io_error(cause), Some(Errno::NOTSUP | Errno::NOTTY)) {
            return true;
        }
    }
    matches!(cause.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
}
