//! How a page's samples are cut into strips or tiles, and where those lie.

use std::ops::Range;

use super::decompress::min_stored;
use super::tags::{self, UNCOMPRESSED, YCC};
use crate::codec::require_stored;
use crate::metadata::ifd::Directory;
use crate::picture::{Depth, PixelType, make_room};
use crate::{Error, Result, Source, error};

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) size: (usize, usize),
    /// Of each stored sample.
    pub(super) bits: usize,
    /// Once unpacked. It may have over 4 channels.
    pub(super) pixel: PixelType,
    pub(super) planes: usize,
    /// The size of a strip or tile, before cropping.
    pub(super) piece: (usize, usize),
    /// The pixels across and down that share one pair of chroma samples, where we unpack those.
    pub(super) subsampling: (usize, usize),
}

/// Where a piece goes, and how much of it is inside the image.
#[derive(Clone)]
pub(super) struct Place {
    pub(super) plane: usize,
    pub(super) columns: Range<usize>,
    pub(super) rows: Range<usize>,
}

/// A page's strips or tiles, where they lie in the file.
#[derive(Clone)]
pub(super) struct Pieces {
    pub(super) source: Source,
    pub(super) places: Vec<Range<usize>>,
}

pub(super) fn size(tags: &Directory) -> (usize, usize) {
    let side = |tag| tags.number(tag).unwrap_or(0) as usize;
    (side(tags::WIDTH), side(tags::HEIGHT))
}

/// The tags for the places and the lengths of a page's strips or tiles.
pub(super) fn piece_tags(tags: &Directory) -> [u16; 2] {
    if tags.values.contains_key(&tags::TILE_WIDTH) {
        [tags::TILE_OFFSETS, tags::TILE_LENGTHS]
    } else {
        [tags::STRIP_OFFSETS, tags::STRIP_LENGTHS]
    }
}

fn depth(tags: &Directory, bits: usize, channels: usize) -> Result<Depth> {
    const UNSIGNED: u64 = 1;
    const SIGNED: u64 = 2;
    const UNTYPED: u64 = 4;
    let is_even =
        |tag| tags.numbers(tag).windows(2).take(channels - 1).all(|pair| pair[0] == pair[1]);
    let kind = match (bits, tags.number(tags::SAMPLE_FORMAT).unwrap_or(UNSIGNED)) {
        _ if !is_even(tags::BITS) || !is_even(tags::SAMPLE_FORMAT) => "unlike samples".to_owned(),
        (1 | 2 | 4, UNSIGNED) if channels == 1 => return Ok(Depth::U8),
        (8, UNSIGNED | UNTYPED) => return Ok(Depth::U8),
        (16, UNSIGNED | UNTYPED) => return Ok(Depth::U16),
        (16 | 32, tags::FLOAT) => return Ok(Depth::F32),
        (_, tags::FLOAT) => format!("{bits}-bit floats"),
        (_, UNSIGNED | UNTYPED) => format!("{channels} samples of {bits} bits"),
        (_, SIGNED) => "signed samples".to_owned(),
        _ => "complex samples".to_owned(),
    };
    Err(error::unsupported(format!("TIFF files of {kind}")))
}

impl Layout {
    /// The page's size must have been admitted.
    pub(super) fn new(tags: &Directory) -> Result<Self> {
        let number =
            |tag, default: usize| tags.number(tag).map_or(default, |number| number as usize);
        let (size, bits, channels) = (size(tags), number(tags::BITS, 1), number(tags::SAMPLES, 1));
        let strip_rows =
            Some(number(tags::ROWS_PER_STRIP, 0)).filter(|rows| (1..size.1).contains(rows));
        let strip_rows = strip_rows.unwrap_or(size.1);
        let piece = (number(tags::TILE_WIDTH, size.0), number(tags::TILE_HEIGHT, strip_rows));
        let fits = |side: usize, whole: usize| (1..=whole.max(0xFFFF)).contains(&side);
        if !fits(channels, 0) || !fits(piece.0, size.0) || !fits(piece.1, size.1) {
            return Err(Error::damaged("its tags disagree about its samples"));
        }
        let pixel = PixelType::new(depth(tags, bits, channels)?, channels);
        let planes =
            if tags.number(tags::PLANAR) == Some(tags::SEPARATE_PLANES) { channels } else { 1 };

        let is_ycc = tags.number(tags::PHOTOMETRIC) == Some(YCC) && channels >= 3;
        let subsampling = match tags.numbers(tags::SUBSAMPLING)[..] {
            _ if !is_ycc || tags::compression(tags) == tags::JPEG => (1, 1),
            [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] => (across as usize, down as usize),
            [] => (2, 2),
            _ => return Err(Error::damaged("its chroma subsampling is impossible")),
        };
        let is_plain = pixel == PixelType::RGB8
            && planes == 1
            && matches!(tags.number(tags::PREDICTOR), None | Some(tags::NO_PREDICTOR));
        if subsampling != (1, 1) && !is_plain {
            let what = "subsampled YCbCr TIFF files with planes, a predictor or more than 24 bits";
            return Err(error::unsupported(what));
        }
        Ok(Self { size, bits, pixel, planes, piece, subsampling })
    }

