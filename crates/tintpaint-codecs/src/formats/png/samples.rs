//! Choosing how samples are stored, and restating the chunks that depend on that choice.

use super::chunk::Chunk;
use super::file::{GREY, GREY_ALPHA, Header, PALETTE, Png, RGB, RGBA};
use crate::codec::Encoding;
use crate::picture::indexed::{Indexed, fits_coarse_grey, grey_step};
use crate::picture::{Bitmap, Content, Depth, Frame, PixelType};
use crate::{Error, Result, message};

/// Where each 8-bit colour of a `PLTE` or `sPLT` chunk starts.
pub(super) fn palette_entries(chunk: &Chunk) -> impl Iterator<Item = usize> + use<> {
    // A suggested palette has a name, a zero and a depth. Each entry ends with alpha and a frequency.
    let name_end =
        || memchr::memchr(0, &chunk.data).filter(|end| chunk.data.get(end + 1) == Some(&8));
    let (start, step) = match &chunk.kind {
        b"PLTE" => (0, 3),
        b"sPLT" => (name_end().map_or(usize::MAX, |end| end + 2), 6),
        _ => (usize::MAX, 1),
    };
    (start..chunk.data.len().saturating_sub(2)).step_by(step)
}

/// How the frames are stored in the new file.
pub(super) struct Storage {
    pub(super) header: Header,
    /// `PLTE` and `tRNS`, where they are new.
    pub(super) chunks: Vec<Chunk>,
    /// The palette behind a new `PLTE`.
    palette: Vec<[u8; 4]>,
}

impl Storage {
    pub(super) fn unchanged(png: &Png) -> Self {
        Self { header: png.header, chunks: Vec::new(), palette: Vec::new() }
    }

    /// As near to the source as the painted pixels allow. Rewrites them to match.
    pub(super) fn for_pixels(
        png: &Png,
        content: &mut Content,
        encoding: &mut Encoding<'_>,
    ) -> Result<Self> {
        let was_keyed = png.find(b"tRNS").is_some() && matches!(png.header.color, GREY | RGB);
        let key = if was_keyed { color_key(content.load(encoding.workers)?) } else { None };
        if key.is_some() {
            content.map_bitmaps(Bitmap::without_alpha)?;
        }
        if png.header.color == PALETTE {
            encoding.notes.lost_palette();
        }
        let (pixel, coarse) = (content.pixel().unwrap_or(PixelType::RGB8), png.header.bits);
        let mut bits = 8 * pixel.depth as usize;
        let key_fits = || key.iter().flatten().all(|code| code.is_multiple_of(grey_step(coarse)));
        if (1..8).contains(&coarse)
            && !content.any(|bitmap| !fits_coarse_grey(bitmap, coarse))?
            && key_fits()
        {
            bits = coarse;
        }
        let transparency = key.map(|key| {
            let codes: Vec<u16> = match pixel.depth {
                Depth::U8 => key.iter().map(|code| u16::from(code >> (8 - bits))).collect(),
                _ => key.as_chunks().0.iter().copied().map(u16::from_ne_bytes).collect(),
            };
            Chunk { kind: *b"tRNS", data: codes.into_iter().flat_map(u16::to_be_bytes).collect() }
        });
        let color = [GREY, GREY_ALPHA, RGB, RGBA][pixel.channels - 1];
        let header = Header { bits, color, ..png.header };
        Ok(Self { header, chunks: transparency.into_iter().collect(), palette: Vec::new() })
    }

    /// With a palette of the picture's own colours. Replaces the pixels with indices.
    pub(super) fn indexed(png: &Png, frames: &mut [Frame]) -> Result<Self> {
        let refuse = |reason: &str| {
            Error::mismatch(message!("a palette would lose {}; leave out {--indexed}", reason))
        };
        let [frame] = frames else { return Err(refuse("the colours of later frames")) };
        if frame.bitmap.pixel.depth != Depth::U8 {
            return Err(refuse("the depth beyond 8 bits"));
        }
        let Indexed { palette, indices } = Indexed::exactly(&frame.bitmap)?
            .ok_or_else(|| refuse("colours, since the result has more than 256"))?;
        frame.bitmap = indices;

        let colors = palette.iter().flat_map(|&[r, g, b, _]| [r, g, b]);
        let mut chunks = vec![Chunk { kind: *b"PLTE", data: colors.collect() }];
        let alphas: Vec<u8> =
            palette.iter().map(|color| color[3]).take_while(|&alpha| alpha < 255).collect();
        chunks.extend((!alphas.is_empty()).then_some(Chunk { kind: *b"tRNS", data: alphas }));
        let bits = [1, 2, 4].into_iter().find(|bits| palette.len() <= 1 << bits).unwrap_or(8);
        Ok(Self { header: Header { bits, color: PALETTE, ..png.header }, chunks, palette })
    }

    /// The source's `bKGD` in these terms, if they can name its colour.
    pub(super) fn background(&self, png: &Png, data: &[u8]) -> Option<Vec<u8>> {
        let white =
            |header: Header| if header.color == PALETTE { 255 } else { (1u32 << header.bits) - 1 };
        let code = |i: usize| Some(u32::from(u16::from_be_bytes(*data.as_chunks().0.get(i)?)));
        let color = match png.header.color {
            PALETTE => {
                let entries = png.find(b"PLTE")?.as_chunks::<3>().0;
                entries.get(usize::from(*data.first()?))?.map(u32::from)
            }
            GREY | GREY_ALPHA => [code(0)?; 3],
            _ => [code(0)?, code(1)?, code(2)?],
        };
        let codes = color.map(|code| (code * white(self.header) / white(png.header)) as u16);
        let is_it = |&[r, g, b, _]: &[u8; 4]| [r, g, b].map(u16::from) == codes;
        match self.header.color {
            PALETTE => Some(vec![self.palette.iter().position(is_it)? as u8]),
            GREY | GREY_ALPHA => Some(codes[0].to_be_bytes().to_vec()),
            _ => Some(codes.map(u16::to_be_bytes).concat()),
        }
    }
}

/// The colour of the transparent pixels, if they share one that no opaque pixel has.
fn color_key(frames: &[Frame]) -> Option<Vec<u8>> {
    fn pixels(bitmap: &Bitmap) -> impl Iterator<Item = (&[u8], bool)> {
        let color_bytes = bitmap.pixel.with_alpha(false).bytes();
        let pixels = bitmap.bytes.chunks_exact(bitmap.pixel.bytes());
        pixels.map(move |pixel| (&pixel[..color_bytes], pixel.get(color_bytes) == Some(&0)))
    }
    let all = || frames.iter().flat_map(|frame| pixels(&frame.bitmap));
    let (key, _) = all().find(|&(_, clear)| clear)?;
    all().all(|(color, clear)| clear == (color == key)).then(|| key.to_vec())
}
