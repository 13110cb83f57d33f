//! The Netpbm family: PBM, PGM, PPM and PAM. Plain text stays plain text, and comments stay.

use std::io::{Read, Write};
use std::ops::Range;

use image::codecs::pnm::{
    ArbitraryHeader, BitmapHeader, GraymapHeader, PixmapHeader, PnmDecoder, PnmHeader, PnmSubtype,
    SampleEncoding,
};

use super::rows::{self, Order, StoredRows};
use super::trailer;
use crate::codec::{
    Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, from_decoder, from_encoder,
    read_admitted, require_stored,
};
use crate::metadata::{Field, Metadata};
use crate::picture::indexed::{fits_coarse_grey, pack_row};
use crate::picture::{Bitmap, Depth, Picture, Raster, make_room};
use crate::source::Stream;
use crate::{Error, Result, Source};

const HOLDS: Holds = Holds {
    depths: &[Depth::U8, Depth::U16],
    grey: true,
    metadata: &[Field::Texts],
    ..Holds::PLAIN
};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: || Box::new(Pnm { kinds: vec![PPM] }),
    holds: Holds { alpha: Alpha::None, ..HOLDS },
};
pub(super) const PAM_CODEC: Codec =
    Codec { decode, blank: || Box::new(Pnm { kinds: vec![PAM] }), holds: HOLDS };

/// The digit after an image's `P`. The first three are written in text.
const PLAIN_PBM: u8 = 1;
const PLAIN_PGM: u8 = 2;
const PLAIN_PPM: u8 = 3;
const PBM: u8 = 4;
const PGM: u8 = 5;
const PPM: u8 = 6;
const PAM: u8 = 7;

struct Pnm {
    /// That digit for each image. A file may hold several, one after another.
    kinds: Vec<u8>,
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let (mut source, mut end, mut pictures, mut kinds) =
        (source.clone(), 0, Vec::new(), Vec::new());
    loop {
        let bytes = Stream::new(&source, end..source.len()).bytes().map_while(Result::ok);
        let start = end + bytes.take_while(u8::is_ascii_whitespace).count();
        let [b'P', digit @ b'1'..=b'7'] = *source.read_up_to(start, 2)? else {
            // White space alone is no trailer.
            let rest =
                source.read(if start == source.len() { start } else { end }..source.len())?;
            return Ok((pictures, trailer::unmarked(Pnm { kinds }, rest.into_owned())));
        };
        let decoder =
            PnmDecoder::new(Stream::new(&source, start..source.len())).map_err(from_decoder)?;
        let (stream, header) = decoder.into_inner();
        let (head, mut metadata) = (start..stream.position(), Metadata::default());
        blank_comments(&source.read(head.clone())?, &mut metadata);
        if !matches!(header.maximal_sample(), 1 | 255 | 65535) {
            decoding.notes.widened();
        }
        let kind = digit - b'0';
        let (raster, image_end) = if kind <= PLAIN_PPM {
            // Only reading the numbers finds their end.
            source = source.held()?;
            read_plain(&source.whole()?, head, &mut metadata, decoding)?
        } else {
            read_binary(&source, head.end, header, decoding)?
        };
        pictures.push(Picture::streamed(raster, metadata));
        kinds.push(kind);
        end = image_end;
    }
}

/// The pixels after the header at `head`, and where they end.
fn read_plain(
    file: &[u8],
    head: Range<usize>,
    metadata: &mut Metadata,
    decoding: &mut Decoding,
) -> Result<(Raster, usize)> {
    let text = plain_raster(&file[head.end..]);
    let numbers = make_room(text.len()).map(|_room| blank_comments(text, metadata))?;
    let mut unread = &numbers[..];
    let decoder = PnmDecoder::new(file[head.clone()].chain(&mut unread)).map_err(from_decoder)?;
    let size = (decoder.header().width() as usize, decoder.header().height() as usize);
    decoding.admit(size, 1)?;
    // A pixel takes a digit at least.
    require_stored(size, size.0 * size.1, text.len())?;
    let bitmap = read_admitted(Ok(decoder))?;
    // Comments after the last sample have been taken too.
    Ok((bitmap.into(), head.end + numbers.len() - unread.trim_ascii_start().len()))
}

