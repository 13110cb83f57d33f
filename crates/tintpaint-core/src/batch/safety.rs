//! The outputs that no flag allows: two under one name, or one in the place of an input.

use std::collections::{HashMap, HashSet};
use std::fs::Metadata;
use std::path::{Path, PathBuf};

use tintpaint_codecs::sniff;

use super::builder::{Batch, Destination, Existing};
use super::folders::Folders;
use super::job::{DOUBTFUL, Job, outputs, versioned};
use super::scan::Found;
use crate::disk::names;
use crate::disk::paths::{Identity, Places, caseless_path, is_same_file, repository_in, resolve};
use crate::disk::reserved::refuse_reserved_name;
use crate::{Error, Format, Message, Result, message};

/// Refuses the names that this system would not write as they are.
pub(super) fn check_names(jobs: &[Job], in_place: bool) -> Result<()> {
    let outputs = outputs(jobs).filter(|_| !in_place);
    let masks = jobs.iter().flat_map(|job| &job.saved_mask);
    outputs.map(|output| &output.path).chain(masks).try_for_each(|path| refuse_reserved_name(path))
}

/// The files that a batch reads or leaves alone. They are looked at only once an output exists.
struct Protected<'a> {
    batch: &'a Batch,
    places: Places,
    inputs: HashSet<Identity>,
    /// A network disk may number one file anew at each look.
    paths: HashSet<PathBuf>,
    /// The names that were given, which may be links.
    entries: HashSet<Identity>,
    masks: HashSet<Identity>,
    only_input: Option<PathBuf>,
}

impl<'a> Protected<'a> {
    fn of(jobs: &[Job], excluded: &[PathBuf], batch: &'a Batch) -> Self {
        let named = jobs.iter().filter(|_| !batch.standard_input).map(|job| &job.input.path);
        let (named, mut places) = (named.chain(excluded), Places::default());
        let is_one_file = matches!(batch.destination, Destination::File(_));
        Self {
            inputs: named.clone().map(|path| Identity::of(path)).collect(),
            paths: named.clone().map(|path| places.resolve(path)).collect(),
            entries: named.clone().map(|path| places.entry(path)).collect(),
            masks: jobs.iter().filter_map(Job::mask).collect(),
            only_input: named.clone().next().filter(|_| is_one_file).cloned(),
            batch,
            places,
        }
    }

    /// What `target` is to the batch, if anything. It has no links.
    fn role_of(&self, target: &Path) -> Option<&'static str> {
        let identity = Identity::of(target);
        // A tree of hard links is a cheap copy to write into, but one such link is a slip.
        let is_input = self.inputs.contains(&identity)
            || self.paths.contains(target)
            || self.only_input.as_ref().is_some_and(|input| is_same_file(input, target));
        if is_input { Some("an input") } else { self.masks.contains(&identity).then_some("a mask") }
    }

    /// Looks at what is `found` under an output's name.
    fn check_replaced(&mut self, input: &Path, output: &Path, found: &Metadata) -> Result<()> {
        let batch = self.batch;
        let is_in_folder = matches!(batch.destination, Destination::Folder(_));
        let replaces_link = is_in_folder && found.is_symlink();
        let target = self.places.resolve(output);
        let role = if self.entries.contains(&self.places.entry(output)) {
            Some("an input")
        } else {
            // The links of a whole copy may well lead back to its inputs.
            self.role_of(&target).filter(|_| !(replaces_link && batch.copies_rest))
        };
        let elsewhere = "write somewhere else";
        let problem = if let Some(role) = role {
            let fix = if self.places.resolve(input) == target || is_same_file(input, &target) {
                Message::if_batches(message!("use {--in-place} to replace originals"), elsewhere)
            } else {
                message!("rename it, or {}", elsewhere)
            };
            message!("this output is also {}; {}", role, fix)
        } else if batch.existing == Existing::Skip || replaces_link {
            return Ok(());
        } else if let Some(folder) = repository_in(&target) {
            message!("{}; remove any link to it, or {}", versioned(folder), elsewhere)
        } else if is_in_folder && !found.is_file() {
            let what = if found.is_dir() { "a folder" } else { "a pipe or a device" };
            message!("this is {}, and an output needs its name; move it away", what)
        } else if !is_in_folder && batch.existing == Existing::Refuse && holds_no_image(&target) {
            let or_else = Message::if_batches(message!("add {--overwrite}"), "remove it");
            message!("this file exists and is no image; choose another name, or {}", or_else)
        } else {
            return Ok(());
        };
        Err(Error::usage(problem).at(output))
    }
}

