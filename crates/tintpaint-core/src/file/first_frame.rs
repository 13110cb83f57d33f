//! What a viewer shows first of a file.

use tintpaint_codecs::Source;
use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::{Bitmap, Picture, Player, admit_canvas};

use super::FileOptions;
use super::cover::main_picture;
use super::input::{guard, read_pictures};
use super::shown::Meaning;
use crate::Error;
use crate::error::Result;

pub(crate) struct FirstFrame {
    /// As stored.
    pub(crate) bitmap: Bitmap,
    pub(crate) meaning: Meaning,
    pub(crate) orientation: Orientation,
}

impl FirstFrame {
    /// With it come the file's pictures, its own first. A still may have given up its one frame.
    pub(crate) fn decode(file: &Source, options: &FileOptions) -> Result<(Self, Vec<Picture>)> {
        guard(|| {
            let mut pictures = read_pictures(file, options.max_pixels)?;
            let main = main_picture(&pictures)?;
            pictures.swap(0, main);
            let picture = &mut pictures[0];
            picture.load(1)?;
            let first = picture.frames.first().ok_or_else(|| Error::damaged("it has no image"))?;
            admit_canvas(&picture.frames, picture.size, options.max_pixels)?;
            let mut player = Player::new(picture);
            player.show(first)?;
            let bitmap = match player.into_canvas() {
                Some(shown) => shown,
                None if picture.frames.len() > 1 => first.bitmap.duplicate()?,
                None => picture.frames.remove(0).bitmap,
            };
            let meaning = Meaning::of(picture, options.raw_colors);
            Ok((Self { bitmap, meaning, orientation: picture.metadata.orientation() }, pictures))
        })
    }
}
