//! What a user should know about a file: what was mended, assumed or could not be kept.

use crate::Loss;

/// The kind of a codec's note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    Repaired,
    Assumed,
    DataLeft,
    TrailerCopied,
    ThumbnailDropped,
    /// A smaller copy of the picture, which is larger than a thumbnail.
    PreviewDropped,
    AttachmentDropped,
    CredentialsDropped,
    MetadataDropped,
    ConvertedToSrgb,
    PaletteDropped,
    DepthIncreased,
    DepthReduced,
    ColorsReduced,
    AlphaDropped,
    TimingChanged,
    CompressionChanged,
    LossyCompression,
    OptionUnused,
    ColorsLeft,
    /// A loss that no other kind names well enough.
    Lost(Loss),
}

impl Remark {
    /// What would be gone for good, if the file that this is said of replaced its original.
    pub const fn loss(self) -> Option<Loss> {
        match self {
            Self::Lost(loss) => Some(loss),
            Self::AttachmentDropped => Some(Loss::HiddenImage),
            Self::ConvertedToSrgb => Some(Loss::ColorSpace),
            Self::DepthReduced => Some(Loss::Depth),
            Self::ColorsReduced => Some(Loss::Colors),
            Self::AlphaDropped => Some(Loss::Transparency),
            Self::TimingChanged => Some(Loss::Timing),
            // These can be made again from the picture.
            Self::ThumbnailDropped | Self::PreviewDropped | Self::PaletteDropped => None,
            // These were damaged, or any edit makes them untrue.
            Self::MetadataDropped | Self::CredentialsDropped => None,
            // Whoever paints a lossy file asks for it to be coded again.
            Self::LossyCompression => None,
            Self::Repaired
            | Self::Assumed
            | Self::DataLeft
            | Self::TrailerCopied
            | Self::DepthIncreased
            | Self::CompressionChanged
            | Self::OptionUnused
            | Self::ColorsLeft => None,
        }
    }
}

/// Each note once, with its kind. A caller may have more kinds than the codecs do.
#[derive(Clone, Debug)]
pub struct Notes<Kind = Remark>(pub Vec<(Kind, String)>);

impl<Kind> Default for Notes<Kind> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Kind: PartialEq> Notes<Kind> {
    pub fn add(&mut self, kind: Kind, words: impl Into<String>) {
        /// Only notes that differ in a number or a colour come in thousands, and those never repeat.
        const COMPARED: usize = 256;
        let note = (kind, words.into());
        if !self.0[self.0.len().saturating_sub(COMPARED)..].contains(&note) {
            self.0.push(note);
        }
    }

    pub fn extend(&mut self, others: Notes<impl Into<Kind>>) {
        others.0.into_iter().for_each(|(kind, words)| self.add(kind.into(), words));
    }
}

impl Notes {
    /// `fault` completes "the file …".
    pub(crate) fn repaired(&mut self, fault: impl std::fmt::Display) {
        self.add(Remark::Repaired, format!("the file {fault}, but every pixel was there"));
    }

    pub(crate) fn dropped_thumbnail(&mut self) {
        let words = "dropped the embedded thumbnail, which showed the old colours";
        self.add(Remark::ThumbnailDropped, words);
    }

    pub(crate) fn dropped_preview(&mut self) {
        let words = "dropped the attached preview, which showed the old colours";
        self.add(Remark::PreviewDropped, words);
    }

    pub(crate) fn dropped_gain_map(&mut self) {
        let words = "dropped the attached gain map or preview, which belonged to the old colours";
        self.add(Remark::Lost(Loss::GainMap), words);
    }

    pub(crate) fn dropped_original(&mut self) {
        let words = "dropped the photo's unedited original, which had the old colours";
        self.add(Remark::Lost(Loss::UneditedOriginal), words);
    }

    pub(crate) fn dropped_credentials(&mut self) {
        let words = "dropped the content credentials, which were signed for the old pixels";
        self.add(Remark::CredentialsDropped, words);
    }

    /// Passes on a `field` that the file has, and notes if it could not be read.
    pub(crate) fn unless_damaged<T>(&mut self, name: &str, field: Option<T>) -> Option<T> {
        if field.is_none() {
            self.add(Remark::MetadataDropped, format!("dropped the {name}, which is damaged"));
        }
        field
    }

    pub(crate) fn lost_palette(&mut self) {
        self.add(Remark::PaletteDropped, "stored as pixels rather than as a palette");
    }

    pub(crate) fn copied_trailer(&mut self, trailer: &[u8]) {
        if trailer.iter().any(|&byte| byte != 0) {
            let count = trailer.len();
            let words = format!(
                "copied {count} bytes that are no part of the image; a video or picture there keeps its colours"
            );
            self.add(Remark::TrailerCopied, words);
        }
    }

    pub(crate) fn widened(&mut self) {
        self.add(Remark::DepthIncreased, "gave the pixels more bits, to hold the new colours");
    }
}
