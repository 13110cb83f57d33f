//! From a page's stored samples to a bitmap. The `tiff` crate only decompresses.

use std::io;

use half::slice::HalfFloatSliceExt;
use tiff::TiffError;
use tiff::decoder::{Decoder, Limits};
use tintpaint_simd::Threads;

use super::tags::{self, BLACK_IS_ZERO, INKS, PALETTE, RGB, WHITE_IS_ZERO, YCC};
use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;
use crate::file::{Notes, cmyk};
use crate::formats::jpeg::{Stream, ycc_to_rgb};
use crate::metadata::ifd::Directory;
use crate::metadata::{Coding, Metadata};
use crate::picture::indexed::{grey_step, unpack_rows};
use crate::picture::{Bitmap, Buffer, Depth, PixelType};

pub(super) type FileDecoder<'a> = Decoder<io::Cursor<&'a [u8]>>;

pub(super) fn open(file: &[u8]) -> Result<FileDecoder<'_>> {
    Ok(Decoder::new(io::Cursor::new(file)).map_err(from_tiff)?.with_limits(Limits::unlimited()))
}

pub(super) fn from_tiff(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(cause) => {
            Error::unsupported(format!("TIFF files like this one ({cause})"))
        }
        other => Error::damaged(other),
    }
}

pub(super) fn size(tags: &Directory) -> (usize, usize) {
    let side = |tag| tags.number(tag).unwrap_or(0) as usize;
    (side(tags::WIDTH), side(tags::HEIGHT))
}

/// The stored strips or tiles.
pub(super) fn pieces<'a>(file: &'a [u8], tags: &Directory) -> Result<Vec<&'a [u8]>> {
    let [offsets, lengths] = super::piece_tags(tags).map(|tag| tags.numbers(tag));
    offsets
        .into_iter()
        .zip(lengths)
        .map(|(offset, len)| Cursor::at(file, offset as usize)?.take(len as usize))
        .collect()
}

/// Every sample of a page, interleaved. `pixel.channels` may be over 4.
pub(super) fn samples(
    decoder: &mut FileDecoder<'_>,
    file: &[u8],
    tags: &Directory,
) -> Result<Bitmap> {
    let (bits, float) =
        (tags.number(tags::BITS).unwrap_or(1) as usize, tags.number(tags::SAMPLE_FORMAT));
    let channels = tags.number(tags::SAMPLES).unwrap_or(1) as usize;
    let depth = match (bits, float.unwrap_or(1)) {
        (1 | 2 | 4, 1) if channels == 1 => Depth::U8,
        (8, 1) => Depth::U8,
        (16, 1) => Depth::U16,
        (16 | 32, tags::FLOAT) => Depth::F32,
        (_, tags::FLOAT) => {
            return Err(Error::unsupported(format!("TIFF files of {bits}-bit floats")));
        }
        (_, 1) => {
            return Err(Error::unsupported(format!(
                "TIFF files of {channels} samples of {bits} bits"
            )));
        }
        _ => return Err(Error::unsupported("TIFF files of signed samples")),
    };
    let (size, pixel) = (size(tags), PixelType::new(depth, channels));
    let planes = if tags.number(tags::PLANAR) == Some(2) { channels } else { 1 };
    if tags.number(tags::COMPRESSION) == Some(tags::JPEG) {
        return jpeg_samples(file, tags, pixel, planes);
    }
    if tags.number(tags::PHOTOMETRIC) == Some(YCC) && tags.numbers(tags::SUBSAMPLING) != [1, 1] {
        return Err(Error::unsupported("subsampled YCbCr TIFF files without JPEG compression"));
    }
    let to_bitmap = |stored: Buffer, (width, height): (usize, usize), pixel: PixelType| {
        let bytes = if bits == 8 * depth as usize {
            stored
        } else if bits < 8 {
            unpack_rows(&stored, (width, height), bits)?
        } else {
            widen_halves(&stored)?
        };
        let fits = bytes.len() == width * height * pixel.bytes();
        fits.then_some(Bitmap { width, height, pixel, bytes })
            .ok_or_else(|| Error::damaged("its tags disagree about its samples"))
    };
    if planes == 1 && !tags.values.contains_key(&tags::TILE_WIDTH) {
        let mut stored = Buffer::new(decoder.image_buffer_layout().map_err(from_tiff)?.len)?;
        decoder.read_image_bytes(&mut stored).map_err(from_tiff)?;
        return to_bitmap(stored, size, pixel);
    }

    assemble(tags, pixel, planes, |index, _| {
        let (width, height) = decoder.chunk_data_dimensions(index as u32);
        let size = (width as usize, height as usize);
        let row_bytes = size.0.saturating_mul(bits * channels / planes).div_ceil(8);
        let mut stored = Buffer::new(row_bytes.saturating_mul(size.1))?;
        decoder.read_chunk_bytes(index as u32, &mut stored).map_err(from_tiff)?;
        to_bitmap(stored, size, PixelType::new(depth, channels / planes))
    })
}

