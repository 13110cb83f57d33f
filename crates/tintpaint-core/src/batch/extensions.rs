//! The extension that each output gets in a folder.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::scan::{Action, Found};
use crate::Format;
use crate::disk::input::guard;
use crate::disk::names::read_only_input;
use crate::disk::paths::caseless_path;
use crate::file::default_target;

pub(super) struct Extensions {
    asked: Option<Format>,
    /// For the inputs whose format is only read.
    new: HashMap<PathBuf, String>,
}

impl Extensions {
    /// A phone's `a.heic` often lies beside an `a.jpg`. It then becomes `a.heic.jpg`.
    pub(super) fn new(asked: Option<Format>, inputs: &[Found]) -> Self {
        let stand_in = |input: &Found| {
            let (format, file) = read_only_input(&input.path)?;
            // A file that cannot be read fails in its turn.
            let by_content =
                || guard(|| default_target(format, &file, None)).unwrap_or(Format::Jpeg);
            Some((input.path.clone(), asked.unwrap_or_else(by_content).extension().to_owned()))
        };
        let is_renamed = |input: &&Found| input.action == Action::Paint || input.is_link();
        let mut extensions =
            Self { asked, new: inputs.iter().filter(is_renamed).filter_map(stand_in).collect() };
        if extensions.new.is_empty() {
            return extensions;
        }

        let mut claimants = HashMap::<_, Vec<&Path>>::new();
        for input in inputs {
            let mut name = input.subfolder.join(input.path.file_name().unwrap_or_default());
            if is_renamed(&input) {
                name.set_extension(extensions.of(&input.path).unwrap_or_default());
            }
            // Many disks ignore case.
            claimants.entry(caseless_path(&name)).or_default().push(&input.path);
        }
        let differ =
            |paths: &Vec<&Path>| paths.iter().any(|path| path.file_name() != paths[0].file_name());
        for path in claimants.into_values().filter(differ).flatten() {
            if let Some(old) = path.extension().and_then(OsStr::to_str)
                && let Some(new) = extensions.new.get_mut(path).filter(|new| !new.contains('.'))
            {
                *new = format!("{old}.{new}");
            }
        }
        extensions
    }

    pub(super) fn of<'a>(&'a self, input: &'a Path) -> Option<&'a OsStr> {
        let asked = self.asked.filter(|&format| Format::of_path(input) != Some(format));
        let new = self.new.get(input).map(String::as_str).or(asked.map(Format::extension));
        new.map(OsStr::new).or(input.extension())
    }
}
