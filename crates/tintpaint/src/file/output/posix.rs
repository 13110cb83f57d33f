//! The steps of a write that each system does its own way, for all but Windows.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// The form of `path` that every call takes.
pub(super) fn spelt_out(path: PathBuf) -> PathBuf {
    path
}

/// A new file with the owner, permissions and attributes of `model`.
#[cfg_attr(not(unix), expect(unused_variables, reason = "only Unix has such attributes"))]
pub(super) fn create_like(path: &Path, model: &Path, existing: &Metadata) -> io::Result<File> {
    let file = File::create_new(path)?;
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
    Ok(file)
}

/// Gives `draft` the name `target` in one step, whatever has it.
pub(super) fn replace<F>(draft: NamedTempFile<F>, target: &Path) -> io::Result<()> {
    Ok(draft.persist(target).map(drop)?)
}

pub(super) fn link(text: &Path, path: &Path, _to_folder: bool) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(text, path);
    #[cfg(not(unix))]
    Err(io::Error::other(format!("no link from {path:?} to {text:?} on this system")))
}
