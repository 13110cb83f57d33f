//! Writing a PNG: the source's chunks in their order, around new samples.

use super::chunk::{self, Chunk, Kind};
use super::compress::image_data;
use super::metadata::{restate, to_chunks};
use super::samples::{Storage, palette_entries};
use super::{COLOR, PALETTE, Png, STRUCTURE};
use crate::codec::Encoding;
use crate::error::Result;
use crate::metadata::Field;
use crate::parallel::try_map;
use crate::picture::Picture;
use crate::{Loss, NoteCode};

/// Chunks whose names say "do not copy after an edit", but which an edit of colours leaves true.
const STILL_TRUE: [&Kind; 6] = [b"tIME", b"sBIT", b"sCAL", b"pCAL", b"sTER", b"hIST"];

/// Chunks that say nothing but what follows from the samples: a background, their significant bits,
/// a signature, Apple's index of the image data, and a preview. Any other may be an editor's layers.
const DERIVED: [&Kind; 5] = [b"bKGD", b"sBIT", b"dSIG", b"iDOT", b"prVW"];

/// Fields that may lose a part, such as a thumbnail. Their chunks stay where they were.
const EDITED: [Field; 3] = [Field::Exif, Field::Xmp, Field::Photoshop];

pub(super) fn encode(
    source: &Png,
    mut picture: Picture,
    encoding: &mut Encoding<'_>,
) -> Result<()> {
    let palette_only = picture.pixel().is_none();
    let storage = match (palette_only, encoding.indexed) {
        (true, _) => Storage::unchanged(source),
        (false, true) => Storage::indexed(source, &mut picture, encoding.workers)?,
        (false, false) => Storage::for_pixels(source, &mut picture, encoding)?,
    };
    let header = storage.header;
    let chunks = plan_chunks(source, &picture, storage, encoding)?;

    let (effort, workers) = (encoding.effort, encoding.workers);
    // A still is written as it is compressed. An animation's frames share the threads instead.
    let mut still =
        (!palette_only && picture.plays.is_none()).then(|| picture.take_raster()).transpose()?;
    let images = try_map(workers, picture.frames, |frame| {
        let mut pieces = Vec::new();
        image_data(frame.bitmap.into(), header, effort, 1, |parts| {
            pieces.push(parts.concat());
            Ok(())
        })?;
        Ok(pieces)
    })?;
    let size = [picture.size.0, picture.size.1].map(|side| (side as u32).to_be_bytes());
    encoding.write(&[chunk::SIGNATURE])?;
    chunk::write(
        encoding,
        *b"IHDR",
        &[size.as_flattened(), &[header.bits as u8, header.color, 0, 0, header.interlaced.into()]],
    )?;

    let mut images = images.into_iter();
    let mut sequence = (0u32..).map(u32::to_be_bytes);
    let mut next_number = || sequence.next().unwrap_or_default();
    let mut frame_written = false;
    for Chunk { kind, data } in &chunks {
        match kind {
            b"fcTL" if !palette_only => {
                frame_written = false;
                chunk::write(
                    encoding,
                    *kind,
                    &[&next_number(), data.get(4..).unwrap_or_default()],
                )?;
            }
            b"IDAT" if palette_only => {
                source.image_data.iter().try_for_each(|old| old.copy(encoding))?
            }
            b"IDAT" if still.is_some() => {
                let write = |raster| {
                    image_data(raster, header, effort, workers, |parts| {
                        chunk::write(encoding, *kind, parts)
                    })
                };
                still.take().map_or(Ok(()), write)?;
            }
            b"IDAT" | b"fdAT" if !palette_only => {
                let image = if frame_written { None } else { images.next() };
                frame_written = true;
                for piece in image.iter().flatten() {
                    let number = (kind == b"fdAT").then(&mut next_number);
                    chunk::write(encoding, *kind, &[number.as_slice().as_flattened(), piece])?;
                }
            }
            _ => chunk::write(encoding, *kind, &[data])?,
        }
    }
    chunk::write(encoding, *b"IEND", &[])?;
    encoding.write_trailer(&source.trailer)
}

