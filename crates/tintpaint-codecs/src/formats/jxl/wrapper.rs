//! The boxes around the codestream (ISO/IEC 18181-2). A bare codestream has none.

use std::collections::BTreeSet;

use brotli_decompressor::{BrotliResult, brotli_decode};

use crate::formats::boxes::{self, Placed, unwrap_exif};
use crate::metadata::Metadata;
use crate::picture::Buffer;
use crate::{Loss, Notes, Result, Source};

pub(super) fn boxes_of(source: &Source) -> Result<Vec<Placed>> {
    let is_bare_codestream = *source.read(0..1)? == [0xFF];
    if is_bare_codestream { Ok(Vec::new()) } else { boxes::top_level(source) }
}

pub(super) fn rebuilds_jpeg(source: &Source) -> Result<bool> {
    Ok(boxes_of(source)?.iter().any(|placed| placed.is(b"jbrd")))
}

/// The EXIF and the XMP, and the names of the boxes that are not understood.
pub(super) fn read(source: &Source, notes: &mut Notes) -> Result<(Metadata, Vec<String>)> {
    let (mut metadata, mut extras, mut seen) = (Metadata::default(), Vec::new(), BTreeSet::new());
    for mut placed in boxes_of(source)? {
        // Such a box holds another's kind, and then its body in Brotli.
        let is_packed = &placed.kind == b"brob" && placed.body.len() >= 4;
        if is_packed {
            placed.kind.copy_from_slice(&source.read_up_to(placed.body.start, 4)?);
            placed.body.start += 4;
        }
        let body = || -> Result<Option<Vec<u8>>> {
            let stored = source.read(placed.body.clone())?;
            Ok(if is_packed { unpack(&stored) } else { Some(stored.into_owned()) })
        };
        match &placed.kind {
            b"Exif" if seen.insert(placed.kind) => {
                metadata.exif =
                    notes.unless_damaged("EXIF", body()?.as_deref().and_then(unwrap_exif));
            }
            b"xml " if seen.insert(placed.kind) => {
                metadata.xmp = notes.unless_damaged("XMP", body()?)
            }
            b"jumb" => notes.dropped_credentials(),
            b"jhgm" => notes.dropped_gain_map(),
            b"jbrd" => {
                let words =
                    "dropped the data for rebuilding the original JPEG, which had the old colours";
                notes.lost(Loss::HiddenImage, words);
            }
            b"JXL " | b"ftyp" | b"jxll" | b"jxli" | b"jxlc" | b"jxlp" | b"free" | b"skip" => {}
            _ => extras.push(placed.name()),
        }
    }
    Ok((metadata, extras))
}

/// A few bytes of Brotli can stand for gigabytes. Only the pages that are written cost memory.
pub(super) const MAX_UNPACKED: usize = 64 << 20;

pub(super) fn unpack(packed: &[u8]) -> Option<Vec<u8>> {
    let mut room = Buffer::new(MAX_UNPACKED).ok()?;
    let unpacked = brotli_decode(packed, &mut room);
    matches!(unpacked.result, BrotliResult::ResultSuccess)
        .then(|| room[..unpacked.decoded_size].to_vec())
}
