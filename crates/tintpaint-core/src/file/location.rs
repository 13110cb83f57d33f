//! Whether an output keeps the place where its photo was taken, and what is said if it does not.

use std::fs::File;
use std::path::Path;

use tintpaint_codecs::codec::{Decoded, Decoding};
use tintpaint_codecs::location::{self, Removed};
use tintpaint_codecs::metadata::Field;
use tintpaint_codecs::{Source, codec_of};

use super::Opener;
use crate::disk::input::{guard, identify};
use crate::disk::names;
use crate::{Error, Format, NoteCode, Notes, Result, message};

impl Opener {
    pub(super) const fn keeps_location(&self) -> bool {
        self.options.keep_location || self.in_place
    }

    /// A file that is copied rather than painted, without the location that it has. That may be a photo,
    /// its XMP sidecar or its video.
    pub(crate) fn copy_without_location(&self, path: &Path) -> Result<Option<(Source, Notes)>> {
        if self.keeps_location() || !names::may_hold_location(path) {
            return Ok(None);
        }
        let opened = File::open(path).map_err(Error::reading)?;
        let len = opened.metadata().map_err(Error::reading)?.len();
        let Ok(len @ 1..) = usize::try_from(len) else { return Ok(None) };
        let (mut file, mut notes) = (Source::of_file(opened, len)?, Notes::default());
        let by_format = guard(|| match identify(&file)? {
            #[cfg(feature = "svg")]
            Format::Svg if Format::of_path(path) == Some(Format::Svg) => {
                location::remove_from_drawing(&tintpaint_codecs::svg::Drawing::open(&file)?)
            }
            // Any XML could be SVG, by its first bytes.
            Format::Svg => location::remove_from_unknown(&file),
            format => location::remove(&file, format),
        });
        let removed = by_format.or_else(|_| guard(|| location::remove_from_unknown(&file)));
        let removed = removed.map_err(|error| {
            error
                .within(message!("to copy it with any location that it has, add {--keep-location}"))
        })?;
        Ok(adopt(removed, &mut file, &mut notes).then_some((file, notes)))
    }

    /// Decodes `file`, which first loses its location unless that is kept. Also returns the notes on
    /// that, which are true even of a copy.
    pub(super) fn decode(
        &self,
        file: &mut Source,
        [source, target]: [Format; 2],
        decoding: &mut Decoding,
    ) -> Result<(Decoded, Notes)> {
        let (decode, mut notes) = (codec_of(source)?.decode, Notes::default());
        if self.keeps_location() {
            return Ok((decode(file, decoding)?, notes));
        }
        match location::remove(file, source) {
            Ok(removed) => adopt(removed, file, &mut notes),
            // A file that cannot be searched is refused, but its decoder says best what is wrong.
            Err(error) => return decode(file, decoding).and(Err(error)),
        };
        let (pictures, mut container) = decode(file, decoding)?;
        if target == source {
            adopt(location::remove_from_trailer(file, &mut *container)?, file, &mut notes);
        }
        // The note would name a fix that does not work.
        let has_room = target == source || codec_of(target)?.holds.metadata.contains(&Field::Xmp);
        if self.options.strip || !has_room {
            notes = Notes::default();
        }
        Ok(((pictures, container), notes))
    }
}

/// Puts what was `removed` in the place of `file`, and says whether there was any.
pub(super) fn adopt(removed: Option<Removed>, file: &mut Source, notes: &mut Notes) -> bool {
    let Some(removed) = removed else { return false };
    *file = removed.file;
    let words = message!("dropped the place where the photo was taken; {--keep-location} keeps it");
    notes.add(NoteCode::LocationDropped, words);
    notes.extend(&removed.notes);
    true
}
