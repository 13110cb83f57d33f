//! Writing a selection as a file.

use std::path::Path;

use tintpaint_codecs::Source;
use tintpaint_codecs::codec::{Encoding, Output};
use tintpaint_codecs::metadata::Metadata;
use tintpaint_codecs::picture::{Bitmap, Frame, Picture};

use super::arrange::arrange;
use super::input::{guard, identify, open_file, read_pictures};
use super::output::{Replacing, write_file};
use super::paths::is_same_file;
use super::{FileOptions, Painters, convert, mask};
use crate::error::Result;
use crate::notes::Notes;
use crate::selection::{Request, Scope};
use crate::terms::{AT, LIKE, RECOLOR, SAVE_MASK};
use crate::{Error, Format, Recipe};

fn format_of(path: &Path) -> Result<Format> {
    let problem = match Format::of_path(path) {
        None => "this names no image format",
        Some(format) if format.is_read_only() => "this format is not written",
        Some(Format::Avif | Format::Jpeg | Format::Exr | Format::Hdr | Format::Ico) => {
            "this format would change a mask's levels or size"
        }
        Some(_) if path.to_string_lossy().contains("{color}") => "all variants share one mask",
        Some(format) => return format.codec().and(Ok(format)),
    };
    Err(Error::usage(format!("{problem}; call the mask NAME.png or {{stem}}.png")).at(path))
}

/// Whether a file could be a mask that was saved: grey, opaque, and mostly black or white.
fn looks_like_a_mask(file: &Source) -> Result<bool> {
    let mut pictures = read_pictures(file, FileOptions::default().max_pixels)?;
    let [picture] = &mut pictures[..] else { return Ok(false) };
    picture.load(1)?;
    let [Frame { bitmap, .. }] = &picture.frames[..] else { return Ok(false) };
    let (mut levels, mut extremes) = (vec![[0.0; 4]; bitmap.width], 0);
    for y in 0..bitmap.height {
        bitmap.read_levels(y * bitmap.width, &mut levels);
        if levels.iter().any(|&[r, g, b, alpha]| r != g || g != b || alpha != 1.0) {
            return Ok(false);
        }
        extremes += levels.iter().filter(|pixel| pixel[0] == 0.0 || pixel[0] == 1.0).count();
    }
    Ok(2 * extremes >= bitmap.width * bitmap.height)
}

/// A mask's name is easily that of a photo beside it, so only an earlier mask gives way.
fn require_replaceable(path: &Path) -> Result<()> {
    if !path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0) {
        return Ok(());
    }
    let file = open_file(path)?;
    identify(&file)?;
    if guard(|| looks_like_a_mask(&file)).unwrap_or(false) {
        return Ok(());
    }
    Err(Error::usage(format!("this file exists and is no mask; give {SAVE_MASK} another name")))
}

/// Whether the variants with these `requests` have one selection to save.
pub(super) fn check(template: &Path, requests: &[Request]) -> Result<()> {
    match requests {
        [] | [Request { scope: Scope::All, .. }] => Err(Error::usage(format!(
            "there is no selection to save; add {AT} or {LIKE}, or use {RECOLOR} with no mask or range"
        ))),
        [_] => format_of(template).map(drop),
        _ => Err(Error::usage(format!(
            "the variants select different parts, so there is no one mask to save; leave out {SAVE_MASK}"
        ))),
    }
}

/// The path for an input that has no name.
pub(crate) fn checked_path<'a>(template: &'a Path, options: &FileOptions) -> Result<&'a Path> {
    let problem = if mask::is_per_input(template) {
        "{stem} needs an input with a name; name the mask itself"
    } else if options.mask.as_ref().is_some_and(|given| is_same_file(given, template)) {
        "this output is also a mask; write somewhere else"
    } else {
        return Ok(template);
    };
    Err(Error::usage(problem).at(template))
}

pub(crate) fn encode(mask: Bitmap, format: Format, out: &mut dyn Output) -> Result<()> {
    let (options, notes) = (FileOptions::default(), &mut Notes::default());
    let pictures = vec![Picture::still(mask, Metadata::default())];
    let mut pictures = arrange(pictures, format, u64::MAX, notes)?;
    convert::fit(&mut pictures[0], format, &Painters::new(Recipe::new(), false)?, &options, notes)?;
    Ok((format.codec()?.blank)()
        .encode(pictures, &mut Encoding::new(out, &mut Default::default()))?)
}

pub(super) fn write(mask: Bitmap, path: &Path, replacing: Replacing) -> Result<()> {
    let format = format_of(path)?;
    let write = || write_file(path, replacing, |out| encode(mask, format, out));
    require_replaceable(path).and_then(|()| guard(write)).map_err(|error| error.at(path))
}
