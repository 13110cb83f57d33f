//! The outputs of earlier runs that no input makes any more. They are listed, and never deleted.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::earlier::Sources;
use super::job::{DOUBTFUL, Job, Skip};
use super::lineage::Lineage;
use crate::disk::digest::Fields;
use crate::disk::output::is_temporary;
use crate::disk::paths::{as_compared, repository_in};

/// The output folder may be a whole home folder, so the search among other files has an end.
const MAX_OTHER_FILES: usize = 100_000;
/// For named inputs it ends sooner, or a loop over single files would take quadratic time.
const OTHER_FILES_PER_OUTPUT: usize = 100;

/// `descends` says whether the command can write into subfolders.
pub(super) fn find(
    top: &Path,
    (descends, has_input_folder): (bool, bool),
    jobs: &[Job],
    lineage: &Lineage,
    sources: &Sources<'_>,
) -> Vec<PathBuf> {
    let key = |path: &Path| Fields::default().path(&as_compared(path.to_owned())).digest();
    let mut current = HashSet::new();
    for output in jobs.iter().flat_map(|job| &job.outputs) {
        // Until it is made, an output may go to either place.
        let (is_in_its_place, is_set_apart) = match output.skip {
            None => (true, true),
            Some(Skip::FreshInDoubt) => (false, true),
            Some(Skip::StaleCache(_)) => (false, false),
            Some(_) => (true, false),
        };
        current.extend(is_in_its_place.then(|| key(&output.path)));
        current.extend(is_set_apart.then(|| key(&output.set_apart(top))));
    }

    let outputs: usize = jobs.iter().map(|job| job.outputs.len()).sum();
    let max_others = MAX_OTHER_FILES.min(if has_input_folder {
        usize::MAX
    } else {
        OTHER_FILES_PER_OUTPUT * outputs
    });
    let (mut leftovers, mut others) = (Vec::new(), 0);
    let mut waiting = VecDeque::from([top.to_owned()]);
    while let Some(folder) = waiting.pop_front() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
            if current.contains(&key(&path)) {
                continue;
            }
            let is_ours = || {
                let is_covered = |record: &_| lineage.is_own(record) && sources.cover(record);
                !is_temporary(&path)
                    && lineage.records.maker_among(&path, is_covered).own().is_some()
            };
            if !kind.is_dir() && is_ours() {
                leftovers.push(path);
                continue;
            }
            others += 1;
            if others > max_others {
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
