//! The steps of a write that each system does its own way, for Windows.
//!
//! `ReplaceFileW` would hand on a file's attributes by itself, but it renames twice, and a kill in
//! between leaves no file under the name. So a draft gets them first, and is renamed once.

use std::ffi::OsString;
use std::fs::{self, File, FileTimes};
use std::os::windows::fs::{
    FileTimesExt, FileTypeExt, MetadataExt, OpenOptionsExt, symlink_dir, symlink_file,
};
use std::path::{self, Component, Path, PathBuf, Prefix};
use std::time::Duration;
use std::{io, thread};

use tempfile::NamedTempFile;
use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
use windows_sys::Win32::Storage::FileSystem::{
    DELETE, FILE_ATTRIBUTE_ENCRYPTED, FILE_ATTRIBUTE_HIDDEN, FILE_ATTRIBUTE_NOT_CONTENT_INDEXED,
    FILE_ATTRIBUTE_SYSTEM, FILE_FLAG_OPEN_REPARSE_POINT,
};

use super::ntfs;
use super::writing::{Model, Writing};

/// Read-only comes after the rename, since it would keep a discarded draft from being deleted.
/// Windows sets "archive" itself, which tells a backup program that the file has changed.
const INHERITED_ATTRIBUTES: u32 = FILE_ATTRIBUTE_HIDDEN
    | FILE_ATTRIBUTE_SYSTEM
    | FILE_ATTRIBUTE_NOT_CONTENT_INDEXED
    | FILE_ATTRIBUTE_ENCRYPTED;

/// Virus scanners, indexers and thumbnailers hold a file for a moment. These add up to half a second.
const PAUSES_IN_MILLISECONDS: [u64; 5] = [5, 15, 50, 130, 300];

/// The form of `path` that every call takes: with `\\?\`, which lifts the limit of 260 characters.
/// The standard library adds that by itself, but `tempfile` and our own calls do not.
pub(super) fn spelt_out(path: PathBuf) -> PathBuf {
    let Ok(absolute) = path::absolute(&path) else { return path };
    let mut parts = absolute.components();
    let Some(Component::Prefix(prefix)) = parts.next() else { return path };
    let start: &[_] = match prefix.kind() {
        Prefix::Disk(_) => &[r"\\?\".as_ref(), prefix.as_os_str()],
        Prefix::UNC(server, share) => &[r"\\?\UNC\".as_ref(), server, r"\".as_ref(), share],
        _ => return path,
    };
    let mut long = PathBuf::from(OsString::from_iter(start.iter().copied()));
    long.extend(parts);
    long
}

/// A draft with the attributes, creation time, access list and named streams of the file that it replaces.
pub(super) fn create(
    path: &Path,
    replaced: Option<Model<'_>>,
    _: &Writing<'_>,
) -> io::Result<File> {
    let Some(Model { path: model, metadata: existing }) = replaced else {
        return File::create_new(path);
    };
    // A draft with the access list of such a file could be neither renamed nor deleted.
    if let Some(refusal) = claim(model).err().filter(|cause| is(cause, ERROR_ACCESS_DENIED))
        && !existing.permissions().readonly()
    {
        return Err(refusal);
    }
    let attributes = existing.file_attributes() & INHERITED_ATTRIBUTES;
    let file = File::options()
        .read(true)
        .write(true)
        .create_new(true)
        .attributes(attributes)
        .open(path)?;
    // Memory cards and some shares have none of these.
    let _ = existing.created().and_then(|time| file.set_times(FileTimes::new().set_created(time)));
    let _ = ntfs::copy_access_list(model, path);
    ntfs::copy_streams(model, path);
    Ok(file)
}

/// A draft has had its access list from the start.
pub(super) const fn grant(_: &File, _: Option<Model<'_>>, _: &Writing<'_>) {}

/// A new folder gets the access list that its parent hands down.
pub(crate) fn make_folder_like(path: &Path, _: Model<'_>) -> io::Result<()> {
    fs::create_dir(path)
}

/// A file that is open cannot be replaced here, so no lock can be held on it until then.
pub(super) const fn lock(_: &Path) -> Option<File> {
    None
}

pub(super) fn open_device(path: &Path) -> io::Result<File> {
    File::create(path)
}

/// Gives `draft` the name `target` in one step, whatever has it.
pub(super) fn replace<F>(mut draft: NamedTempFile<F>, target: &Path) -> io::Result<()> {
    let old = target.symlink_metadata().ok();
    // A link to a folder counts as a folder, which no rename replaces. It holds nothing to lose.
    if old.as_ref().is_some_and(|old| old.file_type().is_symlink_dir()) {
        fs::remove_dir(target)?;
    }
    // Nor does one replace a read-only copy, so the mark is lifted, and put on whichever remains.
    let is_read_only = old.is_some_and(|old| old.is_file() && old.permissions().readonly());
    if is_read_only {
        set_read_only(target, false)?;
    }
    // `persist` would clear the draft's attributes.
    let renamed = rename_patiently(draft.path(), target);
    draft.disable_cleanup(renamed.is_ok());
    if is_read_only {
        let _ = set_read_only(target, true);
    }
    renamed
}

pub(super) fn link(text: &Path, path: &Path, to_folder: bool) -> io::Result<()> {
    if to_folder { symlink_dir(text, path) } else { symlink_file(text, path) }
}

fn rename_patiently(draft: &Path, target: &Path) -> io::Result<()> {
    let mut pauses = PAUSES_IN_MILLISECONDS.into_iter();
    loop {
        let Err(cause) = fs::rename(draft, target) else { return Ok(()) };
        if !is(&cause, ERROR_ACCESS_DENIED) && !is(&cause, ERROR_SHARING_VIOLATION) {
            return Err(cause);
        }
        let Some(pause) = pauses.next() else {
            // A rename says "access is denied" of a file that is merely in use.
            let in_use = claim(target).err().filter(|cause| is(cause, ERROR_SHARING_VIOLATION));
            return Err(in_use.unwrap_or(cause));
        };
        thread::sleep(Duration::from_millis(pause));
    }
}

/// Asks for what replacing a file takes: the right to delete it, while no one else has it open.
fn claim(path: &Path) -> io::Result<()> {
    let mut options = File::options();
    options.access_mode(DELETE).share_mode(0).custom_flags(FILE_FLAG_OPEN_REPARSE_POINT);
    options.open(path).map(drop)
}

fn set_read_only(path: &Path, read_only: bool) -> io::Result<()> {
    let mut permissions = path.metadata()?.permissions();
    permissions.set_readonly(read_only);
    fs::set_permissions(path, permissions)
}

fn is(cause: &io::Error, code: u32) -> bool {
    cause.raw_os_error() == Some(code.cast_signed())
}
