//! Output names such as `{stem}-{color}.{ext}`.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use crate::disk::reserved::RESERVED_CHARACTERS;
use crate::file::nine_patch;
use crate::{Error, Message, Quoted, Result, message};

pub(super) struct Template(Vec<Part>);

#[derive(PartialEq)]
enum Part {
    Text(String),
    Stem,
    Extension,
    Color,
}

impl Template {
    pub(super) fn parse(text: &str, has_variants: bool) -> Result<Self> {
        let problem =
            |problem: Message| Error::usage(message!("the name {} {}", Quoted(text), problem));
        let (mut parts, mut rest) = (Vec::new(), text);
        while let Some((before, after)) = rest.split_once('{') {
            let (field, after) =
                after.split_once('}').ok_or_else(|| problem("has a { with no }".into()))?;
            let field = match field {
                "stem" => Part::Stem,
                "ext" => Part::Extension,
                "color" | "colour" if has_variants => Part::Color,
                "color" | "colour" => {
                    return Err(problem(message!(
                        "has {color} but no colours; add {--each or --each-from}"
                    )));
                }
                _ => {
                    return Err(problem(message!(
                        "has {}; use {stem}, {color} and {ext}",
                        format!("{{{field}}}")
                    )));
                }
            };
            parts.extend([Part::Text(before.to_owned()), field]);
            rest = after;
        }
        parts.push(Part::Text(rest.to_owned()));
        if rest.ends_with(std::path::is_separator) {
            return Err(problem(
                "is a folder's; end it with a file's, as in {color}/{stem}.{ext}".into(),
            ));
        }
        let template = Self(parts);
        template
            .render(Path::new("a.b"), None, Some("b".as_ref()), "c")
            .map_err(|_| problem("must name a file inside the output folder".into()))?;
        Ok(template)
    }

    /// The extension at the end of the template, where it is spelt out.
    pub(super) fn fixed_extension(&self) -> Option<&str> {
        let Some(Part::Text(ending)) = self.0.last() else { return None };
        ending
            .rsplit_once('.')
            .map(|(_, extension)| extension)
            .filter(|extension| !extension.contains(std::path::is_separator))
    }

    pub(super) fn has_folders(&self) -> bool {
        self.0
            .iter()
            .any(|part| matches!(part, Part::Text(text) if text.contains(std::path::is_separator)))
    }

    /// A relative path that cannot lead upward. `nine_patch` is the input's stem, if it is one.
    pub(super) fn render(
        &self,
        input: &Path,
        nine_patch: Option<&Path>,
        extension: Option<&OsStr>,
        variant: &str,
    ) -> Result<PathBuf> {
        let mut name = OsString::new();
        for (index, part) in self.0.iter().enumerate() {
            match part {
                Part::Text(text)
                    if extension.is_none() && self.0.get(index + 1) == Some(&Part::Extension) =>
                {
                    name.push(text.strip_suffix('.').unwrap_or(text));
                }
                Part::Text(text) => name.push(text),
                Part::Stem => name.push(
                    nine_patch.map(Path::as_os_str).or(input.file_stem()).unwrap_or_default(),
                ),
                Part::Extension => name.push(extension.unwrap_or_default()),
                Part::Color => name.push(harmless(variant)),
            }
        }
        let path = PathBuf::from(name);
        let stays_inside =
            path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        if stays_inside && path.file_name().is_some() {
            let has_stem = self.0.contains(&Part::Stem);
            Ok(if nine_patch.is_some() && has_stem { nine_patch::marked(&path) } else { path })
        } else {
            Err(Error::usage(message!(
                "the output name {} is not inside the output folder; change {--name}",
                format!("{path:?}")
            )))
        }
    }
}

/// `name` with `_` for whatever any system reads as a path, or refuses in a file name.
fn harmless(name: &str) -> String {
    let is_special = |c: char| c.is_control() || RESERVED_CHARACTERS.contains(c);
    let inner = name.trim_matches(['.', ' ']);
    let lead = name.len() - name.trim_start_matches(['.', ' ']).len();
    let trail = name.len() - lead - inner.len() + usize::from(name.is_empty());
    ["_".repeat(lead), inner.replace(is_special, "_"), "_".repeat(trail)].concat()
}
