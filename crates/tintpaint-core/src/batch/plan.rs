//! Turning a batch into jobs, and finding its mistakes before anything is written.

use std::path::{Path, PathBuf};

use super::earlier::{Review, Sources};
use super::exclude::Exclusions;
use super::extensions::Extensions;
use super::folders::Folders;
use super::job::{Job, Output, output_path};
use super::lineage::{Lineage, Origins};
use super::safety::{check_names, check_outputs, check_saved_masks};
use super::scan::{Action, Found, Scan};
use super::template::Template;
use super::{Batch, Destination, Existing, Plan, inputs, leftovers, rest};
use crate::disk::input::workers;
use crate::disk::paths::{Identity, resolve};
use crate::file::{Opener, PreparedRecipe, mask, nine_patch, saved_mask};
use crate::{Error, Format, Message, Result, message};

pub(super) const STANDARD_STREAM: &str = "-";

/// A plan holds them all, at about 300 bytes each. The largest icon themes reach this in twenty colours.
const MAX_OUTPUTS: usize = 2_000_000;

pub(super) fn plan(batch: Batch) -> Result<Plan> {
    let (_, first) = (batch.recipes.first())
        .ok_or_else(|| Error::usage("there are no variants; give at least one"))?;
    first.check()?;
    let threads = first.thread_choice();
    let (template, format) = naming(&batch)?;
    let in_place = batch.destination == Destination::InPlace;
    let mut scan = find_inputs(&batch)?;
    check_count(&scan.found, batch.recipes.len())?;

    let variants = batch.recipes.iter().map(|(name, recipe)| {
        Ok((name.clone(), PreparedRecipe::new(recipe.clone(), batch.options.raw_colors)?))
    });
    let variants: Vec<_> = variants.collect::<Result<_>>()?;
    let lineage = Lineage::new(&batch);
    let recipes = batch.recipes.iter().map(|(_, recipe)| recipe);
    let opener = Opener::new(batch.options.clone(), format, in_place, recipes)?;

    let mut jobs = make_jobs(&batch, &mut scan, &template, format)?;
    let Scan { failures, excluded, mirrored, exclusions, met_folder, tops, .. } = scan;
    check_names(&jobs, in_place)?;
    // One folder has each of its names once, and that saves a look at every file.
    if in_place || tops > 1 {
        inputs::drop_repeats(&mut jobs, in_place);
    }
    let mut origins = Origins::new(&batch.destination);
    jobs.iter_mut().for_each(|job| job.origin = origins.of(&job.input));
    inputs::drop_masks(&mut jobs, &batch, &lineage);
    inputs::drop_outputs(&mut jobs, &batch, &lineage, &origins);

    let folders = match &batch.destination {
        Destination::Folder(top) => Some(Folders::survey(top, mirrored, &jobs)?),
        _ => None,
    };
    if matches!(batch.destination, Destination::File(_) | Destination::Folder(_)) {
        check_outputs(&mut jobs, &excluded, &batch, folders.as_ref())?;
    }
    check_saved_masks(&jobs, &excluded, &batch)?;
    let (sources, workers) = (&Sources::of(&jobs, &origins), workers(threads));
    Review { batch: &batch, lineage: &lineage, sources, folders: folders.as_ref(), workers }
        .run(&mut jobs)?;

    let has_run = |job: &Job| job.outputs.iter().any(|output| output.is_taken);
    let leftovers = match &folders {
        Some(Folders { top, .. })
            if batch.assigned.is_none()
                && top.exists()
                && (met_folder || jobs.iter().any(has_run)) =>
        {
            let descends = batch.recursive || batch.copies_rest || template.has_folders();
            leftovers::find(top, (descends, met_folder), &jobs, &lineage, sources)
        }
        _ => Vec::new(),
    };
    Ok(Plan {
        jobs,
        folders,
        leftovers,
        idle_exclusions: exclusions.idle(),
        failures,
        variants,
        opener,
        lineage,
        existing: batch.existing,
        copies_rest: batch.copies_rest,
        standard_input: batch.standard_input,
        destination: batch.destination,
        threads,
    })
}

fn check_count(found: &[Found], variants: usize) -> Result<()> {
    let copies =
        found.iter().filter(|found| found.action != Action::Paint && !found.is_link()).count();
    let images = found.len() - copies;
    let outputs = images.saturating_mul(variants).saturating_add(copies);
    if outputs <= MAX_OUTPUTS {
        return Ok(());
    }
    let colors = if variants > 1 { format!(" in {variants} colours") } else { String::new() };
    Err(Error::usage(format!(
        "{} files{colors} make {outputs} outputs, and a batch may have {MAX_OUTPUTS}; split it up",
        found.len()
    )))
}

