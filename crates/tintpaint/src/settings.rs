//! The choice of chroma resolution for JPEG output.

use std::str::FromStr;

use crate::Error;

/// How finely a JPEG stores colour. It parses from `"444"` or `"4:4:4"`, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subsampling {
    /// 4:4:4, for every pixel: right for lettering and flat art.
    Full,
    /// 4:2:2, for every two pixels across.
    Half,
    /// 4:2:0, for every two by two pixels: usual for photos.
    Quarter,
}

impl Subsampling {
    /// The luma samples across and down that share one of each chroma.
    pub(crate) const fn factors(self) -> (u8, u8) {
        match self {
            Self::Full => (1, 1),
            Self::Half => (2, 1),
            Self::Quarter => (2, 2),
        }
    }
}

impl FromStr for Subsampling {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim() {
            "444" | "4:4:4" => Ok(Self::Full),
            "422" | "4:2:2" => Ok(Self::Half),
            "420" | "4:2:0" => Ok(Self::Quarter),
            _ => Err(Error::usage(format!("subsampling must be 444, 422 or 420, not {text:?}"))),
        }
    }
}
