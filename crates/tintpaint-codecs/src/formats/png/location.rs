//! The location in a PNG's chunks.

use super::chunk::{Chunk, SIGNATURE, checksum, locate};
use super::metadata::{
    Collector, RAW_PROFILE, Text, XMP_KEYWORD, from_raw_profile, to_raw_profile,
};
use crate::edits::{Edits, is_blank};
use crate::formats::location::{Eraser, Search, exif, iptc, names, unknown, xmp};
use crate::formats::zlib;
use crate::{Result, Source};

const CHECKSUM: usize = 4;

pub(crate) fn edits(source: &Source, search: &mut Search) -> Result<Edits> {
    let (mut edits, mut inflater, mut at) = (Edits::default(), Collector::new(), SIGNATURE.len());
    let mut credentials = Vec::new();
    while let Some((kind, place)) = locate(source, at)? {
        let whole = at..source.len().min(place.end + CHECKSUM);
        at = whole.end;
        let is_public = kind[1].is_ascii_uppercase();
        match &kind {
            b"IEND" => break,
            b"caBX" => credentials.push(whole),
            b"fdAT" | b"fcTL" => {}
            _ if is_public && !matches!(&kind, b"eXIf" | b"tEXt" | b"zTXt" | b"iTXt") => {}
            _ => {
                let chunk = Chunk { kind, data: source.read(place.clone())?.into_owned() };
                match edited(&chunk, &mut inflater, search)? {
                    Some(data) if is_blank(&data) => edits.remove(whole),
                    Some(data) => {
                        let stored = source.read(place.end..whole.end)?;
                        edits.replace(whole, frame(&chunk, &stored, &data));
                    }
                    None => {}
                }
            }
        }
    }
    search.edit(at, source.read_up_to(at, usize::MAX)?, unknown::erase, &mut edits);
    for whole in credentials {
        if search.drops_credentials(&source.read(whole.clone())?) {
            edits.remove(whole);
        }
    }
    Ok(edits)
}

/// `old` with new `data`. A wrong checksum stays wrong, so that viewers go on ignoring its chunk.
fn frame(old: &Chunk, stored_checksum: &[u8], data: &[u8]) -> Vec<u8> {
    let right = checksum(old.kind, &[&old.data]);
    let error = stored_checksum.try_into().map_or(0, |stored| u32::from_be_bytes(stored) ^ right);
    let [len, sum] = [data.len() as u32, checksum(old.kind, &[data]) ^ error].map(u32::to_be_bytes);
    [&len, &old.kind, data, &sum].concat()
}

/// The chunk's data without its location, if it had one. It is blank if the chunk must go.
fn edited(chunk: &Chunk, inflater: &mut Collector, search: &mut Search) -> Result<Option<Vec<u8>>> {
    let erase: Eraser = match (&chunk.kind, Text::of(chunk)) {
        (_, Some(text)) => return edited_text(chunk, &text, inflater, search),
        (b"eXIf" | b"exIf", _) => exif::erase,
        (b"zxIf", _) => {
            search.dropped("some compressed EXIF");
            return Ok(Some(Vec::new()));
        }
        _ => unknown::erase,
    };
    Ok(search.edited(&*chunk.data, erase))
}

fn edited_text(
    chunk: &Chunk,
    text: &Text<'_>,
    inflater: &mut Collector,
    search: &mut Search,
) -> Result<Option<Vec<u8>>> {
    // ImageMagick repeats each tag as a text, and does not say what a maker note holds.
    if names::is_place_key(&text.keyword) || text.keyword == "exif:MakerNote" && search.has_found()
    {
        search.found();
        return Ok(Some(Vec::new()));
    }
    let profile = text.keyword.strip_prefix(RAW_PROFILE);
    let erase: Eraser = match profile.map(str::to_ascii_lowercase).as_deref() {
        Some("icc" | "icm") => return Ok(None),
        Some("exif" | "app1") => exif::erase,
        Some("iptc" | "8bim") => iptc::erase,
        Some("xmp") => xmp::erase,
        None if text.keyword == XMP_KEYWORD => xmp::erase,
        _ => unknown::erase,
    };
    let Some(words) = inflater.words(text) else {
        if profile.is_none() && text.keyword != XMP_KEYWORD {
            return Ok(None);
        }
        search.dropped("a damaged text chunk");
        return Ok(Some(Vec::new()));
    };
    let raw = profile.and_then(|name| Some((name, from_raw_profile(&words)?)));
    let (name, bytes) = raw.unzip();
    let words = match (search.edited(bytes.unwrap_or(words), erase), name) {
        (Some(bytes), Some(name)) if !is_blank(&bytes) => to_raw_profile(name, &bytes),
        (Some(words), None) if !is_blank(&words) => words,
        (kept_or_dropped, _) => return Ok(kept_or_dropped),
    };
    let body = if text.is_compressed { zlib::compress(&words, 9)? } else { words };
    Ok(Some([&chunk.data[..chunk.data.len() - text.body.len()], &body].concat()))
}
