//! The numbers of flags that are no step of a recipe.

use tintpaint_core::steps::values::number;

/// A whole number above zero: `24000000`, `24_000_000`, `24e6` or `24M`.
pub fn count(text: &str) -> Result<u64, String> {
    let digits = text.replace('_', "").to_ascii_lowercase();
    let plain = digits.replace('k', "e3").replace('m', "e6").replace('g', "e9");
    let whole = number(&plain).filter(|number| *number >= 1.0 && number.fract() == 0.0);
    whole
        .map(|number| number as u64)
        .ok_or_else(|| format!("{text:?} is not a whole number above zero"))
}

/// `80` or `80%`.
pub fn quality(text: &str) -> Result<u8, String> {
    let digits = text.trim().trim_end_matches('%');
    digits.parse().map_err(|_| "quality must be a whole number between 1 and 100".to_owned())
}
