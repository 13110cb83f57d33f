//! Expanding `*`, `?` and `**` in a path, whether or not the names that they meet are Unicode.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use glob::Pattern;
use walkdir::WalkDir;

use crate::disk::paths::{caseless, repository_in};

/// A pattern or a name, as they are compared. Windows ignores case, and `glob` does so only in ASCII.
pub(super) fn comparable(text: &str) -> Cow<'_, str> {
    if cfg!(windows) { caseless(text).into() } else { text.into() }
}

pub(super) fn is_wild(part: Component<'_>) -> bool {
    matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?']))
}

/// The files and folders that match, in order. No wildcard stands for a version control folder.
pub(super) fn expand(pattern: &Path) -> Vec<PathBuf> {
    let mut matches = vec![PathBuf::new()];
    let mut parts = pattern.components().peekable();
    while let Some(part) = parts.next() {
        // Before a name `**` may stand for no folder, but at the end it means those below.
        let least = usize::from(parts.peek().is_none());
        let text = part.as_os_str().to_string_lossy();
        // Brackets are common in names, so they stand for themselves.
        let wild =
            Pattern::new(&comparable(&text).replace('[', "[[]")).ok().filter(|_| is_wild(part));
        let step = |folder: &PathBuf| match &wild {
            None => vec![folder.join(part)],
            Some(_) if text == "**" => below(folder, least, usize::MAX)
                .filter(|path| Path::new(".").join(path).is_dir())
                .collect(),
            Some(wild) => below(folder, 1, 1)
                .filter(|path| {
                    let name = path.file_name().unwrap_or_default().to_string_lossy();
                    wild.matches(&comparable(&name))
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
