//! Between GIF's indexed images and frames of pixels.

use std::borrow::Cow;

use color_quant::NeuQuant;
use gif::{ColorOutput, DecodeOptions, DisposalMethod, MemoryLimit};

use crate::Error;
use crate::error::Result;
use crate::picture::indexed::Indexed;
use crate::picture::{Bitmap, Depth, Disposal, Frame, Headroom, PixelType, Timing};

/// With `check_only`, decodes the indices to find damage, and returns no frames.
pub(super) fn read(file: &[u8], check_only: bool) -> Result<Vec<Frame>> {
    let mut options = DecodeOptions::new();
    options.set_color_output(if check_only { ColorOutput::Indexed } else { ColorOutput::RGBA });
    options.set_memory_limit(MemoryLimit::Unlimited);
    options.allow_unknown_blocks(true);
    let mut decoder = options.read_info(file).map_err(Error::damaged)?;
    let mut frames = Vec::new();
    while let Some(info) = decoder.next_frame_info().map_err(Error::damaged)? {
        let timing = Timing {
            left: info.left.into(),
            top: info.top.into(),
            milliseconds: 10.0 * f64::from(info.delay),
            disposal: match info.dispose {
                DisposalMethod::Any | DisposalMethod::Keep => Disposal::Keep,
                DisposalMethod::Background => Disposal::Clear,
                DisposalMethod::Previous => Disposal::Restore,
            },
            blends: true,
            fallback: false,
        };
        let pixel = if check_only { PixelType::new(Depth::U8, 1) } else { PixelType::RGBA8 };
        let mut bitmap = Bitmap::new((info.width.into(), info.height.into()), pixel)?;
        let _indices = Headroom::new(bitmap.width * bitmap.height)?;
        decoder.read_into_buffer(&mut bitmap.bytes).map_err(Error::damaged)?;
        frames.extend((!check_only).then_some(Frame { bitmap, timing }));
    }
    Ok(frames)
}

/// The frame with a palette of its own, and whether that cost it any colour or alpha.
pub(super) fn index(Frame { bitmap, timing }: Frame) -> Result<(gif::Frame<'static>, bool)> {
    let mut lossy = bitmap.any_alpha(|alpha| alpha > 0.0 && alpha < 1.0);
    let mut bitmap = bitmap.remap(PixelType::RGBA8, |row| {
        row.iter_mut().for_each(|pixel| {
            *pixel = if pixel[3] < 0.5 { [0.0; 4] } else { [pixel[0], pixel[1], pixel[2], 1.0] }
        });
        Ok(())
    })?;
    let _scratch = Headroom::new(bitmap.bytes.len())?;
    let Indexed { palette, indices } = loop {
        match Indexed::exactly(&bitmap)? {
            Some(indexed) => break indexed,
            None => reduce_colors(&mut bitmap),
        }
        lossy = true;
    };
    let mut frame = gif::Frame {
        delay: (timing.milliseconds / 10.0).round() as u16,
        dispose: match timing.disposal {
            Disposal::Keep => DisposalMethod::Keep,
            Disposal::Clear => DisposalMethod::Background,
            Disposal::Restore => DisposalMethod::Previous,
        },
        transparent: palette.first().filter(|color| color[3] == 0).map(|_| 0),
        left: timing.left as u16,
        top: timing.top as u16,
        width: bitmap.width as u16,
        height: bitmap.height as u16,
        palette: Some(palette.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect()),
        buffer: Cow::Owned(indices.bytes.to_vec()),
        ..gif::Frame::default()
    };
    frame.make_lzw_pre_encoded();
    Ok((frame, lossy))
}

/// Brings the opaque pixels down to 255 colours, which leaves an index for the clear ones.
fn reduce_colors(bitmap: &mut Bitmap) {
    let pixels = bitmap.bytes.as_chunks_mut::<4>().0;
    let opaque: Vec<u8> = pixels.iter().filter(|pixel| pixel[3] != 0).flatten().copied().collect();
    let one_in = (pixels.len() / 50_000).clamp(1, 30) as i32;
    let quantizer = NeuQuant::new(one_in, 255, &opaque);
    for pixel in pixels.iter_mut().filter(|pixel| pixel[3] != 0) {
        quantizer.map_pixel(pixel);
        pixel[3] = 255;
    }
}
