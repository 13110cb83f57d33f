//! Writing a file so that its name never holds a part of it.

#[cfg(windows)]
mod ntfs;
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(windows), path = "posix.rs")]
mod system;

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::Path;

use tintpaint_codecs::codec::Output;

use super::paths::resolve;
use crate::Error;
use crate::error::Result;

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

/// Whether what was written is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Draft {
    Keep,
    Discard,
}

/// Where an output goes. Nothing arrives there until it is whole.
pub(crate) enum Sink<'a> {
    File(&'a Path, Replacing),
    Stdout,
    Memory(&'a mut Vec<u8>),
}

impl Sink<'_> {
    pub(super) fn is_original(&self) -> bool {
        matches!(self, Self::File(_, Replacing::Original))
    }

    pub(super) fn write(
        &mut self,
        fill: impl FnOnce(&mut dyn Output) -> Result<Draft>,
    ) -> Result<()> {
        match self {
            Self::File(path, replacing) => draft_file(path, *replacing, fill),
            Self::Stdout => send(&in_memory(fill)?, io::stdout()),
            Self::Memory(bytes) => in_memory(fill).map(|filled| **bytes = filled),
        }
    }
}

/// A `Vec` that fails, where it would abort, if it cannot grow.
struct Memory(io::Cursor<Vec<u8>>);

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let beyond = (self.0.position() as usize).saturating_sub(self.0.get_ref().len());
        self.0.get_mut().try_reserve(beyond + bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Memory {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.0.seek(place)
    }
}

/// Empty if the draft is discarded.
fn in_memory(fill: impl FnOnce(&mut dyn Output) -> Result<Draft>) -> Result<Vec<u8>> {
    let mut memory = Memory(io::Cursor::default());
    Ok(if fill(&mut memory)? == Draft::Keep { memory.0.into_inner() } else { Vec::new() })
}

fn send(bytes: &[u8], mut stream: impl Write) -> Result<()> {
    stream.write_all(bytes).and_then(|()| stream.flush()).map_err(|cause| Error::io("write", cause))
}

/// Writes beside `path`, then renames. A link is written through, and permissions are kept.
pub(crate) fn write_file(
    path: &Path,
    replacing: Replacing,
    fill: impl FnOnce(&mut dyn Output) -> Result<()>,
) -> Result<()> {
    draft_file(path, replacing, |out| fill(out).and(Ok(Draft::Keep)))
}

/// Makes a symbolic link. What has its name is replaced, and never written through.
///
/// Windows has one kind of link for files and another for folders.
pub(crate) fn write_link(
    path: &Path,
    text: &Path,
    to_folder: bool,
    replacing: Replacing,
) -> Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let link = |at: &Path| system::link(text, at, to_folder);
    let made = link(path).or_else(|cause| match cause.kind() {
        io::ErrorKind::NotFound => fs::create_dir_all(folder).and_then(|()| link(path)),
        io::ErrorKind::AlreadyExists if replacing != Replacing::Nothing => {
            system::replace(temporary_names().make_in(folder, link)?, path)
        }
        _ => Err(cause),
    });
    made.map_err(|cause| Error::io("write", cause).at(path))
}

fn temporary_names() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX).suffix(TEMPORARY_SUFFIX);
    builder
}

fn draft_file(
    path: &Path,
    replacing: Replacing,
    fill: impl FnOnce(&mut dyn Output) -> Result<Draft>,
) -> Result<()> {
    let failed = |cause| Error::io("write", cause).at(path);
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must not be renamed over, and one that is opened in vain sees an end.
        let bytes = in_memory(fill)?;
        if bytes.is_empty() {
            return Ok(());
        }
        return send(&bytes, File::create(path).map_err(failed)?).map_err(|error| error.at(path));
    }
    let target =
        system::spelt_out(if existing.is_some() { resolve(path) } else { path.to_owned() });
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));

    // A folder is made only for a whole file, so the draft waits in the nearest one that exists.
    let home = folder.ancestors().find(|above| above.exists()).unwrap_or(Path::new("."));
    let create = |path: &Path| match &existing {
        Some(existing) => system::create_like(path, &target, existing),
        None => File::create_new(path),
    };
    let temporary = temporary_names().make_in(home, create).map_err(failed)?;
    let mut buffered = BufWriter::with_capacity(64 << 10, temporary.as_file());
    // Any other error is about the input, which the caller names.
    let blame = |error: Error| if error.is_from_writing() { error.at(path) } else { error };
    if fill(&mut buffered).map_err(blame)? == Draft::Discard {
        return Ok(());
    }
    buffered.into_inner().map_err(|refusal| failed(refusal.into_error()))?;
    if home != folder {
        fs::create_dir_all(folder).map_err(failed)?;
    }
    if replacing == Replacing::Original {
        sync(temporary.as_file()).map_err(failed)?;
    }
    let renamed = match replacing {
        // Some file systems cannot refuse to replace, and then the look at the start has to do.
        Replacing::Nothing => temporary.persist_noclobber(&target).map(drop).or_else(|refusal| {
            if refusal.error.kind() == io::ErrorKind::AlreadyExists || existing.is_some() {
                Err(refusal.error)
            } else {
                system::replace(refusal.file, &target)
            }
        }),
        Replacing::Output | Replacing::Original => system::replace(temporary, &target),
    };
    renamed.map_err(failed)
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
