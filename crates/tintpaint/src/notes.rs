//! What a user should know about a file, in words and by a code.

/// Declares each code once: its meaning, its variant and its name.
macro_rules! codes {
    ($($(#[$meaning:meta])+ $variant:ident = $name:literal,)+) => {
        /// The kind of a note. A note's wording may change, but its code does not.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum NoteCode {
            $($(#[$meaning])+ $variant,)+
        }

        impl NoteCode {
            /// The name in lower case, as JSON output and Python have it.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }
        }
    };
}

codes! {
    /// The recipe changed no pixel that shows.
    Unchanged = "unchanged",
    /// The mask covers nothing.
    MaskEmpty = "mask_empty",
    /// Nothing was selected.
    SelectionEmpty = "selection_empty",
    /// It was not clear which part is the product, or where it ends.
    SelectionDoubtful = "selection_doubtful",
    /// A pair of `replace` has the hue of an earlier one, and does nothing.
    ReplaceIgnored = "replace_ignored",
    /// A setting has no effect on this file or recipe.
    OptionUnused = "option_unused",
    /// A file that was met in a folder looks like a backup or belongs to version control.
    Protected = "protected",
    /// The file broke its format's rules, but every pixel was there.
    Repaired = "repaired",
    /// The file leaves its meaning open, and was read in the way that the note says.
    Assumed = "assumed",
    /// A layer, band or value that holds data rather than colours was not painted.
    DataLeft = "data_left",
    /// Bytes outside the image were copied as they are.
    TrailerCopied = "trailer_copied",
    /// A thumbnail showed the old colours.
    ThumbnailDropped = "thumbnail_dropped",
    /// A gain map, preview, layer or other further image was dropped.
    AttachmentDropped = "attachment_dropped",
    /// Content credentials were signed for the old pixels.
    CredentialsDropped = "credentials_dropped",
    /// Metadata no longer holds, or has no place in the output.
    MetadataDropped = "metadata_dropped",
    /// A grey profile cannot describe the result.
    ProfileDropped = "profile_dropped",
    /// Paints could not be converted into the image's colour space.
    ProfileUnusable = "profile_unusable",
    /// The pixels were converted to sRGB.
    ConvertedToSrgb = "converted_to_srgb",
    /// A palette image was written as pixels.
    PaletteDropped = "palette_dropped",
    /// Samples have more bits than they had.
    DepthIncreased = "depth_increased",
    /// Samples have fewer bits than they had.
    DepthReduced = "depth_reduced",
    /// The colours were reduced to a palette.
    ColorsReduced = "colors_reduced",
    /// Transparency was flattened or dropped.
    AlphaDropped = "alpha_dropped",
    /// The timing of frames was rounded or dropped.
    TimingChanged = "timing_changed",
    /// The output has another compression than the input.
    CompressionChanged = "compression_changed",
    /// The file's own compression loses a little of every channel again.
    LossyCompression = "lossy_compression",
}

/// Each thing that a user should know about one file, once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(pub(crate) Vec<(NoteCode, String)>);

impl Notes {
    pub(crate) fn add(&mut self, code: NoteCode, words: impl Into<String>) {
        let note = (code, words.into());
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    pub(crate) fn extend(&mut self, others: Self) {
        others.0.into_iter().for_each(|(code, words)| self.add(code, words));
    }

    /// `fault` completes "the file …".
    pub(crate) fn repaired(&mut self, fault: impl std::fmt::Display) {
        self.add(NoteCode::Repaired, format!("the file {fault}, but every pixel was there"));
    }

    pub(crate) fn dropped_thumbnail(&mut self) {
        let words = "dropped the embedded thumbnail, which showed the old colours";
        self.add(NoteCode::ThumbnailDropped, words);
    }

    pub(crate) fn dropped_credentials(&mut self) {
        let words = "dropped the content credentials, which were signed for the old pixels";
        self.add(NoteCode::CredentialsDropped, words);
    }

    pub(crate) fn lost_palette(&mut self) {
        self.add(NoteCode::PaletteDropped, "stored as pixels rather than as a palette");
    }

    pub(crate) fn copied_trailer(&mut self, trailer: &[u8]) {
        if trailer.iter().any(|&byte| byte != 0) {
            let count = trailer.len();
            let words = format!(
                "copied {count} bytes that are no part of the image; a video or picture there keeps its colours"
            );
            self.add(NoteCode::TrailerCopied, words);
        }
    }

    pub(crate) fn widened(&mut self) {
        self.add(NoteCode::DepthIncreased, "gave the pixels more bits, to hold the new colours");
    }
}
