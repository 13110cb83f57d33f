//! Printing, parsing and serialising a recipe. The text is the flags of `tintpaint apply`.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use tintpaint_scalar::{Filter, Light, Rgb};

use super::add::{add_step, look_up};
use super::kind::{Method, StepKind};
use super::values::{class, codes};
use crate::recipe::values_of;
use crate::{Color, Error, Quoted, Recipe, Result, named_theme, theme_names};

/// One step of a [`Recipe`]. It displays as its flag, such as `--only-hue 340..20`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The flag, without its dashes.
    pub name: &'static str,
    /// Its colours, its point, its box or the name of its theme, part or finish.
    pub texts: Vec<String>,
    /// Its numbers. Amounts are fractions.
    pub numbers: Vec<f64>,
}

impl Step {
    /// From its name and the `words` that follow its flag.
    ///
    /// # Errors
    /// There is no such step, there are too many or too few words, or they are not its numbers.
    pub fn parse(name: &str, words: &[impl AsRef<str>]) -> Result<Self> {
        let StepKind { name, method, .. } = *look_up(name)?;
        let words = Vec::from_iter(words.iter().map(AsRef::as_ref));
        let numbers = match (method, &words[..]) {
            (Method::Alone(_), [])
            | (
                Method::Color(_)
                | Method::Point(_)
                | Method::Box(_)
                | Method::Name(_)
                | Method::Finish(_),
                [_],
            )
            | (Method::Colors(_), [_, _]) => return Ok(Self::of_texts(name, words)),
            (Method::Palette(_), [list]) => return Ok(Self::of_texts(name, split_list(list))),
            (Method::Switch(_), []) => Ok(vec![1.0]),
            (Method::Codes(_), [word]) => codes(word).map(|codes| vec![codes.into()]),
            (Method::Class(_), [word]) => class(word).map(|class| vec![class]),
            (Method::Number(unit, _), [word]) => unit.parse(word).map(|number| vec![number]),
            (Method::Range(unit, _), [word]) => match word.split_once("..") {
                Some((start, end)) => [start, end].into_iter().map(|end| unit.parse(end)).collect(),
                None => Err(format!("{word:?} is not a range; write it as A..B")),
            },
            (Method::Alone(_) | Method::Switch(_), _) => {
                Err(format!("it takes no value, not {words:?}"))
            }
            (Method::Colors(_), _) => Err(format!("it takes two colours, not {words:?}")),
            _ => Err(format!("it takes one value, not {words:?}; quote one that has spaces")),
        };
        Ok(Self::of_numbers(name, numbers.map_err(Error::usage)?))
    }

    /// The words that follow its flag.
    pub fn words(&self) -> Vec<String> {
        match (look_up(self.name).map(|kind| kind.method), &self.numbers[..]) {
            (Ok(Method::Codes(_) | Method::Class(_)), [whole]) => vec![whole.to_string()],
            (Ok(Method::Number(unit, _) | Method::Range(unit, _)), numbers) => {
                vec![Vec::from_iter(numbers.iter().map(|&number| unit.print(number))).join("..")]
            }
            (Ok(Method::Palette(_)), _) => vec![self.texts.join(",")],
            _ => self.texts.clone(),
        }
    }

    fn of_texts(name: &'static str, texts: impl IntoIterator<Item: ToString>) -> Self {
        let texts = texts.into_iter().map(|text| text.to_string()).collect();
        Self { name, texts, numbers: Vec::new() }
    }

    fn of_colors(name: &'static str, colors: &[Rgb]) -> Self {
        Self::of_texts(name, colors.iter().map(|&color| Color::from(color).to_word()))
    }

    fn of_numbers(name: &'static str, numbers: impl Into<Vec<f64>>) -> Self {
        Self { name, texts: Vec::new(), numbers: numbers.into() }
    }

    fn of_filter(filter: &Filter) -> Vec<Self> {
        let (name, paints, amount) = values_of(filter);
        let is_named = |name: &&str| {
            named_theme(name).is_ok_and(|own| own.into_iter().map(Color::rgb).eq(paints.clone()))
        };
        match filter {
            Filter::Replace(_) | Filter::Swap(_) => {
                paints.chunks(2).map(|pair| Self::of_colors(name, pair)).collect()
            }
            // The other paint is measured in each image.
            Filter::Recolor(_) => vec![Self::of_colors(name, &paints[..1])],
            Filter::Theme(_) => match theme_names().into_iter().find(is_named) {
                Some(theme) => vec![Self::of_texts(name, [theme])],
                None => vec![Self::of_colors(name, &paints)],
            },
            _ => vec![Self { numbers: Vec::from_iter(amount), ..Self::of_colors(name, &paints) }],
        }
    }
}

/// At the commas that are not inside a colour's brackets.
fn split_list(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    list.split(move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    })
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--{}", self.name)?;
        for word in self.words() {
            // Only a colour in brackets and a part's name have anything that a shell would read.
            let quote = if word.contains(['(', ' ']) || !word.is_ascii() { "'" } else { "" };
            write!(f, " {quote}{word}{quote}")?;
        }
        Ok(())
    }
}

