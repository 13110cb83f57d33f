//! Words for a command that the user is to paste.

use std::ffi::OsStr;

/// `word` as the shell of this system reads it back.
pub fn quote(word: impl AsRef<OsStr>) -> String {
    let word = word.as_ref();
    if cfg!(windows) {
        return windows(&word.to_string_lossy());
    }
    // Text has no place for bytes that are not UTF-8, so the shell is asked to make them.
    let pieces = word.as_encoded_bytes().utf8_chunks().map(|piece| {
        let octal: String = piece.invalid().iter().map(|byte| format!("\\{byte:o}")).collect();
        let made = if octal.is_empty() { octal } else { format!("\"$(printf '{octal}')\"") };
        posix(piece.valid()) + &made
    });
    pieces.reduce(|all, piece| all + &piece).unwrap_or_else(|| posix(""))
}

fn is_plain(text: &str, marks: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || marks.contains(c))
}

fn posix(text: &str) -> String {
    // shlex also quotes the commas and percent signs of points, which no shell minds.
    if is_plain(text, "%+,-./:_") {
        return text.to_owned();
    }
    shlex::try_quote(&text.replace('\0', "")).unwrap_or_default().into_owned()
}

/// For cmd and PowerShell alike. Where no spelling suits both, it is PowerShell's, the default shell.
fn windows(text: &str) -> String {
    // PowerShell cuts a word such as `-a.b` in two.
    if is_plain(text, r"%+-./:\_") && !(text.starts_with('-') && text.contains(['.', ':'])) {
        return text.to_owned();
    }
    // Between double quotes PowerShell still acts on these, though not on the `$` of `\\server\c$\`.
    if text.replace(r"$\", "").contains(['$', '`', '“', '”', '„']) {
        let doubled = |c| if "'‘’‚‛".contains(c) { vec![c, c] } else { vec![c] };
        return format!("'{}'", String::from_iter(text.chars().flat_map(doubled)));
    }
    // A lone backslash would take the closing quote for a part of the word.
    let backslashes = &text[text.trim_end_matches('\\').len()..];
    format!("\"{}{backslashes}\"", text.replace('"', "\"\""))
}
