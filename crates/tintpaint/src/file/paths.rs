//! Knowing which file a path leads to.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// Version control keeps plain copies of images in these, which must never be replaced.
const REPOSITORIES: [&str; 4] = [".git", ".hg", ".svn", ".dvc"];

/// The path without links, whether or not its file exists yet.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| {
        match (path.parent(), path.components().next_back()) {
            (Some(parent), Some(Component::ParentDir)) => {
                resolve(parent).parent().map(Path::to_owned).unwrap_or_default()
            }
            (Some(parent), Some(name)) => resolve(parent).join(name),
            _ => std::env::current_dir().unwrap_or_default().join(path),
        }
    })
}

/// The version control folder that `path` names or passes through, as it is spelt.
pub(crate) fn repository_in(path: &Path) -> Option<&'static str> {
    REPOSITORIES.into_iter().find(|name| path.iter().any(|part| part == *name))
}

/// Equal for two paths if renaming a file onto one replaces what the other holds.
///
/// That sees through links, mounts and letter case. Hard links differ, as each can be replaced alone.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    /// The device and inode of the file, or else of the nearest folder above it.
    inode: Option<(u64, u64)>,
    /// The way on from there.
    rest: PathBuf,
}

impl Identity {
    pub(crate) fn of(path: &Path) -> Self {
        if let inode @ Some(_) = sole_inode(path) {
            return Self { inode, rest: PathBuf::new() };
        }
        let resolved = resolve(path);
        let anchor = resolved.ancestors().find_map(|above| Some((sole_inode(above)?, above)));
        let rest = anchor.and_then(|(_, above)| resolved.strip_prefix(above).ok());
        let mut rest = rest.unwrap_or(&resolved).as_os_str().to_owned();
        if cfg!(any(windows, target_os = "macos")) {
            rest.make_ascii_lowercase();
        }
        Self { inode: anchor.map(|(inode, _)| inode), rest: rest.into() }
    }
}

/// The numbers of a folder, or of a file with one name. Some network disks give every file 0.
#[cfg(unix)]
fn sole_inode(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    let file = fs::metadata(path).ok()?;
    (file.ino() != 0 && (file.is_dir() || file.nlink() <= 1)).then(|| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn sole_inode(_path: &Path) -> Option<(u64, u64)> {
    None
}

/// Whether both are one regular file, even under two hard links.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}
