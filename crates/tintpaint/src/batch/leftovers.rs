//! The outputs of earlier runs that no input makes any more. They are listed, and never deleted.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::earlier::Sources;
use super::job::{DOUBTFUL, Job, Skip};
use super::lineage::Lineage;
use crate::file::output::is_temporary;
use crate::file::paths::{as_compared, repository_in};

/// The output folder may be a whole home folder, so the search among other files has an end.
const MAX_OTHER_FILES: usize = 100_000;

/// `descends` says whether the command can write into subfolders.
pub(super) fn find(
    top: &Path,
    descends: bool,
    jobs: &[Job],
    lineage: &Lineage,
    sources: &Sources<'_>,
) -> Vec<PathBuf> {
    let has_doubts = top.join(DOUBTFUL).exists();
    let mut current = HashSet::new();
    for output in jobs.iter().flat_map(|job| &job.outputs) {
        // Until it is made, an output may go to either place.
        let (is_in_its_place, is_set_apart) = match output.skip {
            None => (true, true),
            Some(Skip::FreshInDoubt) => (false, true),
            Some(Skip::StaleCache(_)) => (false, false),
            Some(_) => (true, false),
        };
        current
            .extend((is_in_its_place && output.is_taken).then(|| as_compared(output.path.clone())));
        current.extend((is_set_apart && has_doubts).then(|| as_compared(output.set_apart(top))));
    }

    let (mut leftovers, mut others) = (Vec::new(), 0);
    let mut waiting = VecDeque::from([top.to_owned()]);
    while let Some(folder) = waiting.pop_front() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
            if current.contains(&as_compared(path.clone())) {
                continue;
            }
            let is_ours = || {
                let is_covered = |record: &_| lineage.is_own(record) && sources.cover(record);
                !is_temporary(&path)
                    && lineage.records.maker_among(&path, is_covered).own().is_some()
            };
            if kind.is_file() && is_ours() {
                leftovers.push(path);
                continue;
            }
            others += 1;
            if others > MAX_OTHER_FILES {
                waiting.clear();
                break;
            }
            let is_wanted = descends || path == top.join(DOUBTFUL);
            if kind.is_dir() && is_wanted && repository_in(entry.file_name().as_ref()).is_none() {
                waiting.push_back(path);
            }
        }
    }
    leftovers.sort();
    leftovers
}
