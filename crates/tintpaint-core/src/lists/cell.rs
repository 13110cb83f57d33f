//! What a list's cell could be meant as.

use std::str::FromStr;

use heck::ToSnakeCase;

use crate::{Color, Error, Result};

/// A colour with a name for the files that it makes.
///
/// Parsed from a colour alone, the name is that text if it is a word such as `teal`, and otherwise
/// the hex digits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedColor {
    /// The name.
    pub name: String,
    /// The colour.
    pub color: Color,
}

impl NamedColor {
    pub(super) fn new(name: &str, color: Color) -> Self {
        let name = if name.is_empty() { &color.to_string()[1..] } else { name };
        Self { name: name.to_owned(), color }
    }
}

impl FromStr for NamedColor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = text.trim().trim_start_matches('#');
        let name = if word.chars().all(char::is_alphanumeric) { word } else { "" };
        Ok(Self::new(name, text.parse()?))
    }
}

pub(super) fn is_color(cell: &str) -> bool {
    !may_have_lost_zeros(cell) && cell.parse::<Color>().is_ok()
}

pub(super) fn read_color(cell: &str) -> Result<NamedColor> {
    if may_have_lost_zeros(cell) {
        return Err(Error::usage(format!(
            "{cell:?} may be hex that lost its leading zeros in a spreadsheet; write it with a #"
        )));
    }
    cell.parse()
}

pub(super) fn may_have_lost_zeros(cell: &str) -> bool {
    (1..6).contains(&cell.len()) && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Six hex digits with no `#`, which may also be a stock number.
pub(super) fn is_bare_hex(cell: &str) -> bool {
    cell.len() == 6 && cell.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub(super) fn is_lettered_hex(cell: &str) -> bool {
    is_bare_hex(cell) && cell.parse::<u32>().is_err()
}

/// Whether `cell` can only be meant as a colour: `Navy` may be a name, and `104233` a stock number.
pub(super) fn is_in_numbers(cell: &str) -> bool {
    cell.contains(['#', '(']) && cell.parse::<Color>().is_ok()
}

/// Whether `cell` is meant as hex, even if it is mistyped. `#` and `#Items` are headings.
pub(super) fn looks_like_hex(cell: &str) -> bool {
    cell.strip_prefix('#')
        .is_some_and(|digits| digits.contains(|c: char| c.is_ascii_digit()) || is_in_numbers(cell))
}

/// The words of a heading, in lower case, however it joins them.
pub(super) fn words(heading: &str) -> Vec<String> {
    heading.to_snake_case().split_terminator('_').map(str::to_owned).collect()
}
