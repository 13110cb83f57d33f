//! Writing a file so that its name never holds a part of it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::paths::resolve;
use crate::error::Result;
use crate::{Error, ErrorKind};

const TEMPORARY_PREFIX: &str = ".tintpaint-";
const TEMPORARY_SUFFIX: &str = ".tmp";

/// What to do about a file that is already there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Replacing {
    Nothing,
    /// An earlier output.
    Output,
    /// The only copy of the input, so the new bytes must be on the disk before it goes.
    Original,
}

/// Whether a killed run left this file behind.
pub(crate) fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with(TEMPORARY_PREFIX) && name.ends_with(TEMPORARY_SUFFIX)
}

pub(crate) fn write_stream<T>(
    stream: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let mut buffered = BufWriter::with_capacity(64 << 10, stream);
    let result = fill(&mut buffered)?;
    buffered.flush().map_err(|cause| Error::io("write", cause))?;
    Ok(result)
}

/// Writes beside `path`, then renames. A link is written through, and permissions are kept.
pub(crate) fn write_file<T>(
    path: &Path,
    replacing: Replacing,
    fill: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let failed = |cause| Error::io("write", cause).at(path);
    // Any other error is about the input, which the caller names.
    let fill = |file: &File| {
        write_stream(file, fill)
            .map_err(|error| if error.kind() == ErrorKind::Io { error.at(path) } else { error })
    };
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must not be renamed over.
        return fill(&File::create(path).map_err(failed)?);
    }
    let target = if existing.is_some() { resolve(path) } else { path.to_owned() };
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));

    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX).suffix(TEMPORARY_SUFFIX);
    let create = || builder.make_in(folder, |path| create_like(path, &target, existing.as_ref()));
    let temporary = create()
        .or_else(|cause| {
            if cause.kind() == io::ErrorKind::NotFound {
                fs::create_dir_all(folder).and_then(|()| create())
            } else {
                Err(cause)
            }
        })
        .map_err(failed)?;
    let result = fill(temporary.as_file())?;
    if replacing == Replacing::Original {
        sync(temporary.as_file()).map_err(failed)?;
    }
    let renamed = match replacing {
        // Some file systems cannot refuse to replace, and then the look at the start has to do.
        Replacing::Nothing => temporary.persist_noclobber(&target).or_else(|refusal| {
            if refusal.error.kind() == io::ErrorKind::AlreadyExists || existing.is_some() {
                Err(refusal)
            } else {
                refusal.file.persist(&target)
            }
        }),
        Replacing::Output | Replacing::Original => temporary.persist(&target),
    };
    renamed.map_err(|refusal| failed(refusal.error))?;
    Ok(result)
}

/// Waits for the disk as far as it allows. A network share may offer only the plain call, or none.
fn sync(file: &File) -> io::Result<()> {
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

/// A new file with the owner, permissions and attributes of `model`, if that exists.
#[cfg_attr(not(unix), expect(unused_variables, reason = "only Unix has such attributes"))]
fn create_like(path: &Path, model: &Path, existing: Option<&fs::Metadata>) -> io::Result<File> {
    let file = File::create_new(path)?;
    if let Some(existing) = existing {
        // Only root may give a file away, and some file systems have neither owners nor modes.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(&file, Some(existing.uid()), Some(existing.gid()))
                .or_else(|_| fchown(&file, None, Some(existing.gid())));
            // Access lists and a file manager's tags live here.
            for name in xattr::list(model).into_iter().flatten() {
                let _ = xattr::get(model, &name)
                    .and_then(|value| xattr::set(path, &name, &value.unwrap_or_default()));
            }
        }
        let _ = file.set_permissions(existing.permissions());
    }
    Ok(file)
}
