//! From pages to a file: each page's directory and then its pieces, little-endian.

use std::mem;
use std::ops::Range;

use super::layout::{Pieces, piece_tags};
use super::store::Samples;
use super::tags;
use crate::Result;
use crate::codec::Encoding;
use crate::metadata::ifd::{self, Directory, LONG, LONG8};

pub(super) enum Body {
    Copied(Pieces),
    New(Samples),
}

impl Body {
    fn piece_count(&self) -> usize {
        match self {
            Self::Copied(Pieces { places, .. }) => places.len(),
            Self::New(samples) => samples.count(),
        }
    }

    fn max_bytes(&self) -> usize {
        match self {
            Self::Copied(Pieces { places, .. }) => places.iter().map(Range::len).sum(),
            Self::New(samples) => samples.max_bytes(),
        }
    }

    /// Returns the length of each piece.
    fn write(&self, encoding: &mut Encoding<'_>) -> Result<Vec<usize>> {
        match self {
            Self::New(samples) => samples.write(encoding),
            Self::Copied(Pieces { source, places }) => {
                let mut windows = places.iter().flat_map(|place| source.windows(place.clone()));
                windows.try_for_each(|bytes| encoding.write(&[&bytes?]))?;
                Ok(places.iter().map(Range::len).collect())
            }
        }
    }
}

/// It is a BigTIFF if the source was, or if it could come to 4 GiB.
pub(super) fn write_file(
    pages: Vec<(Directory, Body)>,
    was_big: bool,
    encoding: &mut Encoding<'_>,
) -> Result<()> {
    let max_bytes = pages.iter().map(|(tags, body)| {
        // Two more tags, with two numbers for each piece.
        tags.to_bytes(0, 0, 8).len() + 64 + 16 * body.piece_count() + body.max_bytes()
    });
    let is_big = was_big || u32::try_from(max_bytes.fold(0, usize::saturating_add)).is_err();
    let (word, kind) = if is_big { (8, LONG8) } else { (4, LONG) };
    encoding.write(&[ifd::header(word)])?;

    for (left, (mut tags, body)) in (0..pages.len()).rev().zip(pages) {
        let [offsets, lengths] = piece_tags(&tags);
        if offsets == tags::TILE_OFFSETS {
            tags.values.retain(|tag, _| ![tags::STRIP_OFFSETS, tags::STRIP_LENGTHS].contains(tag));
        }
        // The directory holds its place until the pieces' lengths are known.
        let (at, unknown) = (encoding.position(), vec![0; body.piece_count()]);
        tags.set_numbers(offsets, kind, unknown.clone());
        tags.set_numbers(lengths, kind, unknown);
        encoding.write(&[&tags.to_bytes(at, 0, word)])?;

        let start = encoding.position();
        let written = body.write(encoding)?;
        // The next directory must start at an even offset.
        encoding.write(&[&[0][..encoding.position() % 2]])?;
        let starts = written.iter().scan(start, |next, len| Some(mem::replace(next, *next + len)));
        tags.set_numbers(offsets, kind, starts.map(|start| start as u64));
        tags.set_numbers(lengths, kind, written.iter().map(|&len| len as u64));
        let next_directory = if left > 0 { encoding.position() } else { 0 };
        encoding.overwrite(at, &tags.to_bytes(at, next_directory, word))?;
    }
    Ok(())
}
