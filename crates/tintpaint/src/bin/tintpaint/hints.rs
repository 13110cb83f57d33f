//! Better advice than the parser's own for a newcomer's usual mistakes.

use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};

pub fn improve(mut error: clap::Error) -> clap::Error {
    if let Some(hint) = hint(&error) {
        error.remove(ContextKind::SuggestedArg);
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![hint.into()]));
    }
    error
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
