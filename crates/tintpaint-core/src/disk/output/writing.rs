//! What a caller says about a write.

use std::fs::Metadata;
use std::path::Path;

use crate::Result;
use crate::disk::record::{Record, Records};

#[cfg(unix)]
pub(super) const ACCESS_LIST: &str = "system.posix_acl_access";
const TEMPORARY_PREFIX: &str = ".tintpaint-";
const TEMPORARY_SUFFIX: &str = ".tmp";

/// What to do about a file that is already there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Replacing {
    Nothing,
    /// What has the name in an output folder. A link there is replaced, and never followed.
    Entry,
    /// What the user's own path leads to, which may be a pipe.
    Named,
    /// The only copy of the input, so the new bytes must be on the disk before it goes.
    Original,
}

/// A file or folder that a new one takes its permissions from.
#[derive(Clone, Copy)]
#[cfg_attr(not(any(unix, windows)), expect(dead_code, reason = "no permissions are known there"))]
pub(crate) struct Model<'a> {
    pub(super) path: &'a Path,
    pub(super) metadata: &'a Metadata,
    /// Whether anyone is kept from reading it.
    #[cfg(unix)]
    pub(super) is_private: bool,
}

impl<'a> Model<'a> {
    pub(crate) fn new(path: &'a Path, metadata: &'a Metadata) -> Self {
        Self {
            path,
            metadata,
            #[cfg(unix)]
            is_private: is_private(path, metadata),
        }
    }
}

#[cfg(unix)]
fn is_private(path: &Path, metadata: &Metadata) -> bool {
    const READ: u8 = 4;
    const READ_BY_ALL: u32 = 0o044;
    // After its version, a list has eight bytes for each entry, whose third holds the rights.
    let bars_someone =
        |list: Vec<u8>| list.iter().skip(4 + 2).step_by(8).any(|rights| rights & READ == 0);
    std::os::unix::fs::MetadataExt::mode(metadata) & READ_BY_ALL != READ_BY_ALL
        || xattr::get_deref(path, ACCESS_LIST).ok().flatten().is_some_and(bars_someone)
}

/// The last word before an output appears.
pub(crate) type Check<'a> = &'a (dyn Fn() -> Result<()> + Sync);

/// How one file is written.
#[derive(Clone, Copy)]
pub struct Writing<'a> {
    pub(crate) replacing: Replacing,
    /// What it is made from. Nobody who cannot read that may read the new file.
    #[cfg_attr(not(unix), expect(dead_code, reason = "there the folder decides"))]
    pub(crate) source: Option<Model<'a>>,
    /// Whether it gets all of the source's permissions, read-only included.
    pub(crate) is_copy: bool,
    pub(crate) record: Option<(&'a Records, Record)>,
    /// Whether it must not appear without its record.
    pub(crate) needs_record: bool,
    pub(crate) check: Check<'a>,
}

impl Writing<'_> {
    /// For a file that is made from no other, and has no record.
    pub(crate) const NAMED: Self = Self {
        replacing: Replacing::Named,
        source: None,
        is_copy: false,
        record: None,
        needs_record: false,
        check: &|| Ok(()),
    };
}

pub(super) fn temporary_names() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(TEMPORARY_PREFIX).suffix(TEMPORARY_SUFFIX);
    builder
}

/// Whether a killed run left this file behind.
pub(crate) fn is_temporary(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with(TEMPORARY_PREFIX) && name.ends_with(TEMPORARY_SUFFIX)
}

/// Whether what was written is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Draft {
    Keep,
    Discard,
}
