//! Each filter's method, and the table from which the command and the Python package call it by name.

use tintpaint_scalar::{Filter, Recolor, Replace, Swap, Theme};

use crate::{Color, Recipe};

impl Recipe {
    fn then(mut self, filter: Filter) -> Self {
        self.filters.push(filter);
        self
    }

    /// Moves the typical colour of what is covered to exactly `to`, and keeps its light and shade.
    /// Black, white and grey work on both sides.
    ///
    /// With no [`at`](Self::at), [`like`](Self::like), mask or `only_` range, it selects the main
    /// product: not the backdrop, skin or hair.
    pub fn recolor(self, to: Color) -> Self {
        // The colour to move is measured in each image.
        self.then(Filter::Recolor(Recolor::new(to.rgb(), to.rgb())))
    }

    /// Smith's tint paint: takes the hue and saturation of `paint`, and keeps each pixel's value.
    ///
    /// Black stays black, and navy paints like blue. See [`recolor`](Self::recolor) for an exact
    /// colour and [`fill`](Self::fill) for black icons.
    pub fn tint(self, paint: Color) -> Self {
        self.then(Filter::Tint(paint.rgb().into()))
    }

    /// Takes the hue and saturation of `paint` and keeps each pixel's luma, so white stays white.
    pub fn tint_luma(self, paint: Color) -> Self {
        self.then(Filter::TintLuma(paint.rgb().into()))
    }

    /// Mixes in this fraction of white, 0 to 1.
    pub fn whiten(self, amount: f64) -> Self {
        self.then(Filter::Whiten(amount))
    }

    /// Mixes in this fraction of black, 0 to 1.
    pub fn blacken(self, amount: f64) -> Self {
        self.then(Filter::Blacken(amount))
    }

    /// Adds −1 to 1 to HWB whiteness, holding blackness.
    pub fn add_whiteness(self, amount: f64) -> Self {
        self.then(Filter::AddWhiteness(amount))
    }

    /// Adds −1 to 1 to HWB blackness, holding whiteness.
    pub fn add_blackness(self, amount: f64) -> Self {
        self.then(Filter::AddBlackness(amount))
    }

    /// Turns every hue by this many degrees.
    pub fn shift_hue(self, degrees: f64) -> Self {
        self.then(Filter::ShiftHue(degrees))
    }

    /// Changes hues near `from` so that `from` lands exactly on `to`, keeping the shading.
    ///
    /// Consecutive calls act at once, so two colours can swap. `from` must not be a grey.
    pub fn replace(mut self, from: Color, to: Color) -> Self {
        let added = Replace::new(from.rgb(), to.rgb());
        let Some(Filter::Replace(previous)) = self.filters.last_mut() else {
            return self.then(Filter::Replace(added));
        };
        previous.pairs.extend(added.pairs);
        self
    }

    /// Changes the exact colour `from`, which may be a grey, to `to`, and no other colour.
    ///
    /// Consecutive calls act at once. Colours are compared as 8-bit codes; see also
    /// [`within`](Self::within) and [`parse_swap_list`](crate::parse_swap_list).
    pub fn swap(mut self, from: Color, to: Color) -> Self {
        let added = Swap::new([(from.rgb(), to.rgb())]);
        let Some(Filter::Swap(previous)) = self.filters.last_mut() else {
            return self.then(Filter::Swap(added));
        };
        previous.pairs.extend(added.pairs);
        self
    }

    /// Draws every colour smoothly toward a palette, whose own colours stay. What was lighter stays
    /// lighter.
    ///
    /// ```
    /// let recipe = tintpaint::Recipe::new().theme(tintpaint::named_theme("nord")?);
    /// # recipe.prepare()?;
    /// # Ok::<(), tintpaint::Error>(())
    /// ```
    pub fn theme(self, colors: impl IntoIterator<Item = Color>) -> Self {
        self.then(Filter::Theme(Theme::new(colors.into_iter().map(Color::rgb))))
    }

    /// Swaps HWB whiteness and blackness: the dark version of a diagram, with its hues.
    pub fn invert_lightness(self) -> Self {
        self.then(Filter::InvertLightness)
    }

    /// Scales HSV saturation by 1 plus `amount`, which is −1 or more. Hue and value stay.
    pub fn saturate(self, amount: f64) -> Self {
        self.then(Filter::Saturate(amount))
    }

    /// Overwrites every colour with `paint`. Alpha stays, as it does under every filter.
    pub fn fill(self, paint: Color) -> Self {
        self.then(Filter::Fill(paint.rgb().into()))
    }

    /// Maps luma onto a ramp from `dark` to `light`.
    pub fn duotone(self, dark: Color, light: Color) -> Self {
        self.then(Filter::Duotone(dark.rgb().into(), light.rgb().into()))
    }
}

#[doc(hidden)]
pub struct NamedFilter {
    /// The flag, without its dashes.
    pub name: &'static str,
    /// What the help calls the flag's values.
    pub values: &'static [&'static str],
    pub help: &'static str,
    pub add: Add,
}

