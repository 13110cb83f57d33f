//! From the inputs as given to the files that they stand for.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::Error;
use crate::file::output::{is_temporary, resolve};
use crate::formats::sniff;

/// Version control keeps plain copies of images in these, which must never be painted in place.
const REPOSITORIES: [&str; 4] = [".git", ".hg", ".svn", ".dvc"];

pub(super) struct Found {
    pub(super) path: PathBuf,
    /// The folders between the input folder and the file.
    pub(super) subfolder: PathBuf,
    /// Whether it was met in a folder rather than named.
    pub(super) by_scan: bool,
    pub(super) size: u64,
}

/// The images, and the paths that could not be read.
#[derive(Default)]
pub(super) struct Scan {
    pub(super) found: Vec<Found>,
    pub(super) failures: Vec<(PathBuf, Error)>,
}

impl Scan {
    /// Adds a file, or the images in a folder. `outputs` is a resolved folder to stay out of.
    pub(super) fn add(&mut self, input: &Path, recursive: bool, outputs: Option<&Path>) {
        match input.metadata() {
            Ok(metadata) if metadata.is_dir() => self.add_folder(input, recursive, outputs),
            Ok(metadata) => {
                self.found.push(Found {
                    path: input.to_owned(),
                    subfolder: PathBuf::new(),
                    by_scan: false,
                    size: metadata.len(),
                });
            }
            Err(cause) => self.fail(input, cause),
        }
    }

    fn add_folder(&mut self, folder: &Path, recursive: bool, outputs: Option<&Path>) {
        let walk = WalkDir::new(folder)
            .follow_links(true)
            .sort_by_file_name()
            .max_depth(if recursive { usize::MAX } else { 1 });
        let stays_out = |entry: &walkdir::DirEntry| {
            entry.depth() > 0
                && entry.file_type().is_dir()
                && (REPOSITORIES.iter().any(|name| entry.file_name() == *name)
                    || outputs == Some(&resolve(entry.path())))
        };
        for entry in walk.into_iter().filter_entry(|entry| !stays_out(entry)) {
            match entry {
                Ok(entry)
                    if entry.file_type().is_file()
                        && !is_temporary(entry.path())
                        && sniff::is_candidate(entry.path()) =>
                {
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
                    let matters = !path.is_symlink() || path.is_dir() || sniff::is_candidate(&path);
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
