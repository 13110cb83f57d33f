//! From a page's stored strips or tiles to all its samples, interleaved.

use bytemuck::{cast_slice, cast_slice_mut};
use half::slice::HalfFloatSliceExt;

use super::decompress::{decompress, takes_predictor};
use super::layout::{Layout, Place};
use super::tags::{self, YCC};
use crate::Error;
use crate::error::Result;
use crate::formats::jpeg::{Stream, ycc_to_rgb};
use crate::metadata::ifd::Directory;
use crate::picture::indexed::unpack_rows;
use crate::picture::{Bitmap, Buffer, Depth, PixelType};

/// A page as it is stored.
pub(super) struct Stored<'a> {
    pub(super) tags: &'a Directory,
    pub(super) layout: &'a Layout,
    pub(super) pieces: &'a [&'a [u8]],
    pub(super) big_endian: bool,
}

impl Stored<'_> {
    pub(super) fn read(&self) -> Result<Bitmap> {
        let layout @ Layout { size, planes, piece, subsampling, .. } = self.layout;
        if tags::compression(self.tags) == tags::JPEG {
            return self.read_jpeg();
        }
        if *planes == 1 && piece.0 == size.0 && *subsampling == (1, 1) {
            // Plain strips lie end to end, so they need no second buffer.
            let mut bytes = Buffer::new(layout.stored_len(size.1))?;
            let mut strips = bytes.chunks_mut(layout.stored_len(piece.1)).zip(self.pieces);
            strips.try_for_each(|(rows, strip)| self.read_rows(strip, rows))?;
            return self.unpack(bytes, size.1);
        }
        self.assemble(|piece, place| {
            let mut bytes = Buffer::new(layout.stored_len(place.rows.len()))?;
            self.read_rows(piece, &mut bytes)?;
            self.unpack(bytes, place.rows.len())
        })
    }

    /// Fills `rows` with samples in the machine's byte order.
    fn read_rows(&self, piece: &[u8], rows: &mut [u8]) -> Result<()> {
        const HORIZONTAL: u64 = 2;
        const FLOATING_POINT: u64 = 3;
        let Layout { bits, pixel, planes, piece: (width, _), .. } = *self.layout;
        decompress(piece, self.tags, width, rows)?;
        let predictor = self.tags.number(tags::PREDICTOR);
        let predictor = predictor.filter(|_| takes_predictor(tags::compression(self.tags)));
        let (bytes, channels) = (bits / 8, pixel.channels / planes);
        for row in rows.chunks_exact_mut(self.layout.stored_len(1)) {
            if self.big_endian && bytes > 1 && predictor != Some(FLOATING_POINT) {
                row.chunks_exact_mut(bytes).for_each(<[u8]>::reverse);
            }
            match (predictor, bytes) {
                (None | Some(1), _) => {}
                (Some(HORIZONTAL), 1) => accumulate(row, channels, u8::wrapping_add),
                (Some(HORIZONTAL), 2) => {
                    accumulate(cast_slice_mut(row), channels, u16::wrapping_add)
                }
                (Some(HORIZONTAL), 4) => {
                    accumulate(cast_slice_mut(row), channels, u32::wrapping_add)
                }
                (Some(FLOATING_POINT), 2 | 4) => {
                    accumulate(row, channels, u8::wrapping_add);
                    // The row holds every sample's highest byte, then every next one, and so on.
                    let (runs, count) = (row.to_vec(), row.len() / bytes);
                    for (at, byte) in row.iter_mut().enumerate() {
                        *byte = runs[(bytes - 1 - at % bytes) * count + at / bytes];
                    }
                }
                (Some(other), _) => {
                    return Err(Error::unsupported(format!(
                        "{bits}-bit TIFF files with predictor {other}"
                    )));
                }
            }
        }
        Ok(())
    }

    /// Gives each sample of `height` rows of one plane a whole byte, word or float.
    fn unpack(&self, stored: Buffer, height: usize) -> Result<Bitmap> {
        let Layout { bits, pixel, planes, piece: (width, _), subsampling, .. } = *self.layout;
        let bytes = match (bits, pixel.depth) {
            _ if subsampling != (1, 1) => spread_chroma(&stored, (width, height), subsampling)?,
            (..8, _) => unpack_rows(&stored, (width, height), bits)?,
            (16, Depth::F32) => {
                let mut floats = Buffer::new(2 * stored.len())?;
                cast_slice::<u8, half::f16>(&stored)
                    .convert_to_f32_slice(cast_slice_mut(&mut floats));
                floats
            }
            _ => stored,
        };
        Ok(Bitmap {
            width,
            height,
            pixel: PixelType::new(pixel.depth, pixel.channels / planes),
            bytes,
        })
    }

    /// Decodes each piece as strictly as a JPEG file.
    fn read_jpeg(&self) -> Result<Bitmap> {
        // Some writers round a strip up to whole MCUs, which are at most this tall.
        const SPARE_ROWS: usize = 32;
        let ycc = self.tags.number(tags::PHOTOMETRIC) == Some(YCC);
        let tables = self.tags.values.get(&tags::JPEG_TABLES);
        let tables = tables.and_then(|tables| tables.data.strip_suffix(b"\xFF\xD9"));
        let (width, height) = self.layout.piece;
        let mut bitmap = self.assemble(|piece, _| {
            let file = [tables.unwrap_or_default(), piece].concat();
            let stream = Stream::new(&file)?;
            if stream.size().0 > width || stream.size().1 > height + SPARE_ROWS {
                return Err(Error::damaged("a JPEG piece is larger than its place"));
            }
            stream.decode(ycc, 1)
        })?;
        if ycc && self.layout.planes == 3 {
            ycc_to_rgb(&mut bitmap);
        }
        Ok(bitmap)
    }

    fn assemble(&self, read: impl Fn(&[u8], &Place) -> Result<Bitmap>) -> Result<Bitmap> {
        let Layout { size, pixel, planes, .. } = *self.layout;
        let mut bitmap = Bitmap::new(size, pixel)?;
        let part = pixel.bytes() / planes;
        for (place, stored) in self.layout.places().zip(self.pieces) {
            let (piece, Place { plane, columns, rows }) = (read(stored, &place)?, place);
            if piece.width < columns.len()
                || piece.height < rows.len()
                || piece.pixel.bytes() != part
            {
                return Err(Error::damaged("a strip or tile does not fill its place"));
            }
            for (row, source) in
                bitmap.rows_mut().skip(rows.start).zip(piece.rows().take(rows.len()))
            {
                let row = &mut row[columns.start * pixel.bytes()..columns.end * pixel.bytes()];
                if planes == 1 {
                    row.copy_from_slice(&source[..row.len()]);
                } else {
                    let pairs = row.chunks_exact_mut(pixel.bytes()).zip(source.chunks_exact(part));
                    pairs.for_each(|(slot, sample)| {
                        slot[plane * part..][..part].copy_from_slice(sample)
                    });
                }
            }
        }
        Ok(bitmap)
    }
}

/// Adds to each sample the same one of the pixel before.
fn accumulate<T: Copy>(row: &mut [T], channels: usize, add: impl Fn(T, T) -> T) {
    for at in channels..row.len() {
        row[at] = add(row[at], row[at - channels]);
    }
}

/// A data unit holds a block of luma, then one Cb and one Cr (TIFF 6.0, section 21).
fn spread_chroma(
    units: &[u8],
    (width, height): (usize, usize),
    (across, down): (usize, usize),
) -> Result<Buffer> {
    let mut pixels = Buffer::new(3 * width * height)?;
    let lumas = across * down;
    for (y, row) in pixels.as_chunks_mut::<3>().0.chunks_exact_mut(width).enumerate() {
        for (x, pixel) in row.iter_mut().enumerate() {
            let unit = &units[(y / down * width.div_ceil(across) + x / across) * (lumas + 2)..];
            *pixel = [unit[y % down * across + x % across], unit[lumas], unit[lumas + 1]];
        }
    }
    Ok(pixels)
}
