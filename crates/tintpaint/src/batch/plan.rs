//! Turning a batch into jobs, and finding its mistakes before anything is written.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::run::{Job, Output, Plan};
use super::scan::{Found, Scan};
use super::template::Template;
use super::{Batch, Destination, Existing};
use crate::error::Result;
use crate::file::output::{Replacing, resolve};
use crate::file::{Opener, Painters, mask};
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
    let opener = Opener::new(batch.options.clone())?;

    let Scan { found, failures } = find_inputs(&batch)?;
    let mut jobs = Vec::new();
    for found in found {
        let outputs = variants.iter().enumerate().map(|(variant, (name, _))| {
            let path = match &batch.destination {
                Destination::File(path) => path.clone(),
                Destination::InPlace => found.path.clone(),
                Destination::StandardOutput => STANDARD_STREAM.into(),
                Destination::Folder(folder) => folder
                    .join(&found.subfolder)
                    .join(template.render(&found.path, format, name.as_deref().unwrap_or(""))?),
            };
            Ok(Output { path, variant, exists: false })
        });
        jobs.push(Job { outputs: outputs.collect::<Result<_>>()?, input: found });
    }
    if batch.destination != Destination::StandardOutput {
        drop_repeats(&mut jobs, &batch);
        check_outputs(&mut jobs, &batch)?;
    }

    let replacing = match (&batch.destination, batch.existing) {
        (Destination::StandardOutput, _) => None,
        (Destination::InPlace, _) => Some(Replacing::Original),
        (Destination::File(_), Existing::Refuse) | (_, Existing::Overwrite) => {
            Some(Replacing::Output)
        }
        _ => Some(Replacing::Nothing),
    };
    Ok(Plan {
        jobs,
        failures,
        variants,
        opener,
        format,
        replacing,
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
            return Err(
                Error::usage("this is a file, not a folder; use -o to write one file").at(folder)
            );
        }
        Destination::Folder(_) => template.fixed_extension().map(Into::into),
        _ if batch.name.is_some() => {
            return Err(Error::usage("--name names the files in a folder; add --out-dir"));
        }
        _ if batch.recipes.len() > 1 => {
            return Err(Error::usage("several variants need a folder; use --out-dir"));
        }
        Destination::File(path)
            if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) =>
        {
            return Err(Error::usage("this is a folder; use --out-dir").at(path));
        }
        Destination::File(path) => path.extension().map(|extension| extension.to_string_lossy()),
        Destination::StandardOutput => None,
        Destination::InPlace if batch.options.format.is_some() => {
            return Err(Error::usage(
                "a file cannot change its format in place; use --out-dir with --format",
            ));
        }
        Destination::InPlace if batch.existing == Existing::Skip => {
            return Err(Error::usage(
                "--skip-existing would skip every file in place; use --out-dir",
            ));
        }
        Destination::InPlace => return Ok((template, None)),
    };
    // With --format, an extension that names no format is just part of the name.
    let named = extension
        .map(|extension| extension.parse())
        .filter(|parsed| parsed.is_ok() || batch.options.format.is_none());
    let format = batch.options.target(named.transpose()?)?;
    Ok((template, format))
}

fn find_inputs(batch: &Batch) -> Result<Scan> {
    let takes_one = matches!(batch.destination, Destination::File(_) | Destination::StandardOutput);
    let mut scan = Scan::default();
    if batch.standard_input {
        if !takes_one {
            return Err(Error::usage(
                "standard input has no name to write under; use -o FILE or -o -",
            ));
        }
        scan.found.push(Found {
            path: STANDARD_STREAM.into(),
            subfolder: PathBuf::new(),
            by_scan: false,
            size: 0,
        });
    }
    if takes_one
        && (batch.inputs.len() + scan.found.len() > 1
            || batch.inputs.iter().any(|input| input.is_dir()))
    {
        return Err(Error::usage(
            "-o takes one input file; use --out-dir for a folder or several files",
        ));
    }
    let outputs = if let Destination::Folder(folder) = &batch.destination {
        Some(resolve(folder))
    } else {
        None
    };
    batch.inputs.iter().for_each(|input| scan.add(input, batch.recursive, outputs.as_deref()));
    if scan.found.is_empty() && scan.failures.is_empty() {
        let hint = if batch.recursive || batch.inputs.is_empty() {
            "check the inputs"
        } else {
            "add -r to look in subfolders"
        };
        return Err(Error::usage(format!("found no images; {hint}")));
    }
    Ok(scan)
}

