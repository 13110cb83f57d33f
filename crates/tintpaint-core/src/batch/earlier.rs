//! What earlier runs have left: which outputs are fresh, which are stale, and which are not ours.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::fs::DirEntry;
use std::path::Path;
use std::sync::OnceLock;

use tintpaint_codecs::parallel;

use super::folders::Folders;
use super::job::{Job, Output, Skip};
use super::lineage::{Lineage, Materials, Origin, Origins, Product};
use super::scan::Action;
use super::{Batch, Destination, Existing};
use crate::disk::digest::Digest;
use crate::disk::paths::resolve;
use crate::disk::record::{Kind, Maker, Record};
use crate::disk::watch::Watched;
use crate::file::saved_mask;
use crate::{Error, Result, message};

/// Where the inputs of a batch are.
pub(super) struct Sources<'a> {
    origins: &'a Origins,
    roots: HashSet<Digest>,
    sources: HashSet<Digest>,
    /// The files that lie in the input folders, whether or not they are inputs.
    beside: OnceLock<HashSet<Digest>>,
}

impl<'a> Sources<'a> {
    pub(super) fn of(jobs: &[Job], origins: &'a Origins) -> Self {
        Self {
            origins,
            roots: origins.roots.values().copied().collect(),
            sources: jobs.iter().map(|job| job.origin.source).collect(),
            beside: OnceLock::new(),
        }
    }

    /// Whether a record's input is one of the batch's, or has gone from its folders. The same flags on
    /// other inputs are another job, whose outputs are none of this one's business.
    pub(super) fn cover(&self, record: &Record) -> bool {
        let list = || {
            let names = self.origins.roots.iter().flat_map(|(folder, &root)| {
                let entries =
                    Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
                let is_folder = |entry: &DirEntry| {
                    entry.file_type().is_ok_and(|kind| !kind.is_file()) && entry.path().is_dir()
                };
                entries
                    .filter(move |entry| !is_folder(entry))
                    .map(move |entry| Origin::below(root, entry.file_name().as_ref()).source)
            });
            names.collect()
        };
        self.sources.contains(&record.source)
            || self.roots.contains(&record.root)
                && !self.beside.get_or_init(list).contains(&record.source)
    }
}

pub(super) struct Review<'a> {
    pub(super) batch: &'a Batch,
    pub(super) lineage: &'a Lineage,
    pub(super) sources: &'a Sources<'a>,
    pub(super) folders: Option<&'a Folders>,
    pub(super) workers: usize,
}

