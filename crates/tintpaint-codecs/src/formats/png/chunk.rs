//! PNG's framing: length, type, data, checksum.

use std::ops::Range;
use std::sync::Arc;

use libdeflater::Crc;

use crate::codec::Encoding;
use crate::cursor::Cursor;
use crate::picture::try_push;
use crate::{Error, NoteCode, Notes, Result, Source};

pub(super) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1A\n";

pub(super) type Kind = [u8; 4];

#[derive(Clone)]
pub(super) struct Chunk {
    pub(super) kind: Kind,
    pub(super) data: Vec<u8>,
}

impl Chunk {
    pub(super) fn new(kind: &Kind, parts: &[&[u8]]) -> Self {
        Self { kind: *kind, data: parts.concat() }
    }

    /// Whether a reader that does not know it must refuse the file (5.4).
    pub(super) const fn is_critical(&self) -> bool {
        self.kind[0].is_ascii_uppercase()
    }

    /// Whether it stays true when the image data changes.
    pub(super) const fn is_safe_to_copy(&self) -> bool {
        self.kind[3].is_ascii_lowercase()
    }
}

/// A file's `IDAT` chunks, which stay in it until they are needed.
#[derive(Clone)]
pub(super) struct ImageData {
    source: Source,
    /// Where the data of each lies.
    pub(super) places: Arc<[Range<usize>]>,
}

impl ImageData {
    /// A chunk's data, a window at a time. The last is an error if the checksum is wrong.
    pub(super) fn read(
        &self,
        place: Range<usize>,
    ) -> impl Iterator<Item = Result<Vec<u8>>> + use<> {
        let (source, mut crc, mut next) = (self.source.clone(), Crc::new(), Some(place.start));
        crc.update(b"IDAT");
        std::iter::from_fn(move || {
            let start = next.take()?;
            let len = (place.end - start).min(Source::WINDOW);
            next = Some(start + len).filter(|&next| next < place.end);
            let mut read = || {
                let mut bytes = source.read_up_to(start, len + 4)?.into_owned();
                let stored = Cursor::at(&bytes, len)?.array().ok().map(u32::from_be_bytes);
                bytes.truncate(len);
                update(&mut crc, &bytes);
                if next.is_none() && stored.is_some_and(|stored| stored != crc.sum()) {
                    return Err(Error::damaged("wrong checksum in its IDAT chunk"));
                }
                Ok(bytes)
            };
            Some(read())
        })
    }

    /// Writes the chunks as they are.
    pub(super) fn copy(&self, encoding: &mut Encoding<'_>) -> Result<()> {
        for place in self.places.iter() {
            let mut crc = Crc::new();
            crc.update(b"IDAT");
            encoding.write(&[&(place.len() as u32).to_be_bytes(), b"IDAT"])?;
            for bytes in self.read(place.clone()) {
                let bytes = bytes?;
                update(&mut crc, &bytes);
                encoding.write(&[&bytes])?;
            }
            encoding.write(&[&crc.sum().to_be_bytes()])?;
        }
        Ok(())
    }
}

/// libdeflate reads an empty slice's pointer as a request to start again.
fn update(crc: &mut Crc, bytes: &[u8]) {
    if !bytes.is_empty() {
        crc.update(bytes);
    }
}

pub(super) fn checksum(kind: Kind, parts: &[&[u8]]) -> u32 {
    let mut crc = Crc::new();
    crc.update(&kind);
    parts.iter().for_each(|part| update(&mut crc, part));
    crc.sum()
}

/// A file's chunks, as far as they can be read.
pub(super) struct Chunks {
    /// Those before `IEND`. One empty `IDAT` stands for them all.
    pub(super) list: Vec<Chunk>,
    pub(super) image_data: ImageData,
    pub(super) trailer: Vec<u8>,
}

/// Forgives what browsers do. Whether all the image data is there is for its decoder to say.
pub(super) fn split(source: &Source, notes: &mut Notes) -> Result<Chunks> {
    const END: &[u8] = b"\0\0\0\0IEND\xAE\x42\x60\x82";
    if *source.read(0..SIGNATURE.len())? != *SIGNATURE {
        return Err(Error::damaged("its signature is altered, as by a transfer in text mode"));
    }
    let (mut list, mut places, mut at) = (Vec::new(), Vec::new(), SIGNATURE.len());
    loop {
        let Some((kind, place)) = locate(source, at)? else {
            notes.repaired("had no end chunk");
            if END.starts_with(&source.read_up_to(at, END.len() + 1)?) {
                at = source.len();
            }
            break;
        };
        at = source.len().min(place.end + 4);
        if &kind == b"IDAT" {
            list.extend(places.is_empty().then_some(Chunk { kind, data: Vec::new() }));
            try_push(&mut places, place)?;
            continue;
        }
        let stored = source.read(place.end..at)?.first_chunk().copied().map(u32::from_be_bytes);
        if &kind == b"IEND" {
            if stored.is_none() {
                notes.repaired("had only part of its end chunk");
            }
            break;
        }
        // A frame's data is copied only for the decoder.
        source.keep(if &kind == b"fdAT" { place.len() / 3 } else { place.len() })?;
        let chunk = Chunk { kind, data: source.read(place)?.into_owned() };
        let (kind, name) = (&chunk.kind, chunk.kind.escape_ascii());
        if stored.is_some_and(|stored| stored != checksum(*kind, &[&chunk.data])) {
            if chunk.is_critical() || matches!(kind, b"acTL" | b"fcTL" | b"fdAT") {
                return Err(Error::damaged(format!("wrong checksum in its {name} chunk")));
            }
            notes.repaired(format_args!("had a wrong checksum in its {name} chunk"));
            // Browsers ignore such a chunk, so mending one that they would obey changes the picture.
            if kind[3].is_ascii_uppercase() || kind == b"eXIf" {
                notes.add(NoteCode::MetadataDropped, format!("dropped that {name} chunk"));
                continue;
            }
        }
        list.push(chunk);
    }
    let image_data = ImageData { source: source.clone(), places: places.into() };
    Ok(Chunks { list, image_data, trailer: source.read(at..source.len())?.into_owned() })
}

/// The kind of the chunk `at` this place and where its data lies, if all of that is there.
pub(super) fn locate(source: &Source, at: usize) -> Result<Option<(Kind, Range<usize>)>> {
    let head = source.read_up_to(at, 8)?;
    let &[len, kind] = head.as_chunks().0 else { return Ok(None) };
    let place = at + 8..(at + 8).saturating_add(u32::from_be_bytes(len) as usize);
    let is_whole = kind.iter().all(u8::is_ascii_alphanumeric) && place.end <= source.len();
    Ok(is_whole.then_some((kind, place)))
}

pub(super) fn write(encoding: &mut Encoding<'_>, kind: Kind, parts: &[&[u8]]) -> Result<()> {
    let len = parts.iter().map(|part| part.len()).sum::<usize>() as u32;
    encoding.write(&[&len.to_be_bytes(), &kind])?;
    encoding.write(parts)?;
    encoding.write(&[&checksum(kind, parts).to_be_bytes()])
}
