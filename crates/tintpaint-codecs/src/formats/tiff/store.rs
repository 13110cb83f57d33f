//! From a raster to a page's strips or tiles.

use tiff::encoder::compression::{CompressionAlgorithm, Packbits};

use super::lzw;
use super::meaning::Extras;
use super::tags::{self, BLACK_IS_ZERO, DEFLATE, LZW, PACKBITS, RGB, UNCOMPRESSED};
use crate::codec::{Encoding, from_encoder};
use crate::formats::zlib;
use crate::metadata::ifd::{Directory, LONG, SHORT};
use crate::picture::indexed::{fits_coarse_grey, pack_row};
use crate::picture::{Band, Bitmap, Depth, Pass, PixelType, Raster};
use crate::{Effort, NoteCode, Notes, Result};

const STRIP_BYTES: usize = 256 << 10;

/// A page's samples, and how they are to be stored.
pub(super) struct Samples {
    raster: Raster,
    /// The size of a strip or tile.
    piece: (usize, usize),
    is_tiled: bool,
    packing: Packing,
    compression: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Packing {
    Plain,
    /// In so many bits a sample, fewer than eight.
    Coarse(usize),
    HalfFloats,
    Differences,
}

/// How to store `raster` as nearly as can be like a page with the `source` tags, and the tags for that.
pub(super) fn plan(
    raster: Raster,
    extras: &Extras,
    source: &Directory,
    encoding: &mut Encoding<'_>,
) -> Result<(Directory, Samples)> {
    let (pixel, old_bits) = (raster.pixel, source.number(tags::BITS).unwrap_or(0) as usize);
    let compression = choose_compression(source, encoding.notes);
    let may_be_coarse = extras.is_empty() && (1..8).contains(&old_bits);
    let is_coarse = may_be_coarse && !raster.any(|band| !fits_coarse_grey(band, old_bits))?;
    let full_bits = 8 * pixel.depth as usize;
    let (packing, bits) = match (pixel.depth, compression) {
        _ if is_coarse => (Packing::Coarse(old_bits), old_bits),
        (Depth::F32, _) if old_bits == 16 => (Packing::HalfFloats, 16),
        (Depth::U8 | Depth::U16, LZW | DEFLATE) => (Packing::Differences, full_bits),
        _ => (Packing::Plain, full_bits),
    };
    let (raster, extra_kinds) = extras.join(raster)?;
    let channels = raster.pixel.channels;

    let mut tags = Directory::default();
    let tile = source.number(tags::TILE_WIDTH).zip(source.number(tags::TILE_HEIGHT));
    let tile = tile.filter(|&(width, height)| {
        [width, height].iter().all(|side| side % 16 == 0 && (16..=4096).contains(side))
    });
    let strip_rows = (STRIP_BYTES / (raster.size.0 * raster.pixel.bytes())).clamp(1, raster.size.1);
    let (width, height) = tile.unwrap_or((raster.size.0 as u64, strip_rows as u64));
    tags.set_numbers(tags::WIDTH, LONG, [raster.size.0 as u64]);
    tags.set_numbers(tags::HEIGHT, LONG, [raster.size.1 as u64]);
    if tile.is_some() {
        tags.set_numbers(tags::TILE_WIDTH, LONG, [width]);
        tags.set_numbers(tags::TILE_HEIGHT, LONG, [height]);
    } else {
        tags.set_numbers(tags::ROWS_PER_STRIP, LONG, [height]);
    }
    tags.set_numbers(tags::BITS, SHORT, vec![bits as u64; channels]);
    tags.set_numbers(tags::COMPRESSION, SHORT, [compression]);
    tags.set_numbers(tags::PHOTOMETRIC, SHORT, [if pixel.is_grey() { BLACK_IS_ZERO } else { RGB }]);
    tags.set_numbers(tags::SAMPLES, SHORT, [channels as u64]);
    tags.set_numbers(tags::PLANAR, SHORT, [tags::INTERLEAVED]);
    if packing == Packing::Differences {
        tags.set_numbers(tags::PREDICTOR, SHORT, [tags::HORIZONTAL]);
    }
    if !extra_kinds.is_empty() {
        tags.set_numbers(tags::EXTRA_SAMPLES, SHORT, extra_kinds);
    }
    if pixel.depth == Depth::F32 {
        tags.set_numbers(tags::SAMPLE_FORMAT, SHORT, vec![tags::FLOAT; channels]);
    }
    if let Some(value) = source.values.get(&tags::SUBFILE_TYPE) {
        tags.values.insert(tags::SUBFILE_TYPE, value.clone());
    }

    let piece = (width as usize, height as usize);
    Ok((tags, Samples { raster, piece, is_tiled: tile.is_some(), packing, compression }))
}

/// The source's own if it can be written. A page from another format has no tags, and gets Deflate.
fn choose_compression(source: &Directory, notes: &mut Notes) -> u64 {
    match source.number(tags::COMPRESSION) {
        Some(kept @ (UNCOMPRESSED | LZW | PACKBITS)) => kept,
        None if source.number(tags::BITS).is_some_and(|bits| bits > 0) => UNCOMPRESSED,
        None | Some(DEFLATE | tags::OLD_DEFLATE) => DEFLATE,
        Some(_) => {
            let words = "compressed with Deflate in place of JPEG, fax or Zstandard coding";
            notes.add(NoteCode::CompressionChanged, words);
            DEFLATE
        }
    }
}

impl Samples {
    pub(super) const fn count(&self) -> usize {
        self.raster.size.0.div_ceil(self.piece.0) * self.raster.size.1.div_ceil(self.piece.1)
    }

