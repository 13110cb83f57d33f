//! From a format to the code for it, as far as this build has that.

use super::location;
use crate::codec::Codec;
use crate::edits::Edits;
use crate::{Error, ErrorKind, Format, Result, Source, error};

/// There is none if its Cargo feature is off, nor for SVG, which has no pixels.
pub fn codec_of(format: Format) -> Result<&'static Codec> {
    let missing = |problem: &str| Err(Error::new(ErrorKind::Unsupported, problem));
    match format {
        #[cfg(feature = "png")]
        Format::Png => Ok(&super::png::CODEC),
        #[cfg(feature = "jpeg")]
        Format::Jpeg => Ok(&super::jpeg::CODEC),
        #[cfg(feature = "webp")]
        Format::WebP => Ok(&super::webp::CODEC),
        #[cfg(feature = "gif")]
        Format::Gif => Ok(&super::gif::CODEC),
        #[cfg(feature = "tiff")]
        Format::Tiff => Ok(&super::tiff::CODEC),
        #[cfg(feature = "bmp")]
        Format::Bmp => Ok(&super::bmp::CODEC),
        #[cfg(feature = "tga")]
        Format::Tga => Ok(&super::tga::CODEC),
        #[cfg(feature = "qoi")]
        Format::Qoi => Ok(&super::qoi::CODEC),
        #[cfg(feature = "pnm")]
        Format::Pnm => Ok(&super::pnm::CODEC),
        #[cfg(feature = "pnm")]
        Format::Pam => Ok(&super::pnm::PAM_CODEC),
        #[cfg(feature = "ico")]
        Format::Ico => Ok(&super::ico::CODEC),
        #[cfg(feature = "exr")]
        Format::Exr => Ok(&super::exr::CODEC),
        #[cfg(feature = "hdr")]
        Format::Hdr => Ok(&super::hdr::CODEC),
        #[cfg(feature = "avif")]
        Format::Avif => Ok(&super::heif::AVIF_CODEC),
        #[cfg(feature = "heic")]
        Format::Heic => Ok(&super::heif::HEIC_CODEC),
        #[cfg(feature = "jxl")]
        Format::JpegXl => Ok(&super::jxl::CODEC),
        #[cfg(feature = "svg")]
        Format::Svg => missing("SVG has shapes, and this needs pixels; export it to PNG first"),
        #[allow(unreachable_patterns, reason = "unless a feature is off")]
        _ => {
            let feature = format.feature();
            missing(&format!("this build has no {format} codec; turn on the feature {feature:?}"))
        }
    }
}

/// What takes the location out of a file. The formats with no place for one need none.
pub(crate) fn location_edits(
    format: Format,
    source: &Source,
    search: &mut location::Search,
) -> Result<Edits> {
    let edits: fn(&Source, &mut location::Search) -> Result<Edits> = match format {
        #[cfg(feature = "png")]
        Format::Png => super::png::location::edits,
        #[cfg(feature = "jpeg")]
        Format::Jpeg => super::jpeg::location::edits,
        #[cfg(feature = "webp")]
        Format::WebP => super::webp::location::edits,
        #[cfg(feature = "gif")]
        Format::Gif => super::gif::location::edits,
        Format::Tiff => location::exif::tiff_edits,
        #[cfg(feature = "ico")]
        Format::Ico => super::ico::location_edits,
        #[cfg(feature = "exr")]
        Format::Exr => super::exr::location::edits,
        #[cfg(any(feature = "avif", feature = "heic"))]
        Format::Avif | Format::Heic => super::heif::location::edits,
        #[cfg(feature = "jxl")]
        Format::JpegXl => super::jxl::location::edits,
        // It can only be inside a drawing, and is then searched as unknown bytes.
        _ if codec_of(format).is_err() => |_, _| Err(error::unsupported("files of this format")),
        _ => |_, _| Ok(Edits::default()),
    };
    edits(source, search)
}

/// For a format that is only read, whether a file would lose more than precision as a JPEG: it
/// has alpha or frames, or is lossless. This reads only headers.
pub fn outgrows_jpeg(format: Format, source: &Source) -> Result<bool> {
    let look: fn(&Source) -> Result<bool> = match format {
        #[cfg(feature = "heic")]
        Format::Heic => super::heif::outgrows_jpeg,
        #[cfg(feature = "jxl")]
        Format::JpegXl => super::jxl::outgrows_jpeg,
        _ => |_| Ok(false),
    };
    look(source)
}
