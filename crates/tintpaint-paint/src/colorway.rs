//! A colour, and where the selector's three sliders stand for it.

use serde::{Deserialize, Serialize};
use tintpaint_core::scalar::{Hue, Hwb, Rgb};
use tintpaint_core::{Color, NamedColor, Result};

/// The controls of Smith and Lyons's Figure 1: a hue is blackened, and that shade is whitened.
///
/// They are kept beside the colour because a grey has no hue, and white no shade, to come back to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sliders<T = f64> {
    /// In degrees.
    hue: T,
    blackness: T,
    whiteness: T,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Colorway {
    /// What the command calls it, and its files: a CSS name, or six hex digits.
    pub word: String,
    /// In 8 bits, so that `word` gives it back exactly.
    pub color: Color,
    pub sliders: Sliders,
}

impl Default for Colorway {
    /// A blue that few products have, so that a first click shows what it took.
    fn default() -> Self {
        Self::of_sliders(Sliders { hue: 215.0, blackness: 0.25, whiteness: 0.12 })
    }
}

/// Without the `#`, which a shell would take for a comment.
fn digits(color: Color) -> String {
    color.to_string()[1..].to_owned()
}

impl Colorway {
    fn of_sliders(sliders: Sliders) -> Self {
        let hue = sliders.hue.clamp(0.0, 360.0);
        let [blackness, whiteness] =
            [sliders.blackness, sliders.whiteness].map(|amount| amount.clamp(0.0, 1.0));
        let mixed = Hwb {
            hue: Some(Hue::from_degrees(hue)),
            whiteness,
            blackness: blackness * (1.0 - whiteness),
        };
        let color = Rgb::from(mixed).to_u8().into();
        Self { word: digits(color), color, sliders: Sliders { hue, blackness, whiteness } }
    }

    pub fn with_sliders(&self, moved: Sliders<Option<f64>>) -> Self {
        Self::of_sliders(Sliders {
            hue: moved.hue.unwrap_or(self.sliders.hue),
            blackness: moved.blackness.unwrap_or(self.sliders.blackness),
            whiteness: moved.whiteness.unwrap_or(self.sliders.whiteness),
        })
    }

    /// This one changed to `color`. A grey leaves the hue where it was.
    pub fn with_color(&self, color: Color) -> Self {
        let color = Color::from(color.rgb().to_u8());
        let mixed = Hwb::from(color.rgb());
        let hue = mixed.hue.map_or(self.sliders.hue, Hue::degrees);
        Self {
            word: digits(color),
            color,
            sliders: Sliders { hue, blackness: mixed.shade(), whiteness: mixed.whiteness },
        }
    }

    /// The same from any CSS colour, whose name is kept if it has one.
    pub fn with_text(&self, text: &str) -> Result<Self> {
        let NamedColor { name, color, .. } = text.trim().parse()?;
        let changed = self.with_color(color);
        let is_hex = name.chars().all(|c| c.is_ascii_hexdigit());
        Ok(if is_hex { changed } else { Self { word: name.to_ascii_lowercase(), ..changed } })
    }
}
