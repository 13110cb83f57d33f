//! The extension that each output gets in a folder.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::job::Job;
use super::scan::Action;
use crate::Format;
use crate::disk::input::guard;
use crate::disk::names::read_only_input;
use crate::disk::paths::caseless_path;
use crate::file::default_target;

/// Holds the new ones of the inputs whose format is only read.
pub(super) struct Extensions(HashMap<PathBuf, String>);

impl Extensions {
    /// A phone's `a.heic` often lies beside an `a.jpg`. It then becomes `a.heic.jpg`.
    pub(super) fn new(jobs: &[Job]) -> Self {
        let converted = |Job { input, settings, .. }: &Job| {
            let (format, file) = read_only_input(&input.path)?;
            // A file that cannot be read fails in its turn.
            let by_content =
                || guard(|| default_target(format, &file, None)).unwrap_or(Format::Jpeg);
            let target = settings.opener.target.unwrap_or_else(by_content);
            Some((input.path.clone(), target.extension().to_owned()))
        };
        let is_renamed = |job: &&Job| job.input.action == Action::Paint || job.input.is_link();
        let mut extensions = Self(jobs.iter().filter(is_renamed).filter_map(converted).collect());
        if extensions.0.is_empty() {
            return extensions;
        }

        let mut by_name = HashMap::<_, Vec<&Path>>::new();
        for job @ Job { input, .. } in jobs {
            let mut name = input.subfolder.join(input.path.file_name().unwrap_or_default());
            if is_renamed(&job) {
                name.set_extension(extensions.of(job).unwrap_or_default());
            }
            // Many disks ignore case.
            by_name.entry(caseless_path(&name)).or_default().push(&input.path);
        }
        let differ =
            |paths: &Vec<&Path>| paths.iter().any(|path| path.file_name() != paths[0].file_name());
        for path in by_name.into_values().filter(differ).flatten() {
            if let Some(old) = path.extension().and_then(OsStr::to_str)
                && let Some(new) = extensions.0.get_mut(path).filter(|new| !new.contains('.'))
            {
                *new = format!("{old}.{new}");
            }
        }
        extensions
    }

    pub(super) fn of<'a>(&'a self, job: &'a Job) -> Option<&'a OsStr> {
        let input = &job.input.path;
        let asked =
            job.settings.opener.target.filter(|&format| Format::of_path(input) != Some(format));
        let new = self.0.get(input).map(String::as_str).or(asked.map(Format::extension));
        new.map(OsStr::new).or(input.extension())
    }
}
