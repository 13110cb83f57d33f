//! Reading one CSS colour, and writing another in its place with the same alpha.

use std::fmt::Write;

use csscolorparser::Color;

use super::css::next_outside;

pub type Codes = [u8; 3];

pub(super) const FUNCTIONS: [&str; 10] =
    ["rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "color"];

/// `word` starts with its `#`.
pub(super) fn of_hex(word: &str) -> Option<Codes> {
    csscolorparser::parse(word).ok().map(to_codes)
}

fn to_codes(color: Color) -> Codes {
    let [r, g, b, _] = color.clamp().to_rgba8();
    [r, g, b]
}

pub(super) fn of_name(name: &str) -> Option<Codes> {
    csscolorparser::NAMED_COLORS.get(name.into()).copied()
}

/// What is between a colour function's brackets: its channels, and its alpha if it has one.
fn split_alpha(arguments: &str) -> (&str, Option<&str>) {
    let past_comma = |at: usize| next_outside(arguments, at, b",") + 1;
    let cut = next_outside(arguments, 0, b"/").min(past_comma(past_comma(past_comma(0))) - 1);
    (&arguments[..cut], arguments.get(cut + 1..).map(str::trim))
}

/// A colour outside sRGB is clipped.
pub(super) fn of_function(name: &str, arguments: &str) -> Option<Codes> {
    // The parser recurses into brackets, and no real colour is nearly this long.
    const MAX_LEN: usize = 200;
    let channels = Some(split_alpha(arguments).0.trim())
        .filter(|text| text.len() < MAX_LEN && text.is_ascii())?;
    let color = if name.eq_ignore_ascii_case("color") {
        in_named_space(&channels.to_ascii_lowercase())
    } else {
        csscolorparser::parse(&format!("{name}({})", channels.replace(['\t', '\n', '\r'], " ")))
            .ok()
    };
    color.map(to_codes)
}

/// Design tools write Display P3 beside each plain colour, and browsers prefer it.
fn in_named_space(channels: &str) -> Option<Color> {
    // From the two spaces' primaries, in linear light.
    const P3_TO_SRGB: [[f32; 3]; 3] =
        [[1.22494, -0.22494, 0.0], [-0.04206, 1.04206, 0.0], [-0.01964, -0.07864, 1.09828]];
    let level = |word: &str| match word.strip_suffix('%') {
        Some(percent) => percent.parse().ok().map(|percent: f32| percent / 100.0),
        None => word.parse().ok(),
    };
    let [space, r, g, b] = Vec::from_iter(channels.split_whitespace())[..] else { return None };
    let (r, g, b) = (level(r)?, level(g)?, level(b)?);
    match space {
        "srgb" => Some(Color::new(r, g, b, 1.0)),
        "srgb-linear" => Some(Color::from_linear_rgba(r, g, b, 1.0)),
        "display-p3" => {
            let [r, g, b, _] = Color::new(r, g, b, 1.0).to_linear_rgba();
            let [r, g, b] = P3_TO_SRGB.map(|[x, y, z]| x * r + y * g + z * b);
            Some(Color::from_linear_rgba(r, g, b, 1.0))
        }
        _ => None,
    }
}

/// Hex, which every reader knows, unless the `old` text has an alpha in a function.
pub(super) fn write(out: &mut String, [r, g, b]: Codes, old: &str) {
    let arguments = old.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')'));
    let digits = old.strip_prefix('#').unwrap_or_default();
    // Writing to a string cannot fail.
    let _ = match arguments.map(split_alpha) {
        Some((channels, Some(alpha))) if channels.contains(", ") => {
            write!(out, "rgba({r}, {g}, {b}, {alpha})")
        }
        Some((_, Some(alpha))) => write!(out, "rgba({r},{g},{b},{alpha})"),
        _ if digits.contains(|digit: char| digit.is_ascii_uppercase()) => {
            write!(out, "#{r:02X}{g:02X}{b:02X}")
        }
        _ => write!(out, "#{r:02x}{g:02x}{b:02x}"),
    };
    match digits.len() {
        4 => out.extend([&digits[3..]; 2]),
        8 => out.push_str(&digits[6..]),
        _ => {}
    }
}
