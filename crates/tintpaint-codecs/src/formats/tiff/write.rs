//! From a bitmap to a page's stored samples, and from pages to a file.

use tiff::encoder::compression::{
    CompressionAlgorithm, Compressor, Deflate, Lzw, Packbits, Uncompressed,
};

use super::layout::piece_tags;
use super::meaning::Extras;
use super::tags::{self, BLACK_IS_ZERO, DEFLATE, LZW, PACKBITS, RGB, UNCOMPRESSED};
use crate::codec::{Encoding, from_encoder};
use crate::error::Result;
use crate::metadata::ifd::{self, Directory, LONG, LONG8, SHORT};
use crate::notes::Remark;
use crate::parallel::try_map;
use crate::picture::indexed::{fits_coarse_grey, pack_row};
use crate::picture::{Bitmap, Depth, Headroom};

const STRIP_BYTES: usize = 256 << 10;

/// A page's tags, and its strips or tiles.
pub(super) type Written = (Directory, Vec<Vec<u8>>);

/// Stores `bitmap` as nearly as it can like a page with the `source` tags.
pub(super) fn store(
    bitmap: Bitmap,
    extras: &Extras,
    source: &Directory,
    encoding: &mut Encoding<'_>,
) -> Result<Written> {
    let (pixel, old_bits) = (bitmap.pixel, source.number(tags::BITS).unwrap_or(0) as usize);
    let compression = match source.number(tags::COMPRESSION) {
        Some(kept @ (UNCOMPRESSED | LZW | PACKBITS)) => kept,
        None if old_bits > 0 => UNCOMPRESSED,
        None | Some(DEFLATE | tags::OLD_DEFLATE) => DEFLATE,
        Some(_) => {
            encoding.notes.add(
                Remark::CompressionChanged,
                "compressed with Deflate in place of JPEG, fax or Zstandard coding",
            );
            DEFLATE
        }
    };
    let halves = pixel.depth == Depth::F32 && old_bits == 16;
    let coarse = extras.is_empty() && fits_coarse_grey(&bitmap, old_bits);
    let bits = if halves || coarse { old_bits } else { 8 * pixel.depth as usize };
    let predicts = matches!(compression, LZW | DEFLATE) && pixel.depth != Depth::F32 && !coarse;
    let (bitmap, extra_kinds) = extras.join(bitmap)?;
    let channels = bitmap.pixel.channels;

    let mut tags = Directory::default();
    let tile = source.number(tags::TILE_WIDTH).zip(source.number(tags::TILE_HEIGHT));
    let tile = tile.filter(|&(width, height)| {
        [width, height].iter().all(|side| side % 16 == 0 && (16..=4096).contains(side))
    });
    let strip = (bitmap.width, (STRIP_BYTES / bitmap.row_bytes()).clamp(1, bitmap.height));
    let (width, height) = tile.map_or(strip, |(width, height)| (width as usize, height as usize));
    let geometry = if tile.is_some() {
        vec![(tags::TILE_WIDTH, width), (tags::TILE_HEIGHT, height)]
    } else {
        vec![(tags::ROWS_PER_STRIP, height)]
    };
    for (tag, number) in
        [(tags::WIDTH, bitmap.width), (tags::HEIGHT, bitmap.height)].into_iter().chain(geometry)
    {
        tags.set_numbers(tag, LONG, [number as u64]);
    }
    let shorts = [
        (tags::BITS, vec![bits as u64; channels]),
        (tags::COMPRESSION, vec![compression]),
        (tags::PHOTOMETRIC, vec![if pixel.is_grey() { BLACK_IS_ZERO } else { RGB }]),
        (tags::SAMPLES, vec![channels as u64]),
        (tags::PLANAR, vec![1]),
        (tags::PREDICTOR, vec![2; predicts.into()]),
        (tags::EXTRA_SAMPLES, extra_kinds),
        (
            tags::SAMPLE_FORMAT,
            vec![tags::FLOAT; if pixel.depth == Depth::F32 { channels } else { 0 }],
        ),
    ];
    shorts
        .into_iter()
        .filter(|(_, numbers)| !numbers.is_empty())
        .for_each(|(tag, numbers)| tags.set_numbers(tag, SHORT, numbers));
    tags.values.extend(
        source.values.get(&tags::SUBFILE_TYPE).map(|value| (tags::SUBFILE_TYPE, value.clone())),
    );

    let _stored = Headroom::new(bitmap.bytes.len() * 3 / 2)?;
    let corners = (0..bitmap.height)
        .step_by(height)
        .flat_map(|top| (0..bitmap.width).step_by(width).map(move |left| (left, top)));
    let pieces = try_map(encoding.workers, corners, |(left, top)| {
        let (mut rows, mut row) = (Vec::new(), vec![0; width * bitmap.pixel.bytes()]);
        let count = if tile.is_some() { height } else { height.min(bitmap.height - top) };
        for y in top..top + count {
            let source = &bitmap
                .rows()
                .nth(y)
                .unwrap_or_default()
                .get(left * bitmap.pixel.bytes()..)
                .unwrap_or_default();
            let len = source.len().min(row.len());
            row.fill(0);
            row[..len].copy_from_slice(&source[..len]);
            match (coarse, halves) {
                (true, _) => pack_row(&row, bits, &mut rows),
                (_, true) => rows.extend(row.as_chunks().0.iter().flat_map(|&float| {
                    half::f16::from_f32(f32::from_ne_bytes(float)).to_le_bytes()
                })),
                _ if predicts => append_differences(&row, pixel.depth, channels, &mut rows),
                _ => rows.extend(&row),
            }
        }
        compress(&rows, rows.len() / count, compression)
    })?;
    Ok((tags, pieces))
}

