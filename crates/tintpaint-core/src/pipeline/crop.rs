//! A recipe's box in the stored pixels of a picture, and cutting a mask to it.

use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::Bitmap;
use tintpaint_simd::Rect;

use crate::bounding_box::between;
use crate::{BoundingBox, Result};

#[derive(Clone, Copy)]
pub(super) struct Crop {
    pub(super) rect: Rect,
    /// That of the picture.
    size: (usize, usize),
}

impl Crop {
    /// For a stored picture of this `size`.
    pub(super) fn new(
        bounds: BoundingBox,
        size: (usize, usize),
        orientation: Orientation,
    ) -> Result<Self> {
        let Rect { x, y, width, height } = bounds.locate(orientation.displayed_size(size))?;
        let first = orientation.stored_place((x, y), size);
        let rect = between(first, orientation.stored_place((x + width - 1, y + height - 1), size));
        Ok(Self { rect: Rect { width: rect.width + 1, height: rect.height + 1, ..rect }, size })
    }

    /// The same place in a copy of another `size`, with every pixel that it touches.
    pub(super) fn scaled_to(self, size: (usize, usize)) -> Self {
        let Rect { x, y, width, height } = self.rect;
        let span = |start: usize, len: usize, from: usize, to: usize| {
            let scale = |edge: usize| edge as u64 * to as u64;
            let from = from as u64;
            ((scale(start) / from) as usize, scale(start + len).div_ceil(from) as usize)
        };
        let (left, right) = span(x, width, self.size.0, size.0);
        let (top, bottom) = span(y, height, self.size.1, size.1);
        Self { rect: between((left, top), (right, bottom)), size }
    }

    /// Clears all of `mask` that is outside. Its corner is at this pixel of the picture.
    pub(super) fn cut(self, mask: &mut Bitmap, (left, top): (usize, usize)) {
        let (Rect { x, y, width, height }, len) = (self.rect, mask.width);
        let column = |edge: usize| edge.saturating_sub(left).min(len);
        for (row, codes) in (top..).zip(mask.rows_mut()) {
            let start = if (y..y + height).contains(&row) { column(x) } else { len };
            codes[..start].fill(0);
            codes[column(x + width)..].fill(0);
        }
    }
}
