//! Writing a file so that its name never holds a part of it.

mod memory;
#[cfg(windows)]
mod ntfs;
#[cfg_attr(unix, path = "posix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(unix, windows)), path = "elsewhere.rs")]
mod system;

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;
use tintpaint_codecs::Source;
use tintpaint_codecs::codec::Output;

use super::digest::{BUFFER_BYTES, Digesting};
use super::paths::resolve;
use super::record::{Record, Records};
use crate::{Error, Result, message};
use memory::in_memory;
pub(crate) use system::make_folder_like;

const TEMPORARY_PREFIX: &str = ".tintpaint-";
const TEMPORARY_SUFFIX: &str = ".tmp";

/// What to do about a file that is already there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Replacing {
    Nothing,
    /// What has the name in an output folder. A link there is replaced, and never followed.
    Entry,
    /// What the user's own path leads to, which may be a pipe.
    Named,
    /// The only copy of the input, so the new bytes must be on the disk before it goes.
    Original,
}

/// A file or folder that a new one takes its permissions from.
#[derive(Clone, Copy)]
#[cfg_attr(not(any(unix, windows)), expect(dead_code, reason = "no permissions are known there"))]
pub(crate) struct Model<'a> {
    path: &'a Path,
    metadata: &'a Metadata,
    /// Whether anyone is kept from reading it.
    #[cfg(unix)]
    is_private: bool,
}

impl<'a> Model<'a> {
    pub(crate) fn new(path: &'a Path, metadata: &'a Metadata) -> Self {
        Self {
            path,
            metadata,
            #[cfg(unix)]
            is_private: system::is_private(path, metadata),
        }
    }
}

/// The last word before an output appears.
pub(crate) type Check<'a> = &'a (dyn Fn() -> Result<()> + Sync);

/// How one file is written.
#[derive(Clone, Copy)]
pub struct Writing<'a> {
    pub(crate) replacing: Replacing,
    /// What it is made from. Nobody who cannot read that may read the new file.
    #[cfg_attr(not(unix), expect(dead_code, reason = "there the folder decides"))]
    pub(crate) source: Option<Model<'a>>,
    /// Whether it gets all of the source's permissions, read-only included.
    pub(crate) is_copy: bool,
    pub(crate) record: Option<(&'a Records, Record)>,
    /// Whether it must not appear without its record.
    pub(crate) needs_record: bool,
    pub(crate) check: Check<'a>,
}

impl Writing<'_> {
    /// For a file that is made from no other, and has no record.
    pub(crate) const NAMED: Self = Self {
        replacing: Replacing::Named,
        source: None,
        is_copy: false,
        record: None,
        needs_record: false,
        check: &|| Ok(()),
    };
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
pub enum Sink<'a> {
    File(&'a Path, Writing<'a>),
    Stdout(Check<'a>),
    Memory(&'a mut Vec<u8>),
}

impl Sink<'_> {
    pub(crate) fn is_original(&self) -> bool {
        matches!(self, Self::File(_, Writing { replacing: Replacing::Original, .. }))
    }

    pub(crate) fn write(
        &mut self,
        fill: impl FnOnce(&mut dyn Output) -> Result<Draft>,
    ) -> Result<()> {
        match self {
            Self::File(path, writing) => draft_file(path, writing, fill),
            Self::Stdout(check) => {
                let bytes = in_memory(fill)?;
                check()?;
                send(&bytes, io::stdout())
            }
            Self::Memory(bytes) => in_memory(fill).map(|filled| **bytes = filled),
        }
    }
}

fn send(bytes: &[u8], mut stream: impl Write) -> Result<()> {
    stream.write_all(bytes).and_then(|()| stream.flush()).map_err(Error::writing)
}

pub(crate) fn write_source(source: &Source, out: &mut dyn Output) -> Result<()> {
    let mut windows = source.windows(0..source.len());
    windows.try_for_each(|bytes| out.write_all(&bytes?).map_err(Error::writing))
}

/// Writes beside `path`, then renames.
pub(crate) fn write_file(
    path: &Path,
    writing: Writing<'_>,
    fill: impl FnOnce(&mut dyn Output) -> Result<()>,
) -> Result<()> {
    draft_file(path, &writing, |out| fill(out).and(Ok(Draft::Keep)))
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
    made.map_err(|cause| Error::writing(cause).at(path))
}

fn temporary_names() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX).suffix(TEMPORARY_SUFFIX);
    builder
}

