//! One codec for each file format.

#[cfg(feature = "bmp")]
mod bmp;
mod boxes;
#[cfg(feature = "exr")]
mod exr;
#[cfg(feature = "gif")]
mod gif;
#[cfg(feature = "hdr")]
mod hdr;
#[cfg(any(feature = "avif", feature = "heic"))]
mod heif;
#[cfg(feature = "ico")]
mod ico;
#[cfg(feature = "jpeg")]
mod jpeg;
mod jpeg_names;
#[cfg(feature = "jxl")]
mod jxl;
pub(crate) mod location;
#[cfg(feature = "png")]
mod png;
#[cfg(feature = "pnm")]
mod pnm;
#[cfg(feature = "qoi")]
mod qoi;
mod read_only;
mod rows;
#[cfg(feature = "tga")]
mod tga;
#[cfg(feature = "tiff")]
mod tiff;
#[cfg(feature = "webp")]
mod webp;
#[cfg(any(feature = "png", feature = "tiff"))]
mod zlib;

use crate::Source;
use crate::codec::Codec;
use crate::edits::Edits;
use crate::error::{Error, Result};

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
    Avif,
    Heic,
    JpegXl,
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
            #[cfg(feature = "avif")]
            Self::Avif => Some(&heif::AVIF_CODEC),
            #[cfg(feature = "heic")]
            Self::Heic => Some(&heif::HEIC_CODEC),
            #[cfg(feature = "jxl")]
            Self::JpegXl => Some(&jxl::CODEC),
            _ => None,
        }
    }

    /// What takes the location out of a file. The formats with no place for one need none.
    pub(crate) fn location_edits(
        self,
        source: &Source,
        search: &mut location::Search,
    ) -> Result<Edits> {
        let edits: fn(&Source, &mut location::Search) -> Result<Edits> = match self {
            #[cfg(feature = "png")]
            Self::Png => png::location::edits,
            #[cfg(feature = "jpeg")]
            Self::Jpeg => jpeg::location::edits,
            #[cfg(feature = "webp")]
            Self::WebP => webp::location::edits,
            #[cfg(feature = "gif")]
            Self::Gif => gif::location::edits,
            Self::Tiff => location::exif::tiff_edits,
            #[cfg(feature = "ico")]
            Self::Ico => ico::location_edits,
            #[cfg(feature = "exr")]
            Self::Exr => exr::location::edits,
            #[cfg(any(feature = "avif", feature = "heic"))]
            Self::Avif | Self::Heic => heif::location::edits,
            #[cfg(feature = "jxl")]
            Self::JpegXl => jxl::location::edits,
            // It can only be inside a drawing, and is then searched as unknown bytes.
            _ if self.codec().is_none() => |_, _| Err(Error::unsupported("files of this format")),
            _ => |_, _| Ok(Edits::default()),
        };
        edits(source, search)
    }

    pub const fn is_read_only(self) -> bool {
        matches!(self, Self::Heic | Self::JpegXl)
    }

    /// For a format that is only read, whether a file would lose more than precision as a JPEG: it
    /// has alpha or frames, or is lossless. This reads only headers.
    pub fn outgrows_jpeg(self, source: &Source) -> Result<bool> {
        let look: fn(&Source) -> Result<bool> = match self {
            #[cfg(feature = "heic")]
            Self::Heic => heif::outgrows_jpeg,
            #[cfg(feature = "jxl")]
            Self::JpegXl => jxl::outgrows_jpeg,
            _ => |_| Ok(false),
        };
        look(source)
    }
}
