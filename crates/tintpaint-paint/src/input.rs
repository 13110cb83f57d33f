//! The file that is being edited, and the names of what is made from it.

use std::path::{Path, PathBuf};

use tintpaint_codecs::Source;
use tintpaint_core::disk::input::{guard, identify, open_file};
use tintpaint_core::disk::names::refuse_raw_by_name;
use tintpaint_core::file::default_target;
use tintpaint_core::{Error, FileOptions, Format, Result};

/// Common file systems allow 255 bytes, and a download adds its colour and perhaps a number.
const MAX_STEM_BYTES: usize = 200;

/// A file held in memory, since the one on disk may be changed or replaced meanwhile.
#[derive(Clone)]
pub struct Input {
    /// For messages and for the command. Nothing reads it again.
    pub path: PathBuf,
    pub file: Source,
    pub options: FileOptions,
    /// What it is written as.
    target: Format,
}

impl Input {
    pub fn read(path: &Path, options: FileOptions) -> Result<Self> {
        if path.is_dir() {
            return Err(Error::usage("this is a folder; name one image in it").at(path));
        }
        let read = || {
            let file = open_file(path)?;
            // A large file that is no image is refused before it is read whole.
            identify(&file)?;
            Self::new(path, file.whole()?.into_owned(), options)
        };
        read().map_err(|error| error.at(path))
    }

    /// A browser sends a file's own `name`. Any folders before it are not to be believed.
    pub fn uploaded(name: &str, bytes: Vec<u8>, options: FileOptions) -> Result<Self> {
        let name = name.replace('\0', "");
        let path = Path::new(&name).file_name().unwrap_or("image".as_ref()).as_ref();
        Self::new(path, bytes, options).map_err(|error| error.at(path))
    }

    fn new(path: &Path, bytes: Vec<u8>, options: FileOptions) -> Result<Self> {
        let file = Source::from(bytes);
        let format = identify(&file)?;
        refuse_raw_by_name(format, path)?;
        let target = guard(|| default_target(format, &file, Some(path)))?;
        Ok(Self { path: path.to_owned(), file, options, target })
    }

    pub fn painted_name(&self, suffix: &str) -> String {
        let (stem, extension) = (self.stem(), self.extension());
        // Android knows a nine-patch by the end of its name. After a digit, that may be a version.
        let is_version = |name: &str| name.ends_with(|last: char| last.is_ascii_digit());
        match stem.strip_suffix(".9") {
            Some(name) if !is_version(name) && ["png", "webp"].contains(&extension) => {
                format!("{name}-{suffix}.9.{extension}")
            }
            _ => format!("{stem}-{suffix}.{extension}"),
        }
    }

    pub fn mask_name(&self) -> String {
        format!("{}-mask.png", self.stem())
    }

    /// For all the colourways together.
    pub fn colorways_name(&self, extension: &str) -> String {
        format!("{}-colourways.{extension}", self.stem())
    }

    /// As any system and browser will save it, and with no `{stem}` for `--mask` to fill.
    fn stem(&self) -> String {
        let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let is_kept = |c: char| c.is_alphanumeric() || " !#$&'()+,-.;=@[]^_".contains(c);
        let mut stem = stem.trim_matches(['.', ' ']).replace(|c| !is_kept(c), "_");
        stem.truncate(stem.floor_char_boundary(MAX_STEM_BYTES));
        if stem.is_empty() { "image".to_owned() } else { stem }
    }

    /// Its own, unless it is written as another format.
    fn extension(&self) -> &str {
        let own = self.path.extension().and_then(|extension| extension.to_str());
        own.filter(|_| Format::of_path(&self.path) == Some(self.target))
            .unwrap_or(self.target.extension())
    }
}
