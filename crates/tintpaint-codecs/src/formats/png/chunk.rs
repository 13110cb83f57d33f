//! PNG's framing: length, type, data, checksum.

use std::io::Write;

use libdeflater::Crc;

use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;
use crate::notes::{Notes, Remark};

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";

pub(super) type Kind = [u8; 4];

#[derive(Clone)]
pub(super) struct Chunk<D = Vec<u8>> {
    pub(super) kind: Kind,
    pub(super) data: D,
}

fn checksum(kind: Kind, parts: &[&[u8]]) -> u32 {
    let mut crc = Crc::new();
    crc.update(&kind);
    // libdeflate reads an empty slice's pointer as a request to start again.
    parts.iter().filter(|part| !part.is_empty()).for_each(|part| crc.update(part));
    crc.sum()
}

/// A file's chunks, as far as they can be read.
pub(super) struct Chunks<'a> {
    /// Those before `IEND`.
    pub(super) list: Vec<Chunk<&'a [u8]>>,
    pub(super) trailer: &'a [u8],
}

/// Forgives what browsers do. Whether all the image data is there is for its decoder to say.
pub(super) fn split<'a>(file: &'a [u8], notes: &mut Notes) -> Result<Chunks<'a>> {
    let mut cursor = Cursor(file);
    if cursor.take(SIGNATURE.len())? != SIGNATURE {
        return Err(Error::damaged("its signature is altered, as by a transfer in text mode"));
    }
    let mut list = Vec::new();
    loop {
        let trailer = cursor.0;
        let Some((chunk, stored)) = read(&mut cursor) else {
            notes.repaired("had no end chunk");
            let is_cut_end = b"\0\0\0\0IEND\xAE\x42\x60\x82".starts_with(trailer);
            return Ok(Chunks { list, trailer: if is_cut_end { &[] } else { trailer } });
        };
        let (kind, name) = (&chunk.kind, chunk.kind.escape_ascii());
        if kind == b"IEND" {
            if stored.is_none() {
                notes.repaired("had only part of its end chunk");
            }
            return Ok(Chunks { list, trailer: cursor.0 });
        }
        if stored.is_some_and(|stored| stored != checksum(*kind, &[chunk.data])) {
            if kind[0].is_ascii_uppercase() || matches!(kind, b"acTL" | b"fcTL" | b"fdAT") {
                return Err(Error::damaged(format!("wrong checksum in its {name} chunk")));
            }
            notes.repaired(format_args!("had a wrong checksum in its {name} chunk"));
            // Browsers ignore such a chunk, so mending one that they would obey changes the picture.
            if kind[3].is_ascii_uppercase() || kind == b"eXIf" {
                notes.add(Remark::MetadataDropped, format!("dropped that {name} chunk"));
                continue;
            }
        }
        list.push(chunk);
    }
}

/// A chunk, with its checksum unless the file ends first.
fn read<'a>(cursor: &mut Cursor<'a>) -> Option<(Chunk<&'a [u8]>, Option<u32>)> {
    let len = cursor.big(4).ok()?;
    let kind =
        cursor.array().ok().filter(|kind: &Kind| kind.iter().all(u8::is_ascii_alphanumeric))?;
    let data = cursor.take(len).ok()?;
    let stored = cursor.take(cursor.0.len().min(4)).ok()?.try_into().ok();
    Some((Chunk { kind, data }, stored.map(u32::from_be_bytes)))
}

pub(super) fn write(out: &mut dyn Write, kind: Kind, parts: &[&[u8]]) -> Result<()> {
    let len = parts.iter().map(|part| part.len()).sum::<usize>() as u32;
    let (len, crc) = (len.to_be_bytes(), checksum(kind, parts).to_be_bytes());
    let mut pieces = [&len[..], &kind].into_iter().chain(parts.iter().copied()).chain([&crc[..]]);
    pieces.try_for_each(|piece| out.write_all(piece)).map_err(Error::writing)
}
