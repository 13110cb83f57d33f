//! One codec for each file format.

#[cfg(feature = "bmp")]
mod bmp;
#[cfg(feature = "exr")]
mod exr;
#[cfg(feature = "gif")]
mod gif;
#[cfg(feature = "hdr")]
mod hdr;
#[cfg(feature = "ico")]
mod ico;
#[cfg(feature = "jpeg")]
mod jpeg;
#[cfg(feature = "png")]
mod png;
#[cfg(feature = "pnm")]
mod pnm;
#[cfg(feature = "qoi")]
mod qoi;
mod rows;
#[cfg(feature = "tga")]
mod tga;
#[cfg(feature = "tiff")]
mod tiff;
#[cfg(feature = "webp")]
mod webp;
#[cfg(any(feature = "png", feature = "tiff"))]
mod zlib;

use crate::codec::Codec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Jpeg,
    WebP,
    Gif,
    Tiff,
    Bmp,
    Tga,
    Qoi,
    Pnm,
    Pam,
    Ico,
    Exr,
    Hdr,
    Svg,
}

impl Format {
    /// `None` if its Cargo feature is off, and for SVG.
    pub const fn codec(self) -> Option<&'static Codec> {
        match self {
            #[cfg(feature = "png")]
            Self::Png => Some(&png::CODEC),
            #[cfg(feature = "jpeg")]
            Self::Jpeg => Some(&jpeg::CODEC),
            #[cfg(feature = "webp")]
            Self::WebP => Some(&webp::CODEC),
            #[cfg(feature = "gif")]
            Self::Gif => Some(&gif::CODEC),
            #[cfg(feature = "tiff")]
            Self::Tiff => Some(&tiff::CODEC),
            #[cfg(feature = "bmp")]
            Self::Bmp => Some(&bmp::CODEC),
            #[cfg(feature = "tga")]
            Self::Tga => Some(&tga::CODEC),
            #[cfg(feature = "qoi")]
            Self::Qoi => Some(&qoi::CODEC),
            #[cfg(feature = "pnm")]
            Self::Pnm => Some(&pnm::CODEC),
            #[cfg(feature = "pnm")]
            Self::Pam => Some(&pnm::PAM_CODEC),
            #[cfg(feature = "ico")]
            Self::Ico => Some(&ico::CODEC),
            #[cfg(feature = "exr")]
            Self::Exr => Some(&exr::CODEC),
            #[cfg(feature = "hdr")]
            Self::Hdr => Some(&hdr::CODEC),
            _ => None,
        }
    }
}
