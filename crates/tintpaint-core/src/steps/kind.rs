//! What a step takes and does.

use tintpaint_scalar::capabilities::HELP_TEXTS;

use crate::{BoundingBox, Color, Finish, Point, Recipe, theme_names};

#[derive(Clone, Copy)]
pub struct StepKind {
    /// The flag, without its dashes.
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    pub method: Method,
    /// Braces hold a parameter, another step, or `themes` for their names.
    pub(super) help: &'static str,
}

/// A step's method, by what it takes.
#[derive(Clone, Copy)]
pub enum Method {
    Alone(fn(Recipe) -> Recipe),
    Switch(fn(Recipe, bool) -> Recipe),
    Color(fn(Recipe, Color) -> Recipe),
    Colors(fn(Recipe, Color, Color) -> Recipe),
    /// Colours, or the name of a theme.
    Palette(fn(Recipe, Vec<Color>) -> Recipe),
    Point(fn(Recipe, Point) -> Recipe),
    Box(fn(Recipe, BoundingBox) -> Recipe),
    /// A name that the user makes up.
    Name(fn(Recipe, &str) -> Recipe),
    Finish(fn(Recipe, Finish) -> Recipe),
    /// A whole number of 8-bit codes.
    Codes(fn(Recipe, u8) -> Recipe),
    /// A number in a mask.
    Class(fn(Recipe, u16) -> Recipe),
    Number(Unit, fn(Recipe, f64) -> Recipe),
    Range(Unit, fn(Recipe, f64, f64) -> Recipe),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// A share of the whole.
    Amount,
    /// An amount that may be more than the whole.
    Gain,
    Degrees,
}

/// The `steps`, less their help in a build that never shows it.
pub(super) const fn trimmed<const N: usize>(mut steps: [StepKind; N]) -> [StepKind; N] {
    let mut index = 0;
    while !HELP_TEXTS && index < N {
        steps[index].help = "";
        index += 1;
    }
    steps
}

impl StepKind {
    /// What it does, without a final full stop. `step` and `parameter` say how to write one of those.
    pub fn help(
        &self,
        step: impl Fn(&str) -> String,
        parameter: impl Fn(&str) -> String,
    ) -> String {
        let (mut help, mut rest) = (String::new(), self.help);
        while let Some((before, marked)) = rest.split_once('{') {
            let (name, after) = marked.split_once('}').unwrap_or((marked, ""));
            help += before;
            help += &match name {
                "themes" => theme_names().join(", "),
                _ if self.parameters.contains(&name) => parameter(name),
                _ => step(name),
            };
            rest = after;
        }
        help + rest
    }
}
