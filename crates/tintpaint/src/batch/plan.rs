//! Turning a batch into jobs, and finding its mistakes before anything is written.

use std::path::Path;

use super::exclude::Exclusions;
use super::extensions::Extensions;
use super::run::{Job, Output, Plan, output_path};
use super::safety::{check_names, check_outputs, check_saved_masks, drop_repeats, protect};
use super::scan::{Action, Found, Scan};
use super::template::Template;
use super::{Batch, Destination, Existing, rest};
use crate::error::Result;
use crate::file::output::Replacing;
use crate::file::paths::{Identity, resolve};
use crate::file::{Opener, Painters, mask, nine_patch, saved_mask};
use crate::terms::{
    COPY_REST, EXCLUDE, FORMAT, NAME, OUT_DIR, OUTPUT, RECURSIVE, SKIP_EXISTING, STREAM_OUTPUTS,
    batch_fix,
};
use crate::{Error, Format};

pub(super) const STANDARD_STREAM: &str = "-";

pub(super) fn plan(batch: Batch) -> Result<Plan> {
    let threads = batch
        .recipes
        .first()
        .ok_or_else(|| Error::usage("there are no variants; give at least one"))?
        .1
        .thread_choice();
    let variants = batch.recipes.iter().map(|(name, recipe)| {
        Ok((name.clone(), Painters::new(recipe.clone(), batch.options.raw_colors)?))
    });
    let variants: Vec<_> = variants.collect::<Result<_>>()?;
    let (template, format) = naming(&batch)?;
    let in_place = batch.destination == Destination::InPlace;
    let opener = Opener::new(
        batch.options.clone(),
        format,
        in_place,
        batch.recipes.iter().map(|(_, recipe)| recipe),
    )?;

    let Scan { found, mut failures, excluded, subfolders, exclusions, .. } = find_inputs(&batch)?;
    let is_named_anew = matches!(batch.destination, Destination::Folder(_));
    let extensions = Extensions::new(format, if is_named_anew { &found } else { &[] });
    let outputs_of = |found: &Found| {
        let nine_patch = is_named_anew.then(|| nine_patch::sure_stem(&found.path)).flatten();
        let mut outputs = Vec::with_capacity(variants.len());
        for (variant, (name, _)) in variants.iter().enumerate() {
            let path = match &batch.destination {
                Destination::File(path) => path.clone(),
                Destination::InPlace => found.path.clone(),
                Destination::StandardOutput => STANDARD_STREAM.into(),
                Destination::Folder(folder) => {
                    let name = name.as_deref().unwrap_or("");
                    output_path(
                        folder,
                        found,
                        &template.render(
                            &found.path,
                            nine_patch,
                            extensions.of(&found.path),
                            name,
                        )?,
                    )
                }
            };
            outputs.push(Output { path, variant: Some(variant), skip: None });
        }
        Ok(outputs)
    };
    let left_alone = excluded.iter().filter(|_| in_place).map(|path| resolve(path)).collect();
    let (mut jobs, mut rest) = (Vec::new(), Vec::new());
    for found in found {
        if found.action != Action::Paint {
            rest.push(found);
            continue;
        }
        let skip = match if in_place { protect(&found, &left_alone) } else { Ok(None) } {
            Ok(skip) => skip,
            Err(error) => {
                failures.push((found.path.clone(), error.at(&found.path)));
                continue;
            }
        };
        let mut outputs = outputs_of(&found)?;
        outputs.iter_mut().for_each(|output| output.skip.clone_from(&skip));
        let saved_mask = batch.options.save_mask.as_deref().map(|template| {
            if batch.standard_input {
                saved_mask::checked_path(template, &batch.options).map(Path::to_owned)
            } else {
                Ok(mask::path_for(template, &found.path))
            }
        });
        jobs.push(Job { outputs, saved_mask: saved_mask.transpose()?, input: found });
    }
    let mut folders = Vec::new();
    if let Destination::Folder(folder) = &batch.destination {
        rest::add_jobs(&mut jobs, rest, folder, outputs_of)?;
        folders.extend(subfolders.iter().map(|subfolder| folder.join(subfolder)));
    }
    check_names(&jobs, in_place)?;
    if batch.destination != Destination::StandardOutput {
        drop_repeats(&mut jobs, &batch);
        if !in_place {
            check_outputs(&mut jobs, &excluded, &batch)?;
        }
    }
    check_saved_masks(&mut jobs, &excluded, &batch)?;

    let replacing_output =
        if batch.replaces_outputs() { Replacing::Output } else { Replacing::Nothing };
    let replacing = match &batch.destination {
        Destination::StandardOutput => None,
        Destination::InPlace => Some(Replacing::Original),
        _ => Some(replacing_output),
    };
    Ok(Plan {
        jobs,
        folders,
        idle_exclusions: exclusions.idle(),
        failures,
        variants,
        opener,
        replacing,
        replacing_others: replacing_output,
        standard_input: batch.standard_input,
        threads,
    })
}

