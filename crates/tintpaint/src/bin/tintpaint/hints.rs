//! Better advice than the parser's own for a newcomer's usual mistakes.

use std::env;
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use tintpaint::Color;

pub fn improve(mut error: clap::Error) -> clap::Error {
    if let Some(hint) = windows_hint().or_else(|| hint(&error)) {
        error.remove(ContextKind::SuggestedArg);
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![hint.into()]));
    }
    error
}

/// For a command line that cmd or PowerShell has not handed over as it was meant.
fn windows_hint() -> Option<&'static str> {
    env::args_os().skip(1).filter(|_| cfg!(windows)).find_map(|word| {
        match &*word.to_string_lossy() {
            "-encodedCommand" => Some("PowerShell takes a bare {} for code; write \"{}\""),
            word if word.contains('"') => {
                Some("a \\ before a closing quote keeps the quote open; leave out that \\")
            }
            word if word.starts_with('\'') => Some("cmd keeps single quotes; use double ones"),
            _ => None,
        }
    })
}

fn hint(error: &clap::Error) -> Option<&'static str> {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let argument = context(ContextKind::InvalidArg);
    let takes_color = ["<COLOR>", "<FROM>", "<DARK>"].iter().any(|name| argument.contains(name));
    match error.kind() {
        ErrorKind::WrongNumberOfValues if takes_color => Some(
            "give two colours with a space between; quote hex, or leave out the #, since a shell drops everything from an unquoted #",
        ),
        ErrorKind::InvalidValue if takes_color => {
            Some("a shell drops everything from an unquoted #; quote hex, or leave out the #")
        }
        ErrorKind::UnknownArgument => for_flag(&argument),
        ErrorKind::MissingRequiredArgument if argument.contains("--out-dir") => Some(
            "say where to write: -o FILE, --out-dir DIR or --in-place; -o - is standard output",
        ),
        ErrorKind::InvalidSubcommand => match context(ContextKind::InvalidSubcommand).as_str() {
            "colors" | "colours" => Some("`tintpaint palette IMAGE` lists an image's colours"),
            word if Path::new(word).exists() => {
                Some("to recolour it, start with `tintpaint apply`")
            }
            _ => None,
        },
        _ => None,
    }
}

fn for_flag(guess: &str) -> Option<&'static str> {
    Some(match guess {
        "--color" | "--colour" => "give a colour with --recolor, --tint, --fill or --replace",
        "--hue" => "use --shift-hue or --only-hue",
        "--invert" | "--dark" => "use --invert-lightness",
        "--palette" => "use --theme to fit a palette, or --swap-from to swap exact colours",
        "-i" => "name inputs with no flag; to replace them, use --in-place",
        _ => return None,
    })
}

/// For text that a filter was given in place of an opaque colour.
pub fn for_color(text: &str) -> Option<&'static str> {
    let is_color = |text: &str| text.parse::<Color>().is_ok();
    let is_list_of = |test: &dyn Fn(&str) -> bool| text.split(',').all(|item| test(item.trim()));
    Some(if text.eq_ignore_ascii_case("transparent") {
        "tintpaint never changes transparency; to leave a key colour alone, use --keep"
    } else if Path::new(text).is_file() {
        "for a list of colours, write '{}' here, and add --each-from FILE"
    } else if text.contains(',') && is_list_of(&|item| item.parse::<u8>().is_ok()) {
        "write red, green and blue like 'rgb(160,0,0)'"
    } else if text.contains(',') && is_list_of(&is_color) {
        "for several colours, write '{}' here, and add an --each for each"
    } else if text.contains(' ') && is_color(&text.replace(' ', "")) {
        "write the name without spaces"
    } else {
        return None;
    })
}
