//! From a page's stored strips or tiles to bands of all its samples, interleaved.
//!
//! The pieces that lie side by side, in every plane, are decompressed together as their rows are
//! needed. So even a page of one strip streams, unless it has JPEG or fax coding or subsampled chroma.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use half::slice::HalfFloatSliceExt;

use super::decompress::{Rows, decompress, read, takes_predictor};
use super::layout::{Layout, Pieces, Place};
use super::tags::{self, FLOATING_POINT, HORIZONTAL, NO_PREDICTOR, YCC};
use crate::formats::jpeg::{self, ycc_to_rgb};
use crate::metadata::ifd::Directory;
use crate::picture::indexed::unpack_rows;
use crate::picture::{Band, Bitmap, Buffer, Demand, Depth, PixelType, Stage, make_room};
use crate::source::Stream;
use crate::{Error, Result, error};

/// A page as it is stored.
pub(super) struct StoredPage {
    pub(super) tags: Directory,
    pub(super) layout: Layout,
    pub(super) pieces: Pieces,
    pub(super) big_endian: bool,
}

/// A strip or tile that has been begun.
pub(super) enum Piece {
    Streamed(Rows),
    /// One that can only be decoded whole.
    Decoded(Bitmap),
}

/// Some rows of a piece.
pub(super) enum PieceRows {
    Stored(Buffer),
    Decoded(Bitmap),
}

impl Stage for StoredPage {
    /// The pieces that lie side by side at the latest row.
    type Progress = Vec<(Place, Piece)>;
    type Fetched = Vec<(Place, PieceRows)>;

    fn start(&self) -> Result<Self::Progress> {
        Ok(Vec::new())
    }

    fn fetch(&self, open: &mut Self::Progress, rows: Range<usize>) -> Result<Self::Fetched> {
        let (mut fetched, mut top) = (Vec::new(), rows.start);
        while top < rows.end {
            if open.first().is_none_or(|(place, _)| place.rows.end == top) {
                open.clear();
                for (index, place) in self.layout.places_at(top) {
                    let piece = self.begin(self.pieces.places[index].clone(), &place)?;
                    open.push((place, piece));
                }
            }
            let some = top..rows.end.min(open[0].0.rows.end);
            for (place, piece) in &mut *open {
                let taken = self.take(piece, place, some.clone())?;
                fetched.push((Place { rows: some.clone(), ..place.clone() }, taken));
            }
            top = some.end;
        }
        Ok(fetched)
    }

    fn finish(&self, fetched: Self::Fetched, Demand { rows, .. }: Demand) -> Result<Band> {
        let Layout { size: (width, _), pixel, planes, .. } = self.layout;
        let (mut band, share) = (Bitmap::new((width, rows.len()), pixel)?, pixel.bytes() / planes);
        for (place, piece_rows) in fetched {
            let samples = match piece_rows {
                PieceRows::Decoded(samples) => samples,
                PieceRows::Stored(mut bytes) => {
                    self.restore(&mut bytes)?;
                    self.unpack(bytes, place.rows.len())?
                }
            };
            let columns = place.columns.start * pixel.bytes()..place.columns.end * pixel.bytes();
            let band_rows = band.rows_mut().skip(place.rows.start - rows.start);
            for (row, source) in band_rows.zip(samples.rows()) {
                let row = &mut row[columns.clone()];
                if planes == 1 {
                    row.copy_from_slice(&source[..row.len()]);
                } else {
                    let pairs = row.chunks_exact_mut(pixel.bytes()).zip(source.chunks_exact(share));
                    pairs.for_each(|(slot, sample)| {
                        slot[place.plane * share..][..share].copy_from_slice(sample)
                    });
                }
            }
        }
        if planes == 3 && tags::compression(&self.tags) == tags::JPEG && self.is_ycc() {
            ycc_to_rgb(&mut band);
        }
        Ok(Band::new(rows.start, band))
    }
}

impl StoredPage {
    fn begin(&self, stored: Range<usize>, place: &Place) -> Result<Piece> {
        // A tile smaller than its decoder's own memory is decompressed at once.
        const SMALL_BYTES: usize = 128 << 10;
        let _decoder = make_room(SMALL_BYTES)?;
        let Layout { size, piece: (width, _), subsampling, .. } = self.layout;
        if tags::compression(&self.tags) == tags::JPEG {
            return self.decode_jpeg(stored, place).map(Piece::Decoded);
        }
        let len = self.layout.stored_len(place.rows.len());
        let mut rows =
            decompress(Stream::new(&self.pieces.source, stored), &self.tags, width, len)?;
        if subsampling != (1, 1) {
            return self.unpack(read(&mut rows, len, true)?, place.rows.len()).map(Piece::Decoded);
        }
        if len <= SMALL_BYTES && (width < size.0 || self.layout.planes > 1) {
            rows = Box::new(std::io::Cursor::new(read(&mut rows, len, true)?.to_vec()));
        }
        Ok(Piece::Streamed(rows))
    }

