//! Full-size files from an easel, by the pipeline that batches use.

use std::io;
use std::path::PathBuf;

use tintpaint_codecs::Source;
use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::{Bitmap, Picture, Raster};
use tintpaint_core::simd::Threads;

use super::Easel;
use tintpaint_core::disk::input::guard;
use tintpaint_core::disk::output::Sink;
use tintpaint_core::file::{Opener, PreparedRecipe, saved_mask};
use tintpaint_core::{Error, FileOptions, Format, Recipe, Report, Result};

/// All that an export needs, so that painting can go on meanwhile.
pub struct Export {
    name: PathBuf,
    file: Source,
    options: FileOptions,
    orientation: Orientation,
    /// As stored.
    mask: Bitmap,
}

impl Easel {
    /// The work as it stands.
    ///
    /// # Errors
    /// Too little memory.
    pub fn export(&self) -> Result<Export> {
        Ok(Export {
            name: self.name.clone(),
            file: self.file.clone(),
            options: self.options.clone(),
            orientation: self.orientation,
            mask: self.full.mask.duplicate()?,
        })
    }
}

impl Export {
    /// The mask as a PNG, which [`FileOptions::mask`] takes.
    ///
    /// # Errors
    /// Too little memory.
    pub fn mask(self) -> Result<Vec<u8>> {
        let mut file = io::Cursor::default();
        guard(|| saved_mask::encode(self.orientation.display(self.mask)?, Format::Png, &mut file))?;
        Ok(file.into_inner())
    }

    /// Hands each recipe's file to `keep`. They are `masked` by the easel's mask, or else select for
    /// themselves.
    ///
    /// # Errors
    /// Those of [`Recipe::apply_bytes`], and those of `keep`.
    pub fn variants<E: From<Error>>(
        self,
        recipes: &[Recipe],
        masked: bool,
        mut keep: impl FnMut(Vec<u8>, Report) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self { name, file, options, orientation, mask } = self;
        let named = |error: Error| error.at(&name);
        let mask = masked.then(|| orientation.display(mask)).transpose().map_err(Error::from)?;
        let opener = Opener::under(mask.map(Raster::from), options.clone(), recipes)?;
        let (opened, pictures) = opener.open(file, Some(&name), Threads::Pool).map_err(named)?;
        for recipe in recipes {
            let mut output = Vec::new();
            let mut write = || {
                let copies = pictures.iter().map(Picture::duplicate).collect::<Result<_, _>>()?;
                let prepared = PreparedRecipe::new(recipe.clone(), options.raw_colors)?;
                opened.write(copies, &prepared, Sink::Memory(&mut output))
            };
            let report = write().map_err(named)?;
            keep(output, report)?;
        }
        Ok(())
    }
}