fn draft_file(
    path: &Path,
    writing: &Writing<'_>,
    fill: impl FnOnce(&mut dyn Output) -> Result<Draft>,
) -> Result<()> {
    let failed = |cause| Error::writing(cause).at(path);
    let existing = match writing.replacing {
        Replacing::Nothing => None,
        Replacing::Entry => path.symlink_metadata().ok().filter(|found| !found.is_symlink()),
        Replacing::Named | Replacing::Original => path.metadata().ok(),
    };
    if let Some(existing) = &existing {
        if !existing.is_file() && writing.replacing == Replacing::Named {
            return write_device(path, writing.check, fill);
        }
        require_replaceable(existing, writing).map_err(failed)?;
    }
    let follows = existing.is_some() && writing.replacing != Replacing::Entry;
    let target = system::spelt_out(if follows { resolve(path) } else { path.to_owned() });
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let replaced = existing.as_ref().map(|metadata| Model::new(&target, metadata));

    let start_in =
        |home| temporary_names().make_in(home, |draft| system::create(draft, replaced, writing));
    let (draft, has_folder) = match start_in(folder) {
        // A folder is made only for a whole file, so the draft waits in the nearest one that exists.
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
            let nearest = folder.ancestors().find(|above| above.exists());
            (start_in(nearest.unwrap_or(Path::new("."))).map_err(failed)?, false)
        }
        started => (started.map_err(failed)?, true),
    };
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, Digesting::new(draft.as_file()));
    // Any other error is about the input, which the caller names.
    let blame = |error: Error| if error.is_from_writing() { error.at(path) } else { error };
    if fill(&mut out).map_err(blame)? == Draft::Discard {
        return Ok(());
    }
    let written = out.into_inner().map_err(|refusal| failed(refusal.into_error()))?;
    let content = written.finish().map_err(failed)?;

    let is_original = writing.replacing == Replacing::Original;
    if let Some((records, record)) = writing.record
        && let Err(cause) = records.keep(draft.as_file(), &target, (record, content), is_original)
        && writing.needs_record
    {
        return Err(failed(unrecorded(&cause)));
    }
    system::grant(draft.as_file(), replaced, writing);
    if is_original {
        sync(draft.as_file()).map_err(failed)?;
    }
    let _turn = is_original.then(|| system::take_turn(&target));
    (writing.check)()?;
    if !has_folder {
        fs::create_dir_all(folder).map_err(failed)?;
    }
    rename(draft, &target, writing.replacing).map_err(failed)
}

/// A rename would ask only the folder, and take no notice of the file.
fn require_replaceable(existing: &Metadata, writing: &Writing<'_>) -> io::Result<()> {
    let problem = if !existing.is_file() {
        "this is a folder, a pipe or a device; move it away"
    } else if existing.permissions().readonly() && !writing.is_copy {
        "it is read-only; make it writable, or write somewhere else"
    } else {
        return Ok(());
    };
    Err(io::Error::other(problem))
}

fn unrecorded(cause: &io::Error) -> io::Error {
    let variable = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" };
    io::Error::other(Error::usage(message!(
        "neither this disk nor the state folder can record that it was painted ({}), so a \
         second run would paint it twice; set {} to a folder that can be written, use \
         {--out-dir}, or accept that with {--overwrite}",
        cause,
        variable
    )))
}

/// A device or a pipe must not be renamed over, and one that is opened in vain sees an end.
fn write_device(
    path: &Path,
    check: Check<'_>,
    fill: impl FnOnce(&mut dyn Output) -> Result<Draft>,
) -> Result<()> {
    let bytes = in_memory(fill)?;
    if bytes.is_empty() {
        return Ok(());
    }
    check()?;
    let device = system::open_device(path).map_err(Error::writing);
    device.and_then(|device| send(&bytes, device)).map_err(|error| error.at(path))
}

fn rename(draft: NamedTempFile, target: &Path, replacing: Replacing) -> io::Result<()> {
    if replacing != Replacing::Nothing {
        return system::replace(draft, target);
    }
    draft.persist_noclobber(target).map(drop).or_else(|refusal| {
        // Some file systems cannot refuse to replace, and then a look has to do.
        if target.symlink_metadata().is_ok() {
            Err(io::ErrorKind::AlreadyExists.into())
        } else {
            system::replace(refusal.file, target)
        }
    })
}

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