/// A path as the file system tells files apart.
fn identity(path: &Path) -> PathBuf {
    let resolved = resolve(path);
    if cfg!(any(windows, target_os = "macos")) {
        resolved.as_os_str().to_ascii_lowercase().into()
    } else {
        resolved
    }
}

fn mask_of(job: &Job, batch: &Batch) -> Option<PathBuf> {
    batch.options.mask.as_ref().map(|template| identity(&mask::path_for(template, &job.input.path)))
}

/// Drops jobs that another job does already, and scanned files that are really masks or outputs.
fn drop_repeats(jobs: &mut Vec<Job>, batch: &Batch) {
    let mut not_inputs = HashSet::new();
    let mut seen = HashSet::new();
    jobs.retain(|job| {
        let (input, outputs) = (
            identity(&job.input.path),
            job.outputs.iter().map(|output| identity(&output.path)).collect::<Vec<_>>(),
        );

        // A file under an output's name is an earlier output only if the names are ours: beside
        // `a.jpg`, `a.png` may well be an original.
        let renamed =
            job.outputs.iter().all(|output| output.path.file_stem() != job.input.path.file_stem());
        not_inputs.extend(
            outputs
                .iter()
                .filter(|_| renamed)
                .cloned()
                .chain(mask_of(job, batch))
                .filter(|path| *path != input),
        );
        seen.insert((input, outputs))
    });
    jobs.retain(|job| !(job.input.by_scan && not_inputs.contains(&identity(&job.input.path))));
}

fn check_outputs(jobs: &mut [Job], batch: &Batch) -> Result<()> {
    if batch.destination == Destination::InPlace {
        return Ok(());
    }
    let inputs: HashSet<PathBuf> = jobs
        .iter()
        .filter(|_| !batch.standard_input)
        .map(|job| identity(&job.input.path))
        .collect();
    let masks: HashSet<PathBuf> = jobs.iter().filter_map(|job| mask_of(job, batch)).collect();
    let mut writers: HashMap<PathBuf, &Path> = HashMap::new();
    let mut present = Vec::new();
    for Job { input, outputs } in jobs {
        for output in outputs {
            let key = identity(&output.path);
            if inputs.contains(&key) {
                return Err(Error::usage(
                    "this output is also an input; use --in-place to replace originals",
                )
                .at(&output.path));
            }
            if masks.contains(&key) {
                return Err(Error::usage("this output is also a mask; write somewhere else")
                    .at(&output.path));
            }
            if let Some(other) = writers.insert(key, &input.path) {
                let (first, second) = (other.display(), input.path.display());
                let (writers, fix) = if other == input.path {
                    (format!("two variants of {first}"), "rename one, or put {color} in --name")
                } else if other.file_name() == input.path.file_name() {
                    (format!("{first} and {second}"), "give the folder above both, with -r")
                } else {
                    (format!("{first} and {second}"), "rename one, or change --name")
                };
                let problem = format!("{writers} would both be written here; {fix}");
                return Err(Error::usage(problem).at(&output.path));
            }
            if output.path.symlink_metadata().is_ok() {
                output.exists = batch.existing == Existing::Skip;
                present.push(&output.path);
            }
        }
    }
    match (&present[..], &batch.destination, batch.existing) {
        ([first, others @ ..], Destination::Folder(_), Existing::Refuse) => {
            let others = if others.is_empty() {
                String::new()
            } else {
                format!(", as do {} more", others.len())
            };
            Err(Error::usage(format!(
                "this output already exists{others}; add --overwrite or --skip-existing"
            ))
            .at(first))
        }
        _ => Ok(()),
    }
}
