//! Showing colours on a terminal. Write them to [`anstream::stdout`], which readies a Windows console.

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, RgbColor};
use tintpaint::scalar::Rgb;

/// Whether standard output takes colour.
pub fn is_wanted() -> bool {
    AutoStream::choice(&std::io::stdout()) != ColorChoice::Never
}

/// `text` on a background of `color`, in black or white, whichever shows.
pub fn swatch(color: Rgb, text: &str) -> String {
    let [r, g, b] = color.to_u8();
    let ink = if color.luma() > 0.5 { AnsiColor::Black } else { AnsiColor::BrightWhite };
    // Windows has full colour, and no variable that says so.
    let style = if anstyle_query::truecolor() || cfg!(windows) {
        ink.on(RgbColor(r, g, b))
    } else {
        ink.on(anstyle_lossy::rgb_to_xterm(RgbColor(r, g, b)))
    };
    format!("{style}{text}{style:#}")
}
