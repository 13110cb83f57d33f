//! The location in a WebP's chunks.

use super::{bitstream, riff};
use crate::edits::{Edits, is_blank};
use crate::formats::location::{Eraser, Search, exif, unknown, xmp};
use crate::{Result, Source};

/// `RIFF`, the length of what follows that, and `WEBP`.
const FILE_HEADER: usize = 12;
/// A kind and a length.
const CHUNK_HEADER: usize = 8;
/// A frame's place, size, duration and flags.
const FRAME_HEADER: usize = 16;

pub(crate) fn edits(source: &Source, search: &mut Search) -> Result<Edits> {
    let file = &*source.whole()?;
    let (chunks, trailer) = riff::split_file(file)?;
    let (mut edits, end) = (Edits::default(), file.len() - trailer.len());
    search.edit(end, trailer, unknown::erase, &mut edits);
    let (mut dropped, mut credentials) = (Vec::new(), Vec::new());
    let mut flags = None;
    for (at, chunk) in placed(FILE_HEADER, &chunks) {
        let whole = at - CHUNK_HEADER..end.min(at + chunk.data.len().next_multiple_of(2));
        let (erase, flag): (Eraser, u8) = match &chunk.kind {
            b"EXIF" => (exif::erase, riff::EXIF),
            b"XMP " => (xmp::erase, riff::XMP),
            b"VP8X" => {
                flags = chunk.data.first().map(|&flags| (at, flags));
                continue;
            }
            b"C2PA" => {
                credentials.push((whole, chunk.data));
                continue;
            }
            b"ANMF" => {
                let inside = riff::split(chunk.data.get(FRAME_HEADER..).unwrap_or_default());
                for (at, chunk) in placed(at + FRAME_HEADER, &inside.unwrap_or_default()) {
                    if !bitstream::is_image(chunk) {
                        search.edit(at, chunk.data, unknown::erase, &mut edits);
                    }
                }
                continue;
            }
            kind if kind == b"ICCP" || bitstream::is_image(chunk) => continue,
            _ => (unknown::erase, 0),
        };
        match search.edited(chunk.data, erase) {
            Some(data) if is_blank(&data) => dropped.push((whole, flag)),
            Some(data) => edits.overwrite(at, data),
            None => {}
        }
    }
    credentials.retain(|(_, manifest)| search.drops_credentials(manifest));
    dropped.extend(credentials.into_iter().map(|(whole, _)| (whole, 0)));
    if !dropped.is_empty() {
        let len = end - CHUNK_HEADER - dropped.iter().map(|(whole, _)| whole.len()).sum::<usize>();
        edits.overwrite(4, (len as u32).to_le_bytes().to_vec());
        if let Some((at, flags)) = flags {
            edits.overwrite(at, vec![dropped.iter().fold(flags, |flags, (_, flag)| flags & !flag)]);
        }
        dropped.into_iter().for_each(|(whole, _)| edits.remove(whole));
    }
    Ok(edits)
}

/// Each of `chunks` with the place of its data, if the first of them lies at `start`.
fn placed<'a>(
    start: usize,
    chunks: &'a [riff::Chunk<'a>],
) -> impl Iterator<Item = (usize, &'a riff::Chunk<'a>)> {
    chunks.iter().scan(start, |next, chunk| {
        let at = *next + CHUNK_HEADER;
        *next = at + chunk.data.len().next_multiple_of(2);
        Some((at, chunk))
    })
}
