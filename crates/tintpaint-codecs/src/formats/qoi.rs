//! QOI.

use super::trailer;
use crate::codec::{
    Codec, Container, Decoded, Decoding, Encoding, Holds, blank, from_encoder, require_stored,
};
use crate::cursor::Cursor;
use crate::metadata::Metadata;
use crate::picture::{Bitmap, Buffer, Picture, PixelType, make_room};
use crate::{Error, Result, Source};

pub(super) const CODEC: Codec = Codec { decode, blank: blank::<Qoi>, holds: Holds::PLAIN };

const END_MARKER: &[u8] = &[0, 0, 0, 0, 0, 0, 0, 1];

/// The most pixels that one byte codes.
const MAX_RUN: usize = 62;

#[derive(Default)]
struct Qoi {
    /// Only informative, and often set wrongly, so it is copied but not obeyed.
    color_space: qoi::ColorSpace,
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let file = &*source.whole()?;
    let mut fields = Cursor::at(file, 4)?;
    let size = (fields.big(4)?, fields.big(4)?);
    decoding.admit(size, 1)?;
    require_stored(size, size.0 * size.1 / MAX_RUN, file.len())?;
    let mut decoder = qoi::Decoder::new(file).map_err(Error::damaged)?;
    let header = *decoder.header();
    let mut bitmap = Bitmap::new(size, PixelType::RGB8.with_alpha(header.channels.is_rgba()))?;
    decoder.decode_to_buf(&mut *bitmap.bytes).map_err(Error::damaged)?;
    // The decoder's idea of what is left starts a little before the end marker.
    let marker = memchr::memmem::find(decoder.data(), END_MARKER);
    let _trailer = make_room(decoder.data().len())?;
    let trailer = marker.map_or(Vec::new(), |at| decoder.data()[at + END_MARKER.len()..].to_vec());
    let container = trailer::unmarked(Qoi { color_space: header.colorspace }, trailer);
    Ok((vec![Picture::still(bitmap, Metadata::default())], container))
}

impl Container for Qoi {
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let bitmap = pictures.swap_remove(0).content.into_bitmap(encoding.workers)?;
        let encoder = qoi::Encoder::new(&*bitmap.bytes, bitmap.width as u32, bitmap.height as u32);
        let encoder = encoder.map_err(from_encoder)?.with_colorspace(self.color_space);
        let mut file = Buffer::new(encoder.required_buf_len())?;
        let len = encoder.encode_to_buf(&mut *file).map_err(from_encoder)?;
        encoding.write(&[&file[..len]])
    }
}
