//! File formats, and their names.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use tintpaint_codecs::codec::Codec;
use tintpaint_codecs::{self as codecs, Source, sniff};

use crate::error::Result;
use crate::terms::OUT_DIR;
use crate::{Error, ErrorKind};

/// Declares each format once: its variant, its name, its extensions, and its feature.
macro_rules! formats {
    ($($variant:ident, $name:literal, $extensions:expr, $feature:literal;)+) => {
        /// An image file format. Each needs the Cargo feature of its [`name`](Self::name); PAM comes
        /// with `pnm`. HEIC and JPEG XL are only read.
        ///
        /// One that is written parses from any of its extensions, such as `"jpg"` or `"JPEG"`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $(#[doc = concat!($name, ".")] $variant,)+
        }

        impl Format {
            const ALL: &[Self] = &[$(Self::$variant),+];

            const fn title(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }

            const fn extensions(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &$extensions,)+ }
            }

            const fn feature(self) -> &'static str {
                match self { $(Self::$variant => $feature,)+ }
            }

            pub(crate) const fn stored(self) -> codecs::Format {
                match self { $(Self::$variant => codecs::Format::$variant,)+ }
            }

            /// By the first bytes of a file.
            pub(crate) fn of_bytes(head: &[u8]) -> Result<Self> {
                Ok(match sniff::identify(head)? { $(codecs::Format::$variant => Self::$variant,)+ })
            }
        }
    };
}

formats! {
    Png, "PNG", ["png", "apng"], "png";
    Jpeg, "JPEG", ["jpg", "jpeg", "jpe", "jfif", "mpo"], "jpeg";
    WebP, "WebP", ["webp"], "webp";
    Gif, "GIF", ["gif"], "gif";
    Tiff, "TIFF", ["tiff", "tif"], "tiff";
    Bmp, "BMP", ["bmp"], "bmp";
    Tga, "TGA", ["tga"], "tga";
    Qoi, "QOI", ["qoi"], "qoi";
    Pnm, "PNM", ["pnm", "ppm", "pgm", "pbm"], "pnm";
    Pam, "PAM", ["pam"], "pnm";
    Ico, "ICO", ["ico"], "ico";
    Exr, "OpenEXR", ["exr"], "exr";
    Hdr, "Radiance HDR", ["hdr"], "hdr";
    Svg, "SVG", ["svg", "svgz"], "svg";
    Avif, "AVIF", ["avif", "avifs"], "avif";
    Heic, "HEIC", ["heic", "heif", "hif", "heics", "heifs"], "heic";
    JpegXl, "JPEG XL", ["jxl"], "jxl";
}

impl Format {
    /// The name in lower case, as JSON output has it.
    pub const fn name(self) -> &'static str {
        if matches!(self, Self::Pam) { "pam" } else { self.feature() }
    }

    pub(crate) fn codec(self) -> Result<&'static Codec> {
        self.stored().codec().ok_or_else(|| {
            let problem = if self == Self::Svg && cfg!(feature = "svg") {
                "SVG has shapes, and this needs pixels; export it to PNG first".to_owned()
            } else {
                format!("this build has no {self} codec; turn on the feature {:?}", self.feature())
            };
            Error::new(ErrorKind::Unsupported, problem)
        })
    }

    pub(crate) const fn is_read_only(self) -> bool {
        self.stored().is_read_only()
    }

    pub(crate) fn require_written(self) -> Result<Self> {
        let refusal = || format!("{self} is read but not written; use jpg, png or avif");
        if self.is_read_only() { Err(Error::usage(refusal())) } else { Ok(self) }
    }

    pub(crate) fn not_replaced(self) -> Error {
        let problem = format!("{self} is read but not written, so it cannot be replaced");
        Error::new(ErrorKind::Unsupported, format!("{problem}; use {OUT_DIR}"))
    }

    /// What `file`, which has this format, is written as when nothing says otherwise.
    pub(crate) fn default_target(self, file: &Source, name: Option<&Path>) -> Result<Self> {
        if !self.is_read_only() {
            return Ok(self);
        }
        // Phones and chat programs call some HEIC files `.jpg`, and the output keeps that name.
        let named = name.and_then(Self::of_path).filter(|named| !named.is_read_only());
        let by_content =
            || Ok(if self.stored().outgrows_jpeg(file)? { Self::Png } else { Self::Jpeg });
        named.map_or_else(by_content, Ok)
    }

    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        Self::of_extension(path.extension()?.to_str()?)
    }

    fn of_extension(text: &str) -> Option<Self> {
        let name = text.trim_start_matches('.').to_ascii_lowercase();
        Self::ALL.iter().copied().find(|format| format.extensions().contains(&name.as_str()))
    }

    /// The usual extension.
    pub(crate) const fn extension(self) -> &'static str {
        self.extensions()[0]
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let unknown = || {
            let written = Self::ALL.iter().filter(|format| !format.is_read_only());
            let known = Vec::from_iter(written.map(|format| format.extension())).join(", ");
            Error::usage(format!("cannot write {text:?} files; use one of {known}"))
        };
        Self::of_extension(text).ok_or_else(unknown)?.require_written()
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.title())
    }
}