/// Each sample less the same one of the pixel before.
fn append_differences(row: &[u8], depth: Depth, channels: usize, rows: &mut Vec<u8>) {
    let (first, rest) = row.split_at(channels * depth as usize);
    rows.extend(first);
    if depth == Depth::U8 {
        rows.extend(rest.iter().zip(row).map(|(sample, before)| sample.wrapping_sub(*before)));
    } else {
        let pairs = rest.as_chunks().0.iter().zip(row.as_chunks().0);
        rows.extend(pairs.flat_map(|(&sample, &before)| {
            u16::from_ne_bytes(sample).wrapping_sub(u16::from_ne_bytes(before)).to_le_bytes()
        }));
    }
}

fn compress(rows: &[u8], row_bytes: usize, compression: u64) -> Result<Vec<u8>> {
    // PackBits runs may not cross rows.
    let (mut compressor, at_once) = match compression {
        UNCOMPRESSED => (Compressor::Uncompressed(Uncompressed), rows.len()),
        LZW => (Compressor::Lzw(Lzw), rows.len()),
        PACKBITS => (Compressor::Packbits(Packbits), row_bytes),
        _ => (Compressor::Deflate(Deflate::default()), rows.len()),
    };
    let mut compressed = Vec::new();
    for part in rows.chunks(at_once) {
        compressor.write_to(&mut compressed, part).map_err(from_encoder)?;
    }
    compressed.shrink_to_fit();
    Ok(compressed)
}

/// Writes each page's directory and then its pieces, little-endian.
pub(super) fn write_file(
    pages: Vec<Written>,
    was_big: bool,
    encoding: &mut Encoding<'_>,
) -> Result<()> {
    let data_len = |pieces: &[Vec<u8>]| pieces.iter().map(Vec::len).sum::<usize>();
    let total: usize = pages
        .iter()
        .map(|(tags, pieces)| {
            tags.to_bytes(0, 0, 8).len() + 16 * pieces.len() + data_len(pieces) + 64
        })
        .sum();
    let (word, kind) =
        if was_big || u32::try_from(total).is_err() { (8, LONG8) } else { (4, LONG) };
    encoding.write(&[ifd::header(word)])?;

    let (mut offset, count) = (ifd::header(word).len(), pages.len());
    for (index, (mut tags, pieces)) in pages.into_iter().enumerate() {
        let [offsets, lengths] = piece_tags(&tags);
        if offsets == tags::TILE_OFFSETS {
            tags.values.retain(|tag, _| ![tags::STRIP_OFFSETS, tags::STRIP_LENGTHS].contains(tag));
        }
        tags.set_numbers(lengths, kind, pieces.iter().map(|piece| piece.len() as u64));
        tags.set_numbers(offsets, kind, vec![0; pieces.len()]);
        let data_start = offset + tags.to_bytes(offset, 0, word).len();
        let starts = pieces.iter().scan(data_start, |next, piece| {
            Some(std::mem::replace(next, *next + piece.len()) as u64)
        });
        tags.set_numbers(offsets, kind, starts);

        let end = data_start + data_len(&pieces);
        let next = end.next_multiple_of(2);
        encoding.write(&[&tags.to_bytes(
            offset,
            if index + 1 < count { next } else { 0 },
            word,
        )])?;
        pieces.iter().try_for_each(|piece| encoding.write(&[piece]))?;
        encoding.write(&[&[0][..next - end]])?;
        offset = next;
    }
    Ok(())
}
