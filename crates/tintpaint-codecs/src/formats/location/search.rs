//! One search through a file: what it has found, and how much work it may still do.

use std::ops::Range;

use super::clues;
use crate::edits::{Edits, joined};
use crate::{Error, NoteCode, Notes, Result};

/// It calls [`Search::found`] if it changes anything.
pub(crate) type Eraser = fn(&mut [u8], &mut Search);

/// Files, EXIF and bytes of no known layout can each lie inside any other block. The erasers of those
/// blocks reach them through the search.
pub(crate) struct Nested {
    /// Gives a whole file of any format without its location, if it had one.
    pub(crate) file: fn(&[u8], &mut Search) -> Option<Vec<u8>>,
    pub(crate) exif: Eraser,
    pub(crate) unknown: Eraser,
}

/// A thumbnail in the EXIF in the resources of an attached image in a drawing is at about half this.
const MAX_DEPTH: usize = 16;

pub(crate) struct Search {
    finds: usize,
    notes: Notes,
    depth: usize,
    /// Bytes that may still be looked at, since many pointers can lead to the same ones. `None` once
    /// the search has given up.
    allowance: Option<usize>,
    pub(super) nested: Nested,
}

impl Search {
    pub(crate) fn new(file_len: usize, nested: Nested) -> Self {
        /// For what is packed in the file.
        const UNPACKED_BYTES: usize = 256 << 20;
        let allowance = file_len.saturating_mul(MAX_DEPTH).saturating_add(UNPACKED_BYTES);
        Self { finds: 0, notes: Notes::default(), depth: 0, allowance: Some(allowance), nested }
    }

    /// What was dropped beside the location. This fails unless the search was complete.
    pub(crate) fn finish(self) -> Result<Notes> {
        let endless = || Error::damaged("its metadata nests or repeats without end");
        self.allowance.map(|_| self.notes).ok_or_else(endless)
    }

    /// Says whether that much work is allowed.
    pub(crate) fn spend(&mut self, bytes: usize) -> bool {
        self.allowance = self.allowance.and_then(|left| left.checked_sub(bytes));
        self.allowance.is_some()
    }

    pub(crate) const fn found(&mut self) {
        self.finds += 1;
    }

    pub(crate) const fn has_found(&self) -> bool {
        self.finds > 0
    }

    /// Records that all of something went, as its place could not be taken out of it.
    pub(crate) fn dropped(&mut self, what: &str) {
        self.found();
        let words = format!("dropped {what}, which may hold the location and cannot be edited");
        self.notes.add(NoteCode::MetadataDropped, words);
    }

    /// Whether these content credentials must go. They are signed, so neither they nor the file can
    /// be edited: ask this last.
    pub(crate) fn drops_credentials(&mut self, manifest: &[u8]) -> bool {
        let drops = self.has_found()
            || clues::in_credentials(manifest)
            || self.edited(manifest, self.nested.unknown).is_some();
        if drops {
            self.found();
            self.notes.dropped_credentials();
        }
        drops
    }

    /// Does `work` on `len` bytes that lie one level further in, if the limits allow it.
    pub(super) fn descend<T>(
        &mut self,
        len: usize,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.depth == MAX_DEPTH {
            self.allowance = None;
        }
        self.spend(len).then(|| {
            self.depth += 1;
            let result = work(self);
            self.depth -= 1;
            result
        })
    }

    /// Says whether `erase` changed anything.
    pub(crate) fn run(
        &mut self,
        bytes: &mut [u8],
        erase: impl FnOnce(&mut [u8], &mut Self),
    ) -> bool {
        let before = self.finds;
        self.descend(bytes.len(), |search| erase(bytes, search));
        self.finds > before
    }

    /// A copy of `bytes` without its location, if it had one.
    pub(crate) fn edited(
        &mut self,
        bytes: impl Into<Vec<u8>>,
        erase: impl FnOnce(&mut [u8], &mut Self),
    ) -> Option<Vec<u8>> {
        let mut copy = bytes.into();
        self.run(&mut copy, erase).then_some(copy)
    }

    /// For `bytes` that lie `at` this place in a file.
    pub(crate) fn edit(
        &mut self,
        at: usize,
        bytes: impl Into<Vec<u8>>,
        erase: Eraser,
        edits: &mut Edits,
    ) {
        if let Some(new) = self.edited(bytes, erase) {
            edits.overwrite(at, new);
        }
    }

    /// For one block that is stored in `pieces` of `bytes`.
    pub(crate) fn run_joined(
        &mut self,
        bytes: &mut [u8],
        pieces: &[Range<usize>],
        erase: Eraser,
    ) -> bool {
        let mut joined = joined(bytes, pieces.iter().cloned());
        let (is_changed, mut at) = (self.run(&mut joined, erase), 0);
        for piece in pieces.iter().filter(|_| is_changed) {
            bytes[piece.clone()].copy_from_slice(&joined[at..at + piece.len()]);
            at += piece.len();
        }
        is_changed
    }

    /// An embedded file without its location, if it had one. Its length may change.
    pub(crate) fn edited_file(&mut self, file: &[u8]) -> Option<Vec<u8>> {
        self.descend(file.len(), |search| (search.nested.file)(file, search)).flatten()
    }
}
