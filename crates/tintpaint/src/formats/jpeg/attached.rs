//! The Multi-Picture Format: an index of further JPEGs that follow the first.

use std::ops::Range;

use super::segment::{APP2, Segments};
use crate::metadata::exif::overwrite;
use crate::metadata::ifd::Reader;

pub(super) const PREFIX: &[u8] = b"MPF\0";
const ENTRIES: u16 = 0xB002;
const ENTRY_BYTES: usize = 16;

pub(super) struct Attached {
    /// Where it lies in the file.
    pub(super) range: Range<usize>,
    /// Another view of the scene, as in a stereo pair, rather than a preview or a gain map.
    pub(super) is_view: bool,
}

/// The index's reader and the place of each entry, and where the index starts in `image`.
fn open(image: &[u8]) -> Option<(Reader<'_>, Vec<usize>, usize)> {
    let mut segments = Segments::new(image);
    let len = segments
        .by_ref()
        .map_while(Result::ok)
        .find_map(|segment| Some(segment.payload(APP2, PREFIX)?.len()))?;
    let origin = segments.position - len;
    let reader = Reader::new(&image[origin..segments.position]).ok()?;
    let entries = reader.table(reader.first().ok()?).ok()?.find(ENTRIES)?.value.clone();
    Some((
        reader,
        (0..entries.len() / ENTRY_BYTES).map(|index| entries.start + index * ENTRY_BYTES).collect(),
        origin,
    ))
}

/// The images that the index lists after `end` and that are really there, in file order.
pub(super) fn find(file: &[u8], mut end: usize) -> Vec<Attached> {
    let Some((reader, entries, origin)) = open(file) else { return Vec::new() };
    let mut attached: Vec<Attached> = entries
        .into_iter()
        .skip(1)
        .filter_map(|at| {
            let [kind, len, offset] =
                [0, 4, 8].map(|field| reader.number(at + field..at + field + 4).unwrap_or(0));
            let start = origin.saturating_add(offset);
            let range = start..start.saturating_add(len).min(file.len());
            file.get(range.clone())?
                .starts_with(b"\xFF\xD8")
                .then_some(Attached { range, is_view: kind >> 16 & 0xFF == 2 })
        })
        .collect();
    attached.sort_by_key(|image| image.range.start);
    attached.retain(|image| {
        image.range.start >= end && {
            end = image.range.end;
            true
        }
    });
    attached
}

/// Makes the index in the first image true for `images` laid end to end.
pub(super) fn update_index(images: &mut [Vec<u8>]) {
    let lengths: Vec<usize> = images.iter().map(Vec::len).collect();
    let Some((Reader { big_endian, .. }, entries, origin)) = open(&images[0]) else { return };
    let mut start = 0;
    for (at, len) in entries.into_iter().zip(lengths) {
        let entry = &mut images[0][origin + at..];
        overwrite(&mut entry[4..8], len, big_endian);
        overwrite(&mut entry[8..12], usize::saturating_sub(start, origin), big_endian);
        start += len;
    }
}
