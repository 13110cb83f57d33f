//! File formats, and their names.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::{Error, Result};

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

            const fn extensions(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &$extensions,)+ }
            }

            pub(crate) const fn feature(self) -> &'static str {
                match self { $(Self::$variant => $feature,)+ }
            }
        }

        impl fmt::Display for Format {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $name,)+ })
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

    /// Whether it is read but not written.
    pub const fn is_read_only(self) -> bool {
        matches!(self, Self::Heic | Self::JpegXl)
    }

    /// Itself, unless it [is read only](Self::is_read_only).
    ///
    /// # Errors
    /// It is.
    pub fn require_written(self) -> Result<Self> {
        let refusal = || format!("{self} is read but not written; use jpg, png or avif");
        if self.is_read_only() { Err(Error::usage(refusal())) } else { Ok(self) }
    }

    /// The one that the extension of `path` names.
    pub fn of_path(path: &Path) -> Option<Self> {
        Self::of_extension(path.extension()?.to_str()?)
    }

    fn of_extension(text: &str) -> Option<Self> {
        let name = text.trim_start_matches('.').to_ascii_lowercase();
        Self::ALL.iter().copied().find(|format| format.extensions().contains(&name.as_str()))
    }

    /// The usual extension.
    pub const fn extension(self) -> &'static str {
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
