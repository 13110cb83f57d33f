//! Painting a picture, and learning on the way whether that changed it.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use crate::Result;
use tintpaint_codecs::picture::{Bitmap, PixelType};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    #[default]
    Nothing,
    /// Only colours under no alpha, which matter to a texture but to no viewer.
    Hidden,
    Visible,
}

impl Change {
    pub(super) fn between(before: &[u8], after: &[u8], pixel: PixelType) -> Self {
        if before == after {
            return Self::Nothing;
        }
        // A premultiplied colour shows even where it has no alpha.
        if !pixel.has_alpha() || pixel.premultiplied {
            return Self::Visible;
        }
        let alpha = pixel.with_alpha(false).bytes();
        let mut pairs = before.chunks_exact(pixel.bytes()).zip(after.chunks_exact(pixel.bytes()));
        let shows =
            pairs.any(|(old, new)| old[alpha..].iter().any(|&byte| byte != 0) && old != new);
        if shows { Self::Visible } else { Self::Hidden }
    }
}

/// The greatest change so far in one output. Clones share it.
#[derive(Clone, Default)]
pub(super) struct ChangeTracker(Arc<Mutex<Change>>);

impl ChangeTracker {
    pub(super) fn change(&self) -> Change {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn record(&self, change: Change) {
        let mut greatest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *greatest = change.max(*greatest);
    }
}

/// Compares bands with their copies until one shows a change, and then paints the rest at once. The
/// rows above `top` are left out.
pub(super) fn paint(
    bitmap: &mut Bitmap,
    mut top: usize,
    tracker: &ChangeTracker,
    paint_rows: impl Fn(&mut Bitmap, Range<usize>) -> Result<()>,
) -> Result<()> {
    // A band and its copy stay in the second-level cache.
    const BAND_BYTES: usize = 128 << 10;
    let row_bytes = bitmap.row_bytes().max(1);
    let mut before = Vec::new();
    while top < bitmap.height && tracker.change() < Change::Visible {
        let bottom = (top + BAND_BYTES.div_ceil(row_bytes)).min(bitmap.height);
        let band = top * bitmap.row_bytes()..bottom * bitmap.row_bytes();
        bitmap.bytes[band.clone()].clone_into(&mut before);
        paint_rows(bitmap, top..bottom)?;
        tracker.record(Change::between(&before, &bitmap.bytes[band], bitmap.pixel));
        top = bottom;
    }
    if top < bitmap.height {
        paint_rows(bitmap, top..bitmap.height)?;
    }
    Ok(())
}
