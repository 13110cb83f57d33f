//! Better advice than the parser's own for a newcomer's usual mistakes.

use std::env;
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};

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
    match (error.kind(), argument.as_str()) {
        (ErrorKind::InvalidValue | ErrorKind::WrongNumberOfValues, _) if takes_color => {
            Some("a shell drops everything from an unquoted #; quote hex, or leave out the #")
        }
        (ErrorKind::UnknownArgument, "--color" | "--colour") => {
            Some("give a colour with --recolor, --tint, --fill or --replace")
        }
        (ErrorKind::UnknownArgument, "--hue") => Some("use --shift-hue or --only-hue"),
        (ErrorKind::InvalidSubcommand, _)
            if Path::new(&context(ContextKind::InvalidSubcommand)).exists() =>
        {
            Some("to recolour it, start with `tintpaint apply`")
        }
        _ => None,
    }
}
