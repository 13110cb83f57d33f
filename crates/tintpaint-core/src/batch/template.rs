//! Output names such as `{stem}-{color}.{ext}`.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf, is_separator};

use crate::disk::reserved::RESERVED_CHARACTERS;
use crate::file::nine_patch;
use crate::{Error, Message, Quoted, Result, message};

pub(super) struct Template(Vec<Piece>);

#[derive(PartialEq)]
enum Piece {
    Text(String),
    Stem,
    Extension,
    Color,
}

impl Piece {
    fn of_field(field: &str, has_variants: bool) -> Result<Self, Message> {
        match field {
            "stem" => Ok(Self::Stem),
            "ext" => Ok(Self::Extension),
            "color" | "colour" if has_variants => Ok(Self::Color),
            "color" | "colour" => {
                Err(message!("has {color} but no colours; add {--each or --each-from}"))
            }
            _ => Err(message!("has {}; use {stem}, {color} and {ext}", format!("{{{field}}}"))),
        }
    }
}

impl Template {
    pub(super) fn parse(text: &str, has_variants: bool) -> Result<Self> {
        let problem =
            |problem: Message| Error::usage(message!("the name {} {}", Quoted(text), problem));
        let (mut pieces, mut rest) = (Vec::new(), text);
        while let Some((before, after)) = rest.split_once('{') {
            let (field, after) =
                after.split_once('}').ok_or_else(|| problem("has a { with no }".into()))?;
            let field = Piece::of_field(field, has_variants).map_err(problem)?;
            pieces.extend([Piece::Text(before.to_owned()), field]);
            rest = after;
        }
        pieces.push(Piece::Text(rest.to_owned()));
        if rest.ends_with(is_separator) {
            let words = "is a folder's; end it with a file's, as in {color}/{stem}.{ext}";
            return Err(problem(words.into()));
        }
        let template = Self(pieces);
        template
            .render(Path::new("a.b"), None, Some("b".as_ref()), Some("c"))
            .map_err(|_| problem("must name a file inside the output folder".into()))?;
        Ok(template)
    }

    /// The extension at the end of the template, where it is spelt out.
    pub(super) fn fixed_extension(&self) -> Option<&str> {
        let Some(Piece::Text(ending)) = self.0.last() else { return None };
        let (_, extension) = ending.rsplit_once('.')?;
        (!extension.contains(is_separator)).then_some(extension)
    }

    pub(super) fn has_folders(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Piece::Text(text) if text.contains(is_separator)))
    }

    /// A relative path that cannot lead upward. `nine_patch` is the input's stem, if it is one.
    pub(super) fn render(
        &self,
        input: &Path,
        nine_patch: Option<&Path>,
        extension: Option<&OsStr>,
        variant: Option<&str>,
    ) -> Result<PathBuf> {
        let stem = nine_patch.map(Path::as_os_str).or(input.file_stem()).unwrap_or_default();
        let mut name = OsString::new();
        for (index, piece) in self.0.iter().enumerate() {
            match piece {
                Piece::Text(text)
                    if extension.is_none() && self.0.get(index + 1) == Some(&Piece::Extension) =>
                {
                    name.push(text.strip_suffix('.').unwrap_or(text));
                }
                Piece::Text(text) => name.push(text),
                Piece::Stem => name.push(stem),
                Piece::Extension => name.push(extension.unwrap_or_default()),
                Piece::Color => name.push(sanitized(variant.unwrap_or_default())),
            }
        }
        let path = PathBuf::from(name);
        let stays_inside =
            path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        if stays_inside && path.file_name().is_some() {
            let has_stem = self.0.contains(&Piece::Stem);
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
fn sanitized(name: &str) -> String {
    let is_special = |c: char| c.is_control() || RESERVED_CHARACTERS.contains(c);
    let inner = name.trim_matches(['.', ' ']);
    let lead = name.len() - name.trim_start_matches(['.', ' ']).len();
    let trail = name.len() - lead - inner.len() + usize::from(name.is_empty());
    ["_".repeat(lead), inner.replace(is_special, "_"), "_".repeat(trail)].concat()
}
