//! The numbers of steps, as people type them.

use super::kind::Unit;

impl Unit {
    pub(super) fn parse(self, text: &str) -> Result<f64, String> {
        match self {
            Self::Amount => amount(text),
            Self::Gain => gain(text),
            Self::Degrees => degrees(text),
        }
    }

    /// An amount is a percentage, if that is exact.
    pub(super) fn print(self, value: f64) -> String {
        let percent = (100.0 * value).round();
        match self {
            Self::Degrees => value.to_string(),
            _ if percent / 100.0 == value => format!("{percent}%"),
            // A bare number this large would be refused as a percentage without its sign.
            Self::Gain if value >= 10.0 => format!("{value:e}"),
            _ => value.to_string(),
        }
    }
}

/// A finite one.
pub fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// `0.25` or `25%`.
fn amount(text: &str) -> Result<f64, String> {
    let (digits, scale) =
        text.trim().strip_suffix('%').map_or((text, 1.0), |digits| (digits, 100.0));
    match number(digits) {
        Some(bare) if scale == 1.0 && bare.abs() > 1.0 && bare.abs() <= 100.0 => {
            Err(format!("{text} is more than the whole; did you mean {text}%?"))
        }
        Some(number) => Ok(number / scale),
        None => Err(format!("{text:?} is not an amount; write it like 0.25 or 25%")),
    }
}

/// An amount that may be more than the whole. From 10 up, a bare number is likelier a percentage,
/// unless it has an exponent.
fn gain(text: &str) -> Result<f64, String> {
    let is_meant = |bare: &f64| (0.0..10.0).contains(bare) || text.contains('e');
    number(text).filter(is_meant).map_or_else(|| amount(text), Ok)
}

/// `30`, `30deg` or `30°`.
fn degrees(text: &str) -> Result<f64, String> {
    number(text.trim().trim_end_matches("deg").trim_end_matches('°'))
        .ok_or_else(|| format!("{text:?} is not a number of degrees"))
}

pub(super) fn class(text: &str) -> Result<f64, String> {
    number(text).ok_or_else(|| format!("{text:?} is not a class; give one whole number each time"))
}

/// A whole number of 8-bit codes.
pub(super) fn codes(text: &str) -> Result<u8, String> {
    text.trim()
        .parse()
        .map_err(|_| format!("{text:?} is not a whole number of codes from 0 to 255"))
}
