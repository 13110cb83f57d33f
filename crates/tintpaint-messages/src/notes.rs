//! What a user should know about a result: what was mended, assumed, ignored or could not be kept.

use std::sync::OnceLock;

use crate::{Loss, Message, NoteCode, Vocabulary};

/// One thing to know.
#[derive(Clone, Debug)]
pub struct Note {
    /// Its kind.
    pub code: NoteCode,
    /// Its words.
    pub message: Message,
    /// Set if it tells of something that nothing could make again.
    pub loss: Option<Loss>,
    text: OnceLock<String>,
}

impl Note {
    /// Its words for a Rust caller.
    pub fn text(&self) -> &str {
        self.text.get_or_init(|| Vocabulary::RUST.word(&self.message))
    }
}

impl PartialEq for Note {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code && self.message == other.message
    }
}

impl Eq for Note {}

/// Each note once, in the order they arose.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Notes(pub Vec<Note>);

impl Notes {
    /// Just the one.
    pub fn of(code: NoteCode, message: impl Into<Message>) -> Self {
        let mut notes = Self::default();
        notes.add(code, message);
        notes
    }

    /// Adds a note that tells of no loss, or of one that any edit causes.
    pub fn add(&mut self, code: NoteCode, message: impl Into<Message>) {
        self.push(Note { code, message: message.into(), loss: None, text: OnceLock::new() });
    }

    /// Adds a note that forbids replacing the original.
    pub fn lost(&mut self, loss: Loss, message: impl Into<Message>) {
        let (code, message) = (loss.code(), message.into());
        self.push(Note { code, message, loss: Some(loss), text: OnceLock::new() });
    }

    /// Adds all of the `others`.
    pub fn extend(&mut self, others: &Self) {
        others.0.iter().for_each(|note| self.push(note.clone()));
    }

    fn push(&mut self, note: Note) {
        /// Only notes that differ in a number or a colour come in thousands, and those never repeat.
        const COMPARED: usize = 256;
        if !self.0[self.0.len().saturating_sub(COMPARED)..].contains(&note) {
            self.0.push(note);
        }
    }

    /// Each one's code, and its words in a binding's `vocabulary`.
    pub fn worded(&self, vocabulary: &Vocabulary) -> impl Iterator<Item = (NoteCode, String)> {
        self.0.iter().map(|note| (note.code, vocabulary.word(&note.message)))
    }
}

/// The notes that several formats share.
#[expect(missing_docs, reason = "each one's words say what it is for")]
impl Notes {
    /// `fault` completes "the file …".
    pub fn repaired(&mut self, fault: impl std::fmt::Display) {
        self.add(NoteCode::Repaired, format!("the file {fault}, but every pixel was there"));
    }

    pub fn dropped_thumbnail(&mut self) {
        let words = "dropped the embedded thumbnail, which showed the old colours";
        self.add(NoteCode::ThumbnailDropped, words);
    }

    pub fn dropped_preview(&mut self) {
        let words = "dropped the attached preview, which showed the old colours";
        self.add(NoteCode::AttachmentDropped, words);
    }

    pub fn dropped_gain_map(&mut self) {
        let words = "dropped the attached gain map or preview, which belonged to the old colours";
        self.lost(Loss::GainMap, words);
    }

    pub fn dropped_original(&mut self) {
        let words = "dropped the photo's unedited original, which had the old colours";
        self.lost(Loss::UneditedOriginal, words);
    }

    pub fn dropped_credentials(&mut self) {
        let words = "dropped the content credentials, which were signed for the old pixels";
        self.add(NoteCode::CredentialsDropped, words);
    }

    /// Passes on a `field` that the file has, and notes if it could not be read.
    pub fn unless_damaged<T>(&mut self, name: &str, field: Option<T>) -> Option<T> {
        if field.is_none() {
            self.add(NoteCode::MetadataDropped, format!("dropped the {name}, which is damaged"));
        }
        field
    }

    pub fn lost_palette(&mut self) {
        self.add(NoteCode::PaletteDropped, "stored as pixels rather than as a palette");
    }

    pub fn copied_trailer(&mut self, trailer: &[u8]) {
        if trailer.iter().any(|&byte| byte != 0) {
            let count = trailer.len();
            let words = format!(
                "copied {count} bytes that are no part of the image; a video or picture there keeps its colours"
            );
            self.add(NoteCode::TrailerCopied, words);
        }
    }

    pub fn widened(&mut self) {
        self.add(NoteCode::DepthIncreased, "gave the pixels more bits, to hold the new colours");
    }
}
