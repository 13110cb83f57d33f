//! Adding a step by its name.

use tintpaint_scalar::Refused;

use super::kind::{Method, StepKind};
use super::table::kinds;
use crate::{Color, Error, Quoted, Recipe, Result, named_theme};

/// Adds the step of this `name`, which may have `_` for `-`. Its colours or its point are `texts`.
pub fn add_step(recipe: Recipe, name: &str, texts: &[&str], numbers: &[f64]) -> Result<Recipe> {
    Ok(match (look_up(name)?.method, texts, numbers) {
        (Method::Alone(add), [], []) => add(recipe),
        (Method::Switch(add), [], &[on]) => add(recipe, on != 0.0),
        (Method::Color(add), [color], []) => add(recipe, color.parse()?),
        (Method::Colors(add), [first, second], []) => add(recipe, first.parse()?, second.parse()?),
        (Method::Palette(add), _, []) => add(recipe, palette(texts)?),
        (Method::Point(add), [point], []) => add(recipe, point.parse()?),
        (Method::Box(add), [bounds], []) => add(recipe, bounds.parse()?),
        (Method::Name(add), [name], []) => add(recipe, name),
        (Method::Finish(add), [finish], []) => add(recipe, finish.parse()?),
        (Method::Codes(add), [], &[codes]) => add(recipe, whole_codes(name, codes)?),
        (Method::Class(add), [], &[class]) => add(recipe, whole_class(class)?),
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
            Self::Box(_) => "one box, as text",
            Self::Name(_) => "one name, as text",
            Self::Finish(_) => "one finish, as text",
            Self::Switch(_) | Self::Codes(_) | Self::Class(_) | Self::Number(..) => "one number",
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

fn whole_class(class: f64) -> Result<u16> {
    Some(class as u16).filter(|&whole| f64::from(whole) == class).ok_or_else(|| {
        Error::usage(format!("a class is a whole number from 0 to 65535{}", Refused(class)))
    })
}

pub(super) fn look_up(name: &str) -> Result<&'static StepKind> {
    let flag = name.replace('_', "-");
    kinds().find(|step| step.name == flag).ok_or_else(|| {
        let name = Quoted(name);
        Error::usage(format!("this version has no step {name}; check it, or upgrade tintpaint"))
    })
}
