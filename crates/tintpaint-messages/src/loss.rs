//! What writing a file anew destroys, and nothing could make again.

use std::fmt;

use crate::NoteCode;

/// What would be gone for good, if an output replaced its original.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`Display` says what each is")]
pub enum Loss {
    Inks,
    Layers,
    GainMap,
    UneditedOriginal,
    HiddenImage,
    HiddenPixels,
    PrivateChunk,
    /// That many in a TIFF. They are copied, but whatever finds them by their place no longer does.
    UnlistedBytes(usize),
    ColorSpace,
    Depth,
    Colors,
    Transparency,
    Timing,
}

impl Loss {
    /// That of the note which tells of it.
    pub const fn code(self) -> NoteCode {
        match self {
            Self::Inks | Self::ColorSpace => NoteCode::ConvertedToSrgb,
            Self::Layers
            | Self::GainMap
            | Self::UneditedOriginal
            | Self::HiddenImage
            | Self::HiddenPixels => NoteCode::AttachmentDropped,
            Self::PrivateChunk => NoteCode::MetadataDropped,
            Self::UnlistedBytes(_) => NoteCode::TrailerCopied,
            Self::Depth => NoteCode::DepthReduced,
            Self::Colors => NoteCode::ColorsReduced,
            Self::Transparency => NoteCode::AlphaDropped,
            Self::Timing => NoteCode::TimingChanged,
        }
    }

    /// Whether it is attached to the picture, and so is among what stripping a file asks to drop.
    pub const fn is_attachment(self) -> bool {
        matches!(self, Self::GainMap | Self::UneditedOriginal | Self::PrivateChunk)
    }
}

/// A clause about the file.
impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Inks => "it has CMYK inks",
            Self::Layers => "it has Photoshop layers",
            Self::GainMap => "it has a gain map or another version of the photo",
            Self::UneditedOriginal => "it has the photo's unedited original",
            Self::HiddenImage => "it has a further image that is hidden or cannot be read",
            Self::HiddenPixels => "it has pixels that its crop hides",
            Self::PrivateChunk => "it has a chunk that must not be copied after an edit",
            Self::UnlistedBytes(count) => {
                let example = "as in a camera raw file or a stack of frames";
                return write!(f, "{count} of its bytes belong to no TIFF tag, {example}");
            }
            Self::ColorSpace => "it has a colour space that cannot be written",
            Self::Depth => "it has more bits a sample than can be written",
            Self::Colors => "it has colours that would no longer fit its palette",
            Self::Transparency => "it has transparency that cannot be written",
            Self::Timing => "its frames have a timing that cannot be written",
        })
    }
}
