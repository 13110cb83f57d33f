//! What a viewer shows first of a file.

use super::cover::main_picture;
use super::shown::Meaning;
use super::{FileOptions, guard};
use crate::Error;
use crate::error::Result;
use crate::formats::codec::Decoding;
use crate::formats::sniff;
use crate::picture::{Bitmap, Orientation, Player, Role};

pub(crate) struct FirstFrame {
    /// As stored.
    pub(crate) bitmap: Bitmap,
    pub(crate) meaning: Meaning,
    pub(crate) orientation: Orientation,
    /// Whether the file has more frames, pages or sizes.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the paint page tells of them"))]
    pub(crate) has_others: bool,
}

impl FirstFrame {
    pub(crate) fn decode(file: &[u8], options: &FileOptions) -> Result<Self> {
        let decode = sniff::identify(file)?.codec()?.decode;
        guard(|| {
            let (mut pictures, _) = decode(file, &mut Decoding::new(options.max_pixels))?;
            let mut picture = pictures.swap_remove(main_picture(&pictures)?);
            let mut player = Player::new(&picture);
            let has_others = picture.frames.len() > 1
                || pictures.iter().any(|other| other.role != Role::Reduced);
            let first = picture.frames.drain(..).next();
            let first = first.ok_or_else(|| Error::damaged("it has no image"))?;
            Ok(Self {
                bitmap: player.show(&first)?.unwrap_or(first.bitmap),
                meaning: Meaning::of(&picture, options.raw_colors),
                orientation: picture.metadata.orientation(),
                has_others,
            })
        })
    }
}