impl Recipe {
    /// For each part: what it selects, its filters, and then its settings. The back end and the
    /// threads are no steps.
    pub fn steps(&self) -> Vec<Step> {
        let start = |part: &Self| part.name.as_ref().map(|name| Step::of_texts("part", [name]));
        self.parts().flat_map(|part| start(part).into_iter().chain(part.steps_of_part())).collect()
    }

    fn steps_of_part(&self) -> Vec<Step> {
        let Self { prompts, coverage, .. } = self;
        let alone = |name, is_set: bool| is_set.then(|| Step::of_numbers(name, []));
        let number = |name, value: Option<f64>| value.map(|value| Step::of_numbers(name, [value]));
        let range = |name, range: Option<RangeInclusive<f64>>| {
            range.map(|range| Step::of_numbers(name, [*range.start(), *range.end()]))
        };
        let mut steps = Vec::from_iter(alone("product", prompts.product));
        steps.extend(alone("everywhere", prompts.everywhere));
        steps.extend(prompts.at.iter().map(|point| Step::of_texts("at", [point])));
        steps.extend(prompts.not_at.iter().map(|point| Step::of_texts("not-at", [point])));
        steps.extend(prompts.like.iter().map(|color| Step::of_colors("like", &[color.rgb()])));
        steps.extend(
            prompts.classes.iter().map(|&class| Step::of_numbers("mask-class", [class.into()])),
        );
        steps.extend(alone("fit-mask", prompts.fit_mask));
        steps.extend(prompts.bounds.map(|bounds| Step::of_texts("box", [bounds])));
        steps.extend(number("reach", prompts.reach));
        steps.extend(self.filters.iter().flat_map(Step::of_filter));
        steps.extend(self.old_color.map(|color| Step::of_colors("from", &[color.rgb()])));
        steps.extend(self.finish.map(|finish| Step::of_texts("finish", [finish])));
        steps.extend(coverage.kept.iter().map(|&color| Step::of_colors("keep", &[color])));
        steps.extend(coverage.hue.map(|hues| Step::of_numbers("only-hue", [hues.start, hues.end])));
        steps.extend(range("only-saturation", coverage.saturation.clone()));
        steps.extend(range("only-value", coverage.value.clone()));
        steps.extend(number("strength", Some(coverage.strength).filter(|&share| share != 1.0)));
        steps.extend(number("tolerance", self.tolerance));
        steps.extend(number("feather", self.feather));
        steps.extend(number("within", self.within.map(f64::from)));
        steps.extend(number("linear", (self.light == Light::Linear).then_some(1.0)));
        steps
    }

    /// Adds a step.
    ///
    /// # Errors
    /// It has values that its method does not take.
    pub fn step(self, Step { name, texts, numbers }: &Step) -> Result<Self> {
        add_step(self, name, &Vec::from_iter(texts.iter().map(String::as_str)), numbers)
    }

    /// Each list is the name of a step, and then its words.
    fn of_lists(lists: impl IntoIterator<Item: AsRef<[String]>>) -> Result<Self> {
        let recipe = lists.into_iter().try_fold(Self::new(), |recipe, list| {
            let (name, words) = list.as_ref().split_first().unzip();
            let name = name.map_or("", |name| name.strip_prefix("--").unwrap_or(name));
            let added =
                Step::parse(name, words.unwrap_or_default()).and_then(|step| recipe.step(&step));
            added.map_err(|error| error.within(format!("--{name}")))
        })?;
        recipe.check().and(Ok(recipe))
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.steps().iter().map(Step::to_string)).join(" "))
    }
}

impl FromStr for Recipe {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        // shlex would make an empty word of a line that is continued.
        let line = text.replace("\\\n", "");
        // A shell would take a bare `#` for a comment, but here it starts a colour. So it hides
        // as a NUL, which no command can have.
        let hidden = shlex::split(&line.replace('#', "\0")).ok_or_else(|| {
            Error::usage(format!("{} has a quote that is not closed", Quoted(text)))
        })?;
        // A flag's first value may follow an `=`.
        let words = hidden.iter().flat_map(|word| word.splitn(2, '='));
        let words = Vec::from_iter(words.map(|word| word.replace('\0', "#")));
        let is_flag = |word: &String| word.starts_with("--");
        if let Some(stray) = words.first().filter(|word| !is_flag(word)) {
            let advice = "write a recipe like --tint teal --whiten 15%";
            return Err(Error::usage(format!("{} is not a step; {advice}", Quoted(stray))));
        }
        Self::of_lists(words.chunk_by(|_, next| !is_flag(next)))
    }
}

/// As a list of steps, such as `[["tint", "teal"], ["whiten", "15%"]]`.
#[cfg(feature = "serde")]
impl serde::Serialize for Recipe {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let list = |step: Step| [vec![step.name.to_owned()], step.words()].concat();
        serializer.collect_seq(self.steps().into_iter().map(list))
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Recipe {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let lists = Vec::<Vec<String>>::deserialize(deserializer)?;
        Self::of_lists(lists).map_err(serde::de::Error::custom)
    }
}
