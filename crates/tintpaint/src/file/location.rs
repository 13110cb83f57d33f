//! Whether an output keeps the place where its photo was taken, and what is said if it does not.

use std::path::Path;

use tintpaint_codecs::Source;
use tintpaint_codecs::codec::{Decoded, Decoding};
use tintpaint_codecs::location::{self, Removed};
use tintpaint_codecs::metadata::Field;

use super::Opener;
use super::input::{guard, identify, open_file};
use crate::error::Result;
use crate::notes::Notes;
use crate::terms::KEEP_LOCATION;
use crate::{Format, NoteCode};

impl Opener {
    pub(super) const fn keeps_location(&self) -> bool {
        self.options.keep_location || self.in_place
    }

    /// An image that is copied rather than painted, without the location that it has. One that cannot be
    /// searched is copied as it is, since excluding a damaged file is the way to take it along.
    pub(crate) fn copy_without_location(&self, path: &Path) -> Option<(Source, Notes)> {
        Format::of_path(path).filter(|_| !self.keeps_location())?;
        let (mut file, mut notes) = (open_file(path).ok()?, Notes::default());
        let removed = guard(|| {
            Ok(match identify(&file)? {
                #[cfg(feature = "svg")]
                Format::Svg => {
                    location::remove_from_drawing(&tintpaint_codecs::svg::Drawing::open(&file)?)?
                }
                format => location::remove(&file, format.stored())?,
            })
        });
        adopt(removed.ok()?, &mut file, &mut notes).then_some((file, notes))
    }

    /// Decodes `file`, which first loses its location unless that is kept. Also returns the notes on
    /// that, which are true even of a copy.
    pub(super) fn decode(
        &self,
        file: &mut Source,
        [source, target]: [Format; 2],
        decoding: &mut Decoding,
    ) -> Result<(Decoded, Notes)> {
        let (decode, mut notes) = (source.codec()?.decode, Notes::default());
        if self.keeps_location() {
            return Ok((decode(file, decoding)?, notes));
        }
        let searched = location::remove(file, source.stored());
        let searched = searched.map(|removed| adopt(removed, file, &mut notes));
        // A file that cannot be searched is refused, but its decoder says best what is wrong.
        let (pictures, mut container) = decode(file, decoding)?;
        searched?;
        if target == source {
            adopt(location::remove_from_trailer(file, &mut *container)?, file, &mut notes);
        }
        // The note would name a fix that does not work.
        let has_room = target == source || target.codec()?.holds.metadata.contains(&Field::Xmp);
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
    let words = format!("dropped the place where the photo was taken; {KEEP_LOCATION} keeps it");
    notes.add(NoteCode::LocationDropped, words);
    notes.extend(removed.notes);
    true
}
