//! The location in a JPEG's segments, and in the images and the video that follow it.

use super::segment::Segments;
use super::structure::{Structure, peek_frame};
use crate::edits::Edits;
use crate::formats::location::segments::{self, FILL};
use crate::formats::location::{Search, unknown};
use crate::{Result, Source};

pub(crate) fn edits(source: &Source, search: &mut Search) -> Result<Edits> {
    // The segments that matter are held end to end, each with its place there and in the file.
    let (mut held, mut ranges, mut starts) = (Vec::new(), Vec::new(), Vec::new());
    let (mut walk, mut is_whole) = (Segments::new(source, 0), true);
    while let Some(segment) = walk.read().transpose() {
        let Ok(segment) = segment else {
            is_whole = false;
            break;
        };
        if segments::may_hold_place(segment.marker, &segment.data) {
            let start = held.len();
            segment.append_to(&mut held);
            ranges.push(start..held.len());
            starts.push(walk.marker_at);
        }
    }
    // With no end marker, the walk goes on into the trailer.
    let is_alone = is_whole && walk.position == source.len();
    let end = if is_alone { source.len() } else { end_of_image(source, search)? };
    ranges.truncate(starts.partition_point(|&start| start < end));

    let mut edits = Edits::default();
    search.edit(end, source.read(end..source.len())?, unknown::erase, &mut edits);
    segments::erase(&mut held, &ranges, search);
    for (range, start) in ranges.into_iter().zip(starts).filter(|_| search.has_found()) {
        let segment = &held[range];
        // Where images follow, an index counts the bytes up to them.
        if is_alone && segment[1] == FILL {
            edits.remove(start..start + segment.len());
        } else {
            edits.overwrite(start, segment.to_vec());
        }
    }
    Ok(edits)
}

/// This may decode the scans of an image that has not been admitted, so it counts as work.
fn end_of_image(source: &Source, search: &mut Search) -> Result<usize> {
    const PIXELS_PER_BYTE: usize = 8;
    let (width, height) = peek_frame(source).transpose()?.map_or((0, 0), |frame| frame.size);
    let is_allowed = search.spend(width * height / PIXELS_PER_BYTE);
    if is_allowed { Ok(Structure::new(source)?.end) } else { Ok(source.len()) }
}
