//! Answers, which `js/engine.js` hears while a job runs. A text is its start and its length.

use tintpaint_core::{Error, NoteCode, Selection};

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn error(words: *const u8, len: usize);
    safe fn note(code: *const u8, code_len: usize, words: *const u8, len: usize);
    safe fn selection(color: *const u8, len: usize, share: f64, sure: bool);
}

pub(crate) fn tell_error(cause: &Error) {
    let words = cause.to_string();
    error(words.as_ptr(), words.len());
}

pub(crate) fn tell_note(code: NoteCode, words: &str) {
    note(code.name().as_ptr(), code.name().len(), words.as_ptr(), words.len());
}

pub(crate) fn tell_selection(found: &Selection) {
    let color = found.color.map(|color| color.to_string()).unwrap_or_default();
    selection(color.as_ptr(), color.len(), found.share, found.sure);
    found.note().into_iter().for_each(|(code, words)| tell_note(code, words));
}