impl Review<'_> {
    /// Marks what is to be skipped, and refuses to replace what is not this command's.
    pub(super) fn run(&self, jobs: &mut [Job]) -> Result<()> {
        let Self { batch, folders, .. } = *self;
        if batch.existing == Existing::Overwrite {
            return Ok(());
        }
        let has_doubts = folders.is_some_and(|folders| folders.has_doubts);
        let in_place = batch.destination == Destination::InPlace;
        let has_past = |job: &&mut Job| {
            in_place
                || has_doubts
                || job.saved_mask.is_some()
                || job.outputs.iter().any(|output| output.is_taken)
        };
        let mut to_review = Vec::from_iter(jobs.iter_mut().filter(has_past));
        parallel::for_each(self.workers.min(to_review.len()), to_review.iter_mut(), |job| {
            if in_place { self.review_original(job) } else { self.review(job) }
        });

        self.refuse_links_in_the_way()?;
        if batch.existing == Existing::Refuse {
            self.refuse_others(jobs)?;
        }
        keep_links_together(jobs);
        renew_icon_caches(jobs);
        self.review_masks(jobs)
    }

    fn review_original(&self, job: &mut Job) {
        let materials = self.lineage.materials(&job.input.path, None);
        if job.outputs[0].skip.is_none()
            && matches!(past_of(self.lineage, job, &materials), Ok(Past::Painted))
        {
            job.outputs[0].skip = Some(Skip::Painted);
        }
        // The selection was made in a picture that has gone.
        if job.outputs[0].skip.is_some() {
            job.saved_mask = None;
        }
    }

    fn review(&self, job: &mut Job) {
        let Self { batch, lineage, .. } = *self;
        let path = &job.input.path;
        let materials = LazyCell::new(|| {
            lineage.materials(path, Watched::file(path).filter(|_| !batch.standard_input))
        });
        let is_fresh = |record: &Record, product| {
            batch.assigned.is_none() && record.is_made_as(&lineage.record(job, product, &materials))
        };
        let judge = |output: &Output| {
            if let Action::Link(text) = &job.input.action
                && output.path.read_link().is_ok_and(|old| old == *text)
            {
                return Some(Skip::Fresh);
            }
            let own = match &batch.destination {
                Destination::File(_) if batch.existing == Existing::Refuse => return None,
                Destination::File(path) => lineage.records.maker_of(&resolve(path)).own(),
                _ if output.is_taken => lineage.records.maker_of(&output.path).own(),
                _ => None,
            };
            match own {
                Some(record) if !job.input.is_link() && is_fresh(&record, output.product()) => {
                    return Some(Skip::Fresh);
                }
                Some(record) if self.may_renew(&record) => {}
                Some(_) => return Some(Skip::OtherCommand),
                None if output.is_taken => return Some(Skip::NotOurs),
                None => {}
            }
            let folders =
                self.folders.filter(|folders| folders.has_doubts && !batch.options.accept_doubtful);
            let doubtful = folders.and_then(|folders| {
                lineage.records.maker_of(&output.set_apart(&folders.top)).own()
            });
            let is_in_doubt = !output.has_no_second_place
                && doubtful.is_some_and(|record| is_fresh(&record, output.product()));
            is_in_doubt.then_some(Skip::FreshInDoubt)
        };
        let skips = Vec::from_iter(job.outputs.iter().map(|own| own.skip.or_else(|| judge(own))));
        let has_fresh_mask = job.saved_mask.as_deref().is_some_and(|mask| {
            let own = lineage.records.maker_of(&resolve(mask)).own();
            own.is_some_and(|record| is_fresh(&record, Product::Mask))
        });
        job.outputs.iter_mut().zip(skips).for_each(|(output, skip)| output.skip = skip);
        job.saved_mask.take_if(|_| has_fresh_mask);
    }

    /// The plan of a whole tree has already looked at the output that is assigned from it.
    fn may_renew(&self, record: &Record) -> bool {
        self.lineage.is_own(record) && (self.batch.assigned.is_some() || self.sources.cover(record))
    }

    /// Skipping all that lies below one would write nothing, and call that done.
    fn refuse_links_in_the_way(&self) -> Result<()> {
        let mut links = self.folders.into_iter().flat_map(|folders| &folders.links_in_the_way);
        let is_own = |link| {
            self.lineage.records.maker_of(link).own().is_some_and(|record| self.may_renew(&record))
        };
        links.find(|link| !is_own(link)).map_or(Ok(()), |link| {
            let problem = "this is a link, and the output needs a folder here";
            Err(Error::usage(message!("{}; remove it, or add {--overwrite}", problem)).at(link))
        })
    }

    fn refuse_others(&self, jobs: &[Job]) -> Result<()> {
        let fix = message!("add {--overwrite} or {--skip-existing}");
        let mut others = (jobs.iter().flat_map(|job| &job.outputs))
            .filter(|output| matches!(output.skip, Some(Skip::NotOurs | Skip::OtherCommand)));
        let Some(Output { path, .. }) = others.next() else { return Ok(()) };
        let whose = match self.lineage.records.maker_of(path) {
            Maker::Stranger if path.is_symlink() => "is a link",
            Maker::Stranger => "tintpaint has no record of making it",
            Maker::Edited => "has been edited since it was made",
            Maker::Us(_) => "was made with other settings or from another input",
        };
        let more = match others.count() {
            0 => String::new(),
            count => format!(" ({count} more are in the way)"),
        };
        Err(Error::usage(message!("this output already exists, and {}{}; {}", whose, more, fix))
            .at(path))
    }

    fn review_masks(&self, jobs: &mut [Job]) -> Result<()> {
        for job in jobs {
            let Some(path) = &job.saved_mask else { continue };
            match saved_mask::require_replaceable(path, &self.lineage.records) {
                Err(_) if self.batch.existing == Existing::Skip => job.saved_mask = None,
                result => result?,
            }
        }
        Ok(())
    }
}

/// What this command has done to an original before.
#[derive(PartialEq)]
pub(super) enum Past {
    Nothing,
    Painted,
    /// It has changed since, and nothing tells an edit from an original that was put back.
    PaintedAndChanged,
}

/// # Errors
/// It has painted it with another list, mask or setting. Neither skipping nor painting would be right.
pub(super) fn past_of(lineage: &Lineage, job: &Job, materials: &Materials) -> Result<Past> {
    let wanted = lineage.record(job, Product::Variant(0), materials);
    let maker = lineage.records.maker_among(&resolve(&job.input.path), |record| {
        let is_last = lineage.is_own(record) || record.is_made_as(&wanted);
        record.kind == Kind::InPlace && (is_last || record.earlier.has(lineage.command))
    });
    match maker {
        Maker::Stranger => Ok(Past::Nothing),
        Maker::Edited => Ok(Past::PaintedAndChanged),
        Maker::Us(record) if record.is_made_as(&wanted) || !lineage.is_own(&record) => {
            Ok(Past::Painted)
        }
        Maker::Us(_) => Err(Error::usage(message!(
            "these filters have already painted it, with another list, mask or file option such as \
             the quality; start again from the original, or add {--overwrite} to paint on top of that"
        ))),
    }
}

/// A new link to a link that is kept could close a circle, and take the place of the image.
fn keep_links_together(jobs: &mut [Job]) {
    let is_kept_link = |output: &Output| {
        matches!(output.skip, Some(Skip::NotOurs | Skip::OtherCommand)) && output.path.is_symlink()
    };
    if jobs.iter().flat_map(|job| &job.outputs).any(is_kept_link) {
        let links =
            jobs.iter_mut().filter(|job| job.input.is_link()).flat_map(|job| &mut job.outputs);
        for output in links.filter(|output| output.is_taken) {
            output.skip.get_or_insert(Skip::NotOurs);
        }
    }
}

/// Desktops ignore a cache that is older than its folder.
fn renew_icon_caches(jobs: &mut [Job]) {
    let writes = jobs.iter().flat_map(|job| &job.outputs).any(|output| output.skip.is_none());
    let caches = jobs.iter_mut().filter(|job| writes && job.input.action == Action::CopyIconCache);
    for output in caches.flat_map(|job| &mut job.outputs) {
        output.skip.take_if(|skip| *skip == Skip::Fresh);
    }
}
