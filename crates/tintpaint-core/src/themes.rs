//! Well-known themes. Each is its authors' work, and is published under the MIT licence.

use crate::{Color, Error, Quoted};

/// Each name, with its colours.
const THEMES: [(&str, &str); 5] = [
    // Catppuccin's Mocha flavour, by the Catppuccin organisation.
    (
        "catppuccin",
        "11111b 181825 1e1e2e 313244 45475a 585b70 6c7086 7f849c 9399b2 a6adc8 bac2de cdd6f4 b4befe \
         89b4fa 74c7ec 89dceb 94e2d5 a6e3a1 f9e2af fab387 eba0ac f38ba8 cba6f7 f5c2e7 f2cdcd f5e0dc",
    ),
    // By Zeno Rocha.
    ("dracula", "282a36 44475a 6272a4 f8f8f2 8be9fd 50fa7b ffb86c ff79c6 bd93f9 ff5555 f1fa8c"),
    // By Pavel Pertsev.
    (
        "gruvbox",
        "282828 3c3836 504945 665c54 7c6f64 928374 a89984 bdae93 d5c4a1 ebdbb2 fbf1c7 cc241d 98971a \
         d79921 458588 b16286 689d6a d65d0e fb4934 b8bb26 fabd2f 83a598 d3869b 8ec07c fe8019",
    ),
    // By Sven Greb.
    (
        "nord",
        "2e3440 3b4252 434c5e 4c566a d8dee9 e5e9f0 eceff4 8fbcbb 88c0d0 81a1c1 5e81ac bf616a d08770 \
         ebcb8b a3be8c b48ead",
    ),
    // By Ethan Schoonover.
    (
        "solarized",
        "002b36 073642 586e75 657b83 839496 93a1a1 eee8d5 fdf6e3 b58900 cb4b16 dc322f d33682 6c71c4 \
         268bd2 2aa198 859900",
    ),
];

pub fn theme_names() -> [&'static str; THEMES.len()] {
    THEMES.map(|(name, _)| name)
}

/// The colours of `catppuccin` (Mocha), `dracula`, `gruvbox`, `nord` or `solarized`, for
/// [`Recipe::theme`](crate::Recipe::theme).
///
/// # Errors
/// Any other name.
pub fn named_theme(name: &str) -> Result<Vec<Color>, Error> {
    let theme = THEMES.iter().find(|(own, _)| name.eq_ignore_ascii_case(own)).ok_or_else(|| {
        let (name, names) = (Quoted(name), theme_names().join(", "));
        Error::usage(format!(
            "there is no theme {name}; use one of {names}, or a list of CSS colours"
        ))
    })?;
    theme.1.split_whitespace().map(str::parse).collect()
}
