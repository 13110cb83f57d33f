//! Choices for the encoders.

use std::str::FromStr;

use crate::Error;

/// How finely a JPEG or an AVIF stores colour. It parses from `"444"` or `"4:4:4"`, and so on.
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
    pub const fn factors(self) -> (u8, u8) {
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

/// How long an encoder may search for a smaller file. It parses from `"fast"`, `"normal"` or
/// `"small"`.
///
/// AVIF, JPEG, PNG, TIFF and WebP obey it. It changes no pixel, except in lossy AVIF and WebP.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// The least time, for a larger file.
    Fast,
    /// About the size that other tools give by default.
    #[default]
    Normal,
    /// The smallest file. It may take many times as long, and hold the whole image in memory.
    Small,
}

impl FromStr for Effort {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.trim().to_ascii_lowercase().as_str() {
            "fast" => Ok(Self::Fast),
            "normal" => Ok(Self::Normal),
            "small" => Ok(Self::Small),
            _ => Err(Error::usage(format!("effort must be fast, normal or small, not {text:?}"))),
        }
    }
}
