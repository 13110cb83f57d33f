//! The Multi-Picture Format: an index of further JPEGs that follow the first.

use std::ops::Range;

use super::segment::{APP2, Segment, Segments};
use crate::metadata::exif::overwrite;
use crate::metadata::ifd::Reader;

pub(super) const PREFIX: &[u8] = b"MPF\0";
/// Marks a JPEG as having or being a gain map.
pub(super) const GAIN_MAP: &[u8] = b"urn:iso:std:iso:ts:21496";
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
    let read = |at: usize| {
        let [kind, len, offset] =
            [0, 4, 8].map(|field| reader.number(at + field..at + field + 4).unwrap_or(0));
        let start = origin.saturating_add(offset);
        let range = start..start.saturating_add(len).min(file.len());
        let image = file.get(range.clone()).filter(|image| image.starts_with(b"\xFF\xD8"))?;
        // Gain maps and some writers' views both go as "undefined".
        let is_view = match kind >> 16 & 0xFF {
            0 => shape(image) == shape(file) && !mentions_gain_map(image),
            class => class == 2,
        };
        Some(Attached { range, is_view })
    };
    let mut listed: Vec<Attached> = entries.into_iter().skip(1).filter_map(read).collect();
    listed.sort_by_key(|image| image.range.start);
    let apart = listed.into_iter().filter(|image| {
        let follows = image.range.start >= end;
        end = end.max(image.range.end);
        follows
    });
    apart.collect()
}

/// The frame header's depth, size and number of components.
fn shape(image: &[u8]) -> Option<&[u8]> {
    Segments::new(image).map_while(Result::ok).find(Segment::is_frame)?.data.get(..6)
}

fn mentions_gain_map(image: &[u8]) -> bool {
    let mut metadata = Segments::new(image).map_while(Result::ok).take_while(Segment::is_metadata);
    metadata.any(|segment| {
        [GAIN_MAP, b"hdrgm", b"hdrgainmap"]
            .iter()
            .any(|word| memchr::memmem::find(segment.data, word).is_some())
    })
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
