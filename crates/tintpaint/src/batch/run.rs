//! Running the jobs of a plan.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::{fmt, io};

use tintpaint_codecs::parallel;
use tintpaint_codecs::picture::Picture;
use tintpaint_simd::Threads;

use super::scan::Found;
use super::{Outcome, Status, Summary};
use crate::error::Result;
use crate::file::input::{open_file, read_stream, workers};
use crate::file::output::{Replacing, Sink};
use crate::file::{Opened, Opener, Painters};
use crate::{Error, Report};

/// A checked [`Batch`](crate::Batch): every input found and every output named.
pub struct Plan {
    pub(super) jobs: Vec<Job>,
    pub(super) failures: Vec<(PathBuf, Error)>,
    pub(super) variants: Vec<(Option<String>, Painters)>,
    pub(super) opener: Opener,
    /// `None` writes to standard output.
    pub(super) replacing: Option<Replacing>,
    pub(super) replacing_masks: Replacing,
    pub(super) standard_input: bool,
    pub(super) threads: Threads,
}

/// One input, decoded once.
pub(super) struct Job {
    pub(super) input: Found,
    pub(super) outputs: Vec<Output>,
    /// Where its selection goes.
    pub(super) saved_mask: Option<PathBuf>,
}

pub(super) struct Output {
    pub(super) path: PathBuf,
    pub(super) variant: usize,
    pub(super) skip: Option<Skip>,
}

#[derive(Clone)]
pub(super) enum Skip {
    Exists,
    /// With the reason that the input must not be replaced.
    Protected(String),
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
            Status::Skipped => &mut summary.skipped,
            Status::Failed(_) => &mut summary.failed,
            Status::Planned => &mut summary.remaining,
        } += 1;
        summary.remaining -= 1;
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

    /// Does the work, a file to each thread, largest first. One file's failure stops no other.
    ///
    /// `on_outcome` hears of each output as it ends, from any thread but never from two at once.
    /// When it returns `Break`, the files in hand are finished and no more are begun.
    pub fn run(mut self, on_outcome: impl FnMut(Outcome) -> ControlFlow<()> + Send) -> Summary {
        // Ending on small files keeps every thread busy to the last.
        self.jobs.sort_by_key(|job| Reverse(job.input.size));
        let threads = workers(self.threads);
        let (workers, spare) = (threads.min(self.jobs.len()), threads / self.jobs.len().max(1));
        self.report_to(on_outcome, |plan, progress| {
            parallel::for_each(
                workers,
                plan.jobs.iter().take_while(|_| progress.goes_on()),
                |job| plan.run_job(job, spare, progress),
            );
        })
    }

    /// Tells `on_outcome` what [`run`](Self::run) would try, and reads and writes nothing.
    pub fn dry_run(self, on_outcome: impl FnMut(Outcome) -> ControlFlow<()> + Send) -> Summary {
        self.report_to(on_outcome, |plan, progress| {
            let outputs = plan
                .jobs
                .iter()
                .flat_map(|job| job.outputs.iter().map(move |output| (job, output)));
            for (job, output) in outputs.take_while(|_| progress.goes_on()) {
                progress.tell(plan.outcome(
                    job,
                    output,
                    if output.skip.is_some() { Status::Skipped } else { Status::Planned },
                ));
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
                protected: None,
            });
        }
        work(&self, &progress);
        progress.state.into_inner().unwrap_or_else(PoisonError::into_inner).0
    }

    fn outcome(&self, job: &Job, output: &Output, status: Status) -> Outcome {
        let variant = self.variants[output.variant].0.clone();
        Outcome {
            input: job.input.path.clone(),
            output: Some(output.path.clone()),
            variant,
            status,
            protected: match &output.skip {
                Some(Skip::Protected(reason)) => Some(format!("left alone, since {reason}")),
                _ => None,
            },
        }
    }

    /// The job has `workers` threads to itself, for its decoding and then for its variants.
    fn run_job(
        &self,
        job: &Job,
        workers: usize,
        progress: &Progress<impl FnMut(Outcome) -> ControlFlow<()> + Send>,
    ) {
        let finish = |output: &Output, result: Result<Report>| {
            let status = result
                .map_or_else(|error| Status::Failed(error.at(&job.input.path)), Status::Written);
            progress.tell(self.outcome(job, output, status));
        };
        let (skipped, wanted): (Vec<&Output>, Vec<&Output>) =
            job.outputs.iter().partition(|output| output.skip.is_some());
        skipped.iter().for_each(|output| progress.tell(self.outcome(job, output, Status::Skipped)));
        if wanted.is_empty() {
            return;
        }
        let input = (!self.standard_input).then_some(job.input.path.as_path());
        let threads = if workers > 1 { self.threads } else { Threads::Calling };
        let file = input.map_or_else(|| read_stream(io::stdin().lock()), open_file);
        let opened = file.and_then(|file| {
            let (mut opened, pictures) = self.opener.open(file, input, threads)?;
            // First, so that a finished output means a finished job, and an original is still there.
            job.saved_mask
                .iter()
                .try_for_each(|path| opened.save_mask(path, self.replacing_masks))?;
            Ok((opened, pictures))
        });
        match (opened, &wanted[..]) {
            (Err(error), _) => {
                wanted.iter().for_each(|output| finish(output, Err(error.duplicate())))
            }
            (Ok((opened, pictures)), [only]) => finish(only, self.write(&opened, pictures, only)),
            (Ok((opened, pictures)), _) => {
                parallel::for_each(
                    workers.min(wanted.len()),
                    wanted.iter().take_while(|_| progress.goes_on()),
                    |output| {
                        let copies: Result<_, _> =
                            pictures.iter().map(Picture::duplicate).collect();
                        let copies = copies.map_err(Error::from);
                        finish(
                            output,
                            copies.and_then(|copies| self.write(&opened, copies, output)),
                        );
                    },
                );
            }
        }
    }

    fn write(
        &self,
        opened: &Opened<'_>,
        pictures: Vec<Picture>,
        output: &Output,
    ) -> Result<Report> {
        let sink =
            self.replacing.map_or(Sink::Stdout, |replacing| Sink::File(&output.path, replacing));
        opened.write(pictures, &self.variants[output.variant].1, sink)
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("total", &self.total()).finish_non_exhaustive()
    }
}
