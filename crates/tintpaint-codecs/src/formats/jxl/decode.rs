//! From the codestream to frames.

use jxl::api::{
    Endianness, Event, ExtraChannel, JxlBasicInfo, JxlBitDepth, JxlColorProfile, JxlColorType,
    JxlDataFormat, JxlDecoder, JxlDecoderOptions, JxlOutputBuffer, JxlParallelRunner,
    JxlParallelRunnerFun, JxlPixelFormat, ProfileLevel,
};
use rayon::prelude::*;

use super::color::Output;
use crate::codec::Decoding;
use crate::error::{self, Result};
use crate::picture::{Bitmap, Depth, Frame, Headroom, PixelType, Timing};
use crate::{Error, Source};

pub(super) struct Header {
    pub(super) info: JxlBasicInfo,
    pub(super) profile: JxlColorProfile,
    pub(super) pixel: PixelType,
}

fn decoder(sample_limit: Option<usize>) -> JxlDecoder {
    let mut options = JxlDecoderOptions::default();
    (options.sample_limit, options.max_profile_level) = (sample_limit, ProfileLevel::Main10);
    JxlDecoder::new(options)
}

impl Header {
    /// This allocates nothing for pixels.
    pub(super) fn read(source: &Source) -> Result<Self> {
        let mut decoder = decoder(None);
        for window in source.windows(0..source.len()) {
            decoder.process(&mut &*window?, None, None).map_err(restate)?;
            if let Some((info, profile)) =
                decoder.basic_info().zip(decoder.embedded_color_profile())
            {
                return Self::new(info.clone(), profile.clone());
            }
        }
        Err(error::truncated())
    }

    fn new(info: JxlBasicInfo, profile: JxlColorProfile) -> Result<Self> {
        let find = |kind| info.extra_channels.iter().find(|channel| channel.ec_type == kind);
        if find(ExtraChannel::Black).is_some() {
            return Err(error::unsupported("CMYK JPEG XL files"));
        }
        let depth = match info.bit_depth {
            JxlBitDepth::Int { bits_per_sample: ..=8 } => Depth::U8,
            JxlBitDepth::Int { bits_per_sample: ..=16 } => Depth::U16,
            _ => Depth::F32,
        };
        let alpha = find(ExtraChannel::Alpha);
        let pixel = PixelType {
            premultiplied: alpha.is_some_and(|alpha| alpha.alpha_associated),
            ..PixelType::new(depth, if profile.channels() == 1 { 1 } else { 3 })
        };
        Ok(Self { pixel: pixel.with_alpha(alpha.is_some()), info, profile })
    }

    /// Whether it has a channel that does not show. Spot colours do.
    pub(super) fn has_data_channel(&self) -> bool {
        let channels = self.info.extra_channels.iter();
        let others = channels.filter(|channel| channel.ec_type != ExtraChannel::SpotColor);
        others.count() > self.pixel.has_alpha().into()
    }
}

/// The first frame has been admitted.
pub(super) fn frames(
    source: &Source,
    header: &Header,
    output: &Output,
    decoding: &mut Decoding,
) -> Result<Vec<Frame>> {
    /// A layer may be larger than the canvas: by this factor, or up to this many pixels.
    const OVERHANG_FACTOR: usize = 4;
    const OVERHANG_PIXELS: usize = 1 << 22;
    /// The decoder counts a row as at least this long.
    const SHORTEST_ROW: usize = 16;
    let JxlBasicInfo { size: size @ (width, height), ref extra_channels, .. } = header.info;
    let (pixels, channels) =
        (width.max(SHORTEST_ROW) * height.max(SHORTEST_ROW), 3 + extra_channels.len());
    let samples =
        pixels.saturating_mul(OVERHANG_FACTOR).max(OVERHANG_PIXELS).saturating_mul(channels);
    // At worst it holds every sample as a float.
    let _room = Headroom::new(pixels.saturating_mul(channels * size_of::<f32>()))?;

    let (file, mut pool) = (source.whole()?, Pool { workers: decoding.workers });
    let (mut decoder, mut input) = (decoder(Some(samples)), &*file);
    let mut advance = |decoder: &mut JxlDecoder, bitmap: Option<&mut Bitmap>| {
        let mut buffers = bitmap.map(|bitmap| {
            let row_bytes = bitmap.row_bytes();
            [JxlOutputBuffer::new(&mut bitmap.bytes, height, row_bytes)]
        });
        let buffers = buffers.as_mut().map(|buffers| &mut buffers[..]);
        match decoder.process(&mut input, buffers, Some(&mut pool)).map_err(restate)? {
            Event::NeedMoreInput { .. } | Event::Complete => Err(error::truncated()),
            event => Ok(event),
        }
    };
    advance(&mut decoder, None)?;
    decoder.set_pixel_format(format_of(output.decoded, extra_channels.len())).map_err(restate)?;
    let mut frames = Vec::new();
    loop {
        advance(&mut decoder, None)?;
        let milliseconds = decoder.frame_header().and_then(|frame| frame.duration).unwrap_or(0.0);
        let mut bitmap = Bitmap::new(size, output.decoded)?;
        let event = advance(&mut decoder, Some(&mut bitmap))?;
        let timing = Timing { milliseconds, ..Timing::default() };
        frames.push(Frame { bitmap: output.finish(bitmap)?, timing });
        if event != (Event::FrameComplete { has_more_frames: true }) {
            return Ok(frames);
        }
        decoding.admit(size, 1)?;
    }
}

fn format_of(pixel: PixelType, extra_channels: usize) -> JxlPixelFormat {
    let color_type = match pixel.channels {
        1 => JxlColorType::Grayscale,
        2 => JxlColorType::GrayscaleAlpha,
        3 => JxlColorType::Rgb,
        _ => JxlColorType::Rgba,
    };
    let samples = match pixel.depth {
        Depth::U8 => JxlDataFormat::U8 { bit_depth: 8 },
        Depth::U16 => JxlDataFormat::U16 { endianness: Endianness::native(), bit_depth: 16 },
        Depth::F32 => JxlDataFormat::f32(),
    };
    JxlPixelFormat {
        color_type,
        color_data_format: Some(samples),
        extra_channel_format: vec![None; extra_channels],
    }
}

/// So many threads of the current rayon pool.
struct Pool {
    workers: usize,
}

impl JxlParallelRunner for Pool {
    fn run(&mut self, count: usize, work: &JxlParallelRunnerFun<'_>) -> jxl::error::Result<()> {
        if self.workers > 1 {
            (0..count).into_par_iter().try_for_each(work)
        } else {
            (0..count).try_for_each(work)
        }
    }

    fn num_threads(&self) -> usize {
        self.workers
    }
}

fn restate(error: jxl::error::Error) -> Error {
    match error {
        jxl::error::Error::ImageOutOfMemory(row_bytes, rows) => {
            error::out_of_memory(row_bytes.saturating_mul(rows))
        }
        jxl::error::Error::ImageSizeTooLarge(..) => {
            error::unsupported("JPEG XL files with a layer far larger than the image")
        }
        damage => Error::damaged(damage),
    }
}
