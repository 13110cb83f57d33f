//! Which input a job has, as seen from the output folder. So both can be moved together.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::builder::Destination;
use super::scan::Found;
use crate::disk::digest::{Digest, Fields};
use crate::disk::paths::{as_compared, relative, resolve};
use crate::disk::record::Record;

/// Those fields of a [`Record`].
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    pub(super) root: Digest,
    pub(super) source: Digest,
}

impl Origin {
    fn below(root: Digest, way: &Path) -> Self {
        Self { root, source: Fields::default().word(root).path(&as_compared(way.into())).digest() }
    }
}

/// Gives each input its [`Origin`], and knows them all.
#[derive(Default)]
pub(super) struct Origins {
    /// The output folder without links. `None` if nothing is written into one.
    seen_from: Option<PathBuf>,
    /// The input folders as they were spelt, and those of the files that were named.
    pub(super) folders: HashMap<PathBuf, Digest>,
    pub(super) roots: HashSet<Digest>,
    /// Those of the inputs that have stayed in the batch.
    pub(super) sources: HashSet<Digest>,
    /// The files that lie in the input folders, whether or not they are inputs.
    beside: OnceLock<HashSet<Digest>>,
}

impl Origins {
    pub(super) fn new(destination: &Destination) -> Self {
        let folder = match destination {
            Destination::Folder(folder) => Some(folder.as_path()),
            Destination::File(file) => file.parent(),
            Destination::InPlace | Destination::StandardOutput => None,
        };
        Self { seen_from: folder.map(resolve), ..Self::default() }
    }

    pub(super) fn of(&mut self, input: &Found) -> Origin {
        let Some(seen_from) = &self.seen_from else { return Origin::default() };
        let folder = input.root();
        let root = self.folders.get(folder).copied().unwrap_or_else(|| {
            let way = as_compared(relative(seen_from, &resolve(folder)));
            let root = Fields::default().path(&way).digest();
            self.folders.insert(folder.to_owned(), root);
            self.roots.insert(root);
            root
        });
        Origin::below(root, input.path.strip_prefix(folder).unwrap_or(&input.path))
    }

    /// Whether a record's input is one of the batch's, or has gone from its folders. The same flags on
    /// other inputs are another job, whose outputs are none of this one's business.
    pub(super) fn include(&self, record: &Record) -> bool {
        self.sources.contains(&record.source)
            || self.roots.contains(&record.root)
                && !self.beside.get_or_init(|| self.list_beside()).contains(&record.source)
    }

    fn list_beside(&self) -> HashSet<Digest> {
        let mut files = HashSet::new();
        for (folder, &root) in &self.folders {
            for entry in Path::new(".").join(folder).read_dir().into_iter().flatten().flatten() {
                if entry.file_type().ok().is_none_or(|kind| kind.is_file())
                    || !entry.path().is_dir()
                {
                    files.insert(Origin::below(root, entry.file_name().as_ref()).source);
                }
            }
        }
        files
    }
}
