//! Moving whole pixels about.

use super::Bitmap;
use crate::error::Result;
use crate::metadata::Orientation;

impl Orientation {
    /// `stored` as it is displayed.
    pub fn display(self, stored: Bitmap) -> Result<Bitmap> {
        if self == Self::UPRIGHT {
            return Ok(stored);
        }
        let size = stored.size();
        resample(&stored, self.displayed_size(size), |x, y| self.stored_place((x, y), size))
    }
}

/// A bitmap of `size` whose every pixel is the one of `source` that `locate` names.
pub fn resample(
    source: &Bitmap,
    size: (usize, usize),
    locate: impl Fn(usize, usize) -> (usize, usize),
) -> Result<Bitmap> {
    let mut target = Bitmap::new(size, source.pixel)?;
    let (pixels, pixel_bytes) = (&source.bytes[..], source.pixel.bytes());
    for (y, row) in target.rows_mut().enumerate() {
        for (x, pixel) in row.chunks_exact_mut(pixel_bytes).enumerate() {
            let (x, y) = locate(x, y);
            pixel.copy_from_slice(&pixels[(y * source.width + x) * pixel_bytes..][..pixel_bytes]);
        }
    }
    Ok(target)
}
