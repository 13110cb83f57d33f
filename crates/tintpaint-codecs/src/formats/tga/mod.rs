//! TGA. A palette file changes in its palette alone; others keep their origin, packing and notes.

mod packets;
mod tail;

use std::io::Read;
use std::ops::Range;

use image::codecs::tga::TgaDecoder;
use tail::{PREMULTIPLIED, STRAIGHT, Tail};

use super::indexed_file::IndexedFile;
use super::rows::{self, Order, StoredRows};
use super::trailer;
use crate::codec::{
    Codec, Container, Decoded, Decoding, Encoding, Holds, blank, read_admitted, require_stored,
};
use crate::cursor::Cursor;
use crate::metadata::{Metadata, Orientation};
use crate::picture::{Bitmap, Content, Picture, PixelType, Raster};
use crate::{Loss, Result, Source};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Tga>,
    holds: Holds { grey: true, max_side: 0xFFFF, ..Holds::PLAIN },
};

const HEADER: usize = 18;
/// Places in the header.
const HAS_MAP: usize = 1;
const KIND: usize = 2;
const MAP_LEN: usize = 5;
const MAP_BITS: usize = 7;
const ORIGIN: Range<usize> = 8..12;
const WIDTH: usize = 12;
const HEIGHT: usize = 14;
const BITS: usize = 16;
const DESCRIPTOR: usize = 17;
/// Kinds of image, and the bit that marks run-length coding.
const MAPPED: u8 = 1;
const COLOR: u8 = 2;
const GREY: u8 = 3;
const RUN_LENGTH: u8 = 8;
/// The bits of the descriptor that count the bits of alpha, and that name the first corner stored.
const ALPHA_BITS: u8 = 0x0F;
const CORNER: u8 = 0x30;
const TOP_LEFT: u8 = 0x20;

#[derive(Default)]
struct Tga {
    /// With the image's identifier.
    header: Vec<u8>,
    /// The palette and the indices, when only the palette is to change.
    indexed: Option<IndexedFile>,
    /// Whether each pixel has a fourth byte of zero, which is no alpha.
    padded: bool,
    tail: Tail,
}

/// A field of two bytes.
fn number(header: &[u8], at: usize) -> usize {
    u16::from_le_bytes([header[at], header[at + 1]]).into()
}

fn kind(header: &[u8]) -> u8 {
    header[KIND] & !RUN_LENGTH
}

/// The bits of alpha that a pixel has room for. Writers often give another number.
fn alpha_bits(header: &[u8]) -> u8 {
    match (kind(header), header[BITS], header[MAP_BITS]) {
        (MAPPED, _, 32) | (COLOR, 32, _) | (GREY, 16, _) => 8,
        _ => 0,
    }
}

/// The pixels, and where they end.
fn read_pixels(source: &Source, header: &[u8], decoding: &mut Decoding) -> Result<(Raster, usize)> {
    let (size, mut head) = ((number(header, WIDTH), number(header, HEIGHT)), header.to_vec());
    head[DESCRIPTOR] = header[DESCRIPTOR] & CORNER | alpha_bits(header);
    decoding.admit(size, 1)?;
    let entries = usize::from(header[HAS_MAP]) * number(header, MAP_LEN);
    let palette_len = entries * usize::from(header[MAP_BITS]).div_ceil(8);
    head.extend_from_slice(&source.read(header.len()..header.len() + palette_len)?);
    let (start, pixel_len) = (head.len(), usize::from(header[BITS]).div_ceil(8));
    let is_bottom_up = header[DESCRIPTOR] & TOP_LEFT == 0;
    let whole_head = head.clone();
    let decode_rows = move |stored: &[u8], height: usize| {
        let mut head = head.clone();
        head[HEIGHT..BITS].copy_from_slice(&(height as u16).to_le_bytes());
        read_admitted(TgaDecoder::new(head.as_slice().chain(stored)))
    };
    if header[KIND] & RUN_LENGTH == 0 {
        let rows = StoredRows::plain(source, start, size, size.0 * pixel_len, 0)?;
        return rows.raster(is_bottom_up, decode_rows);
    }
    // A packet is a count and at least one pixel.
    let least = (size.0 * size.1).div_ceil(packets::MAX_COUNT) * (1 + pixel_len);
    require_stored(size, least, source.len() - start)?;
    let skip_row = |stream: &mut _| packets::skip_row(stream, size.0, pixel_len);
    if let Some(rows) = StoredRows::packed(source, start, size, skip_row)? {
        return rows.raster(is_bottom_up, decode_rows);
    }
    let body = source.read(start..source.len())?;
    let mut rest = &body[..];
    let decoder = TgaDecoder::new(whole_head.as_slice().chain(&mut rest));
    Ok((read_admitted(decoder)?.into(), source.len() - rest.len()))
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let header = source.read(0..HEADER + usize::from(source.read(0..1)?[0]))?.into_owned();
    let (mut raster, end) = read_pixels(source, &header, decoding)?;
    let mut tail = Tail { bytes: source.read(end..source.len())?.into_owned(), start: end };

    let declares_alpha = header[DESCRIPTOR] & ALPHA_BITS > 0
        && tail.alpha_kind().is_none_or(|kind| kind >= STRAIGHT);
    let padded = raster.pixel.has_alpha()
        && !declares_alpha
        && !raster.any(|band| band.any_alpha(|alpha| alpha > 0.0))?;
    if padded {
        raster = raster.map(Bitmap::without_alpha)?;
    }
    // Only entries of eight bits a channel can be painted in place.
    let entry_len = usize::from(header[MAP_BITS] / 8);
    if kind(&header) == MAPPED && entry_len >= 3 && decoding.palette_suffices {
        let bytes = source.read(header.len()..end)?.into_owned();
        let table = 0..bytes.len().min(number(&header, MAP_LEN) * entry_len);
        let file = IndexedFile { bytes, table, entry_len };
        let picture = file.picture(&raster, Metadata::default())?;
        return Ok((vec![picture], Box::new(Tga { header, indexed: Some(file), padded, tail })));
    }

    if kind(&header) == COLOR && header[BITS] == 16 && header[DESCRIPTOR] & ALPHA_BITS == 1 {
        let words = "dropped the attribute bit of each 16-bit pixel, which some programs read as transparency";
        decoding.notes.lost(Loss::Transparency, words);
    }
    if raster.pixel.has_alpha() && tail.alpha_kind() == Some(PREMULTIPLIED) {
        raster = raster.map(|band| {
            Ok(Bitmap { pixel: PixelType { premultiplied: true, ..band.pixel }, ..band })
        })?;
    }
    tail.forget_pixels(usize::from(header[BITS]).div_ceil(8), &mut decoding.notes);
    let picture = Picture::streamed(raster, Metadata::default());
    Ok((vec![picture], Box::new(Tga { header, indexed: None, padded, tail })))
}

