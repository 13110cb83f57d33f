//! Writing a selection as a file.

use std::path::Path;

use tintpaint_simd::Threads;

use super::output::{Replacing, write_file};
use super::paths::is_same_file;
use super::{FileOptions, Painters, convert, guard, mask};
use crate::error::Result;
use crate::formats::codec::Encoding;
use crate::metadata::Metadata;
use crate::notes::Notes;
use crate::picture::{Bitmap, Picture};
use crate::selection::{Request, Scope};
use crate::{Error, Format, Recipe};

fn format_of(path: &Path) -> Result<Format> {
    let problem = || Error::usage("this names no image format; call the mask NAME.png").at(path);
    let format = Format::of_path(path).ok_or_else(problem)?;
    format.codec().and(Ok(format))
}

/// Whether the variants with these `requests` have one selection to save.
pub(super) fn check(template: &Path, requests: &[Request]) -> Result<()> {
    match requests {
        [] | [Request { scope: Scope::All, .. }] => Err(Error::usage(
            "there is no selection to save; add --at or --like, or use --recolor with no mask or range",
        )),
        [_] => format_of(template).map(drop),
        _ => Err(Error::usage(
            "the variants select different parts, so there is no one mask to save; leave out --save-mask",
        )),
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

pub(super) fn write(mask: Bitmap, path: &Path, replacing: Replacing) -> Result<()> {
    let (format, options, notes) =
        (format_of(path)?, FileOptions::default(), &mut Notes::default());
    let pictures = vec![Picture::still(mask, Metadata::default())];
    let write = || {
        let mut pictures = convert::arrange(pictures, format, u64::MAX, notes)?;
        convert::fit(
            &mut pictures[0],
            format,
            &Painters::new(Recipe::new(), false)?,
            &options,
            notes,
        )?;
        write_file(path, replacing, |out| {
            let mut encoding = Encoding {
                out,
                notes,
                quality: None,
                subsampling: None,
                from_lossy: false,
                strip: false,
                indexed: false,
                threads: Threads::Calling,
            };
            (format.codec()?.blank)().encode(pictures, &mut encoding)
        })
    };
    guard(write).map_err(|error| error.at(path))
}
