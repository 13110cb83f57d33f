//! The inputs that a batch leaves alone.

use std::cell::Cell;
use std::ops::RangeInclusive;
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
            Pattern::new(&comparable(tidy))
                .map(|pattern| Exclusion { glob: tidy.into(), pattern, has_matched: false.into() })
                .map_err(|cause| {
                    let fix = "use *, ?, [ab] and **/, and write a bracket as [[]";
                    Error::usage(message!(
                        "{--exclude} {} is not a pattern ({}); {}",
                        format!("{glob:?}"),
                        cause.msg,
                        fix
                    ))
                })
        };
        globs.iter().map(parse).collect::<Result<_>>().map(Self)
    }

    /// Whether a pattern matches the file or a folder that it is in, by the end of its path or by all
    /// of it. The input `folder` and those above it do not count by themselves.
    pub(super) fn cover(&self, path: &Path, folder: &Path) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        let is_named = |part: &Component<'_>| *part != Component::CurDir;
        let (parts, top) = (
            Vec::from_iter(path.components().filter(is_named)),
            folder.components().filter(is_named).count(),
        );
        let stretches = (top..parts.len())
            .flat_map(|last| (top..=last).chain([0]).map(move |first| first..=last));
        let spell = |stretch: RangeInclusive<usize>| {
            comparable(&PathBuf::from_iter(&parts[stretch]).to_string_lossy()).into_owned()
        };
        let stretches = Vec::from_iter(stretches.map(spell));
        let matching = self.0.iter().filter(|Exclusion { pattern, .. }| {
            stretches.iter().any(|stretch| pattern.matches_with(stretch, options))
        });
        matching.inspect(|exclusion| exclusion.has_matched.set(true)).count() > 0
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