/// The template for a folder's files, and the format to write unless each input keeps its own.
fn naming(batch: &Batch) -> Result<(Template, Option<Format>)> {
    let has_variants = batch.recipes[0].0.is_some();
    let default = if has_variants { "{stem}-{color}.{ext}" } else { "{stem}.{ext}" };
    let template = Template::parse(batch.name.as_deref().unwrap_or(default), has_variants)?;
    let extension = match &batch.destination {
        Destination::Folder(folder) if folder.is_file() => {
            return Err(Error::usage(format!(
                "this is a file, not a folder; use {OUTPUT} to write one file"
            ))
            .at(folder));
        }
        Destination::Folder(_) => template.fixed_extension().map(Into::into),
        _ if batch.copies_rest => {
            return Err(Error::usage(format!(
                "{COPY_REST} fills a folder with what is not painted; use {OUT_DIR}"
            )));
        }
        _ if batch.name.is_some() => {
            return Err(Error::usage(format!("{NAME} names the files in a folder; add {OUT_DIR}")));
        }
        _ if batch.recipes.len() > 1 => {
            return Err(Error::usage(format!("several variants need a folder; use {OUT_DIR}")));
        }
        Destination::File(path)
            if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) =>
        {
            let fix = batch_fix(format_args!("use {OUT_DIR}"), "name the file to write");
            return Err(Error::usage(format!("this is a folder; {fix}")).at(path));
        }
        Destination::File(path) => path.extension().map(|extension| extension.to_string_lossy()),
        Destination::StandardOutput => None,
        Destination::InPlace if batch.options.format.is_some() => {
            return Err(Error::usage(format!(
                "a file cannot change its format in place; use {OUT_DIR} with {FORMAT}"
            )));
        }
        Destination::InPlace if batch.existing == Existing::Skip => {
            return Err(Error::usage(format!(
                "{SKIP_EXISTING} would skip every file in place; use {OUT_DIR}"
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
            return Err(Error::usage(format!(
                "standard input has no name to write under; use {STREAM_OUTPUTS}"
            )));
        }
        scan.found.push(Found::named(STANDARD_STREAM.into(), 0));
    }
    batch.inputs.iter().for_each(|input| scan.add(input));
    if takes_one && (scan.found.len() + scan.failures.len() > 1 || scan.met_folder) {
        return Err(Error::usage(batch_fix(
            format_args!(
                "{OUTPUT} takes one input file; use {OUT_DIR} for a folder or several files"
            ),
            "the input is a folder; name one file",
        )));
    }
    if scan.found.is_empty() && scan.failures.is_empty() {
        let hint = if !scan.excluded.is_empty() {
            format!("{EXCLUDE} matches them all")
        } else if batch.recursive || batch.copies_rest || batch.inputs.is_empty() {
            "check the inputs".to_owned()
        } else {
            format!("add {RECURSIVE} to look in subfolders")
        };
        return Err(Error::usage(format!("found no images; {hint}")));
    }
    Ok(scan)
}
