//! Wording and printing what every command has to say.

use std::io::{self, Write};
use std::str::FromStr;

use tintpaint::{Error, Recipe};
use tintpaint_core::{Notes, Vocabulary};

/// A file's name is not allowed to move the cursor or to start a line of its own.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// One line on standard error. If that is closed, there is nobody to tell.
pub fn say(message: &str) {
    let _ = io::stderr().write_all(format!("{}\n", printable(message)).as_bytes());
}

/// With the options spelt as flags, which `Display` does not do.
pub fn words(error: &Error) -> String {
    error.worded(&Vocabulary::COMMAND)
}

/// For the parser of a flag's value.
pub fn parse<T: FromStr<Err = Error>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error| words(&error))
}

pub fn say_notes(recipe: &Recipe) {
    for (_, note) in Notes::from(recipe).worded(&Vocabulary::COMMAND) {
        say(&format!("note: {note}"));
    }
}

/// To a millionth, which is finer than a share is measured.
pub fn rounded_share(share: f64) -> f64 {
    (share * 1e6).round() / 1e6
}
