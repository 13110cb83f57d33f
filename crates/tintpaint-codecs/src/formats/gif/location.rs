//! The location in a GIF's extensions.

use std::ops::Range;

use super::block::{
    APPLICATION, COMMENT, CREDENTIALS, EXTENSION, ICC, IMAGE, IMAGE_TABLE, SCREEN_FLAGS,
    SCREEN_TABLE, TRAILER, XMP, table_len, xmp_packet,
};
use crate::edits::{Edits, is_blank, joined};
use crate::formats::location::{Eraser, Search, iptc, unknown, xmp};
use crate::{Result, Source};

/// An extension's mark and its label.
const HEADER: usize = 2;

pub(crate) fn edits(source: &Source, search: &mut Search) -> Result<Edits> {
    let (file, mut edits, mut credentials) = (&*source.whole()?, Edits::default(), Vec::new());
    let table_after = |flags_at: usize| file.get(flags_at).copied().map_or(0, table_len);
    let mut at = SCREEN_TABLE + table_after(SCREEN_FLAGS);
    loop {
        match *file.get(at..).unwrap_or_default() {
            [0, ..] => at += 1,
            [IMAGE, ..] => {
                // The size of its codes comes between the table and the data.
                let data = at + IMAGE_TABLE + table_after(at + IMAGE_TABLE - 1) + 1;
                at = sub_blocks(file, data).last().map_or(data, |last| last.end) + 1;
            }
            [EXTENSION, label, ..] => {
                let end = sub_blocks(file, at + HEADER).last().map_or(at + HEADER, |last| last.end);
                let Some(block) = file.get(at..=end).filter(|_| file[end] == 0) else { break };
                let (whole, body) = (at..end + 1, &block[HEADER..]);
                if body.starts_with(CREDENTIALS) {
                    credentials.push(whole);
                } else if let Some(packet) = xmp_packet(body) {
                    search.edit(at + HEADER + XMP.len(), packet, xmp::erase, &mut edits);
                } else if label == COMMENT || label == APPLICATION && !body.starts_with(ICC) {
                    edit_extension(block, whole, search, &mut edits);
                }
                at = end + 1;
            }
            _ => break,
        }
    }
    // With or without the mark that ends the file, which must stay.
    let rest = file.len().min(at + usize::from(file.get(at) == Some(&TRAILER)));
    search.edit(rest, &file[rest..], unknown::erase, &mut edits);
    for whole in credentials {
        if search.drops_credentials(&data_of(&file[whole.clone()])) {
            edits.remove(whole);
        }
    }
    Ok(edits)
}

/// The data of each whole one, from `at` on.
fn sub_blocks(bytes: &[u8], mut at: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let data = at + 1..at + 1 + usize::from(*bytes.get(at)?);
        at = data.end;
        Some(data).filter(|data| !data.is_empty() && data.end <= bytes.len())
    })
}

fn data_of(block: &[u8]) -> Vec<u8> {
    joined(block, sub_blocks(block, HEADER))
}

/// ImageMagick keeps IPTC and Photoshop's resources in extensions of its own.
fn edit_extension(block: &[u8], whole: Range<usize>, search: &mut Search, edits: &mut Edits) {
    let (mut new, pieces) = (block.to_vec(), Vec::from_iter(sub_blocks(block, HEADER)));
    let name = pieces.first().map(|first| &block[first.clone()]);
    let (pieces, erase): (_, Eraser) = match name {
        Some(b"MGKIPTC0000" | b"MGK8BIM0000") => (&pieces[1..], iptc::erase),
        _ => (&pieces[..], unknown::erase),
    };
    if search.run_joined(&mut new, pieces, erase) {
        edits.replace(whole, if is_blank(&data_of(&new)) { Vec::new() } else { new });
    }
}
