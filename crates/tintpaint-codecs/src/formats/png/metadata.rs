//! Between PNG's ancillary chunks and [`Metadata`].

use libdeflater::Decompressor;

use super::chunk::{Chunk, Kind};
use crate::Result;
use crate::cursor::Cursor;
use crate::formats::zlib;
use crate::metadata::{Coding, Field, Metadata, Resolution, decode_text, exif, photoshop};
use crate::picture::make_room;

pub(super) const XMP_KEYWORD: &str = "XML:com.adobe.xmp";
/// ImageMagick's and ExifTool's way to store what PNG has no chunk for: hex in a text chunk.
pub(super) const RAW_PROFILE: &str = "Raw profile type ";

/// A text chunk of any of the three kinds.
pub(super) struct Text<'a> {
    pub(super) keyword: String,
    pub(super) is_compressed: bool,
    /// As stored, up to the chunk's end.
    pub(super) body: &'a [u8],
}

impl<'a> Text<'a> {
    pub(super) fn of(chunk: &'a Chunk) -> Option<Self> {
        let mut cursor = Cursor::new(&chunk.data);
        let keyword = cursor.until(0).ok()?;
        let is_compressed = match &chunk.kind {
            b"tEXt" => false,
            b"zTXt" => cursor.byte().is_ok(),
            b"iTXt" => {
                let [flag, _method] = cursor.array().ok()?;
                let _language = cursor.until(0).ok()?;
                let _translated_keyword = cursor.until(0).ok()?;
                flag == 1
            }
            _ => return None,
        };
        Some(Self { keyword: decode_text(keyword), is_compressed, body: cursor.rest })
    }
}

/// Reads chunks into [`Metadata`].
pub(super) struct Collector {
    pub(super) metadata: Metadata,
    /// Bytes that compressed chunks may still inflate to. The rest are only copied.
    allowance: usize,
    /// What they have inflated to, unless memory ran out.
    pub(super) inflated: Result<usize>,
}

impl Collector {
    pub(super) fn new() -> Self {
        Self { metadata: Metadata::default(), allowance: 64 << 20, inflated: Ok(0) }
    }

    /// The field that `chunk` went into, if any.
    pub(super) fn read(&mut self, chunk: &Chunk) -> Option<Field> {
        let mut cursor = Cursor::new(&chunk.data);
        match &chunk.kind {
            b"iCCP" => {
                cursor.until(0).ok()?;
                self.metadata.icc = Some(self.inflate(cursor.rest.get(1..)?)?);
                Some(Field::Icc)
            }
            b"cICP" => {
                let [primaries, curve, _matrix, full_range] = cursor.array().ok()?;
                self.metadata.coding = Coding::Cicp { primaries, curve, narrow: full_range == 0 };
                None
            }
            b"eXIf" => {
                self.metadata.exif = Some(exif::without_prefix(&chunk.data));
                Some(Field::Exif)
            }
            b"pHYs" => {
                let density = [cursor.big(4).ok()? as f64, cursor.big(4).ok()? as f64];
                self.metadata.resolution =
                    Resolution::new(density, (cursor.byte().ok()? == 1).then_some(1.0));
                Some(Field::Resolution)
            }
            _ => {
                let text = Text::of(chunk)?;
                let words = self.words(&text)?;
                Some(self.read_text(text.keyword, words))
            }
        }
    }

    pub(super) fn words(&mut self, text: &Text<'_>) -> Option<Vec<u8>> {
        if text.is_compressed { self.inflate(text.body) } else { Some(text.body.to_vec()) }
    }

    fn read_text(&mut self, keyword: String, text: Vec<u8>) -> Field {
        let metadata = &mut self.metadata;
        let name = keyword.strip_prefix(RAW_PROFILE);
        let profile = name.and_then(|name| Some((name, from_raw_profile(&text)?)));
        let (field, slot, bytes) = match profile {
            None if keyword == XMP_KEYWORD => (Field::Xmp, &mut metadata.xmp, text),
            Some(("xmp", bytes)) => (Field::Xmp, &mut metadata.xmp, bytes),
            Some(("exif" | "APP1", bytes)) => {
                (Field::Exif, &mut metadata.exif, exif::without_prefix(&bytes))
            }
            Some((name @ ("iptc" | "8bim"), bytes)) => {
                // Where there are both, these resources hold the IPTC records and more.
                metadata.photoshop.take_if(|_| name == "8bim");
                let resources =
                    if bytes.starts_with(b"8BIM") { bytes } else { photoshop::from_iptc(&bytes) };
                (Field::Photoshop, &mut metadata.photoshop, resources)
            }
            _ => {
                metadata.texts.push((keyword, decode_text(&text)));
                return Field::Texts;
            }
        };
        slot.get_or_insert(bytes);
        field
    }

