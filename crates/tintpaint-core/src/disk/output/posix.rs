//! The steps of a write that each system does its own way, for Unix.

use std::fs::{DirBuilder, File, Permissions, TryLockError};
use std::os::unix::fs::{
    DirBuilderExt, FileTypeExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown, symlink,
};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};
use std::{io, thread};

use rustix::fs::{OFlags, fcntl_setfl};
use rustix::io::Errno;
use tempfile::NamedTempFile;
use xattr::FileExt;

use super::writing::{ACCESS_LIST, Model, Replacing, Writing, temporary_names};
use crate::disk::record;
use crate::{Error, message};

const OWNER: u32 = 0o700;
const GROUP: u32 = 0o070;
const OTHERS: u32 = 0o007;
const READ_AND_WRITE: u32 = 0o666;
const EXECUTE: u32 = 0o111;

/// How long another process gets to do its part, where waiting for ever could hang a batch.
const MAX_WAIT: Duration = Duration::from_secs(2);

impl Model<'_> {
    fn mode(self) -> u32 {
        self.metadata.mode() & (OWNER | GROUP | OTHERS)
    }
}

/// What the umask leaves of a new file's rights. Asking for the umask would change it for all threads.
static UNMASKED: LazyLock<u32> = LazyLock::new(|| {
    let all = Permissions::from_mode(OWNER | GROUP | OTHERS);
    let probe = temporary_names().permissions(all).tempfile();
    probe.and_then(|probe| probe.as_file().metadata()).map_or(OWNER, |made| made.mode() | OWNER)
});

/// The form of `path` that every call takes.
pub(super) fn spelt_out(path: PathBuf) -> PathBuf {
    path
}

/// A draft with the owner and the attributes of the file that it replaces. Unless it is to be like any
/// new file, only its owner can open it until [`grant`].
pub(super) fn create(
    path: &Path,
    replaced: Option<Model<'_>>,
    writing: &Writing<'_>,
) -> io::Result<File> {
    let is_shut = replaced.is_some() || writing.source.is_some_and(|source| source.is_private);
    let mode = if is_shut { READ_AND_WRITE & OWNER } else { READ_AND_WRITE };
    let file = File::options().read(true).write(true).create_new(true).mode(mode).open(path)?;
    let Some(Model { path: old, metadata, .. }) = replaced else { return Ok(file) };
    // Only root may give a file away, and on some file systems all files have one owner.
    if fchown(&file, Some(metadata.uid()), None).is_err()
        && writing.replacing == Replacing::Original
        && file.metadata().is_ok_and(|new| new.uid() != metadata.uid())
    {
        std::fs::remove_file(path)?;
        let problem = "it is another user's file, and would become yours";
        return Err(io::Error::other(Error::usage(message!("{}; use {--out-dir}", problem))));
    }
    // A file manager's tags live here.
    for name in xattr::list(old).into_iter().flatten() {
        if name != ACCESS_LIST
            && name != record::ATTRIBUTE
            && let Ok(Some(value)) = xattr::get(old, &name)
        {
            let _ = file.set_xattr(&name, &value);
        }
    }
    Ok(file)
}

/// Gives a finished draft its permissions: those of the file that it replaces, as far as a private
/// source allows.
pub(super) fn grant(draft: &File, replaced: Option<Model<'_>>, writing: &Writing<'_>) {
    let source = writing.source.filter(|_| writing.replacing != Replacing::Original);
    let private = source.filter(|source| source.is_private);
    let wanted = match (source.filter(|_| writing.is_copy), replaced, private) {
        (Some(source), None, _) => source.mode(),
        (Some(source), Some(old), _) => source.mode() & (old.mode() | OWNER | EXECUTE),
        (None, Some(old), _) => old.mode(),
        (None, None, Some(_)) => READ_AND_WRITE & *UNMASKED,
        (None, None, None) => return,
    };
    let allowed = private.map_or(wanted, |source| wanted & (source.mode() | OWNER));
    set_access(draft, private.or(replaced), allowed);
}

/// The middle bits of `mode` are meant for the group and the access list of `model`. If those cannot
/// be had, the group gets no more than anyone.
fn set_access(file: &File, model: Option<Model<'_>>, mode: u32) {
    let has_same_readers = model.is_none_or(|Model { path, metadata, .. }| {
        let has_group = fchown(file, None, Some(metadata.gid())).is_ok()
            || file.metadata().is_ok_and(|new| new.gid() == metadata.gid());
        match xattr::get_deref(path, ACCESS_LIST) {
            Ok(Some(list)) => has_group && file.set_xattr(ACCESS_LIST, &list).is_ok(),
            // The folder may have handed one down.
            _ => {
                let _ = file.remove_xattr(ACCESS_LIST);
                has_group
            }
        }
    });
    let mode = if has_same_readers { mode } else { mode & (!GROUP | (mode & OTHERS) << 3) };
    // Some file systems have no modes.
    let _ = file.set_permissions(Permissions::from_mode(mode));
}

/// Makes a folder that is no more open than `model`, and that we can write in.
pub(crate) fn make_folder_like(path: &Path, model: Model<'_>) -> io::Result<()> {
    let mode = model.mode() | OWNER;
    DirBuilder::new().mode(if model.is_private { OWNER } else { mode }).create(path)?;
    if model.is_private {
        set_access(&File::open(path)?, Some(model), mode & *UNMASKED);
    }
    Ok(())
}

/// Tries until `attempt` gives something, for [`MAX_WAIT`] at most.
fn retry<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match attempt() {
            None if start.elapsed() < MAX_WAIT => thread::sleep(Duration::from_millis(2)),
            result => return result,
        }
    }
}

/// While the result lives, no other tintpaint gets between the last look at `original` and its
/// replacement. A disk without locks, or a program that keeps one, leaves only that look.
pub(super) fn lock(original: &Path) -> Option<File> {
    let file = File::open(original).ok()?;
    retry(|| (!matches!(file.try_lock(), Err(TryLockError::WouldBlock))).then_some(()));
    Some(file)
}

/// A named pipe that nothing reads would block for ever.
pub(super) fn open_device(path: &Path) -> io::Result<File> {
    if !path.metadata()?.file_type().is_fifo() {
        return File::create(path);
    }
    let opened = retry(|| {
        let flags = OFlags::WRONLY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        Some(rustix::fs::open(path, flags, rustix::fs::Mode::empty()))
            .filter(|opened| !matches!(opened, Err(Errno::NXIO)))
    });
    let unread =
        "this is a named pipe, and nothing reads it; start its reader first, or move it away";
    let pipe = opened.ok_or_else(|| io::Error::other(unread))??;
    fcntl_setfl(&pipe, OFlags::empty())?;
    Ok(pipe.into())
}

/// Gives `draft` the name `target` in one step, whatever has it.
pub(super) fn replace<F>(draft: NamedTempFile<F>, target: &Path) -> io::Result<()> {
    Ok(draft.persist(target).map(drop)?)
}

pub(super) fn link(text: &Path, path: &Path, _to_folder: bool) -> io::Result<()> {
    symlink(text, path)
}
