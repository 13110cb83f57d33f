//! The location in the boxes around a codestream. Nothing counts their places, so they may change size.

use super::wrapper::{MAX_UNPACKED, boxes_of, unpack};
use crate::edits::{Edits, is_blank};
use crate::formats::boxes::wrap;
use crate::formats::location::{Eraser, Search, exif, unknown, xmp};
use crate::{Result, Source};

pub(crate) fn edits(source: &Source, search: &mut Search) -> Result<Edits> {
    let (mut edits, mut credentials) = (Edits::default(), Vec::new());
    for placed in boxes_of(source)? {
        if matches!(&placed.kind, b"JXL " | b"ftyp" | b"jxlc" | b"jxlp" | b"jhgm" | b"jbrd") {
            continue;
        }
        let (whole, stored) = (placed.start..placed.body.end, source.read(placed.body.clone())?);
        let (kind, body) = match stored.split_first_chunk().filter(|_| placed.is(b"brob")) {
            Some((kind, packed)) => (*kind, unpack(packed)),
            None => (placed.kind, Some(stored.to_vec())),
        };
        if !search.spend(body.as_ref().map_or(MAX_UNPACKED, Vec::len)) {
            break;
        }
        // The decoder names one that cannot be unpacked, and passes nothing of it on.
        let Some(body) = body else { continue };
        let erase: Eraser = match &kind {
            b"Exif" => exif::erase,
            b"xml " => xmp::erase,
            b"jumb" => {
                credentials.push((whole, body));
                continue;
            }
            _ => unknown::erase,
        };
        match search.edited(body, erase) {
            Some(body) if is_blank(&body) => edits.remove(whole),
            Some(body) => edits.replace(whole, wrap(&kind, &[&body])),
            None => {}
        }
    }
    for (whole, manifest) in credentials {
        if search.drops_credentials(&manifest) {
            edits.remove(whole);
        }
    }
    Ok(edits)
}
