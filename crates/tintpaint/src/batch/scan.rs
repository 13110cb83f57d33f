//! From the inputs as given to the files that they stand for.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::pattern;
use crate::Error;
use crate::file::names;
use crate::file::output::is_temporary;
use crate::file::paths::{Identity, repository_in, resolve};

#[derive(Clone, Debug)]
pub(super) enum Input {
    Path(PathBuf),
    Pattern(PathBuf),
}

pub(super) struct Found {
    pub(super) path: PathBuf,
    /// The folders between the input folder and the file.
    pub(super) subfolder: PathBuf,
    /// Whether it was met in a folder or by a pattern, rather than named.
    pub(super) by_scan: bool,
    pub(super) size: u64,
}

/// The images, and the paths that could not be read.
#[derive(Default)]
pub(super) struct Scan {
    pub(super) found: Vec<Found>,
    pub(super) failures: Vec<(PathBuf, Error)>,
    /// Whether any input was a folder.
    pub(super) met_folder: bool,
    pub(super) recursive: bool,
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
            let is_wanted = (matched.is_dir() || !is_special(&matched) && is_image(&matched))
                && !met.any(|above| above.is_dir() && self.stays_out(above));
            if is_wanted {
                self.add_path(&matched, true);
            }
        }
    }

    fn add_path(&mut self, path: &Path, by_scan: bool) {
        match path.metadata() {
            Ok(metadata) if metadata.is_dir() => self.add_folder(path),
            Ok(metadata) => {
                let (path, size) = (path.to_owned(), metadata.len());
                self.found.push(Found { path, subfolder: PathBuf::new(), by_scan, size });
            }
            Err(cause) => self.fail(path, cause),
        }
    }

    /// Whether a folder that was met, not named, is passed over.
    fn stays_out(&self, folder: &Path) -> bool {
        let name = Path::new(folder.file_name().unwrap_or_default());
        repository_in(name).is_some()
            || folder.is_symlink() && repository_in(&resolve(folder)).is_some()
            || self.outputs.as_ref().is_some_and(|outputs| *outputs == Identity::of(folder))
    }

    fn add_folder(&mut self, folder: &Path) {
        self.met_folder = true;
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
                    self.found.push(Found {
                        subfolder: subfolder.to_owned(),
                        path: entry.into_path(),
                        by_scan: true,
                        size,
                    });
                }
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(folder).to_owned();
                    // A link back to a folder above adds no file, and a dead link matters only if
                    // it is named like an image.
                    let matters = !path.is_symlink() || path.is_dir() || names::is_candidate(&path);
                    if let Some(cause) = error.into_io_error().filter(|_| matters) {
                        self.fail(&path, cause);
                    }
                }
            }
        }
    }

    fn fail(&mut self, path: &Path, cause: io::Error) {
        self.failures.push((path.to_owned(), Error::io("read", cause).at(path)));
    }
}
