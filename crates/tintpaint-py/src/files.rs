//! Files, their bytes, and the plan of a folder.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::PathBuf;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use tintpaint_core::{
    Batch, Destination, Existing, FileOptions, NoteCode, Outcome, Plan, Report, Status, Threads,
};

use crate::recipe::{Paint, Recipe};
use crate::selection::{Found, Note, found};
use crate::{pool, to_python};

/// Reads the Python half's `FileOptions`, where `None` is the default.
pub(crate) fn file_options(given: &Bound<'_, PyDict>) -> PyResult<FileOptions> {
    let mut options = FileOptions::default();
    for (name, value) in given.iter().filter(|(_, value)| !value.is_none()) {
        match name.extract()? {
            "format" => {
                options.format = Some(
                    value.extract::<&str>()?.parse().map_err(to_python::<tintpaint_core::Error>)?,
                )
            }
            "quality" => {
                let problem =
                    || format!("quality must be a whole number between 1 and 100, not {value:?}");
                options.quality =
                    Some(value.extract().map_err(|_| PyValueError::new_err(problem()))?);
            }
            "subsampling" => {
                let parsed = value.str()?.to_cow()?.parse();
                options.subsampling = Some(parsed.map_err(to_python::<tintpaint_core::Error>)?);
            }
            "effort" => {
                let parsed = value.str()?.to_cow()?.parse();
                options.effort = parsed.map_err(to_python::<tintpaint_core::Error>)?;
            }
            "background" => {
                let problem = || {
                    format!(
                        "background must be CSS text or three integers from 0 to 255, not {value:?}"
                    )
                };
                options.background = value
                    .extract::<Paint>()
                    .map_err(|_| PyValueError::new_err(problem()))?
                    .color()?;
            }
            "strip" => options.strip = value.is_truthy()?,
            "keep_location" => options.keep_location = value.is_truthy()?,
            "accept_doubtful" => options.accept_doubtful = value.is_truthy()?,
            "raw_colors" => options.raw_colors = value.is_truthy()?,
            "indexed" => options.indexed = value.is_truthy()?,
            "max_pixels" => options.max_pixels = value.extract()?,
            "mask" => options.mask = Some(value.extract()?),
            "invert_mask" => options.invert_mask = value.is_truthy()?,
            "save_mask" => options.save_mask = Some(value.extract()?),
            other => {
                return Err(PyTypeError::new_err(format!(
                    "there is no option '{other}'; see tintpaint.FileOptions"
                )));
            }
        }
    }
    Ok(options)
}

/// The format, the width, the height, the notes, their codes and the selection.
type Summary = (&'static str, usize, usize, Vec<String>, Vec<&'static str>, Option<Found>);

fn summary(report: Report) -> Summary {
    let codes = report.note_codes.into_iter().map(NoteCode::name).collect();
    let selection = report.selection.as_ref().map(found);
    (report.format.name(), report.width, report.height, report.notes, codes, selection)
}

#[pyfunction]
pub(crate) fn apply_file(
    py: Python<'_>,
    recipe: &Recipe,
    input: PathBuf,
    output: PathBuf,
    options: &Bound<'_, PyDict>,
    threads: Option<i64>,
) -> PyResult<Summary> {
    let options = file_options(options)?;
    let report = pool::run(py, threads, usize::MAX, |threads| {
        recipe.on(threads).apply_file(input, output, &options)
    });
    report?.map(summary).map_err(to_python)
}

#[pyfunction]
pub(crate) fn apply_bytes<'py>(
    py: Python<'py>,
    recipe: &Recipe,
    file: &[u8],
    options: &Bound<'_, PyDict>,
    threads: Option<i64>,
) -> PyResult<(Bound<'py, PyBytes>, Summary)> {
    let options = file_options(options)?;
    let result = pool::run(py, threads, usize::MAX, |threads| {
        recipe.on(threads).apply_bytes(file, &options)
    });
    let (bytes, report) = result?.map_err(to_python)?;
    Ok((PyBytes::new(py, &bytes), summary(report)))
}

