//! The record that each file of a batch is to have, and what an older record says of it.

use super::builder::{Batch, Existing};
use super::job::{Content, Job};
use super::origin::Origin;
use super::settings::{color_digest, encoding_digest};
use crate::disk::digest::{Digest, Fields};
use crate::disk::paths::resolve;
use crate::disk::record::{Earlier, Kind, Maker, Record, Records};
use crate::disk::watch::Watched;
use crate::{Error, Result, message};

pub(super) struct History {
    pub(super) records: Records,
    kind: Kind,
    /// The same for all jobs, so that new settings make an output stale, and not another's.
    command: Digest,
    /// Whether originals are replaced, and must not be painted twice.
    pub(super) must_not_repeat: bool,
}

/// The files that one job reads. Pipes are not watched.
#[derive(Default)]
pub(super) struct InputFiles {
    pub(super) input: Option<Watched>,
    pub(super) mask: Option<Watched>,
    /// What has painted an input that is to be replaced.
    pub(super) earlier: Earlier,
}

/// What this command has done to an original before.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Past {
    Nothing,
    Painted,
    /// It has changed since, and nothing tells an edit from an original that was put back.
    PaintedAndChanged,
}

impl History {
    pub(super) fn new(batch: &Batch) -> Self {
        let mut command = Fields::default();
        match (&batch.label, &batch.recipes[0]) {
            (Some(label), _) => command.bytes("label").bytes(label),
            (None, (Some(_), variant)) => command.bytes("variants").word(variant.outline()),
            (None, (None, recipe)) => command.bytes("recipe").word(recipe.fingerprint()),
        };
        command.word(color_digest(&batch.options));
        if let Some(mask) = &batch.options.mask {
            command.bytes("mask").path(mask);
        }
        // In place, another quality must not be a reason to paint a file twice.
        if !batch.is_in_place() {
            command.word(encoding_digest(&batch.options));
            command.bytes(batch.name.as_deref().unwrap_or_default());
        }
        let kind = if batch.is_in_place() { Kind::InPlace } else { Kind::Output };
        let must_not_repeat = batch.is_in_place() && batch.existing != Existing::Overwrite;
        Self { records: Records::default(), kind, command: command.digest(), must_not_repeat }
    }

    /// Whether this batch's command wrote the file that has this record.
    pub(super) fn is_own(&self, record: &Record) -> bool {
        record.kind == self.kind && record.command == self.command
    }

    pub(super) fn files_of(&self, job: &Job, input: Option<Watched>) -> InputFiles {
        let (path, is_replaced) = (&job.input.path, self.kind == Kind::InPlace && input.is_some());
        let mask = job.settings.watch_mask(path);
        let painted =
            || self.records.maker_among(&resolve(path), |last| last.kind == Kind::InPlace);
        let last = is_replaced.then(painted).and_then(Maker::own);
        InputFiles { input, mask, earlier: last.as_ref().map(Earlier::after).unwrap_or_default() }
    }

    pub(super) fn record(&self, job: &Job, content: Content, files: &InputFiles) -> Record {
        let (options, variants) = (&job.settings.options, &job.settings.variants);
        let digest_of = |file: &Option<Watched>| file.as_ref().map(|file| file.digest);
        let mask = if options.mask.is_none() { Some(0) } else { digest_of(&files.mask) };
        let (kind, settings, mask) = match content {
            Content::Variant(variant) => (self.kind, variants[variant].digest, mask),
            // It depends on no other setting.
            Content::Copy => (Kind::Output, options.keep_location.into(), Some(0)),
            // All variants share one selection.
            Content::Mask => (Kind::Mask, variants[0].digest, mask),
        };
        // Once an original is replaced, there is no input to compare.
        let input = if kind == Kind::InPlace { Some(0) } else { digest_of(&files.input) };
        let ingredients = input
            .zip(mask)
            .map(|(input, mask)| Fields::default().word(settings).word(input).word(mask).digest());
        let Origin { root, source } = job.origin;
        Record { kind, command: self.command, root, source, ingredients, earlier: files.earlier }
    }

    /// # Errors
    /// It has painted it with another list, mask or setting. Neither skipping nor painting would be right.
    pub(super) fn past_of(&self, job: &Job, files: &InputFiles) -> Result<Past> {
        if !self.must_not_repeat {
            return Ok(Past::Nothing);
        }
        let wanted = self.record(job, Content::Variant(0), files);
        let maker = self.records.maker_among(&resolve(&job.input.path), |record| {
            let is_last = self.is_own(record) || record.is_made_as(&wanted);
            record.kind == Kind::InPlace && (is_last || record.earlier.has(self.command))
        });
        match maker {
            Maker::Stranger => Ok(Past::Nothing),
            Maker::Edited => Ok(Past::PaintedAndChanged),
            Maker::Us(record) if record.is_made_as(&wanted) || !self.is_own(&record) => {
                Ok(Past::Painted)
            }
            Maker::Us(_) => Err(Error::usage(message!(
                "these filters have already painted it, with another list, mask or file option such as \
             the quality; start again from the original, or add {--overwrite} to paint on top of that"
            ))),
        }
    }
}
