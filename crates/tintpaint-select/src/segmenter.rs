//! Who selects.

use tintpaint_scalar::capabilities::TRACKING;

use crate::{Downsampled, Hints, OutsideImage, PriorCache, RoughMask, Window, seeds, track};

/// From pixels and hints to a rough mask. One outside this crate reads [`Downsampled::source`], and
/// answers with [`RoughMask::from_mask`].
pub trait Segmenter: Sync {
    /// Finds the part that `hints` ask for.
    ///
    /// # Errors
    /// That of [`Hints::check`].
    fn segment(&self, image: &Downsampled<'_>, hints: &Hints) -> Result<RoughMask, OutsideImage>;

    /// Finds the part of an `earlier` frame again in this one, which may have another size.
    fn track(&self, image: &Downsampled<'_>, earlier: &RoughMask) -> RoughMask;

    /// Tracks the part of a `whole` frame in a window, whose [`Window::downsample`] is `image`.
    /// With `None`, the caller tracks in the whole frame.
    fn track_in_window(
        &self,
        _window: &Window<'_>,
        _image: &Downsampled<'_>,
        _whole: &RoughMask,
        _cache: &PriorCache,
    ) -> Option<RoughMask> {
        None
    }
}

/// Segments by colour, with no model. It tracks any segmenter's mask.
#[derive(Clone, Copy, Debug)]
pub struct RegionGrowing;

impl Segmenter for RegionGrowing {
    fn segment(&self, image: &Downsampled<'_>, hints: &Hints) -> Result<RoughMask, OutsideImage> {
        hints.check(image.grid.image)?;
        Ok(seeds::segment(image, hints))
    }

    fn track(&self, image: &Downsampled<'_>, earlier: &RoughMask) -> RoughMask {
        if TRACKING { track::in_frame(image, earlier) } else { earlier.clone() }
    }

    fn track_in_window(
        &self,
        window: &Window<'_>,
        image: &Downsampled<'_>,
        whole: &RoughMask,
        cache: &PriorCache,
    ) -> Option<RoughMask> {
        // A thin line that was pointed at must be traced from that point.
        (TRACKING && !whole.has_pointed_line())
            .then(|| track::in_window(window, image, whole, cache))
    }
}
