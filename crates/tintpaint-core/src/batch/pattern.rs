//! Expanding `*`, `?` and `**` in a path, whether or not the names that they meet are Unicode.
//!
//! `globset` would not do: it matches bytes, so its `?` and `[é]` miss any letter beyond ASCII.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

use glob::Pattern;
use walkdir::WalkDir;

use crate::disk::paths::{caseless, repository_in};

/// A pattern or a name, as they are compared. Windows ignores case, and `glob` does so only in ASCII.
pub(super) fn comparable(text: &str) -> Cow<'_, str> {
    if cfg!(windows) { caseless(text).into() } else { text.into() }
}

pub(super) fn is_wild(component: Component<'_>) -> bool {
    matches!(component, Component::Normal(name) if name.to_string_lossy().contains(['*', '?']))
}

/// The files and folders that match, in order. No wildcard stands for a version control folder.
pub(super) fn expand(pattern: &Path) -> Vec<PathBuf> {
    let mut matches = vec![PathBuf::new()];
    let mut components = pattern.components().peekable();
    while let Some(component) = components.next() {
        // Before a name `**` may stand for no folder, but at the end it means those below.
        let min_depth = usize::from(components.peek().is_none());
        let text = component.as_os_str().to_string_lossy();
        // Brackets are common in names, so they stand for themselves.
        let escaped = comparable(&text).replace('[', "[[]");
        let wild = Pattern::new(&escaped).ok().filter(|_| is_wild(component));
        let step = |folder: &PathBuf| match &wild {
            None => vec![folder.join(component)],
            Some(_) if text == "**" => below(folder, min_depth, usize::MAX)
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

/// What lies from `min_depth` to `max_depth` levels below `folder`, which is empty for the working folder.
fn below(folder: &Path, min_depth: usize, max_depth: usize) -> impl Iterator<Item = PathBuf> {
    let root = Path::new(".").join(folder);
    let walk = WalkDir::new(&root).follow_links(max_depth > 1).sort_by_file_name();
    let entries =
        walk.min_depth(min_depth).max_depth(max_depth).into_iter().filter_entry(|entry| {
            entry.depth() == 0 || repository_in(Path::new(entry.file_name())).is_none()
        });
    entries
        .flatten()
        .filter_map(move |entry| Some(folder.join(entry.path().strip_prefix(&root).ok()?)))
}
