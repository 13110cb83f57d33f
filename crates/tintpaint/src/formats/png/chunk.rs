//! PNG's framing: length, type, data, checksum.

use std::io::Write;

use libdeflater::Crc;

use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;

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

type Chunks<'a> = Vec<Chunk<&'a [u8]>>;

/// The chunks before `IEND`, and the bytes after it.
pub(super) fn split(file: &[u8]) -> Result<(Chunks<'_>, &[u8])> {
    let mut cursor = Cursor(file);
    if cursor.take(SIGNATURE.len())? != SIGNATURE {
        return Err(Error::damaged("its signature is altered, as by a transfer in text mode"));
    }
    let mut chunks = Vec::new();
    loop {
        let (len, kind) = (cursor.big(4)?, cursor.array()?);
        let data = cursor.take(len)?;
        if cursor.big(4)? != checksum(kind, &[data]) as usize {
            return Err(Error::damaged(format!(
                "wrong checksum in its {} chunk",
                kind.escape_ascii()
            )));
        }
        if &kind == b"IEND" {
            return Ok((chunks, cursor.0));
        }
        chunks.push(Chunk { kind, data });
    }
}

pub(super) fn write(out: &mut dyn Write, kind: Kind, parts: &[&[u8]]) -> Result<()> {
    let len = parts.iter().map(|part| part.len()).sum::<usize>() as u32;
    let (len, crc) = (len.to_be_bytes(), checksum(kind, parts).to_be_bytes());
    let mut pieces = [&len[..], &kind].into_iter().chain(parts.iter().copied()).chain([&crc[..]]);
    pieces.try_for_each(|piece| out.write_all(piece)).map_err(|cause| Error::io("write", cause))
}
