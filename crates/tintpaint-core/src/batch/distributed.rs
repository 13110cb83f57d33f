//! A batch whose images are handed out to workers, as Dask does.
//!
//! One process plans the whole tree, calls [`make_folders`], and lists the jobs with a dry run of
//! [`images_only`]. Each worker plans and runs its [`assigned`] job. [`rest_only`] copies all else.

use std::path::PathBuf;

use super::builder::Batch;
use super::plan::Plan;
use super::scan::Action;
use crate::Result;

/// Makes the output folders, as a run does first.
pub fn make_folders(plan: &Plan) -> Result<()> {
    plan.make_folders()
}

/// The jobs that paint, and the inputs that could not be read.
pub fn images_only(mut plan: Plan) -> Plan {
    plan.jobs.retain(|job| job.input.action == Action::Paint);
    plan
}

/// The jobs that copy files and make links.
pub fn rest_only(mut plan: Plan) -> Plan {
    plan.jobs.retain(|job| job.input.action != Action::Paint);
    plan.failures.clear();
    plan
}

/// One job that the plan of the whole tree has named and checked. `batch` has no inputs yet.
pub fn assigned(batch: Batch, input: PathBuf, output: PathBuf) -> Batch {
    Batch { assigned: Some(output), ..batch.input(input) }
}
