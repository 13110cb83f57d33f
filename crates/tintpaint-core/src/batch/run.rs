//! Running the jobs of a plan.

use std::cmp::Reverse;
use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use tintpaint_codecs::parallel;
use tintpaint_simd::Threads;

use super::folders::Folders;
use super::job::{Job, Output, Skip};
use super::lineage::{Lineage, Materials, Product};
use super::outcome::Ending;
use super::scan::Action;
use super::work::Work;
use super::{Destination, Existing, Outcome, Status, Summary};
use crate::disk::input::workers;
use crate::file::{Opener, PreparedRecipe};
use crate::{Error, Notes, Report, Result};

/// A checked [`Batch`](crate::Batch): every input found and every output named.
pub struct Plan {
    pub(super) jobs: Vec<Job>,
    /// If the destination is a folder.
    pub(super) folders: Option<Folders>,
    pub(super) leftovers: Vec<PathBuf>,
    pub(super) idle_exclusions: Vec<String>,
    pub(super) failures: Vec<(PathBuf, Error)>,
    pub(super) variants: Vec<(Option<String>, PreparedRecipe)>,
    pub(super) opener: Opener,
    pub(super) lineage: Lineage,
    pub(super) destination: Destination,
    pub(super) existing: Existing,
    pub(super) copies_rest: bool,
    pub(super) standard_input: bool,
    pub(super) threads: Threads,
}

/// Counts outcomes and hands them to the caller, one at a time.
struct Progress<F> {
    state: Mutex<(Summary, F)>,
    cancelled: AtomicBool,
}

impl<F: FnMut(Outcome) -> ControlFlow<()>> Progress<F> {
    fn tell(&self, outcome: Outcome) {
        let (summary, on_outcome) = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        *match outcome.status {
            Status::Written(_) => &mut summary.written,
            Status::Copied => &mut summary.copied,
            Status::Skipped => &mut summary.skipped,
            Status::Failed(_) => &mut summary.failed,
            Status::Planned => &mut summary.remaining,
        } += 1;
        summary.remaining -= 1;
        summary.doubtful += usize::from(outcome.is_doubtful);
        if on_outcome(outcome).is_break() {
            self.cancelled.store(true, Ordering::Relaxed);
        }
    }

    fn goes_on(&self) -> bool {
        !self.cancelled.load(Ordering::Relaxed)
    }
}

impl Plan {
    /// The number of outcomes that a whole run gives.
    pub fn total(&self) -> usize {
        self.failures.len() + self.jobs.iter().map(|job| job.outputs.len()).sum::<usize>()
    }

