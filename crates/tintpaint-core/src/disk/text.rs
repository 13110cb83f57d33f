//! Keeping a text file of ours from replacing something else.

use std::path::Path;

use super::names;
use super::paths::resolve;
use super::reserved::refuse_reserved_name;
use crate::{Error, Result};

const VIDEO_EXTENSIONS: [&str; 12] =
    ["mp4", "m4v", "mov", "mkv", "webm", "avi", "mxf", "mts", "m2ts", "mpg", "mpeg", "wmv"];

pub(crate) struct TextKind {
    pub(crate) noun: &'static str,
    pub(crate) extension: &'static str,
    /// What is near the start of every such file.
    pub(crate) mark: &'static str,
    /// Whether a file with the extension but not the mark gives way too.
    pub(crate) replaces_any: bool,
    /// What to add for a name that is an image's, and for one that is a video's.
    pub(crate) advice: [&'static str; 2],
}

impl TextKind {
    /// Refuses a `path` that cannot be meant for this kind of file.
    pub(crate) fn check(&self, path: &Path) -> Result<()> {
        refuse_reserved_name(path)?;
        let (Self { noun, extension, mark, replaces_any, advice }, target) = (self, resolve(path));
        let is_named =
            |name: &str| target.extension().is_some_and(|own| own.eq_ignore_ascii_case(name));
        let head = if target.is_file() { names::read_head(&target) } else { Vec::new() };
        let is_ours = memchr::memmem::find(&head, mark.as_bytes()).is_some()
            || *replaces_any && is_named(extension);
        let (problem, advice) = if names::has_image_extension(&target) {
            ("this is an image's name".into(), advice[0])
        } else if VIDEO_EXTENSIONS.into_iter().any(is_named) {
            ("this is a video's name".into(), advice[1])
        } else if !head.is_empty() && !is_ours && is_named(extension) {
            let problem =
                format!("this {noun} was made elsewhere; choose another name, or delete it");
            return Err(Error::usage(problem).at(path));
        } else if head.contains(&0) || !head.is_empty() && !is_ours {
            (format!("this file exists and is no {noun}"), "")
        } else {
            return Ok(());
        };
        Err(Error::usage(format!("{problem}; call the {noun} NAME.{extension}{advice}")).at(path))
    }
}
