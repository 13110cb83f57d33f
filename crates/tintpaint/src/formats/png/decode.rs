//! Reading a PNG: chunks here, samples through the `png` crate.

use std::io;

use png::{BlendOp, DisposeOp, FrameControl, Transformations};

use super::chunk::{self, Chunk};
use super::metadata::Collector;
use super::samples::palette_entries;
use super::{Header, PALETTE, Png};
use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;
use crate::formats::codec::{Decoded, Decoding};
use crate::picture::{
    Bitmap, Buffer, Depth, Disposal, Frame, Headroom, Picture, PixelType, Timing,
};

pub(in crate::formats) fn decode(file: Vec<u8>, decoding: &mut Decoding) -> Result<Decoded> {
    // The size is judged first, so that a huge image is named as such whatever else is wrong.
    let mut fields = Cursor::at(&file, chunk::SIGNATURE.len() + 4)?;
    if fields.take(4)? != b"IHDR" {
        return Err(Error::damaged("it does not start with a header chunk"));
    }
    let size = (fields.big(4)?, fields.big(4)?);
    let [bits, color, _, _, interlace] = fields.array()?;
    let header = Header { bits: bits.into(), color, interlaced: interlace == 1 };
    decoding.admit(size, 1)?;

    let (chunks, trailer) = chunk::split(&file)?;
    let animation = chunks
        .iter()
        .take_while(|chunk| &chunk.kind != b"IDAT")
        .find(|chunk| &chunk.kind == b"acTL");
    let (frame_count, plays) = match animation {
        Some(control) => count_frames(&chunks, control.data)?,
        None => (1, None),
    };
    if frame_count > 1 {
        decoding.admit(size, frame_count - 1)?;
    }
    let palette_only = color == PALETTE && decoding.palette_suffices;
    let frames = read_frames(&file, frame_count, palette_only)?;

    let mut collector = Collector::new();
    let mut kept = Vec::new();
    for chunk in &chunks[1..] {
        let stale = !palette_only && matches!(&chunk.kind, b"IDAT" | b"fdAT");
        kept.push((
            Chunk { kind: chunk.kind, data: if stale { Vec::new() } else { chunk.data.to_vec() } },
            collector.read(chunk),
        ));
    }
    let metadata = collector.metadata;
    let colors: Vec<u8> = kept
        .iter()
        .flat_map(|(chunk, _)| {
            palette_entries(chunk).flat_map(|at| [0, 1, 2].map(|i| chunk.data[at + i]))
        })
        .collect();
    let palette =
        (!colors.is_empty()).then(|| Bitmap::row_of(&colors, PixelType::RGB8)).transpose()?;
    let picture = Picture { palette, plays, ..Picture::new(size, frames, metadata.clone()) };
    Ok((vec![picture], Box::new(Png { header, chunks: kept, metadata, trailer: trailer.to_vec() })))
}

/// The images in an APNG, its fallback included, and how often it plays.
fn count_frames(chunks: &[Chunk<&[u8]>], control: &[u8]) -> Result<(usize, Option<usize>)> {
    let mut control = Cursor(control);
    let (declared, plays) = (control.big(4)?, control.big(4)?);
    let order =
        chunks.iter().map(|chunk| &chunk.kind).filter(|kind| matches!(*kind, b"fcTL" | b"IDAT"));
    if order.clone().filter(|kind| *kind == b"fcTL").count() != declared {
        return Err(Error::damaged("it has another number of frames than it declares"));
    }
    Ok((declared + usize::from(order.clone().next() == Some(b"IDAT")), Some(plays)))
}

/// With `check_only`, decodes the indices to find damage, and returns no frames.
fn read_frames(file: &[u8], count: usize, check_only: bool) -> Result<Vec<Frame>> {
    let mut decoder =
        png::Decoder::new_with_limits(io::Cursor::new(file), png::Limits { bytes: usize::MAX });
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder.set_transformations(if check_only {
        Transformations::IDENTITY
    } else {
        Transformations::EXPAND
    });
    let mut reader = decoder.read_info().map_err(Error::damaged)?;
    let (color, bits) = reader.output_color_type();
    let pixel = PixelType::new(
        if bits == png::BitDepth::Sixteen { Depth::U16 } else { Depth::U8 },
        color.samples(),
    );
    let _rows = Headroom::new((reader.info().width as usize).saturating_mul(8 * pixel.bytes()))?;

    let mut frames = Vec::new();
    for _ in 0..count {
        let mut bytes = Buffer::new(reader.output_buffer_size().unwrap_or(usize::MAX))?;
        let output = reader.next_frame(&mut bytes).map_err(Error::damaged)?;
        if check_only {
            continue;
        }
        if output.buffer_size() < bytes.len() {
            bytes = Buffer::copy_of(&bytes[..output.buffer_size()])?;
        }
        let mut bitmap =
            Bitmap { width: output.width as usize, height: output.height as usize, pixel, bytes };
        bitmap.swap_big_endian();
        let still = Timing { fallback: count > 1, ..Timing::default() };
        frames.push(Frame { bitmap, timing: reader.info().frame_control.map_or(still, timing) });
    }
    reader.finish().map_err(Error::damaged)?;
    Ok(frames)
}

fn timing(control: FrameControl) -> Timing {
    let per_second = if control.delay_den == 0 { 100 } else { control.delay_den };
    Timing {
        left: control.x_offset as usize,
        top: control.y_offset as usize,
        milliseconds: 1000.0 * f64::from(control.delay_num) / f64::from(per_second),
        disposal: match control.dispose_op {
            DisposeOp::None => Disposal::Keep,
            DisposeOp::Background => Disposal::Clear,
            DisposeOp::Previous => Disposal::Restore,
        },
        blends: control.blend_op == BlendOp::Over,
        fallback: false,
    }
}