impl Tga {
    /// The header as the output has it, with or without its identifier.
    fn identified(&self, mut header: [u8; HEADER], strip: bool) -> Vec<u8> {
        let identifier = self.header.get(HEADER..).filter(|_| !strip).unwrap_or_default();
        header[0] = identifier.len() as u8;
        [&header, identifier].concat()
    }

    /// `body` is the palette and the indices.
    fn write_indexed(&self, body: &[u8], encoding: &mut Encoding<'_>) -> Result<()> {
        let mut header: [u8; HEADER] = Cursor::new(&self.header).array()?;
        if alpha_bits(&header) == 0 {
            header[DESCRIPTOR] &= !ALPHA_BITS;
        }
        encoding.write(&[&self.identified(header, encoding.strip), body])
    }

    fn write_pixels(&self, raster: &Raster, encoding: &mut Encoding<'_>) -> Result<()> {
        let old = self.header.first_chunk::<HEADER>();
        match old.map(|old| (kind(old), old[BITS])) {
            Some((MAPPED, _)) => encoding.notes.lost_palette(),
            Some((COLOR, 15 | 16)) => encoding.notes.widened(),
            _ => {}
        }
        let (pixel, corner) = (raster.pixel, old.map_or(TOP_LEFT, |old| old[DESCRIPTOR] & CORNER));
        let len = pixel.channels + usize::from(self.padded);
        let packs = old.map_or(RUN_LENGTH, |old| old[KIND] & RUN_LENGTH);
        let mut header = [0; HEADER];
        header[KIND] = packs | if pixel.is_grey() { GREY } else { COLOR };
        if let Some(old) = old {
            header[ORIGIN].copy_from_slice(&old[ORIGIN]);
        }
        let sides = [raster.size.0, raster.size.1].map(|side| (side as u16).to_le_bytes());
        header[WIDTH..BITS].copy_from_slice(sides.as_flattened());
        header[BITS] = 8 * len as u8;
        header[DESCRIPTOR] = corner | if pixel.has_alpha() { 8 } else { 0 };
        let header = self.identified(header, encoding.strip);
        encoding.write(&[&header])?;

        // The four corners, as the EXIF orientations that bring each to the top left.
        let turn = Orientation::from_exif([4, 3, 1, 2][usize::from(corner >> 4)]);
        let row_len = len * raster.size.0;
        let order = if corner & TOP_LEFT > 0 {
            Order::TopDown
        } else {
            Order::BottomUp((packs == 0).then_some(row_len))
        };
        rows::write(raster, order, encoding, |band| {
            // Padding is written as opaque, for the readers that take it for alpha.
            let (mut stored, mut bytes) = (vec![u8::MAX; row_len], Vec::new());
            for row in turn.display(band)?.rows() {
                let pixels = row.chunks_exact(pixel.channels);
                for (slot, samples) in stored.chunks_exact_mut(len).zip(pixels) {
                    slot[..pixel.channels].copy_from_slice(samples);
                    slot.swap(0, if pixel.is_grey() { 0 } else { 2 });
                }
                if packs > 0 {
                    packets::append_row(&stored, len, &mut bytes)
                } else {
                    bytes.extend(&stored)
                }
            }
            Ok(bytes)
        })
    }
}

impl Container for Tga {
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        match (&self.indexed, pictures.swap_remove(0).content) {
            (Some(file), Content::Palette(palette)) => {
                self.write_indexed(&file.with_palette(&palette), encoding)?
            }
            (_, pixels) => self.write_pixels(&pixels.into_raster()?, encoding)?,
        }
        let tail = if encoding.strip { &self.tail.stripped() } else { &self.tail };
        if tail.footer().is_none() {
            encoding.notes.copied_trailer(&tail.bytes);
        }
        encoding.write(&[&tail.moved_to(encoding.position())])
    }

    fn trailer_mut(&mut self) -> &mut [u8] {
        &mut self.tail.bytes
    }

    fn extras(&self) -> Vec<String> {
        let Tail { bytes, .. } = &self.tail;
        let areas = match self.tail.footer() {
            Some(at) => trailer::name(&bytes[..at]).map(|_| "extension or developer area".into()),
            None => trailer::name(bytes),
        };
        let identifier = (self.header.len() > HEADER).then(|| "identifier".to_owned());
        areas.into_iter().chain(identifier).collect()
    }
}
