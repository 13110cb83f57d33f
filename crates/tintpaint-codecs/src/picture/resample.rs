//! Moving whole pixels about.

use super::Bitmap;
use crate::Result;
use crate::metadata::Orientation;

impl Orientation {
    /// `stored` as it is displayed.
    pub fn display(self, stored: Bitmap) -> Result<Bitmap> {
        if self == Self::UPRIGHT {
            return Ok(stored);
        }
        let mut shown = Bitmap::new(self.displayed_size(stored.size()), stored.pixel)?;
        // A copy of a known length is a move or two rather than a call.
        let turn = match stored.pixel.bytes() {
            1 => Self::turn::<1>,
            2 => Self::turn::<2>,
            3 => Self::turn::<3>,
            4 => Self::turn::<4>,
            6 => Self::turn::<6>,
            8 => Self::turn::<8>,
            12 => Self::turn::<12>,
            _ => Self::turn::<16>,
        };
        turn(self, &stored, &mut shown);
        Ok(shown)
    }

    fn turn<const BYTES: usize>(self, stored: &Bitmap, shown: &mut Bitmap) {
        /// So many stored rows stay in the first-level cache while their columns are read.
        const STRIP: usize = 64;
        let (pixels, size) = (stored.bytes.as_chunks::<BYTES>().0, stored.size());
        let index = |place| {
            let (x, y) = self.stored_place(place, size);
            y * size.0 + x
        };
        let (width, strip) =
            (shown.width, if self.swaps_axes() { STRIP } else { shown.width.max(1) });
        for left in (0..width).step_by(strip) {
            for (y, row) in shown.rows_mut().enumerate() {
                let row = &mut row.as_chunks_mut().0[left..width.min(left + strip)];
                let mut at = index((left, y));
                let step = index((left + row.len().min(2) - 1, y)).wrapping_sub(at);
                for pixel in row {
                    *pixel = pixels[at];
                    at = at.wrapping_add(step);
                }
            }
        }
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
