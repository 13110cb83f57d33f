//! Masks from files.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use tintpaint_scalar::Rgb;

use super::{FileOptions, read_file};
use crate::Error;
use crate::canvas::require_mask_size;
use crate::error::Result;
use crate::formats::codec::Decoding;
use crate::formats::sniff;
use crate::picture::{Bitmap, Depth, Frame, Orientation, Picture, PixelType, composite, resample};

const STEM: &str = "{stem}";

pub(crate) fn is_per_input(template: &Path) -> bool {
    template.to_string_lossy().contains(STEM)
}

/// The mask's path for one input.
pub(crate) fn path_for(template: &Path, input: &Path) -> PathBuf {
    let stem = input.file_stem().unwrap_or_default();
    let fill_in = |part: &OsStr| -> OsString {
        part.to_str().map_or(part.to_owned(), |part| {
            part.split(STEM).map(OsStr::new).collect::<Vec<_>>().join(stem)
        })
    };
    template.iter().map(fill_in).collect()
}

/// One channel of coverage, as the file is displayed.
pub(super) fn load(path: &Path, options: &FileOptions) -> Result<Bitmap> {
    let load = || {
        let file = read_file(path)?;
        let (mut pictures, _) = (sniff::identify(&file)?.codec()?.decode)(
            &file,
            &mut Decoding::new(options.max_pixels),
        )?;
        let mut picture = pictures.swap_remove(0);
        if picture.plays.is_some() {
            picture.frames.truncate(2);
            picture.frames = composite(picture.frames, picture.size)?;
        }
        let first =
            picture.frames.into_iter().next().ok_or_else(|| Error::damaged("it has no image"))?;
        picture.metadata.orientation().display(coverage(first.bitmap, options.invert_mask)?)
    };
    super::guard(load).map_err(|error| error.at(path))
}

fn coverage(mut bitmap: Bitmap, invert: bool) -> Result<Bitmap> {
    if bitmap.pixel.channels == 1 && bitmap.pixel.depth != Depth::F32 {
        bitmap.bytes.iter_mut().filter(|_| invert).for_each(|byte| *byte = !*byte);
        return Ok(bitmap);
    }
    bitmap.remap(PixelType::new(Depth::F32, 1), |row| {
        for [r, g, b, alpha] in row {
            let luma = Rgb::from([*r, *g, *b].map(f64::from)).luma() as f32;
            let level = if bitmap.pixel.premultiplied { luma } else { luma * *alpha };
            *g = if invert { 1.0 - level } else { level };
        }
        Ok(())
    })
}

/// `mask` as `picture` is stored, unless it is so already.
pub(super) fn fit(mask: &Bitmap, picture: &Picture) -> Result<Option<Bitmap>> {
    let orientation = picture.metadata.orientation();
    let (width, height) = orientation.displayed_size(picture.size);
    let scaled = if !picture.role.scales_mask() {
        require_mask_size(mask.size(), (width, height))?;
        if orientation == Orientation::UPRIGHT {
            return Ok(None);
        }
        mask.duplicate()?
    } else {
        resample(mask, (width, height), |x, y| {
            ((2 * x + 1) * mask.width / (2 * width), (2 * y + 1) * mask.height / (2 * height))
        })?
    };
    orientation.inverse().display(scaled).map(Some)
}

/// The part of a picture's `mask` that lies under `frame`.
pub(super) fn patch(mask: &Bitmap, Frame { bitmap, timing }: &Frame) -> Result<Bitmap> {
    // A GIF frame may hang over the edge of the screen, where nobody sees it.
    resample(mask, bitmap.size(), |x, y| {
        ((timing.left + x).min(mask.width - 1), (timing.top + y).min(mask.height - 1))
    })
}
