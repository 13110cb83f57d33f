//! What can be wrong with a parameter.

use std::ops::RangeInclusive;
use std::{error, fmt};

use crate::capabilities::FLOAT_FORMATTING;

/// A setting that no filter or model can work with.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParameterError {
    /// A number is NaN or outside its range.
    #[non_exhaustive]
    OutOfRange {
        /// The setting, such as `"whiten"`.
        name: &'static str,
        /// The number given.
        value: f64,
        /// The range in words, such as `"between 0 and 1"`.
        expected: &'static str,
    },
    /// The colour to replace is a grey, which has no hue to find pixels by.
    GreyReplaced,
}

/// Displays as the end of a message about a bad number, such as `, not 1.5`.
#[derive(Clone, Copy, Debug)]
pub struct Refused(pub f64);

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Writing a float would take 4 KB of the npm package, whose JavaScript adds it instead.
        if FLOAT_FORMATTING { write!(f, ", not {}", self.0) } else { Ok(()) }
    }
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    expected: &'static str,
) -> Result<(), ParameterError> {
    if holds { Ok(()) } else { Err(ParameterError::OutOfRange { name, value, expected }) }
}

pub(crate) fn require_fraction(name: &'static str, value: f64) -> Result<(), ParameterError> {
    require((0.0..=1.0).contains(&value), name, value, "between 0 and 1")
}

pub(crate) fn require_hue_distance(name: &'static str, value: f64) -> Result<(), ParameterError> {
    require((0.0..=180.0).contains(&value), name, value, "between 0 and 180 degrees")
}

pub(crate) fn require_finite(name: &'static str, value: f64) -> Result<(), ParameterError> {
    require(value.is_finite(), name, value, "a finite number")
}

pub(crate) fn require_interval(
    name: &'static str,
    range: Option<&RangeInclusive<f64>>,
) -> Result<(), ParameterError> {
    let Some((start, end)) = range.cloned().map(RangeInclusive::into_inner) else { return Ok(()) };
    require_fraction(name, start)?;
    require_fraction(name, end)?;
    require(start <= end, name, end, "a range whose end is at least its start")
}

impl fmt::Display for ParameterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { name, value, expected } => {
                write!(f, "{name} must be {expected}{}", Refused(*value))
            }
            Self::GreyReplaced => f.write_str(
                "replace finds pixels by hue, and black, white and grey have none; \
                 recolour those with recolor, swap, fill or duotone",
            ),
        }
    }
}

impl error::Error for ParameterError {}