/// Refuses outputs that clash or would replace a protected file, and marks those that exist.
pub(super) fn check_outputs(
    jobs: &mut [Job],
    excluded: &[PathBuf],
    batch: &Batch,
    folders: Option<&Folders>,
) -> Result<()> {
    let (mut writers, mut places) = (HashMap::with_capacity(jobs.len()), Places::default());
    let (mut protected, mut taken, mut first_clash) = (None, Vec::new(), None);
    for (index, Job { input, outputs, .. }) in jobs.iter().enumerate() {
        for (variant, output) in outputs.iter().enumerate().filter(|(_, own)| own.skip.is_none()) {
            let path = &output.path;
            let (identity, found) = match folders.and_then(|folders| folders.link_above(path)) {
                Some(link) => (places.beyond(link, path), None),
                None => places.look(path),
            };
            if let Some(other) = writers.insert(identity, index) {
                first_clash
                    .get_or_insert_with(|| clash(&jobs[other].input.path, &input.path).at(path));
            }
            if let Some(found) = found {
                let protected =
                    protected.get_or_insert_with(|| Protected::of(jobs, excluded, batch));
                protected.check_replaced(&input.path, path, &found)?;
                taken.push((index, variant));
            }
        }
    }
    if let Some(clash) = first_clash {
        return Err(clash);
    }
    taken.into_iter().for_each(|(job, variant)| jobs[job].outputs[variant].is_taken = true);

    let Some(Folders { top, has_doubts, .. }) = folders else { return Ok(()) };
    let lies_there = |path: &Path| {
        let first = path.strip_prefix(top).ok().and_then(|way| way.iter().next());
        first.is_some_and(|name| name.eq_ignore_ascii_case(DOUBTFUL))
    };
    if *has_doubts || outputs(jobs).any(|own| lies_there(&own.path)) {
        let protected = protected.unwrap_or_else(|| Protected::of(jobs, excluded, batch));
        let masks: HashSet<PathBuf> = (jobs.iter().flat_map(|job| &job.saved_mask))
            .map(|mask| caseless_path(&resolve(mask)))
            .collect();
        for output in jobs.iter_mut().flat_map(|job| &mut job.outputs) {
            let path = output.doubtful_path(top);
            let ((identity, found), target) = (places.look(&path), places.resolve(&path));
            output.doubtful_path_clashes = writers.contains_key(&identity)
                || masks.contains(&caseless_path(&target))
                || found.is_some() && protected.role_of(&target).is_some();
        }
    }
    Ok(())
}

/// Refuses masks to save that clash, or that would replace a protected file.
pub(super) fn check_saved_masks(jobs: &[Job], excluded: &[PathBuf], batch: &Batch) -> Result<()> {
    if jobs.iter().all(|job| job.saved_mask.is_none()) {
        return Ok(());
    }

    let outputs: HashSet<_> = outputs(jobs).map(|output| Identity::of(&output.path)).collect();
    let (mut writers, protected) = (HashMap::new(), Protected::of(jobs, excluded, batch));
    for Job { input: Found { path: input, .. }, saved_mask, .. } in jobs {
        let Some(path) = saved_mask else { continue };
        let (identity, target) = (Identity::of(path), resolve(path));
        let problem = if let Some(other) = writers.insert(identity.clone(), input) {
            return Err(mask_clash(other, input).at(path));
        } else if outputs.contains(&identity) {
            "this is both an output and the mask to save".to_owned()
        } else if !target.exists() {
            continue;
        } else if let Some(role) = protected.role_of(&target) {
            format!("this output is also {role}")
        } else if let Some(folder) = repository_in(&target) {
            versioned(folder)
        } else if !target.is_file() {
            "this is a folder, a pipe or a device".to_owned()
        } else {
            continue;
        };
        return Err(Error::usage(message!("{}; give {--save-mask} another name", problem)).at(path));
    }
    Ok(())
}

fn clash(first: &Path, second: &Path) -> Error {
    let mut writers = format!("{} and {}", first.display(), second.display());
    let fix = if first == second {
        writers = format!("two variants of {}", first.display());
        message!("rename one, or put {color} in {--name}")
    } else if first.file_name() == second.file_name() {
        message!("give the folder above both, with {-r}")
    } else {
        Message::if_batches(message!("rename one, or change {--name}"), "rename one")
    };
    Error::usage(message!("{} would both be written here; {}", writers, fix))
}

fn mask_clash(first: &Path, second: &Path) -> Error {
    let fix = if first.file_stem() == second.file_stem() {
        "rename one".into()
    } else {
        message!("put {stem} in {--save-mask}")
    };
    let both = format!("the masks of {} and {}", first.display(), second.display());
    Error::usage(message!("{} would both be written here; {}", both, fix))
}

/// Whether neither a file's name nor its content could be an earlier output's.
fn holds_no_image(path: &Path) -> bool {
    let head = if path.is_file() { names::read_head(path) } else { Vec::new() };
    let is_ours = |format| names::refuse_raw_by_name(format, path).is_ok();
    Format::of_path(path).is_none()
        && !head.is_empty()
        && !sniff::identify(&head).is_ok_and(is_ours)
}
