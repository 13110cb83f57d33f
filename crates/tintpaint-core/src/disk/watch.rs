//! Noticing that a file has changed while it was read.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tintpaint_codecs::Source;

use super::digest::{self, Digest};
use super::input::{identify, open_with_metadata};
use super::output::Model;
use crate::{Error, Format, Result};

/// A regular file, as it was before it was read.
#[derive(Clone)]
pub(crate) struct Watched {
    path: PathBuf,
    metadata: Metadata,
    pub(crate) digest: Digest,
}

/// What any ordinary save or replacement changes.
fn version_of(metadata: &Metadata) -> (u64, Option<SystemTime>) {
    (metadata.len(), metadata.modified().ok())
}

/// What no program can set back. A new tag, mode or hard link changes it too, so it is only a hint.
#[cfg(unix)]
fn status_of(metadata: &Metadata) -> impl PartialEq + use<> {
    use std::os::unix::fs::MetadataExt;
    (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
}

#[cfg(not(unix))]
fn status_of(metadata: &Metadata) -> impl PartialEq + use<> {
    metadata.created().ok()
}

impl Watched {
    /// `None` for a pipe, or a file that cannot be read.
    pub(crate) fn file(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self { path: path.to_owned(), metadata, digest: digest::of_file(path)? })
    }

    /// Opens an image, which is watched unless it is a pipe.
    pub(crate) fn image(path: &Path) -> Result<(Source, Option<Self>)> {
        let (source, metadata) = open_with_metadata(path)?;
        if !metadata.is_file() {
            return Ok((source, None));
        }
        // A video is refused without reading it all. SVG has errors of its own.
        if Format::of_path(path) != Some(Format::Svg) {
            identify(&source)?;
        }
        let digest = digest::of_source(&source)?;
        Ok((source, Some(Self { path: path.to_owned(), metadata, digest })))
    }

    pub(crate) fn model(&self) -> Model<'_> {
        Model::new(&self.path, &self.metadata)
    }

    /// `rereads` also finds a save that came within one tick of the disk's clock.
    pub(crate) fn require_unchanged(&self, rereads: bool) -> Result<()> {
        let has_same_bytes = || digest::of_file(&self.path) == Some(self.digest);
        // The quick look comes last, as a rename follows at once.
        let is_unchanged = (!rereads || has_same_bytes())
            && self.path.metadata().is_ok_and(|now| {
                version_of(&now) == version_of(&self.metadata)
                    && (status_of(&now) == status_of(&self.metadata) || has_same_bytes())
            });
        if is_unchanged {
            return Ok(());
        }
        let cause = "it was changed or deleted meanwhile, so nothing was written; run this again";
        Err(Error::reading(io::Error::other(cause)).at(&self.path))
    }
}
