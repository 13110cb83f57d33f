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

use super::scan::{Action, Found};
use super::{Outcome, Status, Summary, rest};
use crate::error::Result;
use crate::file::input::{open_file, read_stream, workers};
use crate::file::output::{Replacing, Sink};
use crate::file::{Opener, Painters};
use crate::{Error, NoteCode, Report};

/// A checked [`Batch`](crate::Batch): every input found and every output named.
pub struct Plan {
    pub(super) jobs: Vec<Job>,
    /// Those of a whole copy, which are made even if they stay empty.
    pub(super) folders: Vec<PathBuf>,
    pub(super) idle_exclusions: Vec<String>,
    pub(super) failures: Vec<(PathBuf, Error)>,
    pub(super) variants: Vec<(Option<String>, Painters)>,
    pub(super) opener: Opener,
    /// `None` writes to standard output.
    pub(super) replacing: Option<Replacing>,
    /// For saved masks and for copies.
    pub(super) replacing_others: Replacing,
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
    /// `None` for a copy, which serves them all.
    pub(super) variant: Option<usize>,
    pub(super) skip: Option<Skip>,
}

/// With no room to spare, since a plan may hold a hundred thousand.
pub(super) fn output_path(folder: &Path, input: &Found, name: &Path) -> PathBuf {
    let parts = [folder, &input.subfolder, name];
    let mut path =
        PathBuf::with_capacity(parts.iter().map(|part| part.as_os_str().len() + 1).sum());
    path.extend(parts);
    path
}

#[derive(Clone)]
pub(super) enum Skip {
    Exists,
    /// With the reason that the input must not be replaced.
    Protected(String),
    /// An icon cache, with what it has of the old icons.
    StaleCache(&'static str),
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
        // No file is written through a new link, and a cache is newer than all that it lists.
        let stage = |job: &Job| match job.input.action {
            Action::Paint | Action::Copy => 0,
            Action::Link(_) => 1,
            Action::CopyIconCache => 2,
        };
        // Ending on small files keeps every thread busy to the last.
        self.jobs.sort_by_cached_key(|job| (stage(job), Reverse(job.input.size)));
        // Whatever was to go into a folder that cannot be made says why.
        self.folders.iter().for_each(|folder| drop(std::fs::create_dir_all(folder)));
        let threads = workers(self.threads);
        self.report_to(on_outcome, |plan, progress| {
            for jobs in plan.jobs.chunk_by(|a, b| stage(a) == stage(b)) {
                let (workers, spare) = (threads.min(jobs.len()), threads / jobs.len());
                let jobs = jobs.iter().take_while(|_| progress.goes_on());
                parallel::for_each(workers, jobs, |job| plan.run_job(job, spare, progress));
            }
        })
    }

    /// The exclusions that match no file. Only the binary may rely on it.
    #[doc(hidden)]
    pub fn idle_exclusions(&self) -> &[String] {
        &self.idle_exclusions
    }

    /// Only the images, or only the rest. Only the Python package may rely on it.
    #[doc(hidden)]
    #[must_use]
    pub fn narrowed(mut self, to_images: bool) -> Self {
        self.jobs.retain(|job| (job.input.action == Action::Paint) == to_images);
        self.failures.retain(|_| to_images);
        self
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
                skipped_for: None,
            });
        }
        work(&self, &progress);
        progress.state.into_inner().unwrap_or_else(PoisonError::into_inner).0
    }

    fn outcome(&self, job: &Job, output: &Output, status: Status) -> Outcome {
        let variant = output.variant.and_then(|variant| self.variants[variant].0.clone());
        Outcome {
            input: job.input.path.clone(),
            output: Some(output.path.clone()),
            variant,
            status,
            skipped_for: match &output.skip {
                Some(Skip::Protected(reason)) => {
                    Some((NoteCode::Protected, format!("left alone, since {reason}")))
                }
                Some(Skip::StaleCache(what)) => Some((
                    NoteCode::CacheDropped,
                    format!(
                        "left out, since it has the old icons' {what}; gtk-update-icon-cache makes a new one"
                    ),
                )),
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
        let tell = |output: &Output, status: Result<Status>| {
            let status = status.unwrap_or_else(|error| Status::Failed(error.at(&job.input.path)));
            progress.tell(self.outcome(job, output, status));
        };
        let (skipped, wanted): (Vec<&Output>, Vec<&Output>) =
            job.outputs.iter().partition(|output| output.skip.is_some());
        skipped.iter().for_each(|output| tell(output, Ok(Status::Skipped)));
        if job.input.action != Action::Paint {
            let copy =
                |output: &Output| rest::copy(&job.input, &output.path, self.replacing_others);
            return wanted
                .iter()
                .for_each(|output| tell(output, copy(output).and(Ok(Status::Copied))));
        }
        let write_each = |write: &Writer<'_>| {
            let outputs = wanted
                .iter()
                .enumerate()
                .take_while(|(index, _)| *index == 0 || progress.goes_on());
            parallel::for_each(workers.min(wanted.len()), outputs, |(_, output)| {
                let sink = self
                    .replacing
                    .map_or(Sink::Stdout, |replacing| Sink::File(&output.path, replacing));
                let painters = &self.variants[output.variant.unwrap_or_default()].1;
                tell(output, write(painters, sink).map(Status::Written));
            });
        };
        let threads = if workers > 1 { self.threads } else { Threads::Calling };
        if !wanted.is_empty()
            && let Err(error) = self.open(job, wanted.len(), threads, write_each)
        {
            wanted.iter().for_each(|output| tell(output, Err(error.duplicate())));
        }
    }

    /// Opens a job's input, and hands on what writes each of its `variants`.
    fn open(
        &self,
        job: &Job,
        variants: usize,
        threads: Threads,
        then: impl FnOnce(&Writer<'_>),
    ) -> Result<()> {
        let input = (!self.standard_input).then_some(job.input.path.as_path());
        let file = input.map_or_else(|| read_stream(io::stdin().lock()), open_file)?;
        #[cfg(feature = "svg")]
        if let Some(drawing) = self.opener.open_drawing(&file, input)? {
            then(&|painters, sink| drawing.write(painters, sink));
            return Ok(());
        }
        let (mut opened, pictures) = self.opener.open(file, input, threads)?;
        // First, so that a finished output means a finished job, and an original is still there.
        job.saved_mask.iter().try_for_each(|path| opened.save_mask(path, self.replacing_others))?;
        if variants == 1 {
            let only = Mutex::new(pictures);
            let take = || std::mem::take(&mut *only.lock().unwrap_or_else(PoisonError::into_inner));
            then(&|painters, sink| opened.write(take(), painters, sink));
        } else {
            let copies = || pictures.iter().map(Picture::duplicate).collect::<Result<_, _>>();
            then(&|painters, sink| opened.write(copies()?, painters, sink));
        }
        Ok(())
    }
}

/// Paints one variant of an open input, and writes it.
type Writer<'a> = dyn Fn(&Painters, Sink<'_>) -> Result<Report> + Sync + 'a;

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").field("total", &self.total()).finish_non_exhaustive()
    }
}
