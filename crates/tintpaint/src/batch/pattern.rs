//! Expanding `*`, `?` and `**` in a path, whether or not the names that they meet are Unicode.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};
use walkdir::WalkDir;

use crate::file::paths::repository_in;

/// The files and folders that match, in order. No wildcard stands for a version control folder.
pub(super) fn expand(pattern: &Path) -> Vec<PathBuf> {
    let options = MatchOptions { case_sensitive: !cfg!(windows), ..MatchOptions::new() };
    let mut matches = vec![PathBuf::new()];
    let mut parts = pattern.components().peekable();
    while let Some(part) = parts.next() {
        // Before a name `**` may stand for no folder, but at the end it means those below.
        let least = usize::from(parts.peek().is_none());
        let text = part.as_os_str().to_string_lossy();
        let is_wild = matches!(part, std::path::Component::Normal(_)) && text.contains(['*', '?']);
        // Brackets are common in names, so they stand for themselves.
        let wild = Pattern::new(&text.replace('[', "[[]")).ok().filter(|_| is_wild);
        let step = |folder: &PathBuf| match &wild {
            None => vec![folder.join(part)],
            Some(_) if text == "**" => below(folder, least, usize::MAX)
                .filter(|path| Path::new(".").join(path).is_dir())
                .collect(),
            Some(wild) => below(folder, 1, 1)
                .filter(|path| {
                    wild.matches_with(
                        &path.file_name().unwrap_or_default().to_string_lossy(),
                        options,
                    )
                })
                .collect(),
        };
        matches = matches.iter().flat_map(step).collect();
    }
    let wants_folders = pattern.to_string_lossy().ends_with(std::path::is_separator);
    matches
        .retain(|path| if wants_folders { path.is_dir() } else { path.symlink_metadata().is_ok() });
    matches
}

/// What lies from `least` to `most` levels below `folder`, which is empty for the working folder.
fn below(folder: &Path, least: usize, most: usize) -> impl Iterator<Item = PathBuf> {
    let root = Path::new(".").join(folder);
    let walk = WalkDir::new(&root).follow_links(most > 1).sort_by_file_name();
    let entries = walk.min_depth(least).max_depth(most).into_iter().filter_entry(|entry| {
        entry.depth() == 0 || repository_in(Path::new(entry.file_name())).is_none()
    });
    entries
        .flatten()
        .filter_map(move |entry| Some(folder.join(entry.path().strip_prefix(&root).ok()?)))
}