/// The input, the output, the status, any error, the notes and the selection.
type Listed = (OsString, Option<OsString>, &'static str, Option<String>, Vec<Note>, Option<Found>);

/// The input folder, the output folder, the patterns to exclude, and whether to copy the rest and
/// to overwrite.
type Tree = (PathBuf, PathBuf, Vec<String>, bool, bool);

/// Without its inputs.
fn batch_of(recipe: &Recipe, tree: &Tree, options: &Bound<'_, PyDict>) -> PyResult<Batch> {
    let (_, output, _, copy_rest, overwrite) = tree;
    let batch = Batch::new(recipe.on(Threads::Calling), Destination::Folder(output.clone()));
    let batch = batch.copy_rest(*copy_rest).options(file_options(options)?);
    Ok(batch.existing(if *overwrite { Existing::Overwrite } else { Existing::Skip }))
}

fn plan_of(
    py: Python<'_>,
    recipe: &Recipe,
    tree: Tree,
    options: &Bound<'_, PyDict>,
) -> PyResult<Plan> {
    let batch = batch_of(recipe, &tree, options)?;
    let (input, _, excluded, ..) = tree;
    let batch = excluded.into_iter().fold(batch.input(input).recursive(true), Batch::exclude);
    py.detach(|| batch.plan()).map_err(to_python)
}

/// Paths stay as the system gave them.
fn list(listed: &mut Vec<Listed>) -> impl FnMut(Outcome) -> ControlFlow<()> {
    |outcome| {
        let (error, selection) = match &outcome.status {
            Status::Failed(error) => (Some(error.to_string()), None),
            Status::Written(report) => (None, report.selection.as_ref().map(found)),
            _ => (None, None),
        };
        let notes = outcome.notes().map(|(code, words)| (code.name(), words.to_owned())).collect();
        listed.push((
            outcome.input.into(),
            outcome.output.map(Into::into),
            outcome.status.name(),
            error,
            notes,
            selection,
        ));
        ControlFlow::Continue(())
    }
}

/// Makes the folders of a tree's output, and lists what is to become of its images, and the leftovers.
#[pyfunction]
pub(crate) fn plan(
    py: Python<'_>,
    recipe: &Recipe,
    tree: Tree,
    options: &Bound<'_, PyDict>,
) -> PyResult<(Vec<Listed>, Vec<OsString>)> {
    let (plan, mut listed) = (plan_of(py, recipe, tree, options)?, Vec::new());
    plan.make_folders().map_err(to_python)?;
    let leftovers = plan.leftovers().iter().map(OsString::from).collect();
    plan.narrowed(true).dry_run(list(&mut listed));
    Ok((listed, leftovers))
}

/// One job of [`plan`], on this thread.
#[pyfunction]
pub(crate) fn apply_planned(
    py: Python<'_>,
    recipe: &Recipe,
    tree: Tree,
    job: (PathBuf, PathBuf),
    options: &Bound<'_, PyDict>,
) -> PyResult<Vec<Listed>> {
    let (batch, mut listed) =
        (batch_of(recipe, &tree, options)?.assigned(job.0, job.1), Vec::new());
    py.detach(|| batch.plan().map(|plan| plan.run(list(&mut listed)))).map_err(to_python)?;
    Ok(listed)
}

/// Copies all else in the tree.
#[pyfunction]
pub(crate) fn copy_rest(
    py: Python<'_>,
    recipe: &Recipe,
    tree: Tree,
    options: &Bound<'_, PyDict>,
) -> PyResult<Vec<Listed>> {
    let (plan, mut listed) = (plan_of(py, recipe, tree, options)?.narrowed(false), Vec::new());
    py.detach(|| plan.run(list(&mut listed)));
    Ok(listed)
}
