//! Carrying out one job.

use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use tintpaint_codecs::picture::Picture;
use tintpaint_codecs::{Source, parallel};

use super::deliver::Delivery;
use super::history::{InputFiles, Past};
use super::job::{Job, Output, Skip};
use super::outcome::{Outcome, Progress, Status};
use super::plan::Plan;
use super::rest;
use super::scan::Action;
use crate::disk::input::read_stream;
use crate::disk::output::Writing;
use crate::disk::watch::Watched;
use crate::file::PreparedRecipe;
use crate::file::verdict::Verdict;
use crate::{Error, ErrorKind, Message, NoteCode, Notes, Recipe, Result, Threads, message};

pub(super) struct Work<'a, 'listener> {
    pub(super) plan: &'a Plan,
    pub(super) job: &'a Job,
    /// The threads that the job has to itself, for its decoding and then for its variants.
    pub(super) workers: usize,
    pub(super) progress: &'a Progress<'listener>,
}

impl Work<'_, '_> {
    pub(super) fn run(&self) {
        let Self { plan, job, progress, .. } = *self;
        let has_wanted = job.wanted().next().is_some();
        let result = match job.input.action {
            _ if !has_wanted && job.saved_mask.is_none() => Ok(()),
            Action::Paint => self.paint(),
            _ => job.wanted().try_for_each(|output| self.copy(output)),
        };
        for output in &job.outputs {
            match (output.skip, &result) {
                // A mask that could not be saved must be told of, even if nothing else was to do.
                (Some(skip), _) if result.is_ok() || has_wanted => {
                    progress.tell(plan.skipped(job, output, skip));
                }
                (_, Err(error)) => progress.tell(job.failure(output, error.clone())),
                _ => {}
            }
        }
    }

    /// `output` is the job's only one, and after an error it has not been told of.
    fn copy(&self, output: &Output) -> Result<()> {
        let Self { plan, job: job @ Job { input, settings, .. }, .. } = *self;
        let watched = (!input.is_link()).then(|| Watched::file(&input.path)).flatten();
        let private = watched.as_ref().map(|_| settings.opener.copy_without_location(&input.path));
        let (bytes, notes) = private.transpose()?.flatten().unzip();
        let files = InputFiles { input: watched, ..InputFiles::default() };
        let delivery = Delivery { plan, job, files, past: Past::Nothing };
        let mut outcome = delivery.write(output, |writing| {
            let writing = Writing { is_copy: true, ..writing };
            rest::copy(input, bytes, &output.path, writing).and(Ok(Status::Copied))
        });
        if let (Status::Copied, Some(notes)) = (&outcome.status, notes) {
            outcome.notes = notes;
        }
        self.progress.tell(outcome);
        Ok(())
    }

    /// An error is that of all the wanted outputs, none of which has been told of.
    fn paint(&self) -> Result<()> {
        let Self { plan, job, progress, .. } = *self;
        let path = (!plan.batch.standard_input).then_some(job.input.path.as_path());
        let (file, input) = match path {
            Some(path) => Watched::image(path)?,
            None => (read_stream(io::stdin().lock())?, None),
        };
        let files = plan.history.files_of(job, input);
        // Another process may have come by since the plan was made.
        let past = plan.history.past_of(job, &files)?;
        if past == Past::Painted {
            job.wanted().for_each(|output| progress.tell(plan.skipped(job, output, Skip::Painted)));
            return Ok(());
        }
        let delivery = Delivery { plan, job, files, past };
        // A file that is saved over in mid-read looks damaged.
        self.open_and_write(file, path, &delivery)
            .or_else(|error| delivery.require_unchanged().and(Err(error)))
    }

    fn open_and_write(
        &self,
        file: Source,
        path: Option<&Path>,
        delivery: &Delivery<'_>,
    ) -> Result<()> {
        let Self { plan, job, .. } = *self;
        let opener = &job.settings.opener;
        #[cfg(feature = "svg")]
        if let Some(drawing) = opener.open_drawing(&file, path)? {
            self.for_each_variant(&|output, prepared| {
                delivery.write_variant(output, false, &|sink| drawing.write(prepared, sink))
            });
            return Ok(());
        }
        let threads = if self.workers > 1 { plan.batch.threads() } else { Threads::Calling };
        let (mut opened, mut pictures) = opener.open(file, path, threads)?;
        // First, so that a finished output means a finished job, and an original is still there.
        let first = &job.settings.variants[0].prepared;
        if let Some(mask) = &job.saved_mask
            && self.refusal(&opened.verdict(first), &first.recipe).is_none()
        {
            delivery.write_mask(mask, &mut opened)?;
        }
        // A lone variant paints the pictures themselves, and several paint copies.
        let lone = Mutex::new((job.wanted().count() == 1).then(|| std::mem::take(&mut pictures)));
        let own_pictures = || {
            let taken = lone.lock().unwrap_or_else(PoisonError::into_inner).take();
            taken.map_or_else(|| pictures.iter().map(Picture::duplicate).collect(), Ok)
        };
        self.for_each_variant(&|output, prepared| {
            let verdict = opened.verdict(prepared);
            if let Some((code, words)) = self.refusal(&verdict, &prepared.recipe) {
                let error = Error::new(ErrorKind::Selection, words.clone());
                return Outcome { notes: Notes::of(code, words), ..job.failure(output, error) };
            }
            let is_doubtful = matches!(verdict, Verdict::Doubtful(_));
            delivery.write_variant(output, is_doubtful, &|sink| {
                opened.write(own_pictures()?, prepared, sink)
            })
        });
        Ok(())
    }

    /// Makes the wanted outputs side by side, and tells of each. The first is made even after a cancel.
    fn for_each_variant(&self, make: &(dyn Fn(&Output, &PreparedRecipe) -> Outcome + Sync)) {
        let Self { job, progress, .. } = *self;
        let outputs =
            job.wanted().enumerate().take_while(|(index, _)| *index == 0 || progress.goes_on());
        parallel::for_each(self.workers.min(job.wanted().count()), outputs, |(_, output)| {
            let variant = &job.settings.variants[output.variant.unwrap_or_default()];
            progress.tell(make(output, &variant.prepared));
        });
    }

    /// Why nothing is written for a selection like this, if so.
    fn refusal(&self, verdict: &Verdict, recipe: &Recipe) -> Option<(NoteCode, Message)> {
        let in_place = self.plan.batch.is_in_place();
        // Where every file must come through, many simply lack the colour.
        let may_be_empty =
            (in_place || self.plan.batch.copies_rest) && recipe.selects_by_color_alone();
        match verdict {
            Verdict::Empty(words) if !may_be_empty => {
                Some((NoteCode::SelectionEmpty, words.clone()))
            }
            Verdict::Doubtful(words) if in_place => Some((
                NoteCode::SelectionDoubtful,
                message!(
                    "kept the original, as the selection is in doubt ({}); use {--out-dir} to \
                     see the result, or add {--accept-doubtful}",
                    words.clone()
                ),
            )),
            _ => None,
        }
    }
}