/// All that come between `IHDR` and `IEND`, with the new image data left empty.
fn plan_chunks(
    source: &Png,
    picture: &Picture,
    storage: Storage,
    encoding: &mut Encoding<'_>,
) -> Result<Vec<Chunk>> {
    let mut chunks = if source.chunks.is_empty() {
        skeleton(picture)
    } else {
        carry_over(source, picture, &storage, encoding)?
    };

    // Colour chunks must come before the palette, and a few others after it.
    let first = |chunks: &[Chunk], kinds: &[&Kind]| {
        chunks.iter().position(|chunk| kinds.contains(&&chunk.kind)).unwrap_or(0)
    };
    let at = if storage.header.color == PALETTE {
        first(&chunks, &[b"bKGD", b"IDAT"])
    } else {
        first(&chunks, &[b"IDAT"])
    };
    chunks.splice(at..at, storage.chunks);
    let is_new = |field| {
        let is_restated = EDITED.contains(&field) && source.metadata.has(field);
        !is_restated && !source.metadata.agrees(&picture.metadata, field)
    };
    for &field in Field::ALL.iter().rev().filter(|&&field| is_new(field)) {
        chunks.splice(0..0, to_chunks(&picture.metadata, field)?);
    }
    Ok(chunks)
}

/// The chunks of a new file, with image data left empty. Frames from other formats fill the canvas.
fn skeleton(picture: &Picture) -> Vec<Chunk> {
    let chunk = |kind: &Kind, numbers: &[usize]| Chunk {
        kind: *kind,
        data: numbers.iter().flat_map(|&n| (n as u32).to_be_bytes()).collect(),
    };
    let Some(plays) = picture.plays else { return vec![chunk(b"IDAT", &[])] };
    let mut chunks = vec![chunk(b"acTL", &[picture.frames.len(), plays])];
    for (index, frame) in picture.frames.iter().enumerate() {
        let ticks = |per_second: usize| {
            (frame.timing.milliseconds * per_second as f64 / 1000.0).round() as usize
        };
        let per_second = [1000, 100].into_iter().find(|&rate| ticks(rate) <= 0xFFFF).unwrap_or(1);
        // Its number, size, place and delay. The two zeros then say to keep it, and not to blend it.
        let mut control = chunk(
            b"fcTL",
            &[0, picture.size.0, picture.size.1, 0, 0, ticks(per_second) << 16 | per_second],
        );
        control.data.extend([0, 0]);
        chunks.extend([control, chunk(if index == 0 { b"IDAT" } else { b"fdAT" }, &[])]);
    }
    chunks
}

/// The source's chunks that still hold, with the painted palettes.
fn carry_over(
    source: &Png,
    picture: &Picture,
    storage: &Storage,
    encoding: &mut Encoding<'_>,
) -> Result<Vec<Chunk>> {
    let mut painted =
        picture.palette.iter().flat_map(|palette| palette.colors.bytes.as_chunks::<3>().0);
    let (palette_only, has_new_header) =
        (picture.pixel().is_none(), storage.header != source.header);
    let palette_gone =
        !palette_only && (source.header.color == PALETTE || storage.header.color == PALETTE);
    let mut chunks = Vec::new();
    for (original, field) in &source.chunks {
        let mut chunk = original.clone();
        for (at, color) in palette_entries(original).zip(&mut painted) {
            chunk.data[at..at + 3].copy_from_slice(color);
        }
        let kind = &original.kind;
        let needed = STRUCTURE.contains(&kind) || COLOR.contains(&kind);
        let replaced = match kind {
            b"PLTE" | b"hIST" => palette_gone,
            b"tRNS" => !palette_only,
            _ => field.is_some_and(|field| !source.metadata.agrees(&picture.metadata, field)),
        };
        if let Some(field) = field.filter(|field| replaced && EDITED.contains(field)) {
            chunks.extend(restate(original, &picture.metadata, field)?);
        }
        if replaced || encoding.strip && !needed && *field != Some(Field::Exif) {
            continue;
        }
        let kept = match kind {
            b"bKGD" if has_new_header => {
                storage.background(source, &original.data).map(|data| Chunk { data, ..chunk })
            }
            b"sBIT" if has_new_header => None,
            b"bKGD" | b"sPLT" => Some(chunk),
            _ => (needed || original.is_safe_to_copy() || STILL_TRUE.contains(&kind))
                .then_some(chunk),
        };
        if kept.is_none() {
            let name = kind.escape_ascii();
            let words = format!("dropped the {name} chunk, which described the old pixels");
            if DERIVED.contains(&kind) {
                encoding.notes.add(NoteCode::MetadataDropped, words);
            } else {
                encoding.notes.lost(Loss::PrivateChunk, words);
            }
        }
        chunks.extend(kept);
    }
    if storage.header.color == PALETTE && !palette_only {
        chunks.sort_by_key(|chunk| !COLOR.contains(&&chunk.kind));
    }
    Ok(chunks)
}