fn widen_halves(stored: &[u8]) -> Result<Buffer> {
    let mut floats = Buffer::new(2 * stored.len())?;
    bytemuck::cast_slice::<u8, half::f16>(stored)
        .convert_to_f32_slice(bytemuck::cast_slice_mut(&mut floats));
    Ok(floats)
}

/// Decodes each piece as strictly as a JPEG file, which the `tiff` crate does not.
fn jpeg_samples(file: &[u8], tags: &Directory, pixel: PixelType, planes: usize) -> Result<Bitmap> {
    let ycc = tags.number(tags::PHOTOMETRIC) == Some(YCC);
    let tables = tags
        .values
        .get(&tags::JPEG_TABLES)
        .and_then(|tables| tables.data.strip_suffix(b"\xFF\xD9"));
    let pieces = pieces(file, tags)?;
    let mut bitmap = assemble(tags, pixel, planes, |index, (width, height)| {
        let (stream, _) = Stream::new(
            &[tables.unwrap_or_default(), pieces.get(index).copied().unwrap_or_default()].concat(),
        )?;
        if stream.size().0 > width || stream.size().1 > height.saturating_add(32) {
            return Err(Error::damaged("a JPEG piece is larger than its place"));
        }
        stream.decode(ycc, Threads::Calling)
    })?;
    if ycc && planes == 3 {
        ycc_to_rgb(&mut bitmap);
    }
    Ok(bitmap)
}

/// Puts strips or tiles together. `read` gets each one's number and its size before cropping.
fn assemble(
    tags: &Directory,
    pixel: PixelType,
    planes: usize,
    mut read: impl FnMut(usize, (usize, usize)) -> Result<Bitmap>,
) -> Result<Bitmap> {
    let mut bitmap = Bitmap::new(size(tags), pixel)?;
    let side = |tile, strip: usize| tags.number(tile).map_or(strip, |side| side as usize).max(1);
    let strip_rows = tags
        .number(tags::ROWS_PER_STRIP)
        .map_or(bitmap.height, |rows| bitmap.height.min(rows as usize));
    let (width, height) =
        (side(tags::TILE_WIDTH, bitmap.width), side(tags::TILE_HEIGHT, strip_rows));
    let (across, down) = (bitmap.width.div_ceil(width), bitmap.height.div_ceil(height));
    let part = pixel.bytes() / planes;
    for index in 0..planes * down * across {
        let (plane, top, left) =
            (index / (down * across), index / across % down * height, index % across * width);
        let (columns, rows) = (width.min(bitmap.width - left), height.min(bitmap.height - top));
        let piece = read(index, (width, height))?;
        if piece.width < columns || piece.height < rows || piece.pixel.bytes() != part {
            return Err(Error::damaged("a strip or tile does not fill its place"));
        }
        for (row, source) in bitmap.rows_mut().skip(top).zip(piece.rows().take(rows)) {
            let slots = row[left * pixel.bytes() + plane * part..].chunks_mut(pixel.bytes());
            slots
                .zip(source.chunks_exact(part))
                .for_each(|(slot, samples)| slot[..part].copy_from_slice(samples));
        }
    }
    Ok(bitmap)
}

