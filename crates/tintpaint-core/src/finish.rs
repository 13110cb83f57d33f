//! The finishes that a recipe can name.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Quoted};

/// How a [`recolor`](crate::Recipe::recolor) shades. It prints and parses as its name in lower case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finish {
    /// Decided from the part's pixels. With an [`old_color`](crate::Recipe::old_color), it is gloss.
    #[default]
    Auto,
    /// Every covered pixel becomes a shade of the colour, whatever its own hue.
    Matte,
    /// Reflections keep their white.
    Gloss,
    /// Reflections take the colour.
    Metal,
}

impl Finish {
    const ALL: [Self; 4] = [Self::Auto, Self::Matte, Self::Gloss, Self::Metal];
    /// In the order of the variants.
    pub const NAMES: [&str; 4] = ["auto", "matte", "gloss", "metal"];
}

impl fmt::Display for Finish {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES[*self as usize])
    }
}

impl FromStr for Finish {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let index = Self::NAMES.iter().position(|name| name.eq_ignore_ascii_case(text));
        index.map(|index| Self::ALL[index]).ok_or_else(|| {
            Error::usage(format!(
                "{} is not a finish; use auto, matte, gloss or metal",
                Quoted(text)
            ))
        })
    }
}