/// Takes what the `scan` has found, and adds to its failures.
fn make_jobs(
    batch: &Batch,
    scan: &mut Scan,
    template: &Template,
    format: Option<Format>,
) -> Result<Vec<Job>> {
    let found = std::mem::take(&mut scan.found);
    let in_place = batch.destination == Destination::InPlace;
    let is_named_anew =
        matches!(batch.destination, Destination::Folder(_)) && batch.assigned.is_none();
    let extensions = Extensions::new(format, if is_named_anew { &found } else { &[] });
    let outputs_of = |found: &Found| {
        let nine_patch = is_named_anew.then(|| nine_patch::sure_stem(&found.path)).flatten();
        let mut outputs = Vec::with_capacity(batch.recipes.len());
        for (variant, (name, _)) in batch.recipes.iter().enumerate() {
            let path = match (&batch.assigned, &batch.destination) {
                (Some(path), _) | (_, Destination::File(path)) => path.clone(),
                (_, Destination::InPlace) => found.path.clone(),
                (_, Destination::StandardOutput) => PathBuf::from(STANDARD_STREAM),
                (_, Destination::Folder(folder)) => {
                    let (extension, color) = (extensions.of(&found.path), name.as_deref());
                    let name =
                        template.render(&found.path, nine_patch, extension, color.unwrap_or(""))?;
                    output_path(folder, found, &name)
                }
            };
            outputs.push(Output::new(path, Some(variant)));
        }
        Ok(outputs)
    };
    let left_alone = scan.excluded.iter().filter(|_| in_place).map(|path| resolve(path)).collect();
    let (mut jobs, mut rest) = (Vec::new(), Vec::new());
    for found in found {
        if found.action != Action::Paint {
            rest.push(found);
            continue;
        }
        let skip = match if in_place { inputs::protect(&found, &left_alone) } else { Ok(None) } {
            Ok(skip) => skip,
            Err(error) => {
                scan.failures.push((found.path.clone(), error.at(&found.path)));
                continue;
            }
        };
        let mut outputs = outputs_of(&found)?;
        outputs.iter_mut().for_each(|output| output.skip = skip);
        let saved_mask =
            batch.options.save_mask.as_deref().filter(|_| skip.is_none()).map(|template| {
                if batch.standard_input {
                    saved_mask::checked_path(template, &batch.options).map(Path::to_owned)
                } else {
                    Ok(mask::path_for(template, &found.path))
                }
            });
        jobs.push(Job { saved_mask: saved_mask.transpose()?, ..Job::new(found, outputs) });
    }
    if let Destination::Folder(folder) = &batch.destination {
        rest::add_jobs(&mut jobs, rest, folder, outputs_of)?;
    }
    Ok(jobs)
}

/// The template for a folder's files, and the format to write unless each input keeps its own.
fn naming(batch: &Batch) -> Result<(Template, Option<Format>)> {
    let has_variants = batch.recipes[0].0.is_some();
    let default = if has_variants { "{stem}-{color}.{ext}" } else { "{stem}.{ext}" };
    let template = Template::parse(batch.name.as_deref().unwrap_or(default), has_variants)?;
    let extension = match &batch.destination {
        Destination::Folder(folder) if folder.is_file() => {
            return Err(Error::usage(message!(
                "this is a file, not a folder; use {-o} to write one file"
            ))
            .at(folder));
        }
        Destination::Folder(_) => template.fixed_extension().map(Into::into),
        _ if batch.copies_rest => {
            return Err(Error::usage(message!(
                "{--copy-rest} fills a folder with what is not painted; use {--out-dir}"
            )));
        }
        _ if batch.name.is_some() => {
            return Err(Error::usage(message!(
                "{--name} names the files in a folder; add {--out-dir}"
            )));
        }
        _ if batch.recipes.len() > 1 => {
            return Err(Error::usage(message!("several variants need a folder; use {--out-dir}")));
        }
        Destination::File(path)
            if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) =>
        {
            let fix = Message::if_batches(message!("use {--out-dir}"), "name the file to write");
            return Err(Error::usage(message!("this is a folder; {}", fix)).at(path));
        }
        Destination::File(path) => path.extension().map(|extension| extension.to_string_lossy()),
        Destination::StandardOutput => None,
        Destination::InPlace if batch.options.format.is_some() => {
            return Err(Error::usage(message!(
                "a file cannot change its format in place; use {--out-dir} with {--format}"
            )));
        }
        Destination::InPlace if batch.existing == Existing::Skip => {
            return Err(Error::usage(message!(
                "in place, a batch skips what it has painted by itself; leave out {--skip-existing}"
            )));
        }
        Destination::InPlace => return Ok((template, None)),
    };
    // With a format given, an extension that names no format is just part of the name.
    let named = extension
        .map(|extension| extension.parse())
        .filter(|parsed| parsed.is_ok() || batch.options.format.is_none());
    let format = batch.options.target(named.transpose()?)?;
    Ok((template, format))
}

fn find_inputs(batch: &Batch) -> Result<Scan> {
    let takes_one = matches!(batch.destination, Destination::File(_) | Destination::StandardOutput);
    let outputs = match &batch.destination {
        Destination::Folder(folder) => Some(Identity::of(folder)),
        _ => None,
    };
    let mut scan = Scan {
        recursive: batch.recursive && !takes_one,
        copies_rest: batch.copies_rest,
        exclusions: Exclusions::parse(&batch.excluded)?,
        outputs,
        ..Scan::default()
    };
    if batch.standard_input {
        if !takes_one {
            return Err(Error::usage(message!(
                "standard input has no name to write under; use {-o FILE or -o -}"
            )));
        }
        scan.found.push(Found::named(STANDARD_STREAM.into(), 0));
    }
    batch.inputs.iter().for_each(|input| scan.add(input));
    if let (Some(output), Destination::Folder(top)) = (&batch.assigned, &batch.destination) {
        let subfolder = output.parent().and_then(|folder| folder.strip_prefix(top).ok());
        scan.found
            .iter_mut()
            .for_each(|found| found.subfolder = subfolder.unwrap_or(Path::new("")).into());
    }
    if takes_one && (scan.found.len() + scan.failures.len() > 1 || scan.met_folder) {
        return Err(Error::usage(Message::if_batches(
            message!("{-o} takes one input file; use {--out-dir} for a folder or several files"),
            "the input is a folder; name one file",
        )));
    }
    if scan.found.is_empty() && scan.failures.is_empty() {
        let hint = if !scan.excluded.is_empty() {
            message!("{--exclude} matches them all")
        } else if batch.recursive || batch.copies_rest || batch.inputs.is_empty() {
            "check the inputs".into()
        } else {
            message!("add {-r} to look in subfolders")
        };
        return Err(Error::usage(message!("found no images; {}", hint)));
    }
    Ok(scan)
}