    /// The pieces across and down in each plane.
    const fn grid(&self) -> (usize, usize) {
        (self.size.0.div_ceil(self.piece.0), self.size.1.div_ceil(self.piece.1))
    }

    /// Of piece number `index`, in the order of the file's lists.
    fn place(&self, index: usize) -> Place {
        let ((across, down), Self { size, piece, .. }) = (self.grid(), *self);
        let cut = |at: usize, side: usize, whole: usize| at * side..((at + 1) * side).min(whole);
        Place {
            plane: index / across / down,
            columns: cut(index % across, piece.0, size.0),
            rows: cut(index / across % down, piece.1, size.1),
        }
    }

    /// The number and the place of each piece that has row `y`.
    pub(super) fn places_at(&self, y: usize) -> impl Iterator<Item = (usize, Place)> {
        let (across, down) = self.grid();
        let firsts = (0..self.planes).map(move |plane| (plane * down + y / self.piece.1) * across);
        firsts.flat_map(move |first| first..first + across).map(|index| (index, self.place(index)))
    }

    /// The bytes that so many `rows` of a piece take, once decompressed.
    pub(super) fn stored_len(&self, rows: usize) -> usize {
        let (across, down) = self.subsampling;
        let row_bytes = if self.subsampling == (1, 1) {
            self.piece.0.saturating_mul(self.bits * self.pixel.channels / self.planes).div_ceil(8)
        } else {
            self.piece.0.div_ceil(across) * (across * down + 2)
        };
        row_bytes.saturating_mul(rows.div_ceil(down))
    }

    /// Where each piece lies in a file of `file_len` bytes. Like libtiff, this mends lengths that
    /// are absent or cannot be right; whether the data is all there shows when it is read.
    pub(super) fn locate(&self, tags: &Directory, file_len: usize) -> Result<Vec<Range<usize>>> {
        /// Its place is kept by the page, its raster and the ledger, in lists that double.
        const BYTES_PER_PIECE: usize = 128;
        // Early writers listed tiles under the tags for strips.
        let either = |for_tiles, for_strips| {
            let list = tags.numbers(for_tiles);
            if list.is_empty() { tags.numbers(for_strips) } else { list }
        };
        let offsets = either(tags::TILE_OFFSETS, tags::STRIP_OFFSETS);
        let lengths = either(tags::TILE_LENGTHS, tags::STRIP_LENGTHS);
        let compression = tags::compression(tags);
        let count = self.grid().0.saturating_mul(self.grid().1).saturating_mul(self.planes);
        let _room = make_room(count.min(offsets.len()) * BYTES_PER_PIECE)?;
        let ranges = (0..count).map(|index| {
            let rows = self.place(index).rows.len();
            let start = match offsets.get(index).map(|&start| start as usize) {
                Some(0) => {
                    return Err(error::unsupported("sparse TIFF files, which leave tiles out,"));
                }
                Some(start) if start < file_len => start,
                _ => return Err(Error::damaged("a strip or tile is missing")),
            };
            let needed = self.stored_len(rows);
            let len = match lengths.get(index).map_or(0, |&len| len as usize) {
                len if compression == UNCOMPRESSED => {
                    len.clamp(needed, self.stored_len(self.piece.1))
                }
                0 if offsets.len() == 1 => file_len,
                len => len,
            };
            let stored = start..start.saturating_add(len).min(file_len);
            require_stored(self.size, min_stored(compression, rows, needed), stored.len())?;
            Ok(stored)
        });
        ranges.collect()
    }
}
