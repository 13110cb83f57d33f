//! A recipe on one file.

use std::ops::ControlFlow;
use std::path::Path;

use crate::disk::input::read_stream;
use crate::disk::output::{Sink, Writing};
use crate::disk::record::{Kind, Record, Records};
use crate::file::verdict::Verdict;
use crate::file::{Opener, PreparedRecipe, saved_mask};
use crate::{Batch, Destination, Error, ErrorKind, FileOptions, Recipe, Report, Status};

impl Recipe {
    /// Recolours the file `input` into the file `output`, whose extension picks the format.
    ///
    /// `output` is replaced whole or not at all. To replace `input` itself, use a [`Batch`] with
    /// [`Destination::InPlace`]. An empty selection is an error. A doubtful one is written, and
    /// [`Report::selection`] says so.
    ///
    /// ```no_run
    /// # use tintpaint_core as tintpaint;
    /// # use tintpaint::{FileOptions, Recipe};
    /// let report = Recipe::new().shift_hue(40.0).apply_file("in.jpg", "out.webp", &FileOptions::default())?;
    /// report.notes.iter().for_each(|note| eprintln!("{note}"));
    /// # Ok::<(), tintpaint::Error>(())
    /// ```
    ///
    /// # Errors
    /// Any [`ErrorKind`](crate::ErrorKind).
    pub fn apply_file(
        &self,
        input: impl AsRef<Path>,
        output: impl AsRef<Path>,
        options: &FileOptions,
    ) -> Result<Report, Error> {
        let destination = Destination::File(output.as_ref().to_owned());
        let batch = Batch::new(self.clone(), destination).options(options.clone());
        let mut status = None;
        batch.input(input.as_ref()).plan()?.run(|outcome| {
            status = Some(outcome.status);
            ControlFlow::Break(())
        });
        match status {
            Some(Status::Written(report)) => Ok(report),
            Some(Status::Failed(error)) => Err(error),
            _ => Err(Error::usage("there was nothing to write")),
        }
    }

    /// Recolours the bytes of an image file.
    ///
    /// # Errors
    /// Any [`ErrorKind`](crate::ErrorKind).
    pub fn apply_bytes(
        &self,
        file: &[u8],
        options: &FileOptions,
    ) -> Result<(Vec<u8>, Report), Error> {
        let prepared = PreparedRecipe::new(self.clone(), options.raw_colors)?;
        let opener = Opener::new(options.clone(), options.target(None)?, false, [self])?;
        let mask_path =
            options.save_mask.as_deref().map(|path| saved_mask::checked_path(path, options));
        let mask_path = mask_path.transpose()?;
        let (file, mut output) = (read_stream(file)?, Vec::new());
        #[cfg(feature = "svg")]
        if let Some(drawing) = opener.open_drawing(&file, None)? {
            let report = drawing.write(&prepared, Sink::Memory(&mut output))?;
            return Ok((output, report));
        }
        let (mut opened, pictures) = opener.open(file, None, self.threads)?;
        if let Verdict::Empty(words) = opened.verdict(&prepared) {
            return Err(Error::new(ErrorKind::Selection, words));
        }
        if let Some(path) = mask_path {
            let records = Records::default();
            let record = Some((&records, Record { kind: Kind::Mask, ..Record::default() }));
            let check = &|| saved_mask::require_replaceable(path, &records);
            opened.save_mask(path, Writing { record, check, ..Writing::NAMED })?;
        }
        let report = opened.write(pictures, &prepared, Sink::Memory(&mut output))?;
        Ok((output, report))
    }
}