    fn inflate(&mut self, compressed: &[u8]) -> Option<Vec<u8>> {
        let mut room = compressed.len().saturating_mul(4).max(1024);
        loop {
            // A text is copied as soon as it is inflated.
            let spare = make_room(2 * room.min(self.allowance));
            let _room = spare.map_err(|error| self.inflated = Err(error)).ok()?;
            let mut bytes = vec![0; room.min(self.allowance)];
            match Decompressor::new().zlib_decompress(compressed, &mut bytes) {
                Ok(len) => {
                    self.allowance -= len;
                    if let Ok(sum) = &mut self.inflated {
                        *sum += len;
                    }
                    bytes.truncate(len);
                    return Some(bytes);
                }
                Err(libdeflater::DecompressionError::BadData) => return None,
                Err(_) if room < self.allowance => room = room.saturating_mul(4),
                Err(_) => {
                    self.allowance = 0;
                    return None;
                }
            }
        }
    }
}

/// A name and a length on lines of their own, then hex.
pub(super) fn from_raw_profile(text: &[u8]) -> Option<Vec<u8>> {
    let hex = text.trim_ascii_start().splitn(3, |&byte| byte == b'\n').nth(2)?;
    let digits: Vec<u32> = hex.iter().filter_map(|&byte| char::from(byte).to_digit(16)).collect();
    Some(digits.as_chunks().0.iter().map(|[high, low]| (high << 4 | low) as u8).collect())
}

pub(super) fn to_raw_profile(name: &str, bytes: &[u8]) -> Vec<u8> {
    let lines = bytes
        .chunks(36)
        .map(|line| line.iter().map(|byte| format!("{byte:02x}")).collect::<String>() + "\n");
    format!("\n{name}\n{:8}\n{}", bytes.len(), lines.collect::<String>()).into_bytes()
}

/// `old` with what `metadata` now has for its field, if that is EXIF, XMP or Photoshop's.
///
/// It keeps its kind, because viewers obey an orientation in `eXIf` and not one in a text chunk.
pub(super) fn restate(old: &Chunk, metadata: &Metadata, field: Field) -> Result<Vec<Chunk>> {
    let keyword = old.data.split(|&byte| byte == 0).next().filter(|_| &old.kind != b"eXIf");
    let keyword = decode_text(keyword.unwrap_or_default());
    let Some(name) = keyword.strip_prefix(RAW_PROFILE) else { return to_chunks(metadata, field) };
    let bytes = match field {
        Field::Exif => metadata.exif.as_ref().map(|bytes| [exif::PREFIX, bytes].concat()),
        Field::Xmp => metadata.xmp.clone(),
        _ => metadata.photoshop.clone(),
    };
    bytes.iter().map(|bytes| compressed(b"zTXt", &keyword, &to_raw_profile(name, bytes))).collect()
}

fn compressed(kind: &Kind, keyword: &str, bytes: &[u8]) -> Result<Chunk> {
    Ok(Chunk::new(kind, &[keyword.as_bytes(), &[0, 0], &zlib::compress(bytes, 6)?]))
}

/// New chunks that hold `field`.
pub(super) fn to_chunks(metadata: &Metadata, field: Field) -> Result<Vec<Chunk>> {
    let text = |keyword: &str, text: &[u8]| {
        if text.is_ascii() && keyword != XMP_KEYWORD {
            Chunk::new(b"tEXt", &[keyword.as_bytes(), &[0], text])
        } else {
            Chunk::new(b"iTXt", &[keyword.as_bytes(), &[0; 5], text])
        }
    };
    match field {
        Field::Icc => {
            metadata.icc.iter().map(|icc| compressed(b"iCCP", "ICC profile", icc)).collect()
        }
        Field::Exif => Ok(metadata.exif.iter().map(|exif| Chunk::new(b"eXIf", &[exif])).collect()),
        Field::Xmp => Ok(metadata.xmp.iter().map(|xmp| text(XMP_KEYWORD, xmp)).collect()),
        Field::Photoshop => {
            let keyword = format!("{RAW_PROFILE}iptc");
            let texts = metadata.photoshop.iter().map(|bytes| to_raw_profile("iptc", bytes));
            texts.map(|text| compressed(b"zTXt", &keyword, &text)).collect()
        }
        Field::Resolution => {
            let physical = |resolution: &Resolution| {
                let density = resolution.per_meter().map(u32::to_be_bytes);
                Chunk::new(b"pHYs", &[density.as_flattened(), &[resolution.per_inch.into()]])
            };
            Ok(metadata.resolution.iter().map(physical).collect())
        }
        Field::Texts => {
            let texts =
                metadata.texts.iter().map(|(keyword, words)| (keyword, words.replace('\0', " ")));
            Ok(texts.map(|(keyword, words)| text(keyword, words.as_bytes())).collect())
        }
    }
}
