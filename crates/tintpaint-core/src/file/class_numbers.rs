//! The class numbers in a mask's file: its greys, or the indices of a palette PNG.

use tintpaint_codecs::codec::Decoding;
use tintpaint_codecs::picture::{Bitmap, Depth, PixelType, Raster};
use tintpaint_codecs::{Source, codec_of};

use crate::disk::input::identify;
use crate::pipeline::{MIN_STRONG, Views, refuse_flat_indices, strengthened};
use crate::{Error, Format, Result, message};

/// A mask's file, and its first image as stored.
pub(super) struct MaskFile<'a> {
    pub(super) file: &'a Source,
    pub(super) image: Bitmap,
    pub(super) max_pixels: u64,
}

impl MaskFile<'_> {
    /// One channel of class numbers.
    pub(super) fn into_numbers(self) -> Result<Bitmap> {
        if has_one_integer(&self.image) {
            return Ok(self.image);
        }
        let numbers = self.indices()?.map_or_else(|| self.greys(), |indices| Ok(Some(indices)))?;
        numbers.ok_or_else(|| {
            Error::mismatch(message!(
                "{--mask-class} needs whole numbers, and this has colours, transparency or floats; save it as a grey or palette PNG"
            ))
        })
    }

    /// The image, for use with no class. One of 0 and 1 is made full, and class numbers are refused.
    pub(super) fn into_coverage(self) -> Result<Bitmap> {
        let greys = if has_one_integer(&self.image) { None } else { self.greys()? };
        let judged = match greys.as_ref() {
            None if !has_one_integer(&self.image) => {
                // Labelling tools give each class a colour. A cut-out's palette has transparency.
                if !self.image.any_alpha(|alpha| alpha < 1.0) {
                    self.refuse_palette()?;
                }
                Ok(None)
            }
            greys => strengthened(greys.unwrap_or(&self.image).as_mask()?),
        };
        if judged.is_err() {
            // A class of a palette is its index, whichever grey that has.
            self.refuse_palette()?;
        }
        Ok(judged?.unwrap_or(self.image))
    }

    fn refuse_palette(&self) -> Result<()> {
        self.indices()?.map_or(Ok(()), |indices| refuse_flat_indices(indices.as_mask()?))
    }

    /// `None` unless it is a still PNG with a palette.
    fn indices(&self) -> Result<Option<Bitmap>> {
        if self.image.pixel.is_grey() || identify(self.file)? != Format::Png {
            return Ok(None);
        }
        let mut decoding = Decoding::new(self.max_pixels);
        decoding.wants_indices = true;
        let picture = (codec_of(Format::Png)?.decode)(self.file, &mut decoding)?.0.swap_remove(0);
        let has_indices = picture.plays.is_none()
            && picture.content.pixel().is_some_and(|pixel| pixel.channels == 1);
        has_indices.then(|| picture.content.into_bitmap(1)).transpose()
    }

    /// `None` unless every pixel is an opaque grey of 8 or 16 bits.
    fn greys(&self) -> Result<Option<Bitmap>> {
        let pixel @ PixelType { depth, .. } = self.image.pixel;
        let (len, color_len) = (depth as usize, pixel.with_alpha(false).bytes());
        let is_opaque_grey = |bytes: &[u8]| {
            let (color, alpha) = bytes.split_at(color_len);
            color.iter().zip(&color[len..]).all(|(byte, next)| byte == next)
                && alpha.iter().all(|&byte| byte == u8::MAX)
        };
        if depth == Depth::F32 || !self.image.bytes.chunks_exact(pixel.bytes()).all(is_opaque_grey)
        {
            return Ok(None);
        }
        self.image.remap(PixelType::new(depth, 1), |_| Ok(())).map(Some)
    }
}

/// Whether a mask is ordinary by its first strong band, and so need not be held and looked at whole.
pub(super) fn is_plain(mask: &Raster, palette: Option<&Bitmap>) -> Result<bool> {
    let is_color = |&[r, g, b]: &[u8; 3]| r != g || g != b;
    if palette.is_some_and(|palette| palette.bytes.as_chunks().0.iter().any(is_color)) {
        return Ok(false);
    }
    let is_strong = |band: &Bitmap| {
        let mut row = vec![[0.0; 4]; band.width];
        (0..band.height).any(|y| {
            band.read_levels(y * band.width, &mut row);
            let is_strong = |level: f32| 255.0 * level >= f32::from(MIN_STRONG);
            row.iter().any(|&[r, g, b, alpha]| is_strong(r.max(g).max(b)) || alpha < 1.0)
        })
    };
    mask.any(is_strong)
}

pub(super) fn has_one_integer(bitmap: &Bitmap) -> bool {
    bitmap.pixel.channels == 1 && bitmap.pixel.depth != Depth::F32
}
