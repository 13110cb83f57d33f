//! Putting each file of a job in its place, on a disk that may have changed since the plan was made.

use std::io;
use std::path::Path;

use super::earlier::{Past, past_of};
use super::folders::Folders;
use super::job::{Output, Skip};
use super::lineage::{Materials, Product};
use super::outcome::Ending;
use super::scan::Action;
use super::work::{Work, Writer};
use super::{Destination, Existing, Status};
use crate::disk::output::{Check, Replacing, Sink, Writing};
use crate::disk::watch::Watched;
use crate::file::{PreparedRecipe, saved_mask};
use crate::{Error, NoteCode, Result, message};

impl Work<'_> {
    /// Writes one variant to the place that its selection has earned.
    pub(super) fn deliver(
        &self,
        output: &Output,
        prepared: &PreparedRecipe,
        is_doubtful: bool,
        materials: &Materials,
        write: &Writer<'_>,
    ) -> Ending {
        let plan = self.plan;
        let write_at = |path: &Path, is_taken: bool| {
            self.write(output, path, is_taken, materials, |writing| {
                let sink = match plan.destination {
                    Destination::StandardOutput => Sink::Stdout(writing.check),
                    _ => Sink::File(path, writing),
                };
                write(prepared, sink).map(Status::Written)
            })
        };
        let mut ending = match &plan.folders {
            Some(folders) if is_doubtful => {
                let path = output.set_apart(&folders.top);
                let ending = match self.claim_second_place(output, &path, folders) {
                    Ok(is_taken) => write_at(&path, is_taken),
                    Err(ending) => *ending,
                };
                Ending { set_apart: Some(path), ..ending }
            }
            _ => write_at(&output.path, output.is_taken),
        };
        ending.is_doubtful = is_doubtful && !matches!(ending.status, Status::Failed(_));
        if let (Status::Written(_), Some(folders)) = (&ending.status, &plan.folders)
            && (if is_doubtful { output.is_taken } else { folders.has_doubts })
        {
            let other =
                if is_doubtful { output.path.clone() } else { output.set_apart(&folders.top) };
            if (is_doubtful || !output.has_no_second_place) && self.is_own(&other) {
                let words = format!("an older result is still at {}; delete it", other.display());
                ending.notes.add(NoteCode::Leftover, words);
            }
        }
        ending
    }

    /// Whether something that may be replaced is at `path`, where a doubtful result goes.
    fn claim_second_place(
        &self,
        output: &Output,
        path: &Path,
        folders: &Folders,
    ) -> Result<bool, Box<Ending>> {
        let plan = self.plan;
        let failed = |error: Error| Box::new(Ending::from(error));
        if output.has_no_second_place {
            let problem = "its selection is doubtful, and an input or another output has this name";
            let fix = message!("rename that, or add {--accept-doubtful}");
            return Err(failed(Error::usage(message!("{}; {}", problem, fix)).at(path)));
        }
        folders.make_for_doubt(path, &self.job.input.subfolder).map_err(failed)?;
        let is_taken = path.symlink_metadata().is_ok();
        if !is_taken || plan.existing == Existing::Overwrite {
            return Ok(is_taken);
        }
        let (skip, whose) = match plan.lineage.records.maker_of(path).own() {
            Some(own) if plan.lineage.is_own(&own) && own.root == self.job.origin.root => {
                return Ok(true);
            }
            Some(_) => (Skip::OtherCommand, "an output of other settings"),
            None => (Skip::NotOurs, "a file that was made elsewhere or edited"),
        };
        if plan.existing == Existing::Skip {
            return Err(Box::new(plan.skipped(output, skip)));
        }
        let problem = format!("its selection is doubtful, and {whose} is already here");
        Err(failed(
            Error::usage(message!("{}; add {--overwrite} or {--skip-existing}", problem)).at(path),
        ))
    }

    /// Has `write` make the file at `path`, which `is_taken` by something that may go.
    pub(super) fn write(
        &self,
        output: &Output,
        path: &Path,
        is_taken: bool,
        materials: &Materials,
        write: impl FnOnce(Writing<'_>) -> Result<Status>,
    ) -> Ending {
        let plan = self.plan;
        let (replacing, only_own) = match (&plan.destination, plan.existing) {
            (Destination::InPlace, _) => (Replacing::Original, false),
            (Destination::Folder(_), Existing::Overwrite) => (Replacing::Entry, false),
            (Destination::Folder(_), _) if is_taken => (Replacing::Entry, true),
            (Destination::Folder(_), _) => (Replacing::Nothing, false),
            (_, Existing::Skip) if !is_taken => (Replacing::Nothing, false),
            _ => (Replacing::Named, false),
        };
        let check = || {
            // It may have been edited since the plan was made.
            if only_own && path.exists() && !self.is_own(path) {
                return Err(Error::writing(io::ErrorKind::AlreadyExists.into()).at(path));
            }
            self.require_unchanged(materials)
        };
        let writing = self.writing(output.product(), replacing, materials, &check);
        write(writing)
            .map_or_else(|error| self.explain(output, path, materials, error), Ending::from)
    }

    /// A write fails if another process has done the same work meanwhile, and that is no failure.
    fn explain(&self, output: &Output, path: &Path, materials: &Materials, error: Error) -> Ending {
        let Self { plan, job, .. } = *self;
        let is_fresh = || match &job.input.action {
            Action::Link(text) => path.read_link().is_ok_and(|made| made == *text),
            _ => {
                let wanted = plan.lineage.record(job, output.product(), materials);
                plan.lineage.records.maker_of(path).own().is_some_and(|own| own.is_made_as(&wanted))
            }
        };
        if self.must_not_repeat()
            && matches!(past_of(&plan.lineage, job, materials), Ok(Past::Painted))
        {
            return plan.skipped(output, Skip::Painted);
        }
        match self.require_unchanged(materials) {
            Err(changed) => changed.into(),
            Ok(())
                if plan.folders.is_some() && plan.existing != Existing::Overwrite && is_fresh() =>
            {
                plan.skipped(output, Skip::Fresh)
            }
            Ok(()) => error.into(),
        }
    }

    pub(super) fn writing<'w>(
        &'w self,
        product: Product,
        replacing: Replacing,
        materials: &'w Materials,
        check: Check<'w>,
    ) -> Writing<'w> {
        let lineage = &self.plan.lineage;
        Writing {
            replacing,
            source: materials.input.as_ref().map(Watched::model),
            is_copy: false,
            record: Some((&lineage.records, lineage.record(self.job, product, materials))),
            needs_record: replacing == Replacing::Original && self.must_not_repeat(),
            check,
        }
    }

    pub(super) fn may_save_mask(&self, path: &Path, materials: &Materials) -> Result<()> {
        if self.plan.existing != Existing::Overwrite {
            saved_mask::require_replaceable(path, &self.plan.lineage.records)?;
        }
        self.require_unchanged(materials)
    }

    pub(super) fn require_unchanged(
        &self,
        Materials { input, mask, .. }: &Materials,
    ) -> Result<()> {
        mask.iter().try_for_each(|mask| mask.require_unchanged(false))?;
        let is_only_copy = self.plan.destination == Destination::InPlace;
        input.iter().try_for_each(|input| input.require_unchanged(is_only_copy))
    }

    pub(super) fn must_not_repeat(&self) -> bool {
        self.plan.destination == Destination::InPlace && self.plan.existing != Existing::Overwrite
    }

    /// Whether this command wrote the file, and nobody has edited it.
    fn is_own(&self, path: &Path) -> bool {
        let lineage = &self.plan.lineage;
        lineage.records.maker_among(path, |record| lineage.is_own(record)).own().is_some()
    }
}
