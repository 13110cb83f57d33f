//! What a user should know about a file: what was mended, assumed or could not be kept.

/// The kind of a codec's note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remark {
    Repaired,
    Assumed,
    DataLeft,
    TrailerCopied,
    ThumbnailDropped,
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
        let note = (kind, words.into());
        if !self.0.contains(&note) {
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

    pub(crate) fn dropped_gain_map(&mut self) {
        let words = "dropped the attached gain map or preview, which belonged to the old colours";
        self.add(Remark::AttachmentDropped, words);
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
