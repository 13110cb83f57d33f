//! One method of a recipe, as the skins see it.

use tintpaint_scalar::Refused;

use super::table::METHODS;
use super::{Caller, theme_names};
use crate::error::Result;
use crate::terms::Quoted;
use crate::{Color, Error, Point, Recipe, named_theme};

#[derive(Clone, Copy)]
pub struct Step {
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
    /// A whole number of 8-bit codes.
    Codes(fn(Recipe, u8) -> Recipe),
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

impl Step {
    /// What it does, without a final full stop. `parameter` says how to write one of those.
    pub fn help(&self, caller: Caller, parameter: impl Fn(&str) -> String) -> String {
        let (mut help, mut rest) = (String::new(), self.help);
        while let Some((before, marked)) = rest.split_once('{') {
            let (name, after) = marked.split_once('}').unwrap_or((marked, ""));
            help += before;
            help += &match name {
                "themes" => theme_names().join(", "),
                _ if self.parameters.contains(&name) => parameter(name),
                _ => caller.step(name, &[]),
            };
            rest = after;
        }
        help + rest
    }
}

/// Adds the step of this `name`, which may have `_` for `-`. Its colours or its point are `texts`.
///
/// # Errors
/// No such step, values that it does not take, or one that is out of range.
pub fn add_step(recipe: Recipe, name: &str, texts: &[&str], numbers: &[f64]) -> Result<Recipe> {
    let flag = name.replace('_', "-");
    let &(_, method) = METHODS.iter().find(|(own, _)| *own == flag).ok_or_else(|| {
        let name = Quoted(name);
        Error::usage(format!("this version has no step {name}; check it, or upgrade tintpaint"))
    })?;
    Ok(match (method, texts, numbers) {
        (Method::Alone(add), [], []) => add(recipe),
        (Method::Switch(add), [], &[on]) => add(recipe, on != 0.0),
        (Method::Color(add), [color], []) => add(recipe, color.parse()?),
        (Method::Colors(add), [first, second], []) => add(recipe, first.parse()?, second.parse()?),
        (Method::Palette(add), _, []) => add(recipe, palette(texts)?),
        (Method::Point(add), [point], []) => add(recipe, point.parse()?),
        (Method::Codes(add), [], &[codes]) => add(recipe, whole_codes(name, codes)?),
        (Method::Number(_, add), [], &[number]) => add(recipe, number),
        (Method::Range(_, add), [], &[start, end]) => add(recipe, start, end),
        (method, ..) => {
            let (texts, numbers) = (texts.len(), numbers.len());
            return Err(Error::usage(format!(
                "{name} takes {}, and was given {texts} texts and {numbers} numbers",
                method.takes()
            )));
        }
    })
}

/// A recipe of that step alone, with its settings checked.
///
/// # Errors
/// Those of [`add_step`], or a setting that is wrong by itself.
pub fn check_step(name: &str, texts: &[&str], numbers: &[f64]) -> Result<Recipe> {
    let alone = add_step(Recipe::new(), name, texts, numbers)?;
    alone.check().and(Ok(alone))
}

impl Method {
    const fn takes(self) -> &'static str {
        match self {
            Self::Alone(_) => "nothing",
            Self::Color(_) => "one colour, as text",
            Self::Colors(_) => "two colours, as text",
            Self::Palette(_) => "colours or a theme's name, as text",
            Self::Point(_) => "one point, as text",
            Self::Switch(_) | Self::Codes(_) | Self::Number(..) => "one number",
            Self::Range(..) => "two numbers",
        }
    }
}

fn palette(texts: &[&str]) -> Result<Vec<Color>> {
    match texts {
        [name] if name.parse::<Color>().is_err() => named_theme(name),
        colors => colors.iter().map(|color| color.parse()).collect(),
    }
}

fn whole_codes(name: &str, codes: f64) -> Result<u8> {
    Some(codes as u8).filter(|&whole| f64::from(whole) == codes).ok_or_else(|| {
        let given = Refused(codes);
        Error::usage(format!("{name} must be a whole number of codes from 0 to 255{given}"))
    })
}
