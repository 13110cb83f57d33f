//! From entropy-coded data to bands of samples.
//!
//! All the scans advance together, one row of MCUs at a time, each from its own place in the file. So
//! a progressive image streams as a sequential one does, and its coefficients never leave the cache.
//!
//! No library decodes in that order, or hands out coefficients row by row, so the entropy decoding is
//! here, in safe code. libjpeg-turbo-rs sees only blocks and rows of a known size.

mod bits;
mod huffman;
mod samples;
mod scan;

use std::ops::Range;
use std::sync::Arc;

pub(in crate::formats) use samples::ycc_to_rgb;
use samples::{Reconstruction, SharedRow};
use scan::ScanDecoder;

use super::coefficients::McuRow;
use super::header::{Frame, Scan};
use crate::picture::{Band, Demand, Depth, Origin, PixelType, Raster, Stage, Stored};
use crate::{Error, Result, Source};

struct Decoder {
    scans: Vec<ScanDecoder>,
    /// The next row of MCUs.
    next: usize,
}

impl Decoder {
    fn new(source: &Source, frame: &Frame, scans: &[Scan]) -> Result<Self> {
        if frame.size.0 == 0 || frame.size.1 == 0 {
            return Err(Error::damaged("it has no pixels"));
        }
        let scans = scans.iter().map(|scan| ScanDecoder::new(source, frame, scan));
        Ok(Self { scans: scans.collect::<Result<_>>()?, next: 0 })
    }

    fn next_row(&mut self, frame: &Frame) -> Result<McuRow> {
        let mut row = McuRow::zeroed(frame, self.next);
        self.scans.iter_mut().try_for_each(|scan| scan.decode_row(frame, &mut row))?;
        self.next += 1;
        Ok(row)
    }
}

/// Where the last scan's codes end in the file. This fails unless every block is there.
pub(super) fn end_of_codes(source: &Source, frame: &Frame, scans: &[Scan]) -> Result<usize> {
    let mut decoder = Decoder::new(source, frame, scans)?;
    (0..frame.mcus().1).try_for_each(|_| decoder.next_row(frame).map(drop))?;
    decoder.scans.last().map_or(Ok(0), |scan| scan.data.position())
}

/// One channel for each component. With `ycc`, the first three are turned into RGB.
pub(super) fn raster(source: Source, frame: Frame, scans: Vec<Scan>, ycc: bool) -> Raster {
    let pixel = PixelType::new(Depth::U8, frame.components.len());
    Raster::new(frame.size, pixel, CodedImage { source, frame, scans, ycc })
}

struct CodedImage {
    source: Source,
    frame: Frame,
    scans: Vec<Scan>,
    ycc: bool,
}

impl Stage for CodedImage {
    /// With the rows of MCUs that the latest band needs, some of which the next may need too.
    type Progress = (Decoder, Self::Fetched);
    type Fetched = Vec<SharedRow>;

    fn start(&self) -> Result<Self::Progress> {
        Ok((Decoder::new(&self.source, &self.frame, &self.scans)?, Vec::new()))
    }

    fn fetch(&self, progress: &mut Self::Progress, rows: Range<usize>) -> Result<Self::Fetched> {
        let (decoder, recent) = progress;
        let needed = samples::mcu_rows_for(&self.frame, &rows);
        while decoder.next < needed.end {
            let coefficients = decoder.next_row(&self.frame)?.into();
            recent.push(Reconstruction::new(coefficients, 0..self.frame.mcus().0));
        }
        recent.drain(..recent.len() - needed.len());
        Ok(recent.clone())
    }

    fn finish(&self, mcu_rows: Self::Fetched, demand: Demand) -> Result<Band> {
        let (channels, rows) = (self.frame.components.len(), demand.rows.clone());
        // The encoder writes only these two kinds, so it could copy no other's coefficients.
        if demand.wants_origin && (channels == 1 || channels == 3 && self.ycc) {
            return with_origin(&self.frame, mcu_rows, demand);
        }
        Ok(Band::new(rows.start, samples::reconstruct(&self.frame, &mcu_rows, rows, self.ycc)?))
    }
}

/// A band of grey or YCbCr. What lies beyond its `reach` will be copied, so it may be left blank.
fn with_origin(frame: &Frame, mut mcu_rows: Vec<SharedRow>, demand: Demand) -> Result<Band> {
    let Demand { rows, reach, .. } = demand;
    let stored = mcu_rows.iter().map(|mcu_row| mcu_row.coefficients.clone() as Arc<dyn Stored>);
    let stored =
        stored.filter(|row| row.rows().end > rows.start && row.rows().start < rows.end).collect();
    // Chroma is interpolated with that of the next MCU.
    let (mcu_width, across) = (frame.mcu_size().0, frame.mcus().0);
    let mut mcus =
        (reach.start / mcu_width).saturating_sub(1)..across.min(reach.end.div_ceil(mcu_width) + 1);
    // Cropped rows are not shared with the next band, which costs about a third more.
    if 3 * mcus.len() > 2 * across {
        mcus = 0..across;
    } else {
        for mcu_row in &mut mcu_rows {
            *mcu_row = Reconstruction::new(mcu_row.coefficients.clone(), mcus.clone());
        }
    }
    let left = mcus.start * mcu_width;
    let width = frame.size.0.min(mcus.end * mcu_width) - left;
    let cropped = Frame { size: (width, frame.size.1), ..frame.clone() };
    let pixels = samples::reconstruct(&cropped, &mcu_rows, rows.clone(), true)?;

    let mut band = Band::new(rows.start, pixels.widened(left, frame.size.0)?);
    band.origin = Some(Origin { reach, pixels: pixels.into(), corner: (left, rows.start), stored });
    Ok(band)
}
