//! The steps of a write that each system does its own way, where there are no owners and no links.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::writing::{Model, Writing};

pub(super) fn spelt_out(path: PathBuf) -> PathBuf {
    path
}

pub(super) fn create(path: &Path, _: Option<Model<'_>>, _: &Writing<'_>) -> io::Result<File> {
    File::create_new(path)
}

pub(super) fn grant(_: &File, _: Option<Model<'_>>, _: &Writing<'_>) {}

pub(crate) fn make_folder_like(path: &Path, _: Model<'_>) -> io::Result<()> {
    fs::create_dir(path)
}

pub(super) fn lock(_: &Path) -> Option<File> {
    None
}

pub(super) fn open_device(path: &Path) -> io::Result<File> {
    File::create(path)
}

pub(super) fn replace<F>(draft: NamedTempFile<F>, target: &Path) -> io::Result<()> {
    Ok(draft.persist(target).map(drop)?)
}

pub(super) fn link(_: &Path, _: &Path, _: bool) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
