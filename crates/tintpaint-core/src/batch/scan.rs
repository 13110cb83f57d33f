//! From the inputs as given to the files that they stand for.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use walkdir::WalkDir;

use super::exclude::Exclusions;
use super::folders::Mirrored;
use super::{mirror, pattern};
use crate::Error;
use crate::disk::names;
use crate::disk::output::is_temporary;
use crate::disk::paths::{Identity, repository_in, resolve};

#[derive(Clone, Debug)]
pub(super) enum Input {
    Path(PathBuf),
    Pattern(PathBuf),
}

#[derive(Clone)]
pub(super) struct Found {
    pub(super) path: PathBuf,
    /// The folders between the input folder and the file, which all of that folder's files share.
    pub(super) subfolder: Arc<Path>,
    /// Whether it was met in a folder or by a pattern, rather than named.
    pub(super) by_scan: bool,
    pub(super) size: u64,
    pub(super) action: Action,
}

#[derive(Clone, PartialEq)]
pub(super) enum Action {
    Paint,
    Copy,
    /// With the text that its copy gets.
    Link(PathBuf),
    CopyIconCache,
}

impl Found {
    pub(super) fn met(mut path: PathBuf, subfolder: &Arc<Path>, size: u64) -> Self {
        path.shrink_to_fit();
        Self { path, subfolder: subfolder.clone(), by_scan: true, size, action: Action::Paint }
    }

    pub(super) const fn is_link(&self) -> bool {
        matches!(self.action, Action::Link(_))
    }

    /// The input folder that it was met in, or else the folder that it lies in.
    pub(super) fn root(&self) -> &Path {
        self.path.ancestors().nth(1 + self.subfolder.iter().count()).unwrap_or(Path::new(""))
    }

    pub(super) fn named(path: PathBuf, size: u64) -> Self {
        Self { by_scan: false, ..Self::met(path, &Path::new("").into(), size) }
    }
}

/// The inputs, and the paths that could not be read.
#[derive(Default)]
pub(super) struct Scan {
    pub(super) found: Vec<Found>,
    pub(super) failures: Vec<(PathBuf, Error)>,
    /// Whether any input was a folder.
    pub(super) met_folder: bool,
    /// The images that are neither painted nor copied.
    pub(super) excluded: Vec<PathBuf>,
    /// The folders of a whole copy, empty ones too.
    pub(super) mirrored: Vec<Mirrored>,
    /// How many files and folders the inputs stand for.
    pub(super) tops: usize,
    pub(super) recursive: bool,
    pub(super) copies_rest: bool,
    pub(super) exclusions: Exclusions,
    /// The folder to stay out of.
    pub(super) outputs: Option<Identity>,
}

fn is_image(path: &Path) -> bool {
    !is_temporary(path) && names::is_candidate(path)
}

/// Reading a pipe or a device to see what it holds could wait for ever.
fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| !metadata.is_file())
}

impl Scan {
    pub(super) fn add(&mut self, input: &Input) {
        let (path, matches) = match input {
            // A file of that very name comes first.
            Input::Pattern(path) if path.symlink_metadata().is_err() => {
                (path, pattern::expand(path))
            }
            Input::Pattern(path) | Input::Path(path) => (path, Vec::new()),
        };
        if matches.is_empty() {
            self.add_path(path, false);
        }
        for matched in matches {
            // The folders that the pattern spells out count as named.
            let mut met = matched.ancestors().take_while(|above| !path.starts_with(above));
            let is_wanted = (matched.is_dir()
                || !is_special(&matched) && (self.copies_rest || is_image(&matched)))
                && !met.any(|above| above.is_dir() && self.stays_out(above));
            if is_wanted {
                self.add_path(&matched, true);
            }
        }
    }

    fn add_path(&mut self, path: &Path, by_scan: bool) {
        self.tops += 1;
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => self.add_folder(path),
            Ok(metadata) => self.add_file(
                Found { by_scan, ..Found::named(path.to_owned(), metadata.len()) },
                Path::new(""),
            ),
            // Windows calls the name's syntax incorrect, as no file can have it.
            Err(_) if cfg!(windows) && path.components().any(pattern::is_wild) => {
                self.fail(path, io::Error::new(io::ErrorKind::NotFound, "no file matches"));
            }
            Err(cause) => self.fail(path, cause),
        }
    }

    /// `folder` is the input that it lies in. Unless the rest is copied, the file counts as an image.
    pub(super) fn add_file(&mut self, found: Found, folder: &Path) {
        let is_excluded = self.exclusions.cover(&found.path, folder);
        if is_excluded && !self.copies_rest {
            return self.excluded.push(found.path);
        }
        let is_painted = !self.copies_rest
            || !is_excluded && is_image(&found.path) && !names::is_markup(&found.path);
        let action = match found.path.file_name() {
            _ if is_painted => Action::Paint,
            Some(name) if name == "icon-theme.cache" => Action::CopyIconCache,
            _ => Action::Copy,
        };
        self.found.push(Found { action, ..found });
    }

    /// Whether a folder that was met, not named, is passed over.
    pub(super) fn stays_out(&self, folder: &Path) -> bool {
        let name = Path::new(folder.file_name().unwrap_or_default());
        repository_in(name).is_some()
            || folder.is_symlink() && repository_in(&resolve(folder)).is_some()
            || self.outputs.as_ref().is_some_and(|outputs| *outputs == Identity::of(folder))
    }

    fn add_folder(&mut self, folder: &Path) {
        self.met_folder = true;
        if self.copies_rest {
            return mirror::add_folder(self, folder);
        }
        let walk = WalkDir::new(folder)
            .follow_links(true)
            .sort_by_file_name()
            .max_depth(if self.recursive { usize::MAX } else { 1 });
        let entries = walk.into_iter().filter_entry(|entry| {
            entry.depth() == 0 || !entry.file_type().is_dir() || !self.stays_out(entry.path())
        });
        for entry in entries.collect::<Vec<_>>() {
            match entry {
                Ok(entry) if entry.file_type().is_file() && is_image(entry.path()) => {
                    let subfolder = entry
                        .path()
                        .parent()
                        .and_then(|parent| parent.strip_prefix(folder).ok())
                        .unwrap_or(Path::new(""));
                    let size = entry.metadata().map_or(0, |metadata| metadata.len());
                    self.add_file(
                        Found::met(entry.path().to_owned(), &subfolder.into(), size),
                        folder,
                    );
                }
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(folder).to_owned();
                    // A link back to a folder above adds no file, and a dead link matters only if
                    // it is named like an image.
                    let matters = !path.is_symlink() || path.is_dir() || names::is_candidate(&path);
                    if let Some(cause) = error
                        .into_io_error()
                        .filter(|_| matters && !self.exclusions.cover(&path, folder))
                    {
                        self.fail(&path, cause);
                    }
                }
            }
        }
    }

    pub(super) fn fail(&mut self, path: &Path, cause: io::Error) {
        self.failures.push((path.to_owned(), Error::reading(cause).at(path)));
    }
}