/// A filter's method, by what it takes.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Add {
    Color(fn(Recipe, Color) -> Recipe),
    Colors(fn(Recipe, Color, Color) -> Recipe),
    Amount(fn(Recipe, f64) -> Recipe),
    /// An amount that may be more than the whole.
    Gain(fn(Recipe, f64) -> Recipe),
    Degrees(fn(Recipe, f64) -> Recipe),
    Palette(fn(Recipe, Vec<Color>) -> Recipe),
    Alone(fn(Recipe) -> Recipe),
}

/// In the order of the help. The length makes a forgotten row a compile error.
pub static FILTERS: [NamedFilter; Filter::NAMES.len()] = [
    NamedFilter {
        name: "recolor",
        values: &["COLOR"],
        help: "Make the part exactly COLOR and keep its folds and highlights; black, white and grey work \
               too. With no --at, --like, --mask or --only flag, it finds the product",
        add: Add::Color(Recipe::recolor),
    },
    NamedFilter {
        name: "tint",
        values: &["COLOR"],
        help: "Take COLOR's hue and saturation and keep each pixel's value. Navy paints like blue, and \
               black stays black: use --recolor for an exact colour, --fill for black icons",
        add: Add::Color(Recipe::tint),
    },
    NamedFilter {
        name: "tint-luma",
        values: &["COLOR"],
        help: "Take COLOR's hue and saturation and keep each pixel's luma, so white stays white",
        add: Add::Color(Recipe::tint_luma),
    },
    NamedFilter {
        name: "replace",
        values: &["FROM", "TO"],
        help: "Turn FROM into exactly TO and keep its shading; other hues and greys stay. Adjacent \
               --replace flags act at once, so two colours can swap",
        add: Add::Colors(Recipe::replace),
    },
    NamedFilter {
        name: "swap",
        values: &["FROM", "TO"],
        help: "Turn one exact colour into another, greys too. Adjacent --swap flags act at once",
        add: Add::Colors(Recipe::swap),
    },
    NamedFilter {
        name: "theme",
        values: &["FILE|NAME"],
        help: "Draw every colour smoothly toward a palette: a list of colours, or catppuccin, dracula, \
               gruvbox, nord or solarized",
        add: Add::Palette(Recipe::theme),
    },
    NamedFilter {
        name: "fill",
        values: &["COLOR"],
        help: "Overwrite every colour with COLOR and keep alpha",
        add: Add::Color(Recipe::fill),
    },
    NamedFilter {
        name: "duotone",
        values: &["DARK", "LIGHT"],
        help: "Map black to DARK and white to LIGHT, by luma",
        add: Add::Colors(Recipe::duotone),
    },
    NamedFilter {
        name: "whiten",
        values: &["AMOUNT"],
        help: "Mix in white: 0.25 or 25%",
        add: Add::Amount(Recipe::whiten),
    },
    NamedFilter {
        name: "blacken",
        values: &["AMOUNT"],
        help: "Mix in black",
        add: Add::Amount(Recipe::blacken),
    },
    NamedFilter {
        name: "add-whiteness",
        values: &["AMOUNT"],
        help: "Add to HWB whiteness and hold blackness; may be negative",
        add: Add::Amount(Recipe::add_whiteness),
    },
    NamedFilter {
        name: "add-blackness",
        values: &["AMOUNT"],
        help: "Add to HWB blackness and hold whiteness; may be negative",
        add: Add::Amount(Recipe::add_blackness),
    },
    NamedFilter {
        name: "shift-hue",
        values: &["DEGREES"],
        help: "Turn every hue round the colour circle",
        add: Add::Degrees(Recipe::shift_hue),
    },
    NamedFilter {
        name: "saturate",
        values: &["AMOUNT"],
        help: "Scale saturation and keep hue and value: -100% is grey, and 100% doubles it",
        add: Add::Gain(Recipe::saturate),
    },
    NamedFilter {
        name: "invert-lightness",
        values: &[],
        help: "Turn light to dark and dark to light, and keep hues",
        add: Add::Alone(Recipe::invert_lightness),
    },
];

#[cfg(test)]
mod tests {
    use std::mem::discriminant;

    use super::*;

    #[test]
    fn each_name_adds_the_filter_of_that_name() {
        let color = Color::from([200, 55, 50]);
        for (name, example) in Filter::NAMES.into_iter().zip(Filter::examples()) {
            let recipe = match FILTERS.iter().find(|row| row.name == name).expect(name).add {
                Add::Color(add) => add(Recipe::new(), color),
                Add::Colors(add) => add(Recipe::new(), color, color),
                Add::Amount(add) | Add::Gain(add) | Add::Degrees(add) => add(Recipe::new(), 0.5),
                Add::Palette(add) => add(Recipe::new(), vec![color]),
                Add::Alone(add) => add(Recipe::new()),
            };
            assert_eq!(discriminant(&recipe.filters[0]), discriminant(&example), "{name}");
        }
    }
}
