//! From pixels to JPEG data, through libjpeg-turbo-rs. It sees only our own pixels, never a file.
//!
//! A large baseline image is encoded in bands, which are joined with restart markers. The bands
//! depend on the image alone, so the bytes are the same on any number of threads.

use libjpeg_turbo_rs::{Encoder, PixelFormat};

use super::segment::{END, RESTART, RESTART_INTERVAL, SCAN, Segment, Segments};
use super::settings::Settings;
use crate::error::Result;
use crate::formats::codec::{Encoding, from_encoder};
use crate::parallel::try_map;
use crate::picture::{Bitmap, Headroom};

/// About this many pixels make a band. A smaller image is one band, with Huffman tables of its own.
const BAND_PIXELS: usize = 1 << 19;

/// The bytes that follow the metadata, in pieces.
pub(super) fn compress(
    bitmap: &Bitmap,
    source: &Settings,
    encoding: &Encoding<'_>,
) -> Result<Vec<Vec<u8>>> {
    let grey = bitmap.pixel.is_grey();
    let sampling = if grey { [(1, 1); 3] } else { source.sampling() };
    let (unit_width, unit_height) =
        (8 * usize::from(sampling[0].0), 8 * usize::from(sampling[0].1));
    let units_across = bitmap.width.div_ceil(unit_width);
    let units_down = BAND_PIXELS.div_ceil(units_across * unit_width * unit_height);
    let banded = !source.progressive && units_down * unit_height < bitmap.height;
    let band_rows = if banded { units_down * unit_height } else { bitmap.height };
    let _scratch = Headroom::new(bitmap.bytes.len() * if source.progressive { 5 } else { 1 })?;

    let tables = source.tables().filter(|_| encoding.quality.is_none());
    let quality = encoding.quality.unwrap_or(Encoding::DEFAULT_QUALITY);
    let mut bands =
        try_map(encoding.threads, bitmap.bytes.chunks(band_rows * bitmap.row_bytes()), |band| {
            let format = if grey { PixelFormat::Grayscale } else { PixelFormat::Rgb };
            let encoder = Encoder::new(band, bitmap.width, band.len() / bitmap.row_bytes(), format)
                .sampling_factors(sampling.to_vec())
                .force_baseline(true)
                .progressive(source.progressive)
                .optimize_huffman(!banded);
            let encoder = match tables {
                Some([luma, chroma]) => encoder.quant_table(0, luma).quant_table(1, chroma),
                None => encoder.quality(quality),
            };
            let mut encoded = encoder.encode().map_err(from_encoder)?;
            encoded.shrink_to_fit();
            Ok(encoded)
        })?;

    let (mut header, count) = (Vec::new(), bands.len());
    for (index, band) in bands.iter_mut().enumerate() {
        let mut segments = Segments::new(band);
        while let Some(segment) = segments.next().transpose()? {
            if index == 0 {
                append_header(
                    &segment,
                    bitmap.height,
                    banded.then_some(units_across * units_down),
                    &mut header,
                );
            }
            if segment.marker == SCAN {
                break;
            }
        }
        band.drain(..segments.position);
        band.pop();
        band.push(if index + 1 < count { RESTART + (index % 8) as u8 } else { END });
    }
    bands.insert(0, header);
    Ok(bands)
}

/// Appends a segment of the first band, as the whole image needs it.
fn append_header(
    segment: &Segment<&[u8]>,
    height: usize,
    units_per_band: Option<usize>,
    header: &mut Vec<u8>,
) {
    if let Some(units) = units_per_band.filter(|_| segment.marker == SCAN) {
        Segment { marker: RESTART_INTERVAL, data: (units as u16).to_be_bytes() }.append_to(header);
    }
    let mut data = segment.data.to_vec();
    if segment.is_frame() {
        data[1..3].copy_from_slice(&(height as u16).to_be_bytes());
    }
    if !segment.is_metadata() {
        Segment { marker: segment.marker, data }.append_to(header);
    }
}
