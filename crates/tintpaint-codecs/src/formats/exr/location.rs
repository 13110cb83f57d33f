//! The location in an OpenEXR file's attributes.

use exr::meta::MetaData;

use super::read::from_exr;
use crate::cursor::Cursor;
use crate::edits::{Edits, is_blank};
use crate::formats::location::{Search, names, unknown};
use crate::{Result, Source};

/// The signature, the version and the flags.
const FILE_HEADER: usize = 8;

pub(crate) fn edits(source: &Source, search: &mut Search) -> Result<Edits> {
    // Headers state no length, so more is read until they fit.
    let mut len = Source::WINDOW;
    let (head, MetaData { headers, requirements }) = loop {
        let head = source.read_up_to(0, len)?;
        match MetaData::read_from_buffered(&*head, false) {
            Ok(read) => break (head, read),
            Err(error) if head.len() == source.len() => return Err(from_exr(error)),
            Err(_) => len = len.saturating_mul(4),
        }
    };
    let (mut edits, mut removed) = (Edits::default(), 0);
    let mut fields = Cursor::at(&head, FILE_HEADER)?;
    let position = |fields: &Cursor<'_>| head.len() - fields.rest.len();
    for _ in &headers {
        // An empty name ends a header.
        while let (start, name @ [_, ..]) = (position(&fields), fields.until(0)?) {
            let (kind, len) = (fields.until(0)?, fields.little(4)?);
            let (value, end) = (fields.take(len)?, position(&fields));
            let is_place = names::is_place_key(&String::from_utf8_lossy(name));
            let is_searched = !is_place && !matches!(kind, b"chlist" | b"preview");
            let edited = is_searched.then(|| search.edited(value, unknown::erase)).flatten();
            if is_place || edited.as_deref().is_some_and(is_blank) {
                search.found();
                edits.remove(start..end);
                removed += (end - start) as u64;
            } else if let Some(value) = edited {
                edits.overwrite(end - len, value);
            }
        }
    }
    if removed > 0 {
        // The places of all blocks follow the headers, which an empty one ends if there are several.
        let start = position(&fields) + usize::from(requirements.has_multiple_layers);
        let count = headers.iter().map(|header| header.chunk_count).fold(0, usize::saturating_add);
        let places = source.read(start..start.saturating_add(count.saturating_mul(8)))?;
        let places = places.as_chunks().0.iter().map(|&place| u64::from_le_bytes(place));
        let moved = places.flat_map(|place| place.saturating_sub(removed).to_le_bytes());
        edits.overwrite(start, moved.collect());
    }
    Ok(edits)
}
