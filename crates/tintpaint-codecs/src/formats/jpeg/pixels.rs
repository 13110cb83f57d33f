//! From JPEG data to samples, through zune-jpeg, or jpeg-decoder for the rare layouts and
//! the sloppy files.

use std::sync::OnceLock;

use jpeg_decoder::ColorTransform;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Stream, bands, edges};
use crate::Error;
use crate::error::Result;
use crate::picture::{Bitmap, Depth, Headroom, PixelType};

/// Smaller images do not repay the search for bands, but they are all that a fuzzer has time for.
const BANDED_FROM_PIXELS: usize = if cfg!(fuzzing) { 0 } else { 2 << 20 };
/// One thread's search keeps no more than these busy.
const MOST_WORKERS: usize = 4;

impl Stream<'_> {
    /// One channel per component. With `ycc`, the first three are turned into RGB.
    pub(in crate::formats) fn decode(self, ycc: bool, threads: usize) -> Result<Bitmap> {
        let channels = self.settings.components.len();
        let mut bitmap = Bitmap::new(self.size(), PixelType::new(Depth::U8, channels))?;
        let converted = match self.try_fast(ycc, threads, &mut bitmap) {
            Some(converted) => converted,
            None if self.is_measured() => self.decode_any(&mut bitmap.bytes).and(Ok(false))?,
            None => self.measured()?.decode_any(&mut bitmap.bytes).and(Ok(false))?,
        };
        if ycc && !converted && channels >= 3 {
            ycc_to_rgb(&mut bitmap);
        }
        Ok(bitmap)
    }

    /// As [`Self::decode_fast`], or `None` if that decoder refuses the image or may get it wrong.
    fn try_fast(&self, ycc: bool, threads: usize, bitmap: &mut Bitmap) -> Option<bool> {
        let exposed = edges::exposed(&self.settings);
        let is_exposed = exposed.contains(&true);
        if !self.is_ordinary() || is_exposed && edges::is_icon(self.size()) {
            return None;
        }
        let converted = self
            .decode_in_bands(ycc, threads, bitmap)
            .or_else(|| self.decode_fast(&self.bytes, ycc, &mut bitmap.bytes).ok())?;
        (!is_exposed || converted && !edges::are_tinged(bitmap, exposed)).then_some(converted)
    }

    /// zune-jpeg gives wrong pixels, and no error, for sequential files with a scan for each
    /// component and for chroma that is finer than luma. It refuses a sampling factor of 3.
    pub(super) fn is_ordinary(&self) -> bool {
        let (across, down) = self.settings.components[0].sampling;
        let fits = |factor: u8, first: u8| factor.is_power_of_two() && factor <= first;
        (self.settings.progressive || self.scans == 1)
            && self.settings.components.iter().all(|component| {
                fits(component.sampling.0, across) && fits(component.sampling.1, down)
            })
    }

    fn decode_in_bands(&self, ycc: bool, threads: usize, bitmap: &mut Bitmap) -> Option<bool> {
        let is_large = bitmap.width * bitmap.height >= BANDED_FROM_PIXELS;
        let workers = if is_large { threads.min(MOST_WORKERS) } else { 1 };
        let converted = OnceLock::new();
        let decode = |file: &[u8], samples: &mut [u8]| {
            let converts = self.decode_fast(file, ycc, samples).ok()?;
            converted.get_or_init(|| converts);
            Some(())
        };
        (workers > 1).then(|| bands::decode(self, bitmap, workers, decode))??;
        converted.into_inner()
    }

    /// Decodes the stream or a band of it. Says whether the decoder has turned YCbCr into RGB.
    pub(super) fn decode_fast(&self, file: &[u8], ycc: bool, samples: &mut [u8]) -> Result<bool> {
        let _coefficients =
            Headroom::new(if self.settings.progressive { 2 * samples.len() } else { 0 })?;
        let options = DecoderOptions::default()
            .set_strict_mode(true)
            .set_max_width(0xFFFF)
            .set_max_height(0xFFFF);
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
        let damaged = |cause| Error::damaged(format!("{cause}").replace('"', ""));
        decoder.decode_headers().map_err(damaged)?;
        let stored = decoder.input_colorspace().unwrap_or(ColorSpace::Luma);
        let converts = ycc && stored == ColorSpace::YCbCr;
        decoder.set_options(options.jpeg_set_out_colorspace(if converts {
            ColorSpace::RGB
        } else {
            stored
        }));
        decoder.decode_into(samples).map_err(damaged)?;
        Ok(converts)
    }

    fn decode_any(&self, samples: &mut [u8]) -> Result<()> {
        let _planes = Headroom::new(4 * samples.len())?;
        let mut decoder = jpeg_decoder::Decoder::new(&self.bytes[..]);
        // These two transforms only interleave, though the second also inverts.
        let inks = self.settings.components.len() == 4;
        decoder.set_color_transform(if inks { ColorTransform::CMYK } else { ColorTransform::RGB });
        let decoded = decoder.decode().map_err(Error::damaged)?;
        samples
            .iter_mut()
            .zip(decoded)
            .for_each(|(sample, code)| *sample = if inks { !code } else { code });
        Ok(())
    }
}

/// Converts the first three channels of an 8-bit bitmap.
pub(in crate::formats) fn ycc_to_rgb(bitmap: &mut Bitmap) {
    for pixel in bitmap.bytes.chunks_exact_mut(bitmap.pixel.channels) {
        let (luma, blue, red) =
            (f32::from(pixel[0]) + 0.5, f32::from(pixel[1]) - 128.0, f32::from(pixel[2]) - 128.0);
        let rgb =
            [luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue];
        pixel[..3].copy_from_slice(&rgb.map(|level| level as u8));
    }
}
