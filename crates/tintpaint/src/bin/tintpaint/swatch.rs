//! Showing colours on a terminal.

use tintpaint::scalar::Rgb;

#[cfg(not(windows))]
fn takes_escapes() -> bool {
    std::io::IsTerminal::is_terminal(&std::io::stdout())
}

/// A console prints them as text until it is told otherwise, which asking does.
#[cfg(windows)]
fn takes_escapes() -> bool {
    console::Term::stdout().features().colors_supported()
}

/// The colours that the terminal takes.
#[derive(Clone, Copy)]
pub enum Swatches {
    Full,
    Indexed,
}

impl Swatches {
    pub fn of_terminal() -> Option<Self> {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let forced = !matches!(variable("CLICOLOR_FORCE").as_str(), "" | "0");
        let wanted = variable("NO_COLOR").is_empty()
            && (forced || takes_escapes() && variable("TERM") != "dumb");
        let full = matches!(variable("COLORTERM").as_str(), "truecolor" | "24bit") || cfg!(windows);
        wanted.then_some(if full { Self::Full } else { Self::Indexed })
    }

    /// `text` on a background of `color`, in black or white, whichever shows.
    pub fn cell(self, color: Rgb, text: char) -> String {
        let ([r, g, b], ink) = (color.to_u8(), if color.luma() > 0.5 { 30 } else { 97 });
        // The 256-colour cube has the levels 0, 95, 135, 175, 215 and 255.
        let step = |code: u8| if code < 48 { 0 } else { (code.max(75) - 35) / 40 };
        match self {
            Self::Full => format!("\x1b[{ink};48;2;{r};{g};{b}m{text}"),
            Self::Indexed => {
                format!("\x1b[{ink};48;5;{}m{text}", 16 + 36 * step(r) + 6 * step(g) + step(b))
            }
        }
    }
}
