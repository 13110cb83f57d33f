//! An image as bands of upright pixels, with only the tiles near a band in memory.
//!
//! Tiles can be decoded in any order, so a turned image streams too, a column of tiles at a time.
//! A tile is decoded by the first thread whose band needs it. A thread that would have to wait for
//! another's tile decodes one of the next line instead.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::image::Image;
use super::planes::{Header, Planes};
use super::view::Rectangle;
use super::ycbcr::{Matrix, upsample};
use crate::Result;
use crate::picture::{Band, Bitmap, Demand, Raster, Stage};

/// A tile that has failed stays empty, so each band that needs it meets the error for itself.
type Slot = Arc<Mutex<Option<Arc<Planes>>>>;

/// Decoded tiles by their numbers.
type Tiles = BTreeMap<usize, Arc<Planes>>;

struct Mosaic {
    image: Image,
    matrix: Matrix,
    /// For the decoding of one tile.
    threads: usize,
    /// A lone tile is all in memory anyway, so later passes may as well find it there.
    lone: Option<Slot>,
}

/// `meant` is how to read the samples: the image's own header, or less of it.
pub(super) fn raster(image: Image, meant: &Header, workers: usize) -> Result<Raster> {
    let matrix = Matrix::new(meant, image.interpolates_chroma())?;
    let lone = (image.tiles.len() == 1).then(Slot::default);
    let threads = if lone.is_some() { workers } else { 1 };
    Ok(Raster::new(image.view.size(), matrix.pixel, Mosaic { image, matrix, threads, lone }))
}

impl Stage for Mosaic {
    /// The tiles that the latest band needs, and those of the next line.
    type Progress = BTreeMap<usize, Slot>;
    /// The same two, apart.
    type Fetched = (Vec<(usize, Slot)>, Vec<(usize, Slot)>);

    fn start(&self) -> Result<Self::Progress> {
        Ok(BTreeMap::from_iter(self.lone.clone().map(|slot| (0, slot))))
    }

    fn fetch(&self, slots: &mut Self::Progress, rows: Range<usize>) -> Result<Self::Fetched> {
        let Image { view, tile_size, .. } = &self.image;
        let line = view.orientation.displayed_size(*tile_size).1;
        let soon = self.tiles_for(rows.start..view.size().1.min(rows.end + line)).into_iter();
        *slots = soon.map(|index| (index, slots.remove(&index).unwrap_or_default())).collect();
        let needed = self.tiles_for(rows);
        Ok(slots.clone().into_iter().partition(|(index, _)| needed.binary_search(index).is_ok()))
    }

    fn finish(&self, (needed, next): Self::Fetched, Demand { rows, .. }: Demand) -> Result<Band> {
        Ok(Band::new(rows.start, self.pixels(&self.decode(&needed, &next)?, rows)?))
    }
}

impl Mosaic {
    /// Their numbers, in order, for these displayed rows.
    fn tiles_for(&self, rows: Range<usize>) -> Vec<usize> {
        let Image { view, size, tile_size, tiles_across, .. } = &self.image;
        let reach = view.stored_rows(rows).grown(self.image.interpolates_chroma().into(), *size);
        let Rectangle { columns, rows } = reach.in_cells(*tile_size);
        rows.flat_map(|row| columns.clone().map(move |column| row * tiles_across + column))
            .collect()
    }

    /// The `needed` tiles. While another thread has one of those in hand, this decodes the `next`.
    fn decode(&self, needed: &[(usize, Slot)], next: &[(usize, Slot)]) -> Result<Tiles> {
        let unless_busy =
            |(index, slot): &(usize, Slot)| Some(self.fill(*index, &mut *slot.try_lock().ok()?));
        let (tried, mut next) = (Vec::from_iter(needed.iter().map(unless_busy)), next.iter());
        let mut tiles = BTreeMap::new();
        for (tile @ (index, slot), mut tried) in needed.iter().zip(tried) {
            while tried.is_none()
                && let Some(ahead) = next.next()
            {
                // Any error is for the band that needs that tile.
                unless_busy(ahead);
                tried = unless_busy(tile);
            }
            let wait =
                || self.fill(*index, &mut slot.lock().unwrap_or_else(PoisonError::into_inner));
            tiles.insert(*index, tried.unwrap_or_else(wait)?);
        }
        Ok(tiles)
    }

    fn fill(&self, index: usize, held: &mut Option<Arc<Planes>>) -> Result<Arc<Planes>> {
        match held {
            Some(planes) => Ok(planes.clone()),
            None => Ok(held.insert(self.image.decode_tile(index, self.threads)?.into()).clone()),
        }
    }

    fn pixels(&self, tiles: &Tiles, rows: Range<usize>) -> Result<Bitmap> {
        let Image { view, size, header, .. } = &self.image;
        let wanted = view.stored_rows(rows);
        let mut planes = vec![self.gather(tiles, 0, &wanted, (1, 1))];
        if let Some((across, down)) = header.subsampling.filter(|_| !self.matrix.pixel.is_grey()) {
            let factors = (across.into(), down.into());
            let held =
                wanted.grown(self.image.interpolates_chroma().into(), *size).in_cells(factors);
            planes.extend([1, 2].map(|plane| {
                let samples = self.gather(tiles, plane, &held, factors);
                upsample(&samples, &held, &wanted, factors, self.image.interpolates_chroma())
            }));
        }
        view.orientation.display(self.matrix.apply(&planes, wanted.size())?)
    }

    /// A rectangle of one plane, whose samples each stand for `factors` of pixels.
    fn gather(
        &self,
        tiles: &Tiles,
        plane: usize,
        wanted: &Rectangle,
        factors: (usize, usize),
    ) -> Vec<u16> {
        let Image { tile_size, tiles_across, .. } = self.image;
        let (width, height) = (tile_size.0.div_ceil(factors.0), tile_size.1.div_ceil(factors.1));
        let within = |range: &Range<usize>, cell: usize, len: usize| {
            range.start.max(cell * len)..range.end.min((cell + 1) * len)
        };
        let (stride, cells) = (wanted.columns.len(), wanted.in_cells((width, height)));
        let mut samples = vec![0; stride * wanted.rows.len()];
        for row in cells.rows {
            for column in cells.columns.clone() {
                let plane = &tiles[&(row * tiles_across + column)].planes[plane];
                let columns = within(&wanted.columns, column, width);
                for y in within(&wanted.rows, row, height) {
                    let start =
                        (y - wanted.rows.start) * stride + columns.start - wanted.columns.start;
                    let place = (columns.start - column * width, y - row * height);
                    plane.read(place, &mut samples[start..][..columns.len()]);
                }
            }
        }
        samples
    }
}