    /// The next `rows` of the piece at `place`.
    fn take(&self, piece: &mut Piece, place: &Place, rows: Range<usize>) -> Result<PieceRows> {
        let (top, is_last) = (rows.start - place.rows.start, rows.end == place.rows.end);
        let len = self.layout.stored_len(rows.len());
        match piece {
            Piece::Streamed(stream) => read(stream, len, is_last).map(PieceRows::Stored),
            Piece::Decoded(whole) => whole.copy_rows(top..top + rows.len()).map(PieceRows::Decoded),
        }
    }

    /// Undoes any predictor, and leaves the machine's byte order.
    fn restore(&self, rows: &mut [u8]) -> Result<()> {
        let Layout { bits, pixel, planes, .. } = self.layout;
        let predictor = self.tags.number(tags::PREDICTOR);
        let predictor = predictor.filter(|_| takes_predictor(tags::compression(&self.tags)));
        let (bytes, channels) = (bits / 8, pixel.channels / planes);
        for row in rows.chunks_exact_mut(self.layout.stored_len(1)) {
            if self.big_endian && bytes > 1 && predictor != Some(FLOATING_POINT) {
                row.chunks_exact_mut(bytes).for_each(<[u8]>::reverse);
            }
            match (predictor, bytes) {
                (None | Some(NO_PREDICTOR), _) => {}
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
                    let what = format!("{bits}-bit TIFF files with predictor {other}");
                    return Err(error::unsupported(what));
                }
            }
        }
        Ok(())
    }

    /// Gives each sample of `height` rows of one plane a whole byte, word or float.
    fn unpack(&self, stored: Buffer, height: usize) -> Result<Bitmap> {
        let Layout { bits, pixel, planes, piece: (width, _), subsampling, .. } = self.layout;
        let bytes = match (bits, pixel.depth) {
            _ if subsampling != (1, 1) => spread_chroma(&stored, &self.layout, height)?,
            (..8, _) => unpack_rows(&stored, (width, height), bits)?,
            (16, Depth::F32) => {
                let mut floats = Buffer::new(2 * stored.len())?;
                cast_slice::<u8, half::f16>(&stored)
                    .convert_to_f32_slice(cast_slice_mut(&mut floats));
                floats
            }
            _ => stored,
        };
        let pixel = PixelType::new(pixel.depth, pixel.channels / planes);
        Ok(Bitmap { width, height, pixel, bytes })
    }

    fn is_ycc(&self) -> bool {
        self.tags.number(tags::PHOTOMETRIC) == Some(YCC)
    }

    /// As strictly as a JPEG file.
    fn decode_jpeg(&self, stored: Range<usize>, place: &Place) -> Result<Bitmap> {
        // Some writers round a strip up to whole MCUs, which are at most this tall.
        const SPARE_ROWS: usize = 32;
        let Layout { pixel, planes, piece: (width, height), .. } = self.layout;
        let tables = self.tags.values.get(&tags::JPEG_TABLES);
        let tables = tables.and_then(|tables| tables.data.strip_suffix(b"\xFF\xD9"));
        let file = [tables.unwrap_or_default(), &self.pieces.source.read(stored)?].concat();
        let piece = jpeg::decode_piece(file, (width, height + SPARE_ROWS), self.is_ycc())?;
        if piece.width < place.columns.len()
            || piece.height < place.rows.len()
            || piece.pixel.bytes() != pixel.bytes() / planes
        {
            return Err(Error::damaged("a strip or tile does not fill its place"));
        }
        Ok(piece)
    }
}

/// Adds to each sample the same one of the pixel before.
fn accumulate<T: Copy + Default>(row: &mut [T], channels: usize, add: impl Fn(T, T) -> T) {
    /// The sums stay in registers.
    fn fixed<T: Copy + Default, const N: usize>(row: &mut [T], add: impl Fn(T, T) -> T) {
        let mut sums = [T::default(); N];
        for pixel in row.as_chunks_mut::<N>().0 {
            sums = std::array::from_fn(|channel| add(sums[channel], pixel[channel]));
            *pixel = sums;
        }
    }
    match channels {
        1 => fixed::<T, 1>(row, add),
        3 => fixed::<T, 3>(row, add),
        4 => fixed::<T, 4>(row, add),
        _ => (channels..row.len()).for_each(|at| row[at] = add(row[at], row[at - channels])),
    }
}

/// A data unit holds a block of luma, then one Cb and one Cr (TIFF 6.0, section 21).
fn spread_chroma(units: &[u8], layout: &Layout, height: usize) -> Result<Buffer> {
    let Layout { piece: (width, _), subsampling: (across, down), .. } = *layout;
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
