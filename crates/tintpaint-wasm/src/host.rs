//! Answers, which `engine.js` hears while a job runs. A text is its start and its length.

use tintpaint_core::{Color, Error, Notes, Selection, Vocabulary};

/// Of what is no step, it has only the terms that pixels in memory can meet.
const JAVASCRIPT: Vocabulary = Vocabulary {
    name: camel_case,
    step: Vocabulary::call,
    file_option: |name| format!("{name}="),
    other: |term| match term {
        "--mask" => Some("the mask option of apply()"),
        "--only-*" => Some("the ranges of hue, saturation and value"),
        "`tintpaint palette`" => Some("the command `tintpaint palette`"),
        _ => None,
    },
    has_batches: false,
};

/// `heck` would bring Unicode's tables.
fn camel_case(name: &str) -> String {
    let (mut camel, mut previous) = (String::new(), ' ');
    for letter in name.chars() {
        if letter != '-' {
            camel.push(if previous == '-' { letter.to_ascii_uppercase() } else { letter });
        }
        previous = letter;
    }
    camel
}

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn error(words: *const u8, len: usize);
    safe fn note(code: *const u8, code_len: usize, words: *const u8, len: usize);
    safe fn selection(color: *const u8, len: usize, share: f64, sure: bool);
    /// Says that the next selection is this part of the first.
    safe fn part(name: *const u8, len: usize);
}

pub(crate) fn tell_error(cause: &Error) {
    let words = JAVASCRIPT.word(cause.message());
    error(words.as_ptr(), words.len());
}

pub(crate) fn tell_notes(notes: &Notes) {
    for (code, words) in notes.worded(&JAVASCRIPT) {
        note(code.name().as_ptr(), code.name().len(), words.as_ptr(), words.len());
    }
}

pub(crate) fn tell_selection(found: &Selection) {
    let tell = |color: Option<Color>, share, sure| {
        let color = color.map(|color| color.to_string()).unwrap_or_default();
        selection(color.as_ptr(), color.len(), share, sure);
    };
    tell(found.color, found.share, found.sure);
    for own in &found.parts {
        part(own.name.as_ptr(), own.name.len());
        tell(own.color, own.share, own.sure);
    }
    tell_notes(found.as_ref());
}
