//! The inputs that a batch leaves alone.

use std::cell::Cell;
use std::path::{Component, Path, PathBuf, is_separator};

use glob::{MatchOptions, Pattern};

use super::pattern::comparable;
use crate::{Error, Result, message};

#[derive(Default)]
pub(super) struct Exclusions(Vec<Exclusion>);

struct Exclusion {
    glob: String,
    pattern: Pattern,
    has_matched: Cell<bool>,
}

impl Exclusions {
    pub(super) fn parse(globs: &[String]) -> Result<Self> {
        let parse = |glob: &String| {
            let tidy = without_dot_folders(glob).trim_end_matches(is_separator);
            let pattern = Pattern::new(&comparable(tidy)).map_err(|cause| {
                let problem = format!("{glob:?} is not a pattern ({})", cause.msg);
                let fix = "use *, ?, [ab] and **/, and write a bracket as [[]";
                Error::usage(message!("{--exclude} {}; {}", problem, fix))
            })?;
            Ok(Exclusion { glob: tidy.into(), pattern, has_matched: false.into() })
        };
        globs.iter().map(parse).collect::<Result<_>>().map(Self)
    }

    /// Whether a pattern matches the file or a folder that it is in, by the end of its path or by all
    /// of it. The input `folder` and those above it do not count by themselves.
    pub(super) fn excludes(&self, path: &Path, folder: &Path) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        let is_named = |name: &Component<'_>| *name != Component::CurDir;
        let names = Vec::from_iter(path.components().filter(is_named));
        let top = folder.components().filter(is_named).count();
        let mut is_excluded = false;
        for last in top..names.len() {
            for first in (top..=last).chain([0]) {
                let subpath = PathBuf::from_iter(&names[first..=last]);
                let subpath = comparable(&subpath.to_string_lossy()).into_owned();
                for matched in self.0.iter().filter(|it| it.pattern.matches_with(&subpath, options))
                {
                    matched.has_matched.set(true);
                    is_excluded = true;
                }
            }
        }
        is_excluded
    }

    /// The patterns that have matched nothing.
    pub(super) fn idle(&self) -> Vec<String> {
        let idle = self.0.iter().filter(|exclusion| !exclusion.has_matched.get());
        idle.map(|exclusion| exclusion.glob.clone()).collect()
    }
}

/// A shell's completion starts a name with `./` or `.\`.
fn without_dot_folders(glob: &str) -> &str {
    let rest = glob.strip_prefix('.').and_then(|rest| rest.strip_prefix(is_separator));
    rest.map_or(glob, without_dot_folders)
}