    /// The files that a run will read. With the outcomes, they tell what a cancelled run has left.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let wanted = |job: &&Job| job.outputs.iter().any(|output| output.skip.is_none());
        self.jobs.iter().filter(wanted).map(|job| job.input.path.as_path())
    }

    /// The files that earlier runs of this batch left in its folder, and that no input makes any more.
    /// They are never deleted.
    pub fn leftovers(&self) -> &[PathBuf] {
        &self.leftovers
    }

    /// Does the work, a file to each thread, largest first. One file's failure stops no other.
    ///
    /// `on_outcome` hears of each output as it ends, from any thread but never from two at once.
    /// When it returns `Break`, the files in hand are finished and no more are begun.
    pub fn run(mut self, on_outcome: impl FnMut(Outcome) -> ControlFlow<()> + Send) -> Summary {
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
        let threads = workers(self.threads);
        self.report_to(on_outcome, |plan, progress| {
            for jobs in plan.jobs.chunk_by(|a, b| stage(a) == stage(b)) {
                let (workers, spare) = (threads.min(jobs.len()), threads / jobs.len());
                let jobs = jobs.iter().take_while(|_| progress.goes_on());
                parallel::for_each(workers, jobs, |job| {
                    let tell =
                        &|output: &Output, ending| progress.tell(plan.outcome(job, output, ending));
                    match &prepared {
                        Ok(()) => Work {
                            plan,
                            job,
                            workers: spare,
                            tell,
                            goes_on: &|| progress.goes_on(),
                        }
                        .run(),
                        Err(error) => {
                            job.outputs.iter().for_each(|output| tell(output, error.clone().into()))
                        }
                    }
                });
            }
        })
    }

    /// The globs given to [`exclude`](crate::Batch::exclude) that match no file, and so may be mistyped.
    pub fn idle_exclusions(&self) -> &[String] {
        &self.idle_exclusions
    }

    fn record_links(&self) {
        let links = self.jobs.iter().filter_map(|job| {
            let (Action::Link(text), [output]) = (&job.input.action, &job.outputs[..]) else {
                return None;
            };
            let record = self.lineage.record(job, Product::Copy, &Materials::default());
            output.skip.is_none().then_some((output.path.as_path(), text.as_path(), record))
        });
        self.lineage.records.keep_links(links);
    }

    pub(super) fn make_folders(&self) -> Result<()> {
        self.folders.as_ref().map_or(Ok(()), Folders::make)
    }

    /// Tells `on_outcome` what [`run`](Self::run) would try, and paints and writes nothing.
    pub fn dry_run(self, on_outcome: impl FnMut(Outcome) -> ControlFlow<()> + Send) -> Summary {
        self.report_to(on_outcome, |plan, progress| {
            let outputs = plan
                .jobs
                .iter()
                .flat_map(|job| job.outputs.iter().map(move |output| (job, output)));
            for (job, output) in outputs.take_while(|_| progress.goes_on()) {
                let ending =
                    output.skip.map_or(Status::Planned.into(), |skip| plan.skipped(output, skip));
                progress.tell(plan.outcome(job, output, ending));
            }
        })
    }

    /// Runs a plan with one output.
    pub(crate) fn run_one(self) -> Result<Report> {
        let mut last = None;
        self.run(|outcome| {
            last = Some(outcome.status);
            ControlFlow::Break(())
        });
        match last {
            Some(Status::Written(report)) => Ok(report),
            Some(Status::Failed(error)) => Err(error),
            _ => Err(Error::usage("there was nothing to write")),
        }
    }

    fn report_to<F: FnMut(Outcome) -> ControlFlow<()>>(
        mut self,
        on_outcome: F,
        work: impl FnOnce(&Self, &Progress<F>),
    ) -> Summary {
        let summary = Summary { remaining: self.total(), ..Summary::default() };
        let progress = Progress {
            state: Mutex::new((summary, on_outcome)),
            cancelled: AtomicBool::new(false),
        };
        for (input, error) in std::mem::take(&mut self.failures) {
            progress.tell(Outcome {
                input,
                output: None,
                variant: None,
                status: Status::Failed(error),
                is_doubtful: false,
                notes: Notes::default(),
            });
        }
        work(&self, &progress);
        progress.state.into_inner().unwrap_or_else(PoisonError::into_inner).0
    }

    pub(super) fn skipped(&self, output: &Output, skip: Skip) -> Ending {
        let doubtful = self.folders.as_ref().filter(|_| skip == Skip::FreshInDoubt);
        Ending {
            status: Status::Skipped,
            set_apart: doubtful.map(|folders| output.set_apart(&folders.top)),
            is_doubtful: doubtful.is_some(),
            notes: skip.notes(),
        }
    }

    fn outcome(&self, job: &Job, output: &Output, ending: Ending) -> Outcome {
        let Ending { status, set_apart, is_doubtful, notes } = ending;
        Outcome {
            input: job.input.path.clone(),
            output: Some(set_apart.unwrap_or_else(|| output.path.clone())),
            variant: output.variant.and_then(|variant| self.variants[variant].0.clone()),
            status: match status {
                Status::Failed(error) => Status::Failed(error.at(&job.input.path)),
                status => status,
            },
            is_doubtful,
            notes,
        }
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("total", &self.total()).finish_non_exhaustive()
    }
}
