//! The checks that keep a batch from replacing a file that the user did not mean.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::run::{Job, Output, Skip};
use super::scan::Found;
use super::{Batch, Destination, Existing};
use crate::error::Result;
use crate::file::paths::{Identity, Places, is_same_file, repository_in, resolve};
use crate::file::reserved::refuse_reserved_name;
use crate::file::{mask, names};
use crate::terms::{
    IN_PLACE, NAME, OUT_DIR, OVERWRITE, RECURSIVE, SAVE_MASK, SKIP_EXISTING, batch_fix,
};
use crate::{Error, Format};

fn mask_of(job: &Job, batch: &Batch) -> Option<Identity> {
    let template = batch.options.mask.as_ref()?;
    Some(Identity::of(&mask::path_for(template, &job.input.path)))
}

/// What a job's output would replace. A link replaces only its own name.
fn replaced(job: &Job, output: &Path, places: &mut Places) -> Identity {
    if job.input.is_link() { places.entry(output) } else { places.identity(output) }
}

/// Drops jobs that another job does already, and scanned files that are really masks or outputs.
pub(super) fn drop_repeats(jobs: &mut Vec<Job>, batch: &Batch) {
    let mut not_inputs = HashSet::new();
    let (mut seen, mut places) = (HashSet::new(), Places::default());
    let is_per_input = batch.options.save_mask.as_deref().is_some_and(mask::is_per_input);
    // The copy of one folder has each of its names once, and that saves a look at every file.
    let may_repeat = batch.inputs.len() > 1 || !batch.copies_rest;
    jobs.retain(|job| {
        let renamed =
            job.outputs.iter().all(|output| output.path.file_stem() != job.input.path.file_stem());
        if !may_repeat && !renamed && batch.options.mask.is_none() && job.saved_mask.is_none() {
            return true;
        }
        let input = if job.input.is_link() {
            places.entry(&job.input.path)
        } else {
            Identity::of(&job.input.path)
        };
        let outputs = Vec::from_iter(
            job.outputs.iter().map(|output| replaced(job, &output.path, &mut places)),
        );

        // A file under an output's name is an earlier output only if the names are ours: beside
        // `a.jpg`, `a.png` may well be an original.
        not_inputs.extend(
            outputs
                .iter()
                .filter(|_| renamed)
                .cloned()
                .chain(mask_of(job, batch))
                .filter(|path| *path != input),
        );
        let saved =
            job.saved_mask.iter().filter(|path| path.file_stem() != job.input.path.file_stem());
        not_inputs.extend(saved.filter(|_| is_per_input).map(|path| Identity::of(path)));
        // A name that is left alone must not stand in for a link to it that is not.
        seen.insert((input, outputs, job.outputs[0].skip.is_some()))
    });
    if !not_inputs.is_empty() {
        jobs.retain(|job| {
            !(job.input.by_scan && not_inputs.contains(&Identity::of(&job.input.path)))
        });
    }
}

fn in_repository(resolved: &Path) -> Option<String> {
    let name = repository_in(resolved)?;
    Some(format!("it is version control's own copy, inside {name}"))
}

/// Why an input is passed over in place. Naming such a file is an error if it is no safer.
/// `excluded` has no links in its paths.
pub(super) fn protect(input: &Found, excluded: &HashSet<PathBuf>) -> Result<Option<Skip>> {
    let target = resolve(&input.path);
    if excluded.contains(&target) {
        return Ok(Some(Skip::Protected("it is another name of a file that is excluded".into())));
    }
    let looks_like_backup =
        !names::has_image_extension(&input.path) || !names::has_image_extension(&target);
    match in_repository(&target) {
        Some(reason) if input.by_scan => Ok(Some(Skip::Protected(reason))),
        Some(reason) => {
            Err(Error::usage(format!("{reason}; make it a plain copy, or use {OUT_DIR}")))
        }
        None if input.by_scan && looks_like_backup => Ok(Some(Skip::Protected(
            "it has no image extension, like a backup; name it to replace it".into(),
        ))),
        None => match names::read_only_input(&input.path) {
            Some((format, _)) => Err(format.not_replaced()),
            None => Ok(None),
        },
    }
}

/// Refuses the names that this system would not write as they are.
pub(super) fn check_names(jobs: &[Job], in_place: bool) -> Result<()> {
    let outputs = jobs.iter().filter(|_| !in_place).flat_map(|job| &job.outputs);
    let masks = jobs.iter().flat_map(|job| &job.saved_mask);
    outputs.map(|output| &output.path).chain(masks).try_for_each(|path| refuse_reserved_name(path))
}

/// Refuses outputs that clash or would replace something precious, and marks those to skip.
pub(super) fn check_outputs(jobs: &mut [Job], excluded: &[PathBuf], batch: &Batch) -> Result<()> {
    let (mut writers, mut places) = (HashMap::with_capacity(jobs.len()), Places::default());
    let (mut present, mut overwritten, mut first_clash) = (Vec::new(), Vec::new(), None);
    for job @ Job { input, outputs, .. } in &*jobs {
        for Output { path, .. } in outputs.iter().filter(|output| output.skip.is_none()) {
            if let Some(other) =
                writers.insert(replaced(job, path, &mut places), input.path.as_path())
            {
                first_clash.get_or_insert_with(|| clash(other, &input.path).at(path));
            }
            if places.is_taken(path) {
                present.push(path.as_path());
                let relinks = job.input.is_link()
                    && path.is_symlink()
                    && places.entry(path) != places.entry(&input.path);
                overwritten.extend((!relinks).then_some(path.as_path()));
            }
        }
    }
    let fix =
        batch_fix(format_args!("use {IN_PLACE} to replace originals"), "write somewhere else");
    check_replaced(&overwritten, (jobs, excluded), batch, &fix)?;
    first_clash.map_or(Ok(()), Err)?;
    let Some((first, others)) = present.split_first() else { return Ok(()) };
    match (&batch.destination, batch.existing) {
        (Destination::Folder(_), Existing::Refuse) => {
            let others = match others.len() {
                0 => String::new(),
                count => format!(", as do {count} more"),
            };
            let problem =
                format!("this output already exists{others}; add {OVERWRITE} or {SKIP_EXISTING}");
            return Err(Error::usage(problem).at(first));
        }
        (_, Existing::Skip) => {
            let outputs = jobs.iter_mut().flat_map(|job| &mut job.outputs);
            outputs
                .filter(|output| places.is_taken(&output.path))
                .for_each(|output| output.skip = Some(Skip::Exists));
        }
        _ => {}
    }
    Ok(())
}

