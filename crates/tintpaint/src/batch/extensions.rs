//! The extension that each output gets in a folder.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::scan::{Action, Found};
use crate::Format;
use crate::file::input::guard;
use crate::file::names::read_only_input;

pub(super) enum Extensions {
    Asked(Format),
    /// Each input keeps its own, but for these, whose format is only read.
    Own(HashMap<PathBuf, String>),
}

impl Extensions {
    /// A phone's `a.heic` often lies beside an `a.jpg`. It then becomes `a.heic.jpg`.
    pub(super) fn new(asked: Option<Format>, inputs: &[Found]) -> Self {
        if let Some(format) = asked {
            return Self::Asked(format);
        }
        let painted =
            inputs.iter().filter(|input| input.action == Action::Paint || input.is_link());
        let changed: HashMap<&Path, &str> =
            painted.filter_map(|input| Some((&*input.path, stand_in(&input.path)?))).collect();
        let plain_name = |input: &Found| {
            let name = input.subfolder.join(input.path.file_name().unwrap_or_default());
            let name =
                changed.get(&*input.path).map_or(name.clone(), |new| name.with_extension(new));
            // Many disks ignore case.
            name.into_os_string().to_ascii_lowercase()
        };
        let mut claimants = HashMap::<_, Vec<&Path>>::new();
        for input in inputs.iter().filter(|_| !changed.is_empty()) {
            claimants.entry(plain_name(input)).or_default().push(&input.path);
        }
        let extension = |input: &Found| {
            let new = changed.get(&*input.path)?;
            let is_rival = |other: &&Path| other.file_name() != input.path.file_name();
            let old = input.path.extension().and_then(OsStr::to_str);
            let old = old.filter(|_| claimants[&plain_name(input)].iter().any(is_rival));
            Some((input.path.clone(), old.map_or((*new).to_owned(), |old| format!("{old}.{new}"))))
        };
        Self::Own(inputs.iter().filter_map(extension).collect())
    }

    pub(super) fn of<'a>(&'a self, input: &'a Path) -> Option<&'a OsStr> {
        let new = match self {
            Self::Asked(format) => {
                (Format::of_path(input) != Some(*format)).then(|| format.extension())
            }
            Self::Own(changed) => changed.get(input).map(String::as_str),
        };
        new.map(OsStr::new).or(input.extension())
    }
}

/// The extension for a file that cannot keep its format. One that cannot be read fails in its turn.
fn stand_in(path: &Path) -> Option<&'static str> {
    let (format, file) = read_only_input(path)?;
    Some(guard(|| format.default_target(&file, None)).unwrap_or(Format::Jpeg).extension())
}
