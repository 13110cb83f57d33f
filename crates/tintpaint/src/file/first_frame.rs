//! What a viewer shows first of a file.

use super::cover::main_picture;
use super::shown::Meaning;
use super::{FileOptions, guard};
use crate::Error;
use crate::error::Result;
use crate::formats::codec::Decoding;
use crate::formats::sniff;
use crate::picture::{Bitmap, Orientation, Picture, Player};

pub(crate) struct FirstFrame {
    /// As stored.
    pub(crate) bitmap: Bitmap,
    pub(crate) meaning: Meaning,
    pub(crate) orientation: Orientation,
}

impl FirstFrame {
    /// With it come the file's pictures, its own first. A still may have given up its one frame.
    pub(crate) fn decode(file: &[u8], options: &FileOptions) -> Result<(Self, Vec<Picture>)> {
        let decode = sniff::identify(file)?.codec()?.decode;
        guard(|| {
            let (mut pictures, _) = decode(file, &mut Decoding::new(options.max_pixels))?;
            let main = main_picture(&pictures)?;
            pictures.swap(0, main);
            let picture = &mut pictures[0];
            let first = picture.frames.first().ok_or_else(|| Error::damaged("it has no image"))?;
            let bitmap = match Player::new(picture).show(first)? {
                Some(shown) => shown,
                None if picture.frames.len() > 1 => first.bitmap.duplicate()?,
                None => picture.frames.remove(0).bitmap,
            };
            let meaning = Meaning::of(picture, options.raw_colors);
            Ok((Self { bitmap, meaning, orientation: picture.metadata.orientation() }, pictures))
        })
    }
}