/// The same for the selections that are to be saved.
pub(super) fn check_saved_masks(
    jobs: &mut [Job],
    excluded: &[PathBuf],
    batch: &Batch,
) -> Result<()> {
    if batch.options.save_mask.is_none() {
        return Ok(());
    }
    let rename = format!("give {SAVE_MASK} another name");
    let outputs = jobs.iter().flat_map(|job| &job.outputs);
    let outputs: HashSet<Identity> = outputs.map(|output| Identity::of(&output.path)).collect();
    let (mut writers, mut present, mut places) = (HashMap::new(), Vec::new(), Places::default());
    for (path, input) in
        jobs.iter().filter_map(|job| Some((job.saved_mask.as_deref()?, &job.input.path)))
    {
        let problem = if let Some(other) = writers.insert(Identity::of(path), input) {
            let fix = if other.file_stem() == input.file_stem() {
                "rename one".to_owned()
            } else {
                format!("put {{stem}} in {SAVE_MASK}")
            };
            format!(
                "the masks of {} and {} would both be written here; {fix}",
                other.display(),
                input.display()
            )
        } else if outputs.contains(&Identity::of(path)) {
            format!("this is both an output and the mask to save; {rename}")
        } else {
            present.extend(places.is_taken(path).then_some(path));
            continue;
        };
        return Err(Error::usage(problem).at(path));
    }
    check_replaced(&present, (jobs, excluded), batch, &rename)?;
    match (present.first(), batch.existing) {
        (_, Existing::Skip) => {
            jobs.iter_mut()
                .for_each(|job| drop(job.saved_mask.take_if(|path| places.is_taken(path))));
        }
        (Some(path), _) if !batch.replaces_outputs() => {
            return Err(Error::usage(format!("this mask already exists; add {OVERWRITE}")).at(path));
        }
        _ => {}
    }
    Ok(())
}

fn clash(first: &Path, second: &Path) -> Error {
    let both = format!("{} and {}", first.display(), second.display());
    let (writers, fix) = if first == second {
        (
            format!("two variants of {}", first.display()),
            format!("rename one, or put {{color}} in {NAME}"),
        )
    } else if first.file_name() == second.file_name() {
        (both, format!("give the folder above both, with {RECURSIVE}"))
    } else {
        (both, batch_fix(format_args!("rename one, or change {NAME}"), "rename one"))
    };
    Error::usage(format!("{writers} would both be written here; {fix}"))
}

/// Looks at what the outputs that are `present` hold now. `fix` is for one that is an input.
fn check_replaced(
    present: &[&Path],
    (jobs, excluded): (&[Job], &[PathBuf]),
    batch: &Batch,
    fix: &str,
) -> Result<()> {
    if present.is_empty() {
        return Ok(());
    }
    let named = jobs.iter().filter(|_| !batch.standard_input).map(|job| &job.input.path);
    let named = named.chain(excluded).map(PathBuf::as_path);
    let inputs: HashSet<Identity> = named.clone().map(Identity::of).collect();
    // A network disk may number one file anew at each look.
    let input_paths: HashSet<PathBuf> = named.clone().map(resolve).collect();
    let masks: HashSet<Identity> = jobs.iter().filter_map(|job| mask_of(job, batch)).collect();
    let is_one_file = matches!(batch.destination, Destination::File(_));
    for &output in present {
        let (identity, target) = (Identity::of(output), resolve(output));
        // A tree of hard links is a cheap copy to write into, but one such link is a slip.
        let is_input = inputs.contains(&identity)
            || input_paths.contains(&target)
            || is_one_file && named.clone().any(|input| is_same_file(input, &target));
        let problem = if is_input {
            format!("this output is also an input; {fix}")
        } else if masks.contains(&identity) {
            "this output is also a mask; write somewhere else".to_owned()
        } else if batch.existing == Existing::Skip {
            continue;
        } else if let Some(reason) = in_repository(&target) {
            format!("{reason}; remove any link to it, or write somewhere else")
        } else if is_one_file && batch.existing == Existing::Refuse && holds_no_image(&target) {
            let or_else = batch_fix(format_args!("add {OVERWRITE}"), "remove it");
            format!("this file exists and is no image; choose another name, or {or_else}")
        } else {
            continue;
        };
        return Err(Error::usage(problem).at(output));
    }
    Ok(())
}

/// Whether neither a file's name nor its content could be an earlier output's.
fn holds_no_image(path: &Path) -> bool {
    let head = if path.is_file() { names::read_head(path) } else { Vec::new() };
    let is_ours = |format| names::refuse_raw_by_name(format, path).is_ok();
    Format::of_path(path).is_none()
        && !head.is_empty()
        && !Format::of_bytes(&head).is_ok_and(is_ours)
}
