//! How the part is painted: one filter, in one or more colours.

use tintpaint_core::scalar::Hsv;
use tintpaint_core::steps::{FILTERS, Method, StepKind, Unit};
use tintpaint_core::theme_names;
use tintpaint_core::{Color, Recipe};

use super::colorway::{Colorway, digits};
use tintpaint_core::Error;

/// They are all held in memory for one download.
pub const MAX_COLORWAYS: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct Finish {
    pub choice: Choice,
    /// Never empty.
    pub colorways: Vec<Colorway>,
    pub current: usize,
    /// For a filter of two colours, the first. A colourway is the second.
    pub first_color: Color,
    /// Whether that is the part's own colour, as it is for `replace` until another is typed.
    pub follows_part: bool,
    /// For a filter of no colour: percent, or degrees.
    pub amount: i16,
    /// In percent.
    pub strength: u8,
}

/// What a filter is set by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Color,
    TwoColors,
    Amount,
    Degrees,
    Nothing,
}

impl Takes {
    pub const fn of(filter: &StepKind) -> Self {
        match filter.method {
            Method::Color(_) => Self::Color,
            Method::Colors(_) => Self::TwoColors,
            Method::Number(Unit::Amount | Unit::Gain, _) => Self::Amount,
            Method::Number(Unit::Degrees, _) => Self::Degrees,
            Method::Palette(_) | Method::Alone(_) => Self::Nothing,
            // No filter takes these.
            Method::Switch(_) | Method::Point(_) | Method::Codes(_) | Method::Range(..) => {
                Self::Nothing
            }
        }
    }

    pub const fn colors(self) -> bool {
        matches!(self, Self::Color | Self::TwoColors)
    }
}

/// An entry of the page's menu. Each named theme is one, since no request may name a file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choice {
    /// Its place in [`FILTERS`].
    filter: usize,
    theme: Option<&'static str>,
}

impl Choice {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..FILTERS.len()).flat_map(|filter| match FILTERS[filter].method {
            Method::Palette(_) => {
                theme_names().map(|name| Self { filter, theme: Some(name) }).into()
            }
            _ => vec![Self { filter, theme: None }],
        })
    }

    pub fn filter(self) -> &'static StepKind {
        &FILTERS[self.filter]
    }

    pub fn name(self) -> String {
        let filter = self.filter().name;
        self.theme.map_or_else(|| filter.to_owned(), |theme| format!("{filter}-{theme}"))
    }
}

impl Default for Finish {
    fn default() -> Self {
        let colorways = vec![Colorway::default()];
        Self {
            choice: Choice::default(),
            colorways,
            current: 0,
            first_color: [0; 3].into(),
            follows_part: false,
            amount: 0,
            strength: 100,
        }
    }
}

impl Finish {
    pub fn filter(&self) -> &'static StepKind {
        self.choice.filter()
    }

    pub fn recolors(&self) -> bool {
        self.filter().name == "recolor"
    }

    pub fn takes_colors(&self) -> bool {
        Takes::of(self.filter()).colors()
    }

    /// With settings that show what it does.
    pub fn set_filter(&mut self, name: &str) -> Result<(), Error> {
        let found = Choice::all().find(|choice| choice.name() == name);
        self.choice = found.ok_or_else(|| Error::usage(format!("there is no filter {name:?}")))?;
        self.amount = if Takes::of(self.filter()) == Takes::Degrees { 90 } else { 30 };
        self.follows_part = self.filter().parameters.first() == Some(&"from");
        self.first_color = if self.follows_part { [255, 0, 0] } else { [0; 3] }.into();
        Ok(())
    }

    /// Hears the part's `typical` colour. A grey has no hue for `replace` to find pixels by.
    pub fn follow(&mut self, typical: Color) {
        let is_found = self.filter().name != "replace" || Hsv::from(typical.rgb()).hue.is_some();
        if self.follows_part && is_found {
            self.first_color = typical;
        }
    }

    pub fn colorway(&self) -> &Colorway {
        &self.colorways[self.current]
    }

    pub fn set_colorway(&mut self, colorway: Colorway) {
        self.colorways[self.current] = colorway;
    }

    /// A copy of the current one, to be changed next.
    pub fn add_colorway(&mut self) -> Result<(), Error> {
        if self.colorways.len() >= MAX_COLORWAYS {
            return Err(Error::usage(format!(
                "the page holds {MAX_COLORWAYS} colourways; for more, use the command with --each-from"
            )));
        }
        self.colorways.push(self.colorway().clone());
        self.current = self.colorways.len() - 1;
        Ok(())
    }

    pub fn remove_colorway(&mut self) {
        if self.colorways.len() > 1 {
            self.colorways.remove(self.current);
            self.current = self.current.min(self.colorways.len() - 1);
        }
    }

    /// The colourways that give files of their own.
    pub fn distinct(&self) -> Vec<&Colorway> {
        if !self.takes_colors() {
            return vec![self.colorway()];
        }
        let is_first = |&(index, colorway): &(usize, &Colorway)| {
            self.colorways[..index].iter().all(|earlier| earlier.color != colorway.color)
        };
        self.colorways.iter().enumerate().filter(is_first).map(|(_, colorway)| colorway).collect()
    }

    /// What ends the name of a colourway's file.
    pub fn suffix<'a>(&self, colorway: &'a Colorway) -> &'a str {
        if self.takes_colors() {
            &colorway.word
        } else {
            self.choice.theme.unwrap_or(self.filter().name)
        }
    }

    /// The flags for one `colorway`, or with a place for each.
    pub fn words(&self, colorway: Option<&Colorway>) -> Vec<String> {
        let color = colorway.map_or("{}", |colorway| &colorway.word).to_owned();
        let mut words = vec![format!("--{}", self.filter().name)];
        match Takes::of(self.filter()) {
            Takes::Color => words.push(color),
            Takes::TwoColors => words.extend([digits(self.first_color), color]),
            Takes::Amount => words.push(format!("{}%", self.amount)),
            Takes::Degrees => words.push(self.amount.to_string()),
            Takes::Nothing => words.extend(self.choice.theme.map(str::to_owned)),
        }
        if self.strength != 100 {
            words.extend(["--strength".to_owned(), format!("{}%", self.strength)]);
        }
        words
    }

    /// Fails if the command would refuse it.
    pub fn check(&self) -> Result<(), Error> {
        Ok(recipe(&self.words(Some(self.colorway())))?.check()?)
    }
}

/// Every recipe of the page is read from flags, so the copied command cannot mean another.
pub fn recipe(words: &[String]) -> Result<Recipe, Error> {
    words.join(" ").parse()
}
