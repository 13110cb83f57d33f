//! The outputs of earlier runs that no input makes any more. They are listed, and never deleted.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::earlier::Review;
use super::folders::Folders;
use super::job::{DOUBTFUL, Job, Skip, outputs};
use crate::disk::digest::Fields;
use crate::disk::output::is_temporary;
use crate::disk::paths::{as_compared, repository_in};

/// The output folder may be a whole home folder, so the search among other files has an end.
const MAX_OTHER_FILES: usize = 100_000;
/// For named inputs it ends sooner, or a loop over single files would take quadratic time.
const OTHER_FILES_PER_OUTPUT: usize = 100;

pub(super) fn find(review: &Review<'_>, jobs: &[Job], has_input_folder: bool) -> Vec<PathBuf> {
    let Review { batch, history, folders: Some(Folders { top, .. }), .. } = review else {
        return Vec::new();
    };
    let may_have_run = has_input_folder || outputs(jobs).any(|output| output.is_taken);
    if batch.assigned.is_some() || !top.exists() || !may_have_run {
        return Vec::new();
    }
    let writes_subfolders = batch.recursive
        || batch.copies_rest
        || jobs.iter().any(|job| job.settings.template.has_folders());
    let key = |path: &Path| Fields::default().path(&as_compared(path.to_owned())).digest();
    let mut current = HashSet::new();
    for output in outputs(jobs) {
        // Until it is made, an output may go to either place.
        let (is_in_its_place, is_set_apart) = match output.skip {
            None => (true, true),
            Some(Skip::FreshInDoubt) => (false, true),
            Some(Skip::StaleCache(_)) => (false, false),
            Some(_) => (true, false),
        };
        current.extend(is_in_its_place.then(|| key(&output.path)));
        current.extend(is_set_apart.then(|| key(&output.doubtful_path(top))));
    }

    let max_others = if has_input_folder {
        MAX_OTHER_FILES
    } else {
        MAX_OTHER_FILES.min(OTHER_FILES_PER_OUTPUT * outputs(jobs).count())
    };
    let (mut leftovers, mut others) = (Vec::new(), 0);
    let mut waiting = VecDeque::from([top.to_owned()]);
    while let Some(folder) = waiting.pop_front() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
            if current.contains(&key(&path)) {
                continue;
            }
            let maker = || history.records.maker_among(&path, |record| review.may_renew(record));
            if !kind.is_dir() && !is_temporary(&path) && maker().own().is_some() {
                leftovers.push(path);
                continue;
            }
            others += 1;
            if others > max_others {
                waiting.clear();
                break;
            }
            let is_wanted = writes_subfolders || path == top.join(DOUBTFUL);
            if kind.is_dir() && is_wanted && repository_in(entry.file_name().as_ref()).is_none() {
                waiting.push_back(path);
            }
        }
    }
    leftovers.sort();
    leftovers
}
