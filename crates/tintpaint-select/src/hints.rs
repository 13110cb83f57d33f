//! What a caller asks for.

use tintpaint_scalar::Rgb;
use tintpaint_simd::Rect;

/// What to select. With no point in `at` and no colour in `like`, it is the main product.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hints {
    /// Pixels, as stored, whose parts are selected. A clear one asks for nothing.
    pub at: Vec<(usize, usize)>,
    /// Pixels whose parts are kept out.
    pub not_at: Vec<(usize, usize)>,
    /// sRGB colours whose parts are all selected.
    pub like: Vec<Rgb>,
    /// Where to look, in stored pixels and inside the image. The caller cuts the matte to it.
    pub within: Option<Rect>,
    /// How far a part grows: one flat colour at 0, and all that it touches at 1. The default is 0.5.
    pub reach: f64,
    /// Whether the points were given for many pictures at once, and so may have missed in this one.
    pub is_shared: bool,
    /// The side of the stored image that is displayed at the top, which tells hair from clothes.
    pub top: Side,
}

/// A side of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Side {
    Top,
    Right,
    Bottom,
    Left,
}

impl Default for Hints {
    fn default() -> Self {
        Self {
            at: Vec::new(),
            not_at: Vec::new(),
            like: Vec::new(),
            within: None,
            reach: 0.5,
            is_shared: false,
            top: Side::Top,
        }
    }
}

impl Hints {
    /// Fails if a point is outside an image of this `size`.
    pub fn check(&self, size: (usize, usize)) -> Result<(), OutsideImage> {
        let outside =
            self.at.iter().chain(&self.not_at).find(|(x, y)| *x >= size.0 || *y >= size.1);
        outside.map_or(Ok(()), |&point| Err(OutsideImage { point, size }))
    }
}

/// A point of the [`Hints`] is not in the image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the point {},{} is outside the {}x{} image; count from 0,0",
    .point.0, .point.1, .size.0, .size.1)]
#[non_exhaustive]
pub struct OutsideImage {
    /// The point.
    pub point: (usize, usize),
    /// The image's width and height.
    pub size: (usize, usize),
}