/// The pixels from `start` on, and where they end.
fn read_binary(
    source: &Source,
    start: usize,
    header: PnmHeader,
    decoding: &mut Decoding,
) -> Result<(Raster, usize)> {
    let (width, most) = (header.width() as usize, header.maximal_sample());
    let size = (width, header.height() as usize);
    decoding.admit(size, 1)?;
    let samples = |count: u32| {
        width.saturating_mul(count as usize).saturating_mul(if most > 255 { 2 } else { 1 })
    };
    let row_len = match (header.as_arbitrary(), header.subtype()) {
        (Some(arbitrary), _) => samples(arbitrary.depth),
        (_, PnmSubtype::Bitmap(_)) => width.div_ceil(8),
        (_, PnmSubtype::Graymap(_)) => samples(1),
        _ => samples(3),
    };
    StoredRows::plain(source, start, size, row_len, 0)?.raster(false, move |stored, height| {
        let mut head = Vec::new();
        with_height(&header, height as u32).write(&mut head).map_err(Error::damaged)?;
        read_admitted(PnmDecoder::new(head.as_slice().chain(stored)))
    })
}

fn with_height(header: &PnmHeader, height: u32) -> PnmHeader {
    let (width, maxval, encoding) =
        (header.width(), header.maximal_sample(), SampleEncoding::Binary);
    match (header.as_arbitrary(), header.subtype()) {
        (Some(arbitrary), _) => ArbitraryHeader { height, ..arbitrary.clone() }.into(),
        (_, PnmSubtype::Bitmap(_)) => BitmapHeader { encoding, height, width }.into(),
        (_, PnmSubtype::Graymap(_)) => {
            GraymapHeader { encoding, height, width, maxwhite: maxval }.into()
        }
        _ => PixmapHeader { encoding, height, width, maxval }.into(),
    }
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
        let mut images = pictures.into_iter().zip(&self.kinds);
        images.try_for_each(|(picture, &kind)| write_image(picture, kind, encoding))
    }
}

fn write_image(picture: Picture, old_kind: u8, encoding: &mut Encoding<'_>) -> Result<()> {
    let raster = picture.content.into_raster()?;
    let ((width, height), pixel) = (raster.size, raster.pixel);
    let bilevel =
        matches!(old_kind, PLAIN_PBM | PBM) && !raster.any(|band| !fits_coarse_grey(band, 1))?;
    let plain = old_kind <= PLAIN_PPM;
    let white = if pixel.depth == Depth::U8 { 255 } else { 65535 };
    let to_lines = |text: String| format!("# {}\n", text.replace(['\n', '\r'], "\n# "));
    let comments: String = picture.metadata.comments().map(to_lines).collect();

    let header = if old_kind == PAM {
        let tuple = ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"][pixel.channels - 1];
        format!(
            "P7\n{comments}WIDTH {width}\nHEIGHT {height}\nDEPTH {}\nMAXVAL {white}\nTUPLTYPE {tuple}\nENDHDR\n",
            pixel.channels
        )
    } else if bilevel {
        format!("P{old_kind}\n{comments}{width} {height}\n")
    } else {
        let [grey, color] = if plain { [PLAIN_PGM, PLAIN_PPM] } else { [PGM, PPM] };
        let kind = if pixel.is_grey() { grey } else { color };
        format!("P{kind}\n{comments}{width} {height}\n{white}\n")
    };
    encoding.write(&[header.as_bytes()])?;

    rows::write(&raster, Order::TopDown, encoding, |band| store(band, plain, bilevel))
}

fn store(mut bitmap: Bitmap, plain: bool, bilevel: bool) -> Result<Vec<u8>> {
    let (width, pixel) = (bitmap.width, bitmap.pixel);
    bitmap.swap_big_endian();
    if bilevel {
        bitmap.bytes.iter_mut().for_each(|grey| *grey = u8::from(*grey == 0));
    }
    let mut stored = Vec::new();
    for row in bitmap.rows() {
        if plain {
            // Lines may have 70 characters, and nine samples take at most 54.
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
    }
    Ok(stored)
}
