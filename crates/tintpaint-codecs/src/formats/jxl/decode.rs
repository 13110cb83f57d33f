//! From the codestream to frames.

use jxl::api::{
    Endianness, Event, JxlBasicInfo, JxlColorType, JxlDataFormat, JxlDecoder, JxlOutputBuffer,
    JxlParallelRunner, JxlParallelRunnerFun, JxlPixelFormat,
};
use rayon::prelude::*;

use super::color::Output;
use super::header::{Header, decoder, restate};
use crate::codec::Decoding;
use crate::picture::{Bitmap, Depth, Frame, Headroom, PixelType, Timing};
use crate::{Result, Source, error};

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
    const MIN_ROW: usize = 16;
    let JxlBasicInfo { size: size @ (width, height), ref extra_channels, .. } = header.info;
    let (pixels, channels) = (width.max(MIN_ROW) * height.max(MIN_ROW), 3 + extra_channels.len());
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
