//! Knowing which file a path leads to.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::{self, Metadata};
use std::path::{Component, Path, PathBuf};

/// Version control keeps plain copies of images in these, which must never be replaced.
const REPOSITORIES: [&str; 4] = [".git", ".hg", ".svn", ".dvc"];

/// The path without links, whether or not its file exists yet.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    if let Ok(resolved) = fs::canonicalize(path) {
        return resolved;
    }
    match (path.parent(), path.components().next_back()) {
        (Some(parent), Some(Component::ParentDir)) => {
            resolve(parent).parent().map(Path::to_owned).unwrap_or_default()
        }
        (Some(parent), Some(name)) => resolve(parent).join(name),
        // On Windows, `current_dir` would spell it otherwise than a path that exists.
        _ => fs::canonicalize(".").unwrap_or_default().join(path),
    }
}

/// The way from a `folder` to a `target`, which start from one place and do not climb after they part.
pub(crate) fn relative(folder: &Path, target: &Path) -> PathBuf {
    let way = pathdiff::diff_paths(target, folder).unwrap_or_else(|| target.to_owned());
    if way.as_os_str().is_empty() { ".".into() } else { way }
}

/// The version control folder that `path` names or passes through, as it is spelt.
pub(crate) fn repository_in(path: &Path) -> Option<&'static str> {
    REPOSITORIES.into_iter().find(|name| path.iter().any(|part| part == *name))
}

/// Equal for names that differ only in case. Like a disk, it maps one letter to one, so `ß` stays.
pub(crate) fn caseless(name: &str) -> String {
    let capital = |letter: char| match letter.to_uppercase() {
        mut capitals if capitals.len() == 1 => capitals.next().unwrap_or(letter),
        _ => letter,
    };
    name.chars().map(capital).collect()
}

/// The same for a path, which need not be Unicode.
pub(crate) fn caseless_path(path: &Path) -> PathBuf {
    path.to_str()
        .map_or_else(|| path.as_os_str().to_ascii_uppercase().into(), |text| caseless(text).into())
}

/// Without its case, on the systems whose disks mostly ignore it.
pub(crate) fn as_compared(path: PathBuf) -> PathBuf {
    if cfg!(any(windows, target_os = "macos")) { caseless_path(&path) } else { path }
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
        Self::below(anchor.map(|(inode, _)| inode), rest.unwrap_or(&resolved).to_owned())
    }

    fn below(inode: Option<(u64, u64)>, rest: PathBuf) -> Self {
        Self { inode, rest: as_compared(rest) }
    }
}

/// Answers for many paths in few folders. It looks at each folder once, and not at all for the files
/// of one that is yet to be made.
#[derive(Default)]
pub(crate) struct Places(HashMap<PathBuf, Place>);

struct Place {
    identity: Identity,
    /// A path through a folder that is yet to be made can lead back out of it, to one that exists.
    resolved: PathBuf,
    exists: bool,
}

impl Places {
    /// With the last name of `path`, unless it has none.
    fn folder_of<'a>(&mut self, path: &'a Path) -> Option<(&Place, &'a OsStr)> {
        let (folder, name) = path.parent().zip(path.file_name())?;
        if !self.0.contains_key(folder) {
            let resolved = resolve(folder);
            let place =
                Place { identity: Identity::of(&resolved), exists: resolved.exists(), resolved };
            self.0.insert(folder.to_owned(), place);
        }
        Some((self.0.get(folder)?, name))
    }

    /// Of the name itself, rather than of where a link leads.
    pub(crate) fn entry(&mut self, path: &Path) -> Identity {
        match self.folder_of(path) {
            Some((Place { identity, .. }, name)) => {
                Identity::below(identity.inode, identity.rest.join(name))
            }
            None => Identity::of(path),
        }
    }

    /// What a rename onto `path` would replace, and what has that name now. No last link is followed.
    pub(crate) fn look(&mut self, path: &Path) -> (Identity, Option<Metadata>) {
        let folder = self.folder_of(path).filter(|(folder, _)| folder.exists);
        match folder.and_then(|(folder, name)| folder.resolved.join(name).symlink_metadata().ok()) {
            Some(found) if !found.is_symlink() => (Identity::of(path), Some(found)),
            found => (self.entry(path), found),
        }
    }

    /// Of a `path` through a `link` that is to become a folder.
    pub(crate) fn beyond(&mut self, link: &Path, path: &Path) -> Identity {
        let Identity { inode, rest } = self.entry(link);
        Identity::below(inode, rest.join(path.strip_prefix(link).unwrap_or(path)))
    }

    /// The same as [`resolve`].
    pub(crate) fn resolve(&mut self, path: &Path) -> PathBuf {
        let plain = self.folder_of(path).map(|(folder, name)| folder.resolved.join(name));
        // Where case is ignored, only the system knows how a name is spelt.
        let is_final = |plain: &PathBuf| cfg!(target_os = "linux") && !plain.is_symlink();
        plain.filter(is_final).unwrap_or_else(|| resolve(path))
    }
}

/// The numbers of a folder, or of a file with one name. Some network disks give every file 0.
#[cfg(unix)]
fn sole_inode(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    let file = fs::metadata(path).ok()?;
    (file.ino() != 0 && (file.is_dir() || file.nlink() <= 1)).then(|| (file.dev(), file.ino()))
}

/// The same on Windows, where a disk whose numbers are too long gives all ones.
#[cfg(windows)]
fn sole_inode(path: &Path) -> Option<(u64, u64)> {
    use std::os::windows::fs::OpenOptionsExt;
    use windows_sys::Win32::Storage::FileSystem::FILE_FLAG_BACKUP_SEMANTICS as FOLDERS_TOO;
    // Asking for no access disturbs no other program, and fetches nothing from a cloud.
    let opened = fs::File::options().access_mode(0).custom_flags(FOLDERS_TOO).open(path).ok()?;
    let file = winapi_util::file::information(&opened).ok()?;
    let is_sole = file.number_of_links() <= 1 || opened.metadata().ok()?.is_dir();
    (is_sole && !matches!(file.file_index(), 0 | u64::MAX))
        .then(|| (file.volume_serial_number(), file.file_index()))
}

#[cfg(not(any(unix, windows)))]
fn sole_inode(_path: &Path) -> Option<(u64, u64)> {
    None
}

/// Whether both are one regular file, even under two hard links.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}
