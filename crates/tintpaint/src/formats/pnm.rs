//! The Netpbm family: PBM, PGM, PPM and PAM. Plain text stays plain text, and comments stay.

use std::io::Write;

use image::codecs::pnm::PnmDecoder;

use super::codec::{
    Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, from_decoder, from_encoder,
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
    blank: || Box::new(Pnm { kinds: vec![6] }),
    holds: Holds { alpha: Alpha::None, ..HOLDS },
};
pub(super) const PAM_CODEC: Codec =
    Codec { decode, blank: || Box::new(Pnm { kinds: vec![7] }), holds: HOLDS };

struct Pnm {
    /// The digit after each image's `P`. A file may hold several, one after another.
    kinds: Vec<u8>,
}

fn decode(file: Vec<u8>, decoding: &mut Decoding) -> Result<Decoded> {
    let (mut rest, mut pictures, mut kinds) = (&file[..], Vec::new(), Vec::new());
    while let start @ &[b'P', kind @ b'1'..=b'7', ..] = rest {
        let (body, header) = PnmDecoder::new(start).map_err(from_decoder)?.into_inner();
        let mut metadata = Metadata::default();
        for line in start[..start.len() - body.len()].split(|byte| matches!(byte, b'\n' | b'\r')) {
            line.splitn(2, |&byte| byte == b'#')
                .skip(1)
                .for_each(|comment| metadata.add_comment(comment.trim_ascii()));
        }
        pictures.push(Picture::still(decoding.read(PnmDecoder::new(&mut rest))?, metadata));
        if !matches!(header.maximal_sample(), 1 | 255 | 65535) {
            decoding.notes.widened();
        }
        kinds.push(kind - b'0');
        rest = rest.trim_ascii_start();
    }
    Ok((pictures, Box::new(Pnm { kinds })))
}

impl Container for Pnm {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let kinds = self.kinds.iter().copied();
        pictures
            .into_iter()
            .zip(kinds)
            .try_for_each(|(picture, kind)| write_image(picture, kind, encoding))
    }
}

fn write_image(mut picture: Picture, old_kind: u8, encoding: &mut Encoding<'_>) -> Result<()> {
    let mut bitmap = picture.take_bitmap()?;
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
