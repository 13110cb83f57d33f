//! Numbers as the command line takes them.

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// `0.25` or `25%`.
pub fn amount(text: &str) -> Result<f64, String> {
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

/// An amount that may be more than the whole. From 10 up, a bare number is likelier a percentage.
pub fn gain(text: &str) -> Result<f64, String> {
    number(text).filter(|bare| (0.0..10.0).contains(bare)).map_or_else(|| amount(text), Ok)
}

/// `30`, `30deg` or `30°`.
pub fn degrees(text: &str) -> Result<f64, String> {
    number(text.trim().trim_end_matches("deg").trim_end_matches('°'))
        .ok_or_else(|| format!("{text:?} is not a number of degrees"))
}

/// `A..B`, each end read by `end`.
pub fn range(text: &str, end: fn(&str) -> Result<f64, String>) -> Result<(f64, f64), String> {
    let (low, high) = text
        .split_once("..")
        .ok_or_else(|| format!("{text:?} is not a range; write it as A..B"))?;
    Ok((end(low)?, end(high)?))
}

/// A whole number above zero: `24000000`, `24_000_000`, `24e6` or `24M`.
pub fn count(text: &str) -> Result<u64, String> {
    let plain = text
        .replace('_', "")
        .to_ascii_lowercase()
        .replace('k', "e3")
        .replace('m', "e6")
        .replace('g', "e9");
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

/// A whole number of 8-bit codes.
pub fn codes(text: &str) -> Result<u8, String> {
    text.trim()
        .parse()
        .map_err(|_| format!("{text:?} is not a whole number of codes from 0 to 255"))
}
