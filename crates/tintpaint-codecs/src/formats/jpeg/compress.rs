//! From pixels to JPEG data, through libjpeg-turbo-rs. It sees only our own data, never a file.
//!
//! A large image is encoded in bands, which are joined with restart markers. The bands
//! depend on the image alone, so the bytes are the same on any number of threads.

use libjpeg_turbo_rs::{Encoder, PixelFormat, read_coefficients, write_coefficients_progressive};

use super::segment::{END, RESTART, RESTART_INTERVAL, SCAN, START, Segment, Segments};
use super::settings::Settings;
use crate::codec::{Encoding, from_encoder};
use crate::error::Result;
use crate::parallel::try_map;
use crate::picture::{Bitmap, Headroom};

/// About this many pixels make a band. A smaller image is one band, with Huffman tables of its own.
const BAND_PIXELS: usize = 1 << 19;

/// The bytes that follow the metadata, in pieces.
pub(super) fn compress(
    bitmap: Bitmap,
    source: &Settings,
    encoding: &Encoding<'_>,
) -> Result<Vec<Vec<u8>>> {
    let pieces = baseline(&bitmap, source, encoding)?;
    if !source.progressive {
        return Ok(pieces);
    }
    // Going by way of baseline data frees the pixels before the coefficients need their room.
    let samples = bitmap.bytes.len();
    drop(bitmap);
    let _coefficients = Headroom::new(3 * samples)?;
    let mut file = vec![0xFF, START];
    pieces.into_iter().for_each(|piece| file.extend(piece));
    let mut coefficients = read_coefficients(&file).map_err(from_encoder)?;
    coefficients.restart_interval = 0;
    file = write_coefficients_progressive(&coefficients, None).map_err(from_encoder)?;
    let header = take_header(&mut file, None)?;
    Ok(vec![header, file])
}

fn baseline(bitmap: &Bitmap, source: &Settings, encoding: &Encoding<'_>) -> Result<Vec<Vec<u8>>> {
    let grey = bitmap.pixel.is_grey();
    let quality = encoding.quality.unwrap_or(Encoding::DEFAULT_QUALITY);
    let sampling = if grey { [(1, 1); 3] } else { source.sampling(encoding.subsampling, quality) };
    let (unit_width, unit_height) =
        (8 * usize::from(sampling[0].0), 8 * usize::from(sampling[0].1));
    let units_across = bitmap.width.div_ceil(unit_width);
    let units_down = BAND_PIXELS.div_ceil(units_across * unit_width * unit_height);
    let banded = units_down * unit_height < bitmap.height;
    let band_rows = if banded { units_down * unit_height } else { bitmap.height };
    let _scratch = Headroom::new(bitmap.bytes.len())?;

    let tables = source.tables().filter(|_| encoding.quality.is_none());
    let mut bands =
        try_map(encoding.workers, bitmap.bytes.chunks(band_rows * bitmap.row_bytes()), |band| {
            let format = if grey { PixelFormat::Grayscale } else { PixelFormat::Rgb };
            let encoder = Encoder::new(band, bitmap.width, band.len() / bitmap.row_bytes(), format)
                .sampling_factors(sampling.to_vec())
                .force_baseline(true)
                .optimize_huffman(!banded);
            let encoder = match tables {
                Some([luma, chroma]) => encoder.quant_table(0, luma).quant_table(1, chroma),
                None => encoder.quality(quality),
            };
            let mut encoded = encoder.encode().map_err(from_encoder)?;
            encoded.shrink_to_fit();
            Ok(encoded)
        })?;

    let (mut header, count) = (None, bands.len());
    let whole = banded.then_some((bitmap.height as u16, (units_across * units_down) as u16));
    for (index, band) in bands.iter_mut().enumerate() {
        header.get_or_insert(take_header(band, whole)?);
        band.pop();
        band.push(if index + 1 < count { RESTART + (index % 8) as u8 } else { END });
    }
    Ok(header.into_iter().chain(bands).collect())
}

/// Cuts off all before the first scan's data, and returns it without metadata. For a band, `whole`
/// has the image's height and the units in each band.
fn take_header(file: &mut Vec<u8>, whole: Option<(u16, u16)>) -> Result<Vec<u8>> {
    let (mut header, mut segments) = (Vec::new(), Segments::new(file));
    while let Some(segment) = segments.next().transpose()? {
        match whole {
            _ if segment.is_metadata() => {}
            Some((height, units)) => {
                if segment.marker == SCAN {
                    Segment { marker: RESTART_INTERVAL, data: units.to_be_bytes() }
                        .append_to(&mut header);
                }
                segment.with_height(height).append_to(&mut header);
            }
            None => segment.append_to(&mut header),
        }
        if segment.marker == SCAN {
            break;
        }
    }
    file.drain(..segments.position);
    Ok(header)
}
