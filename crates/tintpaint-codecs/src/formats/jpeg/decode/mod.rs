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

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use samples::Reconstruction;
pub(in crate::formats) use samples::ycc_to_rgb;
pub(super) use scan::Scan;
use scan::ScanDecoder;

use super::coefficients::McuRow;
use super::header::Frame;
use crate::error::Result;
use crate::picture::{Band, Depth, Origin, PixelType, Raster, Stored};
use crate::{Error, Source};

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
        self.scans.iter_mut().try_for_each(|scan| scan.decode_row(frame, self.next, &mut row))?;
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
    let (frame, channels) = (Arc::new(frame.clone()), frame.components.len());
    // The encoder writes only these two kinds, so it could copy no other's coefficients.
    let has_origin = channels == 1 || channels == 3 && ycc;
    Raster::new(frame.size, PixelType::new(Depth::U8, channels), move |wants_origin| {
        let (mut decoder, frame) = (Decoder::new(&source, &frame, &scans)?, frame.clone());
        let mut recent = VecDeque::<Arc<Reconstruction>>::new();
        Ok(Box::new(move |rows: Range<usize>| {
            let needed = samples::mcu_rows_for(&frame, &rows);
            while decoder.next < needed.end {
                recent.push_back(Arc::new(Reconstruction::new(
                    decoder.next_row(&frame)?.into(),
                    0..frame.mcus().0,
                )));
            }
            recent.drain(..recent.len() - needed.len());
            let (parts, frame) = (Vec::from_iter(recent.iter().cloned()), frame.clone());
            Ok(Box::new(move |reach| {
                if wants_origin && has_origin {
                    return with_origin(&frame, parts, rows, reach);
                }
                Ok(Band::new(rows.start, samples::reconstruct(&frame, &parts, rows, ycc)?))
            }) as _)
        }))
    })
}

/// A band of grey or YCbCr. What lies beyond its `reach` will be copied, so it may be left blank.
fn with_origin(
    frame: &Frame,
    mut parts: Vec<Arc<Reconstruction>>,
    rows: Range<usize>,
    reach: Range<usize>,
) -> Result<Band> {
    let stored = parts.iter().map(|part| part.coefficients.clone() as Arc<dyn Stored>);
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
        let cropped = |part: &Arc<Reconstruction>| {
            Reconstruction::new(part.coefficients.clone(), mcus.clone()).into()
        };
        parts = parts.iter().map(cropped).collect();
    }
    let left = mcus.start * mcu_width;
    let cropped = Frame {
        size: (frame.size.0.min(mcus.end * mcu_width) - left, frame.size.1),
        ..frame.clone()
    };
    let pixels = samples::reconstruct(&cropped, &parts, rows.clone(), true)?;

    let mut band = Band::new(rows.start, pixels.widened(left, frame.size.0)?);
    band.origin = Some(Origin { reach, pixels: pixels.into(), corner: (left, rows.start), stored });
    Ok(band)
}
