//! Carrying out one job.

use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use tintpaint_codecs::picture::Picture;
use tintpaint_codecs::{Source, parallel};
use tintpaint_simd::Threads;

use super::earlier::{Past, past_of};
use super::job::{Job, Output, Skip};
use super::lineage::{Materials, Product};
use super::outcome::Ending;
use super::scan::Action;
use super::{Destination, Plan, Status, rest};
use crate::disk::input::read_stream;
use crate::disk::output::{Replacing, Sink, Writing};
use crate::disk::watch::Watched;
use crate::file::PreparedRecipe;
use crate::file::verdict::Verdict;
use crate::{NoteCode, Report, Result, message};

/// Paints one variant of an open input, and writes it.
pub(super) type Writer<'a> = dyn Fn(&PreparedRecipe, Sink<'_>) -> Result<Report> + Sync + 'a;

pub(super) struct Work<'a> {
    pub(super) plan: &'a Plan,
    pub(super) job: &'a Job,
    /// The threads that the job has to itself, for its decoding and then for its variants.
    pub(super) workers: usize,
    pub(super) tell: &'a (dyn Fn(&Output, Ending) + Sync),
    pub(super) goes_on: &'a (dyn Fn() -> bool + Sync),
}

impl Work<'_> {
    pub(super) fn run(&self) {
        let Self { plan, job, tell, .. } = *self;
        let wanted = Vec::from_iter(job.outputs.iter().filter(|output| output.skip.is_none()));
        let result = match job.input.action {
            _ if wanted.is_empty() && job.saved_mask.is_none() => Ok(()),
            Action::Paint => self.paint(&wanted),
            _ => {
                wanted.iter().for_each(|output| tell(output, self.copy(output)));
                Ok(())
            }
        };
        for output in &job.outputs {
            match (output.skip, &result) {
                // A mask that could not be saved must be told of, even if nothing else was to do.
                (Some(skip), _) if result.is_ok() || !wanted.is_empty() => {
                    tell(output, plan.skipped(output, skip));
                }
                (_, Err(error)) => tell(output, error.clone().into()),
                _ => {}
            }
        }
    }

    fn copy(&self, output: &Output) -> Ending {
        let input = &self.job.input;
        let watched = (!input.is_link()).then(|| Watched::file(&input.path)).flatten();
        let materials = Materials { input: watched, ..Materials::default() };
        let private =
            materials.input.as_ref().map(|_| self.plan.opener.copy_without_location(&input.path));
        let (bytes, notes) = match private.transpose() {
            Ok(private) => private.flatten().unzip(),
            Err(error) => return error.into(),
        };
        let mut ending = self.write(output, &output.path, output.is_taken, &materials, |writing| {
            let writing = Writing { is_copy: true, ..writing };
            rest::copy(input, bytes, &output.path, writing).and(Ok(Status::Copied))
        });
        if let (Status::Copied, Some(notes)) = (&ending.status, notes) {
            ending.notes = notes;
        }
        ending
    }

    /// An error is that of all the `wanted` outputs, none of which has been told of.
    fn paint(&self, wanted: &[&Output]) -> Result<()> {
        let Self { plan, job, .. } = *self;
        let path = (!plan.standard_input).then_some(job.input.path.as_path());
        let (file, input) = match path {
            Some(path) => Watched::image(path)?,
            None => (read_stream(io::stdin().lock())?, None),
        };
        let materials = plan.lineage.materials(&job.input.path, input);
        // Another process may have come by since the plan was made.
        let past = if self.must_not_repeat() {
            past_of(&plan.lineage, job, &materials)?
        } else {
            Past::Nothing
        };
        if past == Past::Painted {
            wanted
                .iter()
                .for_each(|output| (self.tell)(output, plan.skipped(output, Skip::Painted)));
            return Ok(());
        }
        let tell = &|output: &Output, mut ending: Ending| {
            if past == Past::PaintedAndChanged && matches!(ending.status, Status::Written(_)) {
                let words = "this command had painted it before, but it has changed since, so it was taken for a new original";
                ending.notes.add(NoteCode::Assumed, words);
            }
            (self.tell)(output, ending);
        };
        // A file that is saved over in mid-read looks damaged.
        Work { tell, ..*self }
            .open(file, path, wanted, &materials)
            .or_else(|error| self.require_unchanged(&materials).and(Err(error)))
    }

    fn open(
        &self,
        file: Source,
        path: Option<&Path>,
        wanted: &[&Output],
        materials: &Materials,
    ) -> Result<()> {
        let plan = self.plan;
        let prepared = |output: &Output| &plan.variants[output.variant.unwrap_or_default()].1;
        let for_each = |end: &(dyn Fn(&Output) -> Ending + Sync)| {
            let outputs =
                wanted.iter().enumerate().take_while(|(index, _)| *index == 0 || (self.goes_on)());
            parallel::for_each(self.workers.min(wanted.len()), outputs, |(_, output)| {
                (self.tell)(output, end(output));
            });
        };
        #[cfg(feature = "svg")]
        if let Some(drawing) = plan.opener.open_drawing(&file, path)? {
            let write: &Writer<'_> = &|prepared, sink| drawing.write(prepared, sink);
            for_each(&|output| self.deliver(output, prepared(output), false, materials, write));
            return Ok(());
        }
        let threads = if self.workers > 1 { plan.threads } else { Threads::Calling };
        let (mut opened, pictures) = plan.opener.open(file, path, threads)?;
        // First, so that a finished output means a finished job, and an original is still there.
        if let Some(mask) = &self.job.saved_mask
            && self.refusal(&opened.verdict(&plan.variants[0].1), &plan.variants[0].1).is_none()
        {
            let check = || self.may_save_mask(mask, materials);
            opened.save_mask(
                mask,
                self.writing(Product::Mask, Replacing::Named, materials, &check),
            )?;
        }
        let finish = |write: &Writer<'_>| {
            for_each(&|output| {
                let verdict = opened.verdict(prepared(output));
                let is_doubtful = matches!(verdict, Verdict::Doubtful(_));
                self.refusal(&verdict, prepared(output)).unwrap_or_else(|| {
                    self.deliver(output, prepared(output), is_doubtful, materials, write)
                })
            });
        };
        if wanted.len() == 1 {
            let only = Mutex::new(pictures);
            let take = || std::mem::take(&mut *only.lock().unwrap_or_else(PoisonError::into_inner));
            finish(&|prepared, sink| opened.write(take(), prepared, sink));
        } else {
            let copies = || pictures.iter().map(Picture::duplicate).collect::<Result<_, _>>();
            finish(&|prepared, sink| opened.write(copies()?, prepared, sink));
        }
        Ok(())
    }

    /// Why nothing is written for a selection like this, if so.
    fn refusal(&self, verdict: &Verdict<'_>, prepared: &PreparedRecipe) -> Option<Ending> {
        let in_place = self.plan.destination == Destination::InPlace;
        // Where every file must come through, many simply lack the colour.
        let may_be_empty =
            (in_place || self.plan.copies_rest) && prepared.recipe.selects_by_color_alone();
        match *verdict {
            Verdict::Empty(words) if !may_be_empty => {
                Some(Ending::bad_selection(NoteCode::SelectionEmpty, words.clone()))
            }
            Verdict::Doubtful(words) if in_place => Some(Ending::bad_selection(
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
