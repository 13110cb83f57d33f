//! Decoding samples with the `png` crate, which is shown only the chunks that hold them.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Seek, SeekFrom};

use png::{BlendOp, DisposeOp, FrameControl, Transformations};

use super::chunk::{Chunk, SIGNATURE};
use super::{GREY, Header, PALETTE, RGB};
use crate::Error;
use crate::error::Result;
use crate::picture::indexed::unpack_rows;
use crate::picture::{Bitmap, Buffer, Depth, Disposal, Frame, Headroom, PixelType, Timing};

/// A file in pieces, so that its image data need not be copied.
struct Pieces<'a> {
    rest: VecDeque<Cow<'a, [u8]>>,
    /// How much of the first has been read.
    read: usize,
}

impl<'a> Pieces<'a> {
    /// A file of `chunks`, with no checksums: those have been checked.
    fn new(header: Header, chunks: &[Chunk<&'a [u8]>], animated: bool) -> Self {
        let (mut rest, mut seen) = (VecDeque::from([SIGNATURE.into()]), Vec::new());
        for &Chunk { kind, data } in chunks.iter().chain([&Chunk { kind: *b"IEND", data: &[][..] }])
        {
            let is_early = !seen.contains(&kind) && !seen.contains(b"IDAT");
            let data: Cow<'_, [u8]> = match (&kind, header.color) {
                (b"IDAT" | b"IEND", _) => data.into(),
                (b"fcTL" | b"fdAT", _) if animated => data.into(),
                (b"acTL", _) if animated && is_early => data.into(),
                (b"IHDR", _) | (b"PLTE" | b"tRNS", PALETTE) if is_early => data.into(),
                // Only as many bits of a colour key count as a sample has.
                (b"tRNS", GREY | RGB) if is_early => {
                    let keep = (u16::MAX >> (16 - header.bits.clamp(1, 16))).to_be_bytes();
                    data.iter().zip(keep.iter().cycle()).map(|(byte, keep)| byte & keep).collect()
                }
                _ => continue,
            };
            seen.extend((!seen.contains(&kind)).then_some(kind));
            let head = [(data.len() as u32).to_be_bytes(), kind].concat();
            rest.extend([head.into(), data, [0; 4][..].into()]);
        }
        rest.retain(|piece| !piece.is_empty());
        Self { rest, read: 0 }
    }
}

impl BufRead for Pieces<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Ok(self.rest.front().map_or(&[], |piece| &piece[self.read..]))
    }

    fn consume(&mut self, count: usize) {
        self.read += count;
        if self.rest.front().is_some_and(|piece| piece.len() == self.read) {
            self.rest.pop_front();
            self.read = 0;
        }
    }
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// The decoder asks for this, and never uses it.
impl Seek for Pieces<'_> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// `count` frames. With `as_indices` each pixel is its index in the palette.
pub(super) fn read(
    header: Header,
    chunks: &[Chunk<&[u8]>],
    (count, animated): (usize, bool),
    as_indices: bool,
) -> Result<Vec<Frame>> {
    let limits = png::Limits { bytes: usize::MAX };
    let mut decoder = png::Decoder::new_with_limits(Pieces::new(header, chunks, animated), limits);
    decoder.ignore_checksums(true);
    let transformations =
        if as_indices { Transformations::IDENTITY } else { Transformations::EXPAND };
    decoder.set_transformations(transformations);
    let mut reader = decoder.read_info().map_err(Error::damaged)?;
    let (color, bits) = reader.output_color_type();
    let depth = if bits == png::BitDepth::Sixteen { Depth::U16 } else { Depth::U8 };
    let pixel = PixelType::new(depth, color.samples());
    let (width, height) = reader.info().size();
    let _rows = Headroom::new((width as usize).saturating_mul(8 * pixel.bytes()))?;

    let (mut frames, mut spare) = (Vec::new(), None);
    for _ in 0..count {
        let len = reader.output_buffer_size().unwrap_or(usize::MAX);
        let mut canvas = spare.take().map_or_else(|| Buffer::new(len), Ok)?;
        let output = reader.next_frame(&mut canvas).map_err(Error::damaged)?;
        let size = (output.width as usize, output.height as usize);
        let bytes = if (output.width, output.height) == (width, height) {
            canvas
        } else {
            // Interlaced rows are spread out as wide as the canvas.
            let stride = if header.interlaced { len / height as usize } else { output.line_size };
            let mut patch = Buffer::new(output.buffer_size())?;
            let rows = patch.chunks_exact_mut(output.line_size).zip(canvas.chunks_mut(stride));
            for (row, source) in rows {
                row.copy_from_slice(&source[..output.line_size]);
                source.fill(0);
            }
            spare = Some(canvas);
            patch
        };
        let is_packed = as_indices && header.bits < 8;
        let bytes = if is_packed { unpack_rows(&bytes, size, header.bits)? } else { bytes };
        let mut bitmap = Bitmap { width: size.0, height: size.1, pixel, bytes };
        bitmap.swap_big_endian();
        let still = Timing { fallback: count > 1, ..Timing::default() };
        frames.push(Frame { bitmap, timing: reader.info().frame_control.map_or(still, timing) });
    }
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
