//! File formats: their names, how to tell them apart, and one codec for each.

#[cfg(feature = "bmp")]
mod bmp;
pub(crate) mod codec;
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
pub(crate) mod sniff;
mod subsampling;
#[cfg(feature = "tga")]
mod tga;
#[cfg(feature = "tiff")]
mod tiff;
#[cfg(feature = "webp")]
mod webp;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use codec::Codec;
pub use subsampling::Subsampling;

use crate::error::Result;
use crate::{Error, ErrorKind};

/// Declares each format once: its variant, its name, its extensions, and its feature and codec.
macro_rules! formats {
    ($($variant:ident, $name:literal, $extensions:expr, $feature:literal => $codec:path;)+) => {
        /// An image file format. Each needs the Cargo feature of its name; PAM comes with `pnm`.
        ///
        /// It parses from any of its extensions, such as `"jpg"` or `"JPEG"`.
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

            pub(crate) fn codec(self) -> Result<&'static Codec> {
                match self {
                    $(#[cfg(feature = $feature)] Self::$variant => Ok(&$codec),)+
                    #[allow(unreachable_patterns, reason = "reachable when a feature is off")]
                    _ => Err(Error::new(
                        ErrorKind::Unsupported,
                        format!("this build has no {self} codec; turn on the feature {:?}", self.feature()),
                    )),
                }
            }
        }
    };
}

formats! {
    Png, "PNG", ["png", "apng"], "png" => png::CODEC;
    Jpeg, "JPEG", ["jpg", "jpeg", "jpe", "jfif", "mpo"], "jpeg" => jpeg::CODEC;
    WebP, "WebP", ["webp"], "webp" => webp::CODEC;
    Gif, "GIF", ["gif"], "gif" => gif::CODEC;
    Tiff, "TIFF", ["tiff", "tif"], "tiff" => tiff::CODEC;
    Bmp, "BMP", ["bmp"], "bmp" => bmp::CODEC;
    Tga, "TGA", ["tga"], "tga" => tga::CODEC;
    Qoi, "QOI", ["qoi"], "qoi" => qoi::CODEC;
    Pnm, "PNM", ["pnm", "ppm", "pgm", "pbm"], "pnm" => pnm::CODEC;
    Pam, "PAM", ["pam"], "pnm" => pnm::PAM_CODEC;
    Ico, "ICO", ["ico"], "ico" => ico::CODEC;
    Exr, "OpenEXR", ["exr"], "exr" => exr::CODEC;
    Hdr, "Radiance HDR", ["hdr"], "hdr" => hdr::CODEC;
}

impl Format {
    /// The name in lower case, as JSON output has it.
    pub const fn name(self) -> &'static str {
        if matches!(self, Self::Pam) { "pam" } else { self.feature() }
    }

    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        path.extension()?.to_str()?.parse().ok()
    }

    /// The usual extension.
    pub(crate) const fn extension(self) -> &'static str {
        self.extensions()[0]
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim_start_matches('.').to_ascii_lowercase();
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.extensions().contains(&name.as_str()))
            .ok_or_else(|| {
                let known: Vec<&str> = Self::ALL.iter().map(|format| format.extension()).collect();
                Error::usage(format!(
                    "cannot write {text:?} files; use one of {}",
                    known.join(", ")
                ))
            })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.title())
    }
}
