//! Where one frame is painted, and the arithmetic of its masks.

use std::sync::Arc;

use tintpaint_codecs::picture::{Bitmap, Depth, PixelType};
use tintpaint_scalar::{Coverage, Rgb};
use tintpaint_select::{Downsampled, Edges, Levels, Source};
use tintpaint_simd::Mask;

use crate::Result;

/// Where one frame is painted.
#[derive(Clone, Default)]
pub struct Matte {
    /// The selection times any given mask. `None` if that mask is all there is.
    pub mask: Option<Arc<Bitmap>>,
    /// `None` if there is no mask of either kind.
    pub edges: Option<Edges>,
    /// Empty unless there are several. Their masks add up to `mask`.
    pub layers: Vec<LayerMatte>,
}

#[derive(Clone)]
pub struct LayerMatte {
    pub mask: Arc<Bitmap>,
    /// As stored.
    pub color: Levels,
}

impl Matte {
    /// Of several layers that have been shared out, and with no edges yet.
    pub(super) fn of_layers(image: &Downsampled<'_>, masks: Vec<Arc<Bitmap>>) -> Result<Self> {
        let mut sum = blank_mask(image)?;
        for mask in &masks {
            for (sum, &code) in sum.bytes.iter_mut().zip(&*mask.bytes) {
                *sum = sum.saturating_add(code);
            }
        }
        let colors = image.layer_colors(&Vec::from_iter(masks.iter().map(|mask| &*mask.bytes)));
        let layers = masks.into_iter().zip(colors).map(|(mask, color)| LayerMatte { mask, color });
        Ok(Self { mask: Some(Arc::new(sum)), edges: None, layers: layers.collect() })
    }
}

pub(super) fn blank_mask(image: &Downsampled<'_>) -> Result<Bitmap> {
    Bitmap::new(image.source().size(), PixelType::new(Depth::U8, 1))
}

pub(super) fn multiply(mask: &mut Bitmap, given: Mask<'_>) {
    let mut shares = vec![0.0; mask.width];
    for (y, codes) in mask.rows_mut().enumerate() {
        given.read(0, y, &mut shares);
        for (code, share) in codes.iter_mut().zip(&shares) {
            *code = (f32::from(*code) * share + 0.5) as u8;
        }
    }
}

/// Leaves of a `mask` what is in the `ranges` of hue, saturation and value.
pub(super) fn narrow(mask: &mut Bitmap, source: &dyn Source, ranges: &Coverage) {
    let (mut ranges, mut pixels) = (ranges.clone(), vec![[0.0; 4]; mask.width]);
    // The painter sees to those, and quickly.
    ranges.kept.clear();
    for (y, codes) in mask.rows_mut().enumerate() {
        source.read(0, y, &mut pixels);
        for (code, &[r, g, b, _]) in codes.iter_mut().zip(&pixels).filter(|(code, _)| **code > 0) {
            *code = (f64::from(*code) * ranges.of(Rgb::from([r, g, b].map(f64::from))) + 0.5) as u8;
        }
    }
}

/// For a part among several, whose ranges have gone into its mask.
pub(crate) fn without_ranges(coverage: &Coverage) -> Coverage {
    let mut rest = coverage.clone();
    (rest.hue, rest.saturation, rest.value) = (None, None, None);
    rest
}
