//! The Netpbm family: PBM, PGM, PPM and PAM. Plain text stays plain text, and comments stay.

use std::io::{Read, Write};

use image::codecs::pnm::PnmDecoder;

use crate::Source;
use crate::codec::{
    Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, from_decoder, from_encoder,
    trailer_name,
};
use crate::error::Result;
use crate::metadata::{Field, Metadata};
use crate::picture::indexed::{fits_coarse_grey, pack_row};
use crate::picture::{Depth, Picture};

const HOLDS: Holds = Holds {
    depths: &[Depth::U8, Depth::U16],
    grey: true,
    metadata: &[Field::Texts],
    ..Holds::PLAIN
};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: || Box::new(Pnm { kinds: vec![6], trailer: Vec::new() }),
    holds: Holds { alpha: Alpha::None, ..HOLDS },
};
pub(super) const PAM_CODEC: Codec =
    Codec { decode, blank: || Box::new(Pnm { kinds: vec![7], trailer: Vec::new() }), holds: HOLDS };

struct Pnm {
    /// The digit after each image's `P`. A file may hold several, one after another.
    kinds: Vec<u8>,
    trailer: Vec<u8>,
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let file = &*source.whole()?;
    let (mut rest, mut pictures, mut kinds) = (file, Vec::new(), Vec::new());
    while let start @ &[b'P', kind @ b'1'..=b'7', ..] = rest.trim_ascii_start() {
        let (body, header) = PnmDecoder::new(start).map_err(from_decoder)?.into_inner();
        let (head, mut metadata) = (&start[..start.len() - body.len()], Metadata::default());
        blank_comments(head, &mut metadata);
        let plain = (kind <= b'3').then(|| blank_comments(plain_raster(body), &mut metadata));
        let raster = plain.as_deref().unwrap_or(body);
        let mut unread = raster;
        let bitmap = decoding.read(PnmDecoder::new(head.chain(&mut unread)))?;
        // Comments after the last sample have been taken too.
        let left = if plain.is_some() { unread.trim_ascii_start() } else { unread };
        rest = &body[raster.len() - left.len()..];
        pictures.push(Picture::still(bitmap, metadata));
        if !matches!(header.maximal_sample(), 1 | 255 | 65535) {
            decoding.notes.widened();
        }
        kinds.push(kind - b'0');
    }
    let trailer = if rest.trim_ascii().is_empty() { Vec::new() } else { rest.to_vec() };
    Ok((pictures, Box::new(Pnm { kinds, trailer })))
}

/// The digits, spaces and comments that `body` starts with.
fn plain_raster(body: &[u8]) -> &[u8] {
    let mut in_comment = false;
    let len = body.iter().position(|&byte| {
        in_comment = byte == b'#' || in_comment && !matches!(byte, b'\n' | b'\r');
        !in_comment && !byte.is_ascii_digit() && !byte.is_ascii_whitespace()
    });
    &body[..len.unwrap_or(body.len())]
}

/// `text` with spaces for its comments, which go to `metadata`.
fn blank_comments(text: &[u8], metadata: &mut Metadata) -> Vec<u8> {
    let mut text = text.to_vec();
    for line in text.split_mut(|byte| matches!(byte, b'\n' | b'\r')) {
        if let Some(at) = memchr::memchr(b'#', line) {
            metadata.add_comment(line[at + 1..].trim_ascii());
            line[at..].fill(b' ');
        }
    }
    text
}

impl Container for Pnm {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let kinds = self.kinds.iter().copied();
        pictures
            .into_iter()
            .zip(kinds)
            .try_for_each(|(picture, kind)| write_image(picture, kind, encoding))?;
        encoding.write_trailer(&self.trailer)
    }

    fn extras(&self) -> Vec<String> {
        trailer_name(&self.trailer).into_iter().collect()
    }
}

fn write_image(mut picture: Picture, old_kind: u8, encoding: &mut Encoding<'_>) -> Result<()> {
    let mut bitmap = picture.take_bitmap(encoding.workers)?;
    let ((width, height), pixel) = (bitmap.size(), bitmap.pixel);
    let bilevel = matches!(old_kind, 1 | 4) && fits_coarse_grey(&bitmap, 1);
    let plain = old_kind <= 3;
    let white = if pixel.depth == Depth::U8 { 255 } else { 65535 };
    let comments: String = picture
        .metadata
        .comments()
        .map(|text| format!("# {}\n", text.replace(['\n', '\r'], "\n# ")))
        .collect();

    let header = if old_kind == 7 {
        let tuple = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"][pixel.channels - 1];
        format!(
            "P7\n{comments}WIDTH {width}\nHEIGHT {height}\nDEPTH {}\nMAXVAL {white}\nTUPLTYPE {tuple}\nENDHDR\n",
            pixel.channels
        )
    } else if bilevel {
        format!("P{old_kind}\n{comments}{width} {height}\n")
    } else {
        format!(
            "P{}\n{comments}{width} {height}\n{white}\n",
            if plain { 3 } else { 6 } - u8::from(pixel.is_grey())
        )
    };
    encoding.write(&[header.as_bytes()])?;

    bitmap.swap_big_endian();
    if bilevel {
        bitmap.bytes.iter_mut().for_each(|grey| *grey = u8::from(*grey == 0));
    }
    let mut stored = Vec::new();
    for row in bitmap.rows() {
        stored.clear();
        if plain {
            // Lines may have 70 characters.
            for (index, sample) in row.chunks(pixel.depth as usize).enumerate() {
                let number = sample.iter().fold(0, |number, &byte| number << 8 | u32::from(byte));
                let ends_line = index % 9 == 8 || index + 1 == width * pixel.channels;
                write!(stored, "{number}{}", if ends_line { '\n' } else { ' ' })
                    .map_err(from_encoder)?;
            }
        } else if bilevel {
            pack_row(row, 1, &mut stored);
        } else {
            stored.extend(row);
        }
        encoding.write(&[&stored])?;
    }
    Ok(())
}
