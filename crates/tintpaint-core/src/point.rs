//! Places in an image, as people give them.

use std::fmt;
use std::str::FromStr;

use tintpaint_scalar::capabilities::FLOAT_FORMATTING;

use crate::{Error, Quoted, Result};

/// A place in an image as it is displayed, from its top left corner.
///
/// It parses from `X,Y`, each a whole number of pixels or a percentage, and displays the same way.
///
/// ```
/// # use tintpaint_core as tintpaint;
/// use tintpaint::Point;
///
/// assert_eq!("120, 80".parse::<Point>()?, Point::pixel(120, 80));
/// assert_eq!("50%,25%".parse::<Point>()?, Point::fraction(0.5, 0.25));
/// # Ok::<(), tintpaint::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point([Coordinate; 2]);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Coordinate {
    Pixel(usize),
    Percent(f64),
}

impl Point {
    /// The pixel in column `x` and row `y`, counted from 0.
    pub const fn pixel(x: usize, y: usize) -> Self {
        Self([Coordinate::Pixel(x), Coordinate::Pixel(y)])
    }

    /// At these fractions of the width and the height, 0 to 1, whatever the image's size.
    pub const fn fraction(x: f64, y: f64) -> Self {
        Self([Coordinate::Percent(100.0 * x), Coordinate::Percent(100.0 * y)])
    }

    /// `None` unless both are coordinates.
    pub(crate) fn of_words(x: &str, y: &str) -> Option<Self> {
        let coordinate = |text: &str| match text.strip_suffix('%') {
            Some(digits) => digits.trim().parse().ok().map(Coordinate::Percent),
            None => text.strip_suffix("px").unwrap_or(text).parse().ok().map(Coordinate::Pixel),
        };
        Some(Self([coordinate(x.trim())?, coordinate(y.trim())?]))
    }

    /// Whether they have the same row or the same column in every image.
    pub(crate) fn is_in_line_with(self, other: Self) -> bool {
        self.0[0] == other.0[0] || self.0[1] == other.0[1]
    }

    /// The nearest corner of a pixel, in an image of this size.
    pub(crate) fn corner(self, (width, height): (usize, usize)) -> (usize, usize) {
        let along = |coordinate, len: usize| match coordinate {
            Coordinate::Pixel(pixel) => len.min(pixel),
            Coordinate::Percent(percent) => (percent * len as f64 / 100.0 + 0.5) as usize,
        };
        (along(self.0[0], width), along(self.0[1], height))
    }

    pub(crate) fn check(self) -> Result<Self> {
        let is_inside = |coordinate| match coordinate {
            Coordinate::Pixel(_) => true,
            Coordinate::Percent(percent) => (0.0..=100.0).contains(&percent),
        };
        if self.0.into_iter().all(is_inside) {
            return Ok(self);
        }
        Err(Error::usage(format!("the point {self} is outside every image; use 0% to 100%")))
    }

    /// The pixel, in an image of this size.
    pub(crate) fn locate(self, (width, height): (usize, usize)) -> Result<(usize, usize)> {
        let along = |coordinate, len: usize| match coordinate {
            Coordinate::Pixel(pixel) => pixel,
            Coordinate::Percent(percent) => {
                ((percent * len as f64 / 100.0) as usize).min(len.saturating_sub(1))
            }
        };
        let (x, y) = (along(self.0[0], width), along(self.0[1], height));
        if x < width && y < height {
            return Ok((x, y));
        }
        Err(Error::mismatch(format!(
            "the point {self} is outside the image, which is {width}x{height} as displayed; \
             count from 0,0 at the top left, or use percentages such as 50%,40%"
        )))
    }
}

impl FromStr for Point {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(point) = text.split_once(',').and_then(|(x, y)| Self::of_words(x, y)) {
            return point.check();
        }
        Err(Error::usage(format!(
            "{} is not a point; write X,Y from the top left, in whole pixels such as \
             120,80 or percentages such as 50%,40%",
            Quoted(text)
        )))
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = self.0.map(|coordinate| match coordinate {
            Coordinate::Pixel(pixel) => pixel.to_string(),
            Coordinate::Percent(percent) if FLOAT_FORMATTING => format!("{percent}%"),
            Coordinate::Percent(percent) => format!("{}%", percent.ceil() as i32),
        });
        write!(f, "{x},{y}")
    }
}
