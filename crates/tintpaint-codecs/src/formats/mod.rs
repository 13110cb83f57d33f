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
mod indexed_file;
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

use crate::codec::Codec;
use crate::edits::Edits;
use crate::error::{self, Error, Result};
use crate::{ErrorKind, Format, Source};

/// # Errors
/// Its Cargo feature is off, or it is SVG, which has no pixels.
pub fn codec_of(format: Format) -> Result<&'static Codec> {
    let missing = |problem: &str| Err(Error::new(ErrorKind::Unsupported, problem));
    match format {
        #[cfg(feature = "png")]
        Format::Png => Ok(&png::CODEC),
        #[cfg(feature = "jpeg")]
        Format::Jpeg => Ok(&jpeg::CODEC),
        #[cfg(feature = "webp")]
        Format::WebP => Ok(&webp::CODEC),
        #[cfg(feature = "gif")]
        Format::Gif => Ok(&gif::CODEC),
        #[cfg(feature = "tiff")]
        Format::Tiff => Ok(&tiff::CODEC),
        #[cfg(feature = "bmp")]
        Format::Bmp => Ok(&bmp::CODEC),
        #[cfg(feature = "tga")]
        Format::Tga => Ok(&tga::CODEC),
        #[cfg(feature = "qoi")]
        Format::Qoi => Ok(&qoi::CODEC),
        #[cfg(feature = "pnm")]
        Format::Pnm => Ok(&pnm::CODEC),
        #[cfg(feature = "pnm")]
        Format::Pam => Ok(&pnm::PAM_CODEC),
        #[cfg(feature = "ico")]
        Format::Ico => Ok(&ico::CODEC),
        #[cfg(feature = "exr")]
        Format::Exr => Ok(&exr::CODEC),
        #[cfg(feature = "hdr")]
        Format::Hdr => Ok(&hdr::CODEC),
        #[cfg(feature = "avif")]
        Format::Avif => Ok(&heif::AVIF_CODEC),
        #[cfg(feature = "heic")]
        Format::Heic => Ok(&heif::HEIC_CODEC),
        #[cfg(feature = "jxl")]
        Format::JpegXl => Ok(&jxl::CODEC),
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
        Format::Png => png::location::edits,
        #[cfg(feature = "jpeg")]
        Format::Jpeg => jpeg::location::edits,
        #[cfg(feature = "webp")]
        Format::WebP => webp::location::edits,
        #[cfg(feature = "gif")]
        Format::Gif => gif::location::edits,
        Format::Tiff => location::exif::tiff_edits,
        #[cfg(feature = "ico")]
        Format::Ico => ico::location_edits,
        #[cfg(feature = "exr")]
        Format::Exr => exr::location::edits,
        #[cfg(any(feature = "avif", feature = "heic"))]
        Format::Avif | Format::Heic => heif::location::edits,
        #[cfg(feature = "jxl")]
        Format::JpegXl => jxl::location::edits,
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
        Format::Heic => heif::outgrows_jpeg,
        #[cfg(feature = "jxl")]
        Format::JpegXl => jxl::outgrows_jpeg,
        _ => |_| Ok(false),
    };
    look(source)
}