/// The picture that `samples` stand for, and the channels that are no part of it.
pub(super) fn interpret(
    samples: Bitmap,
    tags: &Directory,
    metadata: &mut Metadata,
    notes: &mut Notes,
) -> Result<(Bitmap, Option<Bitmap>)> {
    let photometric = tags.number(tags::PHOTOMETRIC).unwrap_or(BLACK_IS_ZERO);
    let (bits, PixelType { depth, channels, .. }) =
        (tags.number(tags::BITS).unwrap_or(1) as usize, samples.pixel);
    let colors = match photometric {
        WHITE_IS_ZERO | BLACK_IS_ZERO => 1,
        PALETTE if depth == Depth::U8 => 1,
        RGB => 3,
        YCC if depth == Depth::U8 => 3,
        INKS => 4,
        8..=10 => return Err(Error::unsupported("Lab TIFF files")),
        other => return Err(Error::unsupported(format!("TIFF files of photometric type {other}"))),
    };
    if channels < colors {
        return Err(Error::damaged("it has too few samples for its colours"));
    }
    let extra = tags.number(tags::EXTRA_SAMPLES);
    let has_alpha = channels > colors && extra != Some(0);
    // Inks and indices become RGB first, and get their alpha back afterwards.
    let own = if has_alpha && !matches!(photometric, INKS | PALETTE) { colors + 1 } else { colors };
    let (mut bitmap, mut others) = split_channels(samples, own)?;

    match photometric {
        PALETTE => bitmap = look_up(&bitmap, &tags.numbers(tags::COLOR_MAP))?,
        INKS => bitmap = cmyk::to_srgb(&bitmap, metadata, notes)?,
        YCC if tags.number(tags::COMPRESSION) != Some(tags::JPEG) => ycc_to_rgb(&mut bitmap),
        _ if bits < 8 => bitmap.bytes.iter_mut().for_each(|grey| *grey *= grey_step(bits)),
        _ => {}
    }
    if photometric == WHITE_IS_ZERO {
        bitmap = bitmap.remap(bitmap.pixel, |row| {
            row.iter_mut().for_each(|pixel| pixel[1] = 1.0 - pixel[1]);
            Ok(())
        })?;
    }
    if let Some(rest) = others.take_if(|_| has_alpha && own == colors) {
        let alpha;
        (alpha, others) = split_channels(rest, 1)?;
        bitmap = join_channels(&bitmap, &alpha)?;
    }
    bitmap.pixel.premultiplied = has_alpha && extra == Some(tags::PREMULTIPLIED);
    if depth == Depth::F32 && metadata.icc.is_none() {
        metadata.coding = Coding::Linear(None);
    }
    Ok((bitmap, others))
}

/// `map` lists all the reds, then the greens, then the blues, in 16 bits.
fn look_up(indices: &Bitmap, map: &[u64]) -> Result<Bitmap> {
    let mut bitmap = Bitmap::new(indices.size(), PixelType::RGB8)?;
    let entries = map.len() / 3;
    for (pixel, &index) in bitmap.bytes.as_chunks_mut().0.iter_mut().zip(indices.bytes.iter()) {
        if usize::from(index) >= entries {
            return Err(Error::damaged("its palette is too short"));
        }
        *pixel = [0, 1, 2].map(|channel| (map[channel * entries + usize::from(index)] >> 8) as u8);
    }
    Ok(bitmap)
}

/// The first `count` channels, and the rest if there are any.
fn split_channels(samples: Bitmap, count: usize) -> Result<(Bitmap, Option<Bitmap>)> {
    let PixelType { depth, channels, .. } = samples.pixel;
    if channels == count {
        return Ok((samples, None));
    }
    let part = |start: usize, count: usize| {
        let mut part = Bitmap::new(samples.size(), PixelType::new(depth, count))?;
        let pairs = part
            .bytes
            .chunks_exact_mut(count * depth as usize)
            .zip(samples.bytes.chunks_exact(samples.pixel.bytes()));
        pairs.for_each(|(slot, pixel)| {
            slot.copy_from_slice(&pixel[start * depth as usize..][..slot.len()])
        });
        Ok::<_, Error>(part)
    };
    Ok((part(0, count)?, Some(part(count, channels - count)?)))
}

pub(super) fn join_channels(first: &Bitmap, second: &Bitmap) -> Result<Bitmap> {
    let pixel = PixelType { channels: first.pixel.channels + second.pixel.channels, ..first.pixel };
    let mut joined = Bitmap::new(first.size(), pixel)?;
    let parts = first
        .bytes
        .chunks_exact(first.pixel.bytes())
        .zip(second.bytes.chunks_exact(second.pixel.bytes()));
    for (slot, (head, tail)) in joined.bytes.chunks_exact_mut(pixel.bytes()).zip(parts) {
        slot[..head.len()].copy_from_slice(head);
        slot[head.len()..].copy_from_slice(tail);
    }
    Ok(joined)
}
