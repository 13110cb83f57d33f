//! Writing a file so that its name never holds a part of it.

mod memory;
#[cfg(windows)]
mod ntfs;
#[cfg_attr(unix, path = "posix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(unix, windows)), path = "elsewhere.rs")]
mod system;
mod writing;

use std::fs::{self, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;
use tintpaint_codecs::Source;
use tintpaint_codecs::codec::Output;

use super::digest::{BUFFER_BYTES, Digesting};
use super::paths::resolve;
use super::sync::sync;
use crate::{Error, Result, message};
use memory::in_memory;
pub(crate) use system::make_folder_like;
pub use writing::Writing;
use writing::temporary_names;
pub(crate) use writing::{Check, Draft, Model, Replacing, is_temporary};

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
        && let Err(cause) = records.keep(draft.as_file(), &target, record, content, is_original)
        && writing.needs_record
    {
        return Err(failed(unrecorded(&cause)));
    }
    system::grant(draft.as_file(), replaced, writing);
    if is_original {
        sync(draft.as_file()).map_err(failed)?;
    }
    let _lock = is_original.then(|| system::lock(&target));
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
