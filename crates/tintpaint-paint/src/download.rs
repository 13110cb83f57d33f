//! The files that the page hands over.

use std::io::{Cursor, Write};

use crate::easel::Export;
use serde::Deserialize;
use tintpaint_core::Recipe;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::names;
use super::session::Session;
use tintpaint_core::{Error, ErrorKind};

/// The archive is made in memory, and browsers hold about this much of one download.
const LARGEST_ARCHIVE: usize = 2_000_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Wanted {
    /// The colourway that is shown.
    Image,
    /// Every colourway, in a ZIP archive.
    All,
    Mask,
    /// The colours, for `--each-from`.
    List,
}

/// What was asked for, taken from the session so that it can be made without holding that up.
pub struct Download {
    name: String,
    content: Content,
}

enum Content {
    Text(String),
    Mask(Export),
    Image(Variants),
    Archive(Variants, Vec<String>),
}

struct Variants {
    export: Export,
    recipes: Vec<Recipe>,
    masked: bool,
}

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
    /// What `apply` would have said.
    pub notes: Vec<String>,
}

impl Download {
    pub fn new(session: &Session, wanted: Wanted) -> Result<Self, Error> {
        let (image, finish) = (session.image()?, &session.finish);
        let colorways =
            if wanted == Wanted::Image { vec![finish.colorway()] } else { finish.distinct() };
        let mut file_names =
            colorways.iter().map(|colorway| names::painted(image, finish.suffix(colorway)));
        let variants = || {
            let recipes = colorways.iter().map(|colorway| image.recipe(finish, colorway));
            let recipes = recipes.collect::<Result<_, _>>()?;
            Ok::<_, Error>(Variants {
                export: image.easel.export()?,
                recipes,
                masked: image.needs_mask(finish),
            })
        };
        let (name, content) = match wanted {
            Wanted::Image => (file_names.next().unwrap_or_default(), Content::Image(variants()?)),
            Wanted::All => {
                (names::set(image, "zip"), Content::Archive(variants()?, file_names.collect()))
            }
            Wanted::Mask => (names::mask(image), Content::Mask(image.easel.export()?)),
            Wanted::List => {
                let rows = colorways
                    .iter()
                    .map(|colorway| format!("{},{}\n", colorway.word, colorway.color));
                (
                    names::set(image, "csv"),
                    Content::Text(format!("Name,Hex\n{}", rows.collect::<String>())),
                )
            }
        };
        Ok(Self { name, content })
    }

    pub fn make(self) -> Result<File, Error> {
        let mut file = File { name: self.name, bytes: Vec::new(), notes: Vec::new() };
        match self.content {
            Content::Text(text) => file.bytes = text.into(),
            Content::Mask(export) => file.bytes = export.mask()?,
            Content::Image(variants) => {
                file.notes = variants.each(|bytes| {
                    file.bytes = bytes;
                    Ok(())
                })?;
            }
            Content::Archive(variants, names) => {
                (file.bytes, file.notes) = archive(variants, names)?
            }
        }
        Ok(file)
    }
}

impl Variants {
    /// Gives the notes of them all, each once.
    fn each(
        self,
        mut keep: impl FnMut(Vec<u8>) -> Result<(), Error>,
    ) -> Result<Vec<String>, Error> {
        let mut notes = Vec::new();
        self.export.variants(&self.recipes, self.masked, |bytes, mut report| {
            report.notes.retain(|note| !notes.contains(note));
            notes.append(&mut report.notes);
            keep(bytes)
        })?;
        Ok(notes)
    }
}

/// The files are stored as they are, since most formats are packed already.
fn archive(variants: Variants, names: Vec<String>) -> Result<(Vec<u8>, Vec<String>), Error> {
    let failed = |cause| Error::new(ErrorKind::Io, format!("cannot make the archive: {cause}"));
    let (mut archive, mut names, mut size) =
        (ZipWriter::new(Cursor::new(Vec::new())), names.into_iter(), 0);
    let notes = variants.each(|bytes| {
        size += bytes.len();
        if size > LARGEST_ARCHIVE {
            return Err(Error::new(ErrorKind::Io, format!(
                "together the colourways are over {} GB; download them one by one, or use the command",
                LARGEST_ARCHIVE / 1_000_000_000
            )));
        }
        archive.start_file(names.next().unwrap_or_default(), SimpleFileOptions::default()).map_err(failed)?;
        archive.write_all(&bytes).map_err(Error::writing)
    })?;
    Ok((archive.finish().map_err(failed)?.into_inner(), notes))
}
