//! The inputs that a batch leaves alone.

use std::cell::Cell;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};

use crate::Error;
use crate::error::Result;
use crate::terms::EXCLUDE;

#[derive(Default)]
pub(super) struct Exclusions(Vec<Exclusion>);

struct Exclusion {
    pattern: Pattern,
    has_matched: Cell<bool>,
}

impl Exclusions {
    pub(super) fn parse(globs: &[String]) -> Result<Self> {
        let parse = |glob: &String| {
            let tidy = glob.trim_start_matches("./").trim_end_matches(std::path::is_separator);
            Pattern::new(tidy)
                .map(|pattern| Exclusion { pattern, has_matched: false.into() })
                .map_err(|cause| {
                    let fix = "use *, ?, [ab] and **/, and write a bracket as [[]";
                    Error::usage(format!(
                        "{EXCLUDE} {glob:?} is not a pattern ({}); {fix}",
                        cause.msg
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
        let options = MatchOptions {
            case_sensitive: !cfg!(windows),
            require_literal_separator: true,
            ..MatchOptions::new()
        };
        let is_named = |part: &Component<'_>| *part != Component::CurDir;
        let (parts, top) = (
            Vec::from_iter(path.components().filter(is_named)),
            folder.components().filter(is_named).count(),
        );
        let stretches = (top..parts.len())
            .flat_map(|last| (top..=last).chain([0]).map(move |first| first..=last));
        let stretches =
            Vec::from_iter(stretches.map(|stretch| PathBuf::from_iter(&parts[stretch])));
        let matching = self.0.iter().filter(|Exclusion { pattern, .. }| {
            stretches
                .iter()
                .any(|stretch| pattern.matches_with(&stretch.to_string_lossy(), options))
        });
        matching.inspect(|exclusion| exclusion.has_matched.set(true)).count() > 0
    }

    /// The patterns that have matched nothing.
    pub(super) fn idle(&self) -> Vec<String> {
        let idle = self.0.iter().filter(|exclusion| !exclusion.has_matched.get());
        idle.map(|exclusion| exclusion.pattern.to_string()).collect()
    }
}
