//! Which input a job has, as seen from the output folder. So both can be moved together.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::builder::Destination;
use super::scan::Found;
use crate::disk::digest::{Digest, Fields};
use crate::disk::paths::{as_compared, relative, resolve};

/// Those fields of a [`Record`](crate::disk::record::Record).
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    pub(super) root: Digest,
    pub(super) source: Digest,
}

impl Origin {
    pub(super) fn below(root: Digest, way: &Path) -> Self {
        Self { root, source: Fields::default().word(root).path(&as_compared(way.into())).digest() }
    }
}

/// Gives each input its [`Origin`].
pub(super) struct Origins {
    /// The output folder without links. `None` if nothing is written into one.
    seen_from: Option<PathBuf>,
    /// The input folders as they were spelt, and those of the files that were named.
    pub(super) roots: HashMap<PathBuf, Digest>,
}

impl Origins {
    pub(super) fn new(destination: &Destination) -> Self {
        let folder = match destination {
            Destination::Folder(folder) => Some(folder.as_path()),
            Destination::File(file) => file.parent(),
            Destination::InPlace | Destination::StandardOutput => None,
        };
        Self { seen_from: folder.map(resolve), roots: HashMap::new() }
    }

    pub(super) fn of(&mut self, input: &Found) -> Origin {
        let Some(seen_from) = &self.seen_from else { return Origin::default() };
        let folder = input.root();
        let root = self.roots.get(folder).copied().unwrap_or_else(|| {
            let way = as_compared(relative(seen_from, &resolve(folder)));
            let root = Fields::default().path(&way).digest();
            self.roots.insert(folder.to_owned(), root);
            root
        });
        Origin::below(root, input.path.strip_prefix(folder).unwrap_or(&input.path))
    }
}