    /// No less than the pieces will take. Of the compressions, LZW can be the worst.
    pub(super) const fn max_bytes(&self) -> usize {
        let plain = self.piece.0 * self.piece.1 * self.raster.pixel.bytes();
        self.count() * if self.compression == UNCOMPRESSED { plain } else { lzw::max_bytes(plain) }
    }

    /// Returns the length of each piece.
    pub(super) fn write(&self, encoding: &mut Encoding<'_>) -> Result<Vec<usize>> {
        let (effort, mut lengths) = (encoding.effort, Vec::new());
        let store = |Band { bitmap, .. }: Band| {
            let height = if self.is_tiled { self.piece.1 } else { bitmap.height };
            let piece = |left| self.compress(self.pack(&bitmap, left, height), height, effort);
            (0..bitmap.width).step_by(self.piece.0).map(piece).collect::<Result<Vec<_>>>()
        };
        let pass = Pass { band_rows: self.piece.1, ..self.raster.pass(1, encoding.workers) };
        self.raster.each_band(pass, store, |pieces| {
            lengths.extend(pieces.iter().map(Vec::len));
            pieces.iter().try_for_each(|piece| encoding.write(&[piece]))
        })?;
        Ok(lengths)
    }

    /// The `height` rows of the piece whose first column is `left`, with zeros beyond the image.
    fn pack(&self, band: &Bitmap, left: usize, height: usize) -> Vec<u8> {
        let (pixel, mut sources) = (band.pixel, band.rows());
        let len = self.piece.0 * pixel.bytes();
        let (mut rows, mut padded) = (Vec::with_capacity(len * height), Vec::new());
        for _ in 0..height {
            let source = sources.next().map_or(&[][..], |row| &row[left * pixel.bytes()..]);
            let row = source.get(..len).unwrap_or_else(|| {
                source.clone_into(&mut padded);
                padded.resize(len, 0);
                &padded
            });
            match self.packing {
                Packing::Plain => rows.extend(row),
                Packing::Coarse(bits) => pack_row(row, bits, &mut rows),
                Packing::HalfFloats => rows.extend(row.as_chunks().0.iter().flat_map(|&float| {
                    half::f16::from_f32(f32::from_ne_bytes(float)).to_le_bytes()
                })),
                Packing::Differences => append_differences(row, pixel, &mut rows),
            }
        }
        rows
    }

    /// Any other compression than these three is Deflate.
    fn compress(&self, rows: Vec<u8>, height: usize, effort: Effort) -> Result<Vec<u8>> {
        match (self.compression, effort) {
            (UNCOMPRESSED, _) => Ok(rows),
            (LZW, _) => Ok(lzw::encode(&rows)),
            (PACKBITS, _) => {
                let mut stored = Vec::new();
                // Runs may not cross rows.
                for row in rows.chunks(rows.len() / height) {
                    Packbits.write_to(&mut stored, row).map_err(from_encoder)?;
                }
                Ok(stored)
            }
            (_, Effort::Fast) => zlib::compress(&rows, 1),
            (_, Effort::Normal) => zlib::compress(&rows, 5),
            (_, Effort::Small) => zlib::compress(&rows, 10),
        }
    }
}

/// Each sample less the same one of the pixel before.
fn append_differences(row: &[u8], pixel: PixelType, rows: &mut Vec<u8>) {
    let (first, rest) = row.split_at(pixel.bytes());
    rows.extend(first);
    if pixel.depth == Depth::U8 {
        rows.extend(rest.iter().zip(row).map(|(sample, before)| sample.wrapping_sub(*before)));
    } else {
        let pairs = rest.as_chunks().0.iter().zip(row.as_chunks().0);
        rows.extend(pairs.flat_map(|(&sample, &before)| {
            u16::from_ne_bytes(sample).wrapping_sub(u16::from_ne_bytes(before)).to_le_bytes()
        }));
    }
}
