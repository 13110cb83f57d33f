//! From JPEG data to samples, through zune-jpeg, or jpeg-decoder for the rare layouts.

use jpeg_decoder::ColorTransform;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::segment::{APP14, END, SCAN, START, Segments};
use super::settings::Settings;
use crate::Error;
use crate::error::Result;
use crate::picture::{Bitmap, Depth, Headroom, PixelType};

/// One image, cut down to what the decoder needs.
pub(in crate::formats) struct Stream {
    bytes: Vec<u8>,
    pub(super) settings: Settings,
    /// The colour transform that an Adobe segment names.
    adobe_transform: Option<u8>,
    scans: usize,
}

impl Stream {
    /// The image at the start of `file`, and where it ends.
    pub(in crate::formats) fn new(file: &[u8]) -> Result<(Self, usize)> {
        let mut stream = Self {
            bytes: vec![0xFF, START],
            settings: Settings::default(),
            adobe_transform: None,
            scans: 0,
        };
        let (mut segments, mut data_start) = (Segments::new(file), 0);
        while let Some(segment) = segments.next().transpose()? {
            stream.settings.read(&segment)?;
            if let Some(&[_, _, _, _, _, _, transform, ..]) = segment.payload(APP14, b"Adobe") {
                stream.adobe_transform = Some(transform);
            }
            // Metadata and stray bytes are harmless, but can stop the decoder in strict mode.
            if stream.scans == 0 && !segment.is_metadata() {
                segment.append_to(&mut stream.bytes);
                data_start = segments.position;
            }
            stream.scans += usize::from(segment.marker == SCAN);
        }
        if stream.scans == 0 || stream.settings.components.is_empty() {
            return Err(Error::damaged("it has no image data"));
        }
        let data = &file[data_start..segments.position - 2];
        let data = &data[..data.iter().rposition(|&byte| byte != 0xFF).map_or(0, |last| last + 1)];
        // Even in strict mode the decoder makes up grey when the data stops short of the end
        // marker. All ones are no Huffman code, so with these in between it fails instead.
        let tripwire = [[0xFF, 0]; 8];
        let ending = [tripwire.as_flattened(), &[0xFF, END]].concat();
        stream
            .bytes
            .try_reserve_exact(data.len() + ending.len())
            .map_err(|_| Error::out_of_memory(data.len()))?;
        stream.bytes.extend(data);
        stream.bytes.extend(ending);
        Ok((stream, segments.position))
    }

    pub(in crate::formats) const fn size(&self) -> (usize, usize) {
        self.settings.size
    }

    /// Whether the first three components are Y, Cb and Cr, as far as the file says.
    pub(super) fn is_ycc(&self) -> bool {
        match (self.settings.components.len(), self.adobe_transform) {
            (3, None) => !self.settings.components.iter().map(|component| component.id).eq(*b"RGB"),
            (3 | 4, Some(transform)) => transform != 0,
            _ => false,
        }
    }

    /// One channel per component. With `ycc`, the first three are turned into RGB.
    pub(in crate::formats) fn decode(self, ycc: bool) -> Result<Bitmap> {
        let channels = self.settings.components.len();
        let mut bitmap = Bitmap::new(self.size(), PixelType::new(Depth::U8, channels))?;
        let converted = if self.is_ordinary() {
            self.decode_fast(ycc, &mut bitmap.bytes)?
        } else {
            self.decode_any(&mut bitmap.bytes).and(Ok(false))?
        };
        if ycc && !converted && channels >= 3 {
            ycc_to_rgb(&mut bitmap);
        }
        Ok(bitmap)
    }

    /// zune-jpeg gives wrong pixels, and no error, for sequential files with a scan for each
    /// component and for chroma that is finer than luma. It refuses a sampling factor of 3.
    fn is_ordinary(&self) -> bool {
        let (across, down) = self.settings.components[0].sampling;
        let fits = |factor: u8, first: u8| factor.is_power_of_two() && factor <= first;
        (self.settings.progressive || self.scans == 1)
            && self.settings.components.iter().all(|component| {
                fits(component.sampling.0, across) && fits(component.sampling.1, down)
            })
    }

    /// Says whether the decoder has turned YCbCr into RGB.
    fn decode_fast(&self, ycc: bool, samples: &mut [u8]) -> Result<bool> {
        let _coefficients =
            Headroom::new(if self.settings.progressive { 2 * samples.len() } else { 0 })?;
        let options = DecoderOptions::default()
            .set_strict_mode(true)
            .set_max_width(0xFFFF)
            .set_max_height(0xFFFF);
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&self.bytes), options);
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
