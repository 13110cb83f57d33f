//! WebP's framing: RIFF chunks.

use crate::Result;
use crate::cursor::Cursor;

pub(super) type Kind = [u8; 4];

#[derive(Clone, Copy)]
pub(super) struct Chunk<'a> {
    pub(super) kind: Kind,
    pub(super) data: &'a [u8],
}

/// Flags of the `VP8X` chunk.
pub(super) const ANIMATION: u8 = 0x02;
pub(super) const XMP: u8 = 0x04;
pub(super) const EXIF: u8 = 0x08;
pub(super) const ALPHA: u8 = 0x10;
pub(super) const ICC: u8 = 0x20;

pub(super) fn split(bytes: &[u8]) -> Result<Vec<Chunk<'_>>> {
    let (mut cursor, mut chunks) = (Cursor::new(bytes), Vec::new());
    while !cursor.rest.is_empty() {
        let (kind, len) = (cursor.array()?, cursor.little(4)?);
        chunks.push(Chunk { kind, data: cursor.take(len)? });
        cursor.take((len % 2).min(cursor.rest.len()))?;
    }
    Ok(chunks)
}

/// The chunks, and what follows them.
pub(super) fn split_file(file: &[u8]) -> Result<(Vec<Chunk<'_>>, &[u8])> {
    let mut cursor = Cursor::at(file, 4)?;
    let len = cursor.little(4)?;
    Ok((split(Cursor::at(cursor.take(len)?, 4)?.rest)?, cursor.rest))
}

pub(super) fn append(bytes: &mut Vec<u8>, kind: &Kind, data: &[u8]) {
    bytes.extend([*kind, (data.len() as u32).to_le_bytes()].as_flattened());
    bytes.extend(data);
    bytes.extend(&[0][..data.len() % 2]);
}

pub(super) fn join<'a>(chunks: impl Iterator<Item = &'a Chunk<'a>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    chunks.for_each(|chunk| append(&mut bytes, &chunk.kind, chunk.data));
    bytes
}

/// The bytes before `body`, which is chunks.
pub(super) fn file_header(body: &[u8]) -> Vec<u8> {
    [*b"RIFF", (body.len() as u32 + 4).to_le_bytes(), *b"WEBP"].concat()
}

/// Each number in three bytes.
pub(super) fn triples(numbers: &[usize]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|&number| number.min(0xFF_FFFF).to_le_bytes().into_iter().take(3))
        .collect()
}

/// The data of the `VP8X` chunk.
pub(super) fn extended_header(flags: u8, (width, height): (usize, usize)) -> Vec<u8> {
    [vec![flags, 0, 0, 0], triples(&[width - 1, height - 1])].concat()
}
