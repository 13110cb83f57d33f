//! A motion photo's video, in MP4 or QuickTime. A box that must go becomes a `free` one, of zeros.

use std::collections::HashSet;
use std::ops::Range;

use memchr::memmem::find;

use super::{Search, names};
use crate::cursor::Cursor;
use crate::edits::is_blank;
use crate::formats::boxes::{FourCc, Placed, child, placed_in};

/// The version and the flags that start a full box.
const FULL: usize = 4;

/// For bytes that start with an `ftyp` box. Returns the length of the video.
pub(super) fn erase_at_start(bytes: &mut [u8], search: &mut Search) -> Option<usize> {
    let belongs = |placed: &Placed| placed.is_named() && (placed.start == 0) == placed.is(b"ftyp");
    let boxes = Vec::from_iter(placed_in(bytes, 0..bytes.len()).take_while(belongs));
    let mut len = boxes.last()?.body.end;
    // Samples that are cut short are still its own.
    if bytes.get(len + 4..len + 8) == Some(b"mdat") {
        len = bytes.len();
    }
    search.run(&mut bytes[..len], erase);
    Some(len)
}

/// Boxes whose tracks count their samples' places from the start of `file`.
pub(crate) fn erase(file: &mut [u8], search: &mut Search) {
    if erase_boxes(file, 0..file.len(), 0, search).is_none() {
        file.fill(0);
        search.dropped("the attached video");
    }
}

/// `None` if it may have a track of positions whose samples cannot be found.
fn erase_boxes(
    file: &mut [u8],
    within: Range<usize>,
    depth: usize,
    search: &mut Search,
) -> Option<()> {
    /// Real files go to `moov`, `trak`, `udta`, `meta` and `ilst`.
    const MAX_DEPTH: usize = 8;
    let boxes = Vec::from_iter(placed_in(file, within.clone()));
    let inner = Some(depth + 1).filter(|&inner| inner <= MAX_DEPTH)?;
    let is_fragmented = boxes.iter().any(|placed| placed.is(b"mvex"));
    for placed in &boxes {
        let body = placed.body.clone();
        match &placed.kind {
            b"trak" if may_track_position(&file[body.clone()]) => {
                for place in chunks(&file[body]).filter(|_| !is_fragmented)? {
                    file.get_mut(place).filter(|chunk| search.spend(chunk.len()))?.fill(0);
                }
                free(file, placed);
                search.dropped("a track of data in the attached video");
            }
            b"moov" | b"trak" | b"mdia" | b"udta" | b"ilst" => {
                erase_boxes(file, body, inner, search)?;
            }
            b"meta" => {
                // It is a full box in MP4, and a plain one in QuickTime.
                let skipped = if file[body.clone()].starts_with(&[0; FULL]) { FULL } else { 0 };
                erase_keyed_items(file, body.start + skipped..body.end, search);
                erase_boxes(file, body.start + skipped..body.end, inner, search)?;
            }
            b"\xA9xyz" | b"@xyz" | b"loci" => {
                free(file, placed);
                search.found();
            }
            // GoPro's, Nikon's and Pentax's.
            b"GPMF" | b"NCDT" | b"PENT" => {
                free(file, placed);
                search.dropped("the maker's data in the attached video");
            }
            // An index of positions, which lie anywhere.
            b"gps " | b"GPS " => return None,
            b"minf" | b"keys" => {}
            _ => {
                if search.run(&mut file[body.clone()], search.nested.unknown)
                    && is_blank(&file[body])
                {
                    free(file, placed);
                }
            }
        }
    }
    let end = boxes.last().map_or(within.start, |last| last.body.end);
    search.run(&mut file[end..within.end], search.nested.unknown);
    Some(())
}

fn free(file: &mut [u8], placed: &Placed) {
    file[placed.start + 4..][..4].copy_from_slice(b"free");
    file[placed.body.clone()].fill(0);
}

/// QuickTime names its items in `keys`, and gives those in `ilst` their numbers as kinds.
fn erase_keyed_items(file: &mut [u8], meta: Range<usize>, search: &mut Search) {
    const KEY_COUNT: usize = 4;
    let inside = |kind: &FourCc, skipped: usize| {
        let list = placed_in(file, meta.clone()).find(|placed| placed.is(kind));
        let body = list.map_or(0..0, |list| list.body.start + skipped..list.body.end);
        Vec::from_iter(placed_in(file, body))
    };
    let (keys, items) = (inside(b"keys", FULL + KEY_COUNT), inside(b"ilst", 0));
    let mut places = HashSet::new();
    for (number, key) in (1u32..).zip(keys) {
        let name = String::from_utf8_lossy(&file[key.body.clone()]);
        if name.contains("location") || names::is_place_key(&name) {
            places.insert(number.to_be_bytes());
            file[key.body].fill(b'-');
            search.found();
        }
    }
    items.iter().filter(|item| places.contains(&item.kind)).for_each(|item| free(file, item));
}

fn descend<'a>(track: &'a [u8], path: &[&FourCc]) -> Option<&'a [u8]> {
    path.iter().try_fold(track, |body, kind| child(body, kind))
}

/// All but pictures, sound, time, and the data that phones are known to steady a motion photo by.
/// Cameras and drones log their way in tracks of many kinds, subtitles among them.
fn may_track_position(track: &[u8]) -> bool {
    const HANDLER_KIND: Range<usize> = FULL + 4..FULL + 8;
    let handler = descend(track, &[b"mdia", b"hdlr"]).and_then(|body| body.get(HANDLER_KIND));
    let description = descend(track, &[b"mdia", b"minf", b"stbl", b"stsd"]).unwrap_or_default();
    let mentions = |word: &str| find(description, word.as_bytes()).is_some();
    !(matches!(handler, None | Some(b"vide" | b"soun" | b"pict" | b"auxv" | b"tmcd"))
        || ["microvideo", "motionphoto"].into_iter().any(mentions)
        || mentions("mebx") && !mentions("location"))
}

/// Where a track's samples lie, chunk by chunk (ISO/IEC 14496-12, 8.7).
fn chunks(track: &[u8]) -> Option<Vec<Range<usize>>> {
    let tables = descend(track, &[b"mdia", b"minf", b"stbl"])?;
    let table = |kind| Cursor::at(child(tables, kind)?, FULL).ok();
    let (mut offsets, width) =
        table(b"stco").map(|short| (short, 4)).or_else(|| Some((table(b"co64")?, 8)))?;
    let (mut sizes, mut runs) = (table(b"stsz")?, table(b"stsc")?);
    let (fixed_size, _count) = (sizes.big(4).ok()?, sizes.big(4).ok()?);
    // A run is its first chunk, the samples in each of its chunks, and their description.
    let mut runs = (0..runs.big(4).ok()?)
        .map_while(|_| Some([runs.big(4).ok()?, runs.big(4).ok()?, runs.big(4).ok()?]))
        .peekable();
    let (mut places, mut samples) = (Vec::new(), 0);
    for chunk in 1..=offsets.big(4).ok()? {
        if let Some([_, count, _]) = runs.next_if(|[first, ..]| *first <= chunk) {
            samples = count;
        }
        let start = offsets.big(width).ok()?;
        let end = match fixed_size {
            0 => (0..samples).try_fold(start, |end, _| end.checked_add(sizes.big(4).ok()?))?,
            size => start.checked_add(size.checked_mul(samples)?)?,
        };
        places.push(start..end);
    }
    Some(places)
}
