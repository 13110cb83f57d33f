//! Rectangles in an image, as people give them.

use std::fmt;
use std::str::FromStr;

use tintpaint_simd::Rect;

use crate::{Error, Point, Quoted, Result};

/// A rectangle in an image as it is displayed, between two opposite corners.
///
/// It parses from `X1,Y1,X2,Y2`, each a whole number of pixels or a percentage, and displays the same
/// way. The corners lie between pixels, so `0,0,10,10` holds columns 0 to 9. It may overhang the image.
///
/// ```
/// # use tintpaint_core as tintpaint;
/// use tintpaint::{BoundingBox, Point};
///
/// let lower_half = BoundingBox::new(Point::fraction(0.0, 0.5), Point::fraction(1.0, 1.0));
/// assert_eq!("0%,50%,100%,100%".parse::<BoundingBox>()?, lower_half);
/// # Ok::<(), tintpaint::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoundingBox([Point; 2]);

impl BoundingBox {
    /// Between any two opposite corners.
    pub const fn new(corner: Point, opposite: Point) -> Self {
        Self([corner, opposite])
    }

    pub(crate) fn check(self) -> Result<Self> {
        let [corner, opposite] = self.0;
        if corner.check()?.is_in_line_with(opposite.check()?) {
            return Err(Error::usage(format!(
                "the box {self} has no area; give two opposite corners, not a corner and a size"
            )));
        }
        Ok(self)
    }

    /// Its pixels in an image of this size.
    pub(crate) fn locate(self, size @ (width, height): (usize, usize)) -> Result<Rect> {
        let rect = between(self.0[0].corner(size), self.0[1].corner(size));
        if rect.width > 0 && rect.height > 0 {
            return Ok(rect);
        }
        Err(Error::mismatch(format!(
            "the box {self} holds no pixel of the image, which is {width}x{height} as displayed; \
             count from 0,0 at the top left, or use percentages such as 50%,40%"
        )))
    }
}

/// The pixels between two opposite corners.
pub(crate) fn between((x1, y1): (usize, usize), (x2, y2): (usize, usize)) -> Rect {
    Rect { x: x1.min(x2), y: y1.min(y2), width: x1.abs_diff(x2), height: y1.abs_diff(y2) }
}

impl FromStr for BoundingBox {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some((x, rest)) = text.split_once(',')
            && let Some((y, rest)) = rest.split_once(',')
            && let Some(corner) = Point::of_words(x, y)
            && let Some(opposite) = rest.split_once(',').and_then(|(x, y)| Point::of_words(x, y))
        {
            return Self([corner, opposite]).check();
        }
        Err(Error::usage(format!(
            "{} is not a box; write X1,Y1,X2,Y2 from the top left, in whole pixels such as \
             20,10,120,80 or percentages such as 0%,50%,100%,100%",
            Quoted(text)
        )))
    }
}

impl fmt::Display for BoundingBox {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.0[0], self.0[1])
    }
}
