//! Running the jobs of a plan.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use tintpaint_codecs::parallel;

use super::folders::Folders;
use super::history::InputFiles;
use super::job::{Content, Job};
use super::outcome::{Listener, Outcome, Progress, Status, Summary};
use super::plan::Plan;
use super::scan::Action;
use super::work::Work;
use crate::Result;
use crate::disk::input::workers;

impl Plan {
    /// Does the work, a file to each thread, largest first. One file's failure stops no other.
    ///
    /// `on_outcome` hears of each output as it ends, from any thread but never from two at once.
    /// When it returns `Break`, the files in hand are finished and no more are begun.
    pub fn run(mut self, mut on_outcome: impl FnMut(Outcome) -> ControlFlow<()> + Send) -> Summary {
        // No file is written through a new link, and a cache is newer than all that it lists.
        let stage = |job: &Job| match job.input.action {
            Action::Paint | Action::Copy => 0,
            Action::Link(_) => 1,
            Action::CopyIconCache => 2,
        };
        // Ending on small files keeps every thread busy to the last.
        self.jobs.sort_by_cached_key(|job| (stage(job), Reverse(job.input.size)));
        let prepared = self.make_folders();
        self.record_links();
        let (threads, progress) = (workers(self.batch.threads()), self.start(&mut on_outcome));
        for jobs in self.jobs.chunk_by(|a, b| stage(a) == stage(b)) {
            let (workers, spare) = (threads.min(jobs.len()), threads / jobs.len());
            let jobs = jobs.iter().take_while(|_| progress.goes_on());
            parallel::for_each(workers, jobs, |job| match &prepared {
                Ok(()) => Work { plan: &self, job, workers: spare, progress: &progress }.run(),
                Err(error) => {
                    for output in &job.outputs {
                        progress.tell(job.failure(output, error.clone()));
                    }
                }
            });
        }
        progress.into_summary()
    }

    /// Tells `on_outcome` what [`run`](Self::run) would try, and paints and writes nothing.
    pub fn dry_run(
        mut self,
        mut on_outcome: impl FnMut(Outcome) -> ControlFlow<()> + Send,
    ) -> Summary {
        let progress = self.start(&mut on_outcome);
        for job in &self.jobs {
            for output in job.outputs.iter().take_while(|_| progress.goes_on()) {
                progress.tell(match output.skip {
                    Some(skip) => self.skipped(job, output, skip),
                    None => job.outcome(output, Status::Planned),
                });
            }
        }
        progress.into_summary()
    }

    /// Tells of the inputs that have failed already.
    fn start<'a>(&mut self, on_outcome: Listener<'a>) -> Progress<'a> {
        let progress = Progress::new(self.total(), on_outcome);
        for (input, error) in self.failures.drain(..) {
            progress.tell(Outcome::new(input, Status::Failed(error)));
        }
        progress
    }

    fn record_links(&self) {
        let links = self.jobs.iter().filter_map(|job| {
            let (Action::Link(text), [output]) = (&job.input.action, &job.outputs[..]) else {
                return None;
            };
            let record = self.history.record(job, Content::Copy, &InputFiles::default());
            output.skip.is_none().then_some((output.path.as_path(), text.as_path(), record))
        });
        self.history.records.keep_links(links);
    }

    pub(super) fn make_folders(&self) -> Result<()> {
        self.folders.as_ref().map_or(Ok(()), Folders::make)
    }
}
