//! One WebP image: decoded by `image-webp`, which is safe Rust, and encoded by libwebp.

use image_webp::{ColorType, WebPDecoder, WebPEncoder};
use webp::{PixelLayout, WebPConfig, WebPMemory};

use super::riff::{self, Chunk};
use crate::codec::from_encoder;
use crate::cursor::Cursor;
use crate::picture::{Bitmap, Headroom, PixelType};
use crate::{Effort, Error, Result};

pub(super) fn is_image(chunk: &Chunk<'_>) -> bool {
    matches!(&chunk.kind, b"ALPH" | b"VP8 " | b"VP8L")
}

pub(super) fn is_lossy(chunks: &[Chunk<'_>]) -> bool {
    chunks.iter().any(|chunk| &chunk.kind == b"VP8 ")
}

/// The size that the bitstream itself declares, in 14 bits a side. It follows a signature, and in a
/// lossy one the frame tag too.
pub(super) fn size(chunks: &[Chunk<'_>]) -> Result<(usize, usize)> {
    let image = chunks.iter().find(|chunk| matches!(&chunk.kind, b"VP8 " | b"VP8L"));
    let Chunk { kind, data } = image.ok_or_else(|| Error::damaged("it has no image data"))?;
    if kind == b"VP8L" {
        let bits = Cursor::at(data, 1)?.little(4)?;
        Ok(((bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1))
    } else {
        let bits = Cursor::at(data, 6)?.little(4)?;
        Ok((bits & 0x3FFF, bits >> 16 & 0x3FFF))
    }
}

/// Decodes the image among `chunks`, as a file of its own so that frames are not composited.
pub(super) fn decode(chunks: &[Chunk<'_>], declares_alpha: bool) -> Result<Bitmap> {
    let size = size(chunks)?;
    if size.0 == 0 || size.1 == 0 {
        return Err(Error::damaged("it has no pixels"));
    }
    let _scratch = Headroom::new(6 * size.0 * size.1)?;
    let mut body = Vec::new();
    if chunks.iter().any(|chunk| &chunk.kind == b"ALPH") || declares_alpha && !is_lossy(chunks) {
        riff::append(&mut body, b"VP8X", &riff::extended_header(riff::ALPHA, size));
    }
    for chunk in chunks.iter().filter(|chunk| is_image(chunk)) {
        riff::append(&mut body, &chunk.kind, chunk.data);
    }
    body.splice(0..0, riff::file_header(&body));

    let mut decoder = WebPDecoder::new(std::io::Cursor::new(body)).map_err(Error::damaged)?;
    let mut bitmap = Bitmap::new(size, PixelType::RGB8.with_alpha(decoder.has_alpha()))?;
    decoder.read_image(&mut bitmap.bytes).map_err(Error::damaged)?;
    Ok(bitmap)
}

/// The chunks of `bitmap`: lossy at `quality`, or else lossless. Alpha is always exact.
pub(super) fn encode(bitmap: &Bitmap, quality: Option<u8>, effort: Effort) -> Result<Vec<u8>> {
    match (quality, effort) {
        (None, Effort::Fast) => image_chunks(&encode_simply(bitmap)?),
        _ => image_chunks(&encode_with_libwebp(bitmap, quality, effort)?),
    }
}

/// A lossless file with one predictor and no search. libwebp's search takes some 30 bytes a pixel,
/// even at its least effort.
fn encode_simply(bitmap: &Bitmap) -> Result<Vec<u8>> {
    let _scratch = Headroom::new(8 * bitmap.width * bitmap.height)?;
    let color = if bitmap.pixel.has_alpha() { ColorType::Rgba8 } else { ColorType::Rgb8 };
    let mut file = Vec::new();
    WebPEncoder::new(&mut file)
        .encode(&bitmap.bytes, bitmap.width as u32, bitmap.height as u32, color)
        .map_err(from_encoder)?;
    Ok(file)
}

fn encode_with_libwebp(bitmap: &Bitmap, quality: Option<u8>, effort: Effort) -> Result<WebPMemory> {
    let pixels = bitmap.width * bitmap.height;
    let _scratch = Headroom::new(pixels * if quality.is_some() { 8 } else { 32 })?;
    let mut config =
        WebPConfig::new().map_err(|()| from_encoder("libwebp has the wrong version"))?;
    if let Some(quality) = quality {
        config.quality = quality.into();
        // From method 3 up, every mode of every block is coded to learn its cost. That takes twice
        // as long, for about 2% of the size.
        config.method = match effort {
            Effort::Fast => 0,
            Effort::Normal => 2,
            Effort::Small => 6,
        };
    } else {
        // `exact` keeps the colours under transparent pixels. Here `quality` is effort.
        config.lossless = 1;
        config.exact = 1;
        let (method, effort) = match effort {
            Effort::Small => (5, 90.0),
            _ if pixels <= 1 << 20 => (4, 75.0),
            _ => (1, 25.0),
        };
        config.method = method;
        config.quality = effort;
    }
    let layout = if bitmap.pixel.has_alpha() { PixelLayout::Rgba } else { PixelLayout::Rgb };
    let encoder =
        webp::Encoder::new(&bitmap.bytes, layout, bitmap.width as u32, bitmap.height as u32);
    encoder.encode_advanced(&config).map_err(|cause| from_encoder(format!("{cause:?}")))
}

fn image_chunks(file: &[u8]) -> Result<Vec<u8>> {
    let (chunks, _) = riff::split_file(file)?;
    Ok(riff::join(chunks.iter().filter(|chunk| is_image(chunk))))
}
