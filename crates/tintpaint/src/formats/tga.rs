//! TGA. A palette file changes in its palette alone; others keep their origin, packing and notes.

use std::io;

use image::codecs::tga::{TgaDecoder, TgaEncoder};

use super::codec::{
    Codec, Container, Decoded, Decoding, Encoding, Holds, blank, color_type, from_encoder,
};
use crate::cursor::Cursor;
use crate::error::Result;
use crate::metadata::Metadata;
use crate::picture::{Bitmap, Headroom, Orientation, Picture, PixelType};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Tga>,
    holds: Holds { grey: true, longest_side: 0xFFFF, ..Holds::PLAIN },
};

const HEADER: usize = 18;
const SIGNATURE: &[u8] = b"TRUEVISION-XFILE.\0";
const RUN_LENGTH: u8 = 8;
/// The bits of the last header byte that name the first corner stored.
const CORNER: u8 = 0x30;
/// The extension area's length, and where it points at tables and a thumbnail and describes alpha.
const EXTENSION: usize = 495;
const POINTERS: std::ops::Range<usize> = 482..494;
const ALPHA_KIND: usize = 494;

#[derive(Default)]
struct Tga {
    /// With the image's identifier.
    header: Vec<u8>,
    extension: Option<Vec<u8>>,
    /// The whole file, when only its palette is to change.
    indexed: Option<Vec<u8>>,
}

/// The places of a file's palette entries, if they have eight bits a channel.
fn palette_entries(header: &[u8]) -> Option<impl Iterator<Item = usize> + use<>> {
    let (count, step) = (u16::from_le_bytes([header[5], header[6]]), usize::from(header[7] / 8));
    (header[2] & !RUN_LENGTH == 1 && step >= 3)
        .then_some((header.len()..).step_by(step.max(1)).take(count.into()))
}

/// Where the footer says that the extension and the developer area start, or 0.
fn areas(file: &[u8]) -> [usize; 2] {
    let footer =
        file.strip_suffix(SIGNATURE).and_then(|rest| rest.last_chunk::<8>()).unwrap_or(&[0; 8]);
    bytemuck::cast::<_, [[u8; 4]; 2]>(*footer).map(|place| u32::from_le_bytes(place) as usize)
}

fn decode(file: Vec<u8>, decoding: &mut Decoding) -> Result<Decoded> {
    let header = Cursor(&file).take(HEADER + usize::from(file[0]))?.to_vec();
    let mut bitmap = decoding.read(TgaDecoder::new(io::Cursor::new(&file)))?;
    if let Some(entries) = palette_entries(&header).filter(|_| decoding.palette_suffices) {
        let colors = entries
            .map(|at| Cursor::at(&file, at)?.array().map(|[b, g, r]| [r, g, b]))
            .collect::<Result<Vec<_>>>()?;
        let picture = Picture::palette_only(
            bitmap.size(),
            Bitmap::row_of(colors.as_flattened(), PixelType::RGB8)?,
            Metadata::default(),
        );
        return Ok((vec![picture], Box::new(Tga { header, extension: None, indexed: Some(file) })));
    }

    if matches!(header[16], 15 | 16) && header[17] & 15 == 1 && !bitmap.pixel.has_alpha() {
        decoding.notes.add("dropped the attribute bit of each 16-bit pixel, which some programs read as transparency");
    }
    let [extension_at, developer_at] = areas(&file);
    let mut extension = (extension_at != 0)
        .then(|| Cursor::at(&file, extension_at)?.take(EXTENSION).map(<[u8]>::to_vec))
        .transpose()?;
    if let Some(extension) = &mut extension {
        bitmap.pixel.premultiplied = bitmap.pixel.has_alpha() && extension[ALPHA_KIND] == 4;
        if developer_at != 0 || extension[POINTERS].iter().any(|&byte| byte != 0) {
            decoding.notes.add(
                "dropped the thumbnail, tables or developer area, which described the old pixels",
            );
        }
        extension[POINTERS].fill(0);
    }
    Ok((
        vec![Picture::still(bitmap, Metadata::default())],
        Box::new(Tga { header, extension, indexed: None }),
    ))
}

impl Container for Tga {
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let mut picture = pictures.swap_remove(0);
        if let Some((file, palette)) = self.indexed.as_ref().zip(picture.palette.as_ref()) {
            let mut file = file.clone();
            for (at, &[r, g, b]) in
                palette_entries(&self.header).into_iter().flatten().zip(palette.bytes.as_chunks().0)
            {
                file[at..at + 3].copy_from_slice(&[b, g, r]);
            }
            if encoding.strip {
                file.truncate(
                    areas(&file)
                        .into_iter()
                        .filter(|&start| start >= self.header.len())
                        .min()
                        .unwrap_or(file.len()),
                );
                file.drain(HEADER..self.header.len());
                file[0] = 0;
            }
            return encoding.write(&[&file]);
        }
        let old = self.header.first_chunk::<HEADER>();
        match old.map(|old| (old[2] & !RUN_LENGTH, old[16])) {
            Some((1, _)) => encoding.notes.lost_palette(),
            Some((2, 15 | 16)) => encoding.notes.widened(),
            _ => {}
        }
        // The encoder starts at the top left, so it is given the pixels in the order to store.
        let corner = old.map_or(0x20, |old| old[17] & CORNER);
        let bitmap = Orientation::from_exif([4, 3, 1, 2][usize::from(corner >> 4)])
            .display(picture.take_bitmap()?)?;
        let _stored = Headroom::new(2 * bitmap.bytes.len())?;
        let mut file = Vec::new();
        let encoder = TgaEncoder::new(&mut file);
        let encoder = if old.is_some_and(|old| old[2] & RUN_LENGTH == 0) {
            encoder.disable_rle()
        } else {
            encoder
        };
        encoder
            .encode(
                &bitmap.bytes,
                bitmap.width as u32,
                bitmap.height as u32,
                color_type(bitmap.pixel),
            )
            .map_err(from_encoder)?;

        let identifier = self.header.get(HEADER..).filter(|_| !encoding.strip).unwrap_or_default();
        file[0] = identifier.len() as u8;
        file[17] = file[17] & !CORNER | corner;
        old.iter().for_each(|old| file[8..12].copy_from_slice(&old[8..12]));
        encoding.write(&[&file[..HEADER], identifier, &file[HEADER..]])?;
        let Some(extension) =
            self.extension.as_ref().filter(|_| !encoding.strip || bitmap.pixel.premultiplied)
        else {
            return Ok(());
        };
        encoding.write(&[
            extension,
            &((file.len() + identifier.len()) as u32).to_le_bytes(),
            &[0; 4],
            SIGNATURE,
        ])
    }

    fn extras(&self) -> Vec<String> {
        let parts = [
            ("identifier", self.header.len() > HEADER),
            ("extension area", self.extension.is_some()),
        ];
        parts.into_iter().filter(|(_, present)| *present).map(|(name, _)| name.to_owned()).collect()
    }
}
