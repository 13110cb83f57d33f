//! The names that Windows refuses, or takes for something else.

use std::ffi::OsStr;
use std::path::{self, Component, Path};

use crate::{Error, Result};

/// What no name may hold on Windows, beside control characters.
pub(crate) const RESERVED_CHARACTERS: &str = r#"/\:*?"<>|"#;

/// On Windows, refuses to write under such a name. Not all of them fail by themselves: `a:b.png` is a
/// hidden stream of the file `a`, `NUL` swallows the image, and a dot at the end is dropped.
pub(crate) fn refuse_reserved_name(path: &Path) -> Result<()> {
    let problem = |part| match part {
        Component::Normal(name) if cfg!(windows) => problem_with(name),
        _ => None,
    };
    path.components().find_map(problem).map_or(Ok(()), |words| Err(Error::usage(words).at(path)))
}

fn problem_with(name: &OsStr) -> Option<String> {
    let text = name.to_string_lossy();
    let is_reserved = |&c: &char| c < ' ' || RESERVED_CHARACTERS.contains(c);
    let problem = if let Some(character) = text.chars().find(is_reserved) {
        format!("Windows allows no {character} in a name")
    } else if text.ends_with(['.', ' ']) {
        "Windows allows no dot or space at the end of a name".to_owned()
    } else if is_device(name) {
        format!("Windows keeps the name {text} for a device")
    } else {
        return None;
    };
    Some(format!("{problem}; choose another"))
}

/// The system is asked, as its versions differ: `aux.png` is a device before Windows 11.
fn is_device(name: &OsStr) -> bool {
    // A working folder may be spelt with the same start, but then more follows.
    path::absolute(name).is_ok_and(|full| {
        full.as_os_str().as_encoded_bytes().starts_with(br"\\.\") && full.file_name().is_none()
    })
}
