//! Reading a PNG: its header, its animation's shape, and what its other chunks say.

use super::chunk::{self, Chunk, Chunks};
use super::metadata::Collector;
use super::samples::palette_entries;
use super::{Header, PALETTE, Png, STRUCTURE, frames};
use crate::codec::{Decoded, Decoding};
use crate::cursor::Cursor;
use crate::error::Result;
use crate::notes::Remark;
use crate::picture::indexed::occurring;
use crate::picture::{Bitmap, Frame, Palette, Picture, PixelType};
use crate::{Error, Source};

pub(in crate::formats) fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let file = &*source.whole()?;
    // The size is judged first, so that a huge image is named as such whatever else is wrong.
    let mut fields = Cursor::at(file, chunk::SIGNATURE.len() + 4)?;
    if fields.take(4)? != b"IHDR" {
        return Err(Error::damaged("it does not start with a header chunk"));
    }
    let size = (fields.big(4)?, fields.big(4)?);
    let [bits, color, _, _, interlace] = fields.array()?;
    let header = Header { bits: bits.into(), color, interlaced: interlace == 1 };
    decoding.admit(size, 1)?;

    let Chunks { list: mut chunks, trailer } = chunk::split(file, &mut decoding.notes)?;
    let is_unknown = |kind| !STRUCTURE.contains(&kind) && kind != b"IHDR";
    let mut kinds = chunks.iter().map(|chunk| &chunk.kind);
    if let Some(kind) = kinds.find(|kind| kind[0].is_ascii_uppercase() && is_unknown(kind)) {
        return Err(Error::unsupported(format!("PNG files with a {} chunk", kind.escape_ascii())));
    }
    let (count, plays) = count_frames(&chunks, decoding)?;
    let palette_only = color == PALETTE && decoding.palette_suffices;
    let mut frames = frames::read(header, &chunks, (count, plays.is_some()), palette_only)?;

    chunks.retain(|chunk| match (&chunk.kind, chunk.data) {
        (b"IHDR", _) => false,
        (b"fcTL" | b"fdAT", _) if plays.is_none() => {
            let words = "dropped the frames of an animation that is never declared";
            decoding.notes.add(Remark::AttachmentDropped, words);
            false
        }
        (b"caBX", _) => {
            decoding.notes.dropped_credentials();
            false
        }
        // Video tools copy a YCbCr matrix's number in, and browsers then ignore the chunk.
        (b"cICP", data) if !matches!(data, [_, _, 0, 0 | 1]) => {
            let words = "dropped the cICP chunk, which is invalid, so that browsers ignore it";
            decoding.notes.add(Remark::MetadataDropped, words);
            false
        }
        _ => true,
    });
    let mut collector = Collector::new();
    let mut kept = Vec::new();
    for chunk in &chunks {
        let stale = !palette_only && matches!(&chunk.kind, b"IDAT" | b"fdAT");
        kept.push((
            Chunk { kind: chunk.kind, data: if stale { Vec::new() } else { chunk.data.to_vec() } },
            collector.read(chunk),
        ));
    }
    let metadata = collector.metadata;
    let container =
        Png { header, chunks: kept, metadata: metadata.clone(), trailer: trailer.to_vec() };
    let indices = if palette_only { std::mem::take(&mut frames) } else { Vec::new() };
    let palette = read_palettes(&container, &indices)?;
    let picture = Picture { palette, plays, ..Picture::new(size, frames, metadata) };
    Ok((vec![picture], Box::new(container)))
}

/// The colours of `PLTE` and of any suggested palettes, in the order of their chunks.
fn read_palettes(source: &Png, indices: &[Frame]) -> Result<Option<Palette>> {
    let occurs: Vec<_> = indices.iter().map(|frame| occurring(&frame.bitmap.bytes)).collect();
    let alphas = source.find(b"tRNS").unwrap_or_default();
    let (mut colors, mut shown) = (Vec::new(), Vec::new());
    for (chunk, _) in &source.chunks {
        for (index, at) in palette_entries(chunk).enumerate() {
            colors.extend(&chunk.data[at..at + 3]);
            let is_used = occurs.iter().any(|occurs| occurs.get(index) == Some(&true));
            shown.push(&chunk.kind == b"PLTE" && is_used && alphas.get(index) != Some(&0));
        }
    }
    if colors.is_empty() {
        return if indices.is_empty() {
            Ok(None)
        } else {
            Err(Error::damaged("it has no palette"))
        };
    }
    Ok(Some(Palette { colors: Bitmap::row_of(&colors, PixelType::RGB8)?, shown }))
}

/// The images in a file, an APNG's fallback included, and how often it plays if it is animated.
/// Those after the first are admitted here.
fn count_frames(
    chunks: &[Chunk<&[u8]>],
    decoding: &mut Decoding,
) -> Result<(usize, Option<usize>)> {
    let mut early = chunks.iter().take_while(|chunk| &chunk.kind != b"IDAT");
    let Some(control) = early.clone().find(|chunk| &chunk.kind == b"acTL") else {
        return Ok((1, None));
    };
    let mut control = Cursor(control.data);
    let (declared, plays) = (control.big(4)?, control.big(4)?);
    let frames = chunks.iter().filter(|chunk| &chunk.kind == b"fcTL");
    if frames.clone().count() != declared {
        return Err(Error::damaged("it has another number of frames than it declares"));
    }
    let has_fallback = !early.any(|chunk| &chunk.kind == b"fcTL");
    for frame in frames.skip((!has_fallback).into()) {
        let mut fields = Cursor::at(frame.data, 4)?;
        decoding.admit((fields.big(4)?, fields.big(4)?), 1)?;
    }
    Ok((declared + usize::from(has_fallback), Some(plays)))
}
