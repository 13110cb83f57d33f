//! Words for a command that the user is to paste.

use std::ffi::OsStr;

/// `word` as the shell of this system reads it back.
pub fn quote(word: impl AsRef<OsStr>) -> String {
    let word = word.as_ref();
    if cfg!(windows) {
        let text = word.to_string_lossy();
        return if posix(&text) == text { text.into_owned() } else { format!("\"{text}\"") };
    }
    // Text has no place for bytes that are not UTF-8, so the shell is asked to make them.
    let pieces = word.as_encoded_bytes().utf8_chunks().map(|piece| {
        let octal: String = piece.invalid().iter().map(|byte| format!("\\{byte:o}")).collect();
        let made = if octal.is_empty() { octal } else { format!("\"$(printf '{octal}')\"") };
        posix(piece.valid()) + &made
    });
    pieces.reduce(|all, piece| all + &piece).unwrap_or_else(|| posix(""))
}

fn posix(text: &str) -> String {
    // shlex also quotes the commas and percent signs of points, which no shell minds.
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "%+,-./:_".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    shlex::try_quote(&text.replace('\0', "")).unwrap_or_default().into_owned()
}
