//! What is selected, before any brushwork.

use serde::{Deserialize, Serialize};
use tintpaint_core::Recipe;

use super::finish::recipe;
use tintpaint_core::Error;

/// More than anyone would want to read in a command.
const MAX_POINTS: usize = 100;
const USUAL_REACH: u8 = 50;

/// What the excluded points are taken from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Start {
    /// The parts that were clicked, if any.
    Clicked,
    Product,
    Everything,
}

/// A pixel, as displayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Click {
    pub x: usize,
    pub y: usize,
    pub excludes: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Part {
    start: Start,
    clicks: Vec<Click>,
    /// In percent.
    pub reach: u8,
}

impl Part {
    pub const fn new(start: Start) -> Self {
        Self { start, clicks: Vec::new(), reach: USUAL_REACH }
    }

    pub fn click(&mut self, click: Click, (width, height): (usize, usize)) -> Result<(), Error> {
        if click.x >= width || click.y >= height {
            return Err(Error::usage("that point is outside the image"));
        }
        self.unclick(click.x, click.y);
        if self.clicks.len() >= MAX_POINTS {
            return Err(Error::usage(format!(
                "{MAX_POINTS} points is the limit; mend the rest with the brush"
            )));
        }
        self.clicks.push(click);
        if !click.excludes {
            self.start = Start::Clicked;
        }
        Ok(())
    }

    pub fn unclick(&mut self, x: usize, y: usize) {
        self.clicks.retain(|click| (click.x, click.y) != (x, y));
    }

    fn is_nothing(&self) -> bool {
        self.start == Start::Clicked && self.clicks.iter().all(|click| click.excludes)
    }

    /// No flag asks for the product: only a filter that `recolors` looks for it.
    pub fn needs_mask(&self, recolors: bool) -> bool {
        self.start == Start::Product && !recolors
    }

    /// The flags that select it in an image of this size, beside a filter that `recolors` or beside
    /// another. `None` if there are none.
    pub fn words(&self, recolors: bool, (width, height): (usize, usize)) -> Option<Vec<String>> {
        if self.is_nothing() || self.needs_mask(recolors) {
            return None;
        }
        let mut words = Vec::new();
        for &Click { x, y, excludes } in &self.clicks {
            let flag = if excludes { "--not-at" } else { "--at" };
            words
                .extend([flag.to_owned(), format!("{},{}", percent(x, width), percent(y, height))]);
        }
        if self.reach != USUAL_REACH && (self.start == Start::Product || !self.clicks.is_empty()) {
            words.extend(["--reach".to_owned(), format!("{}%", self.reach)]);
        }
        // A range that holds every colour keeps --recolor from looking for the product.
        if self.start == Start::Everything && recolors {
            words.extend(["--only-value", "0..1"].map(String::from));
        }
        Some(words)
    }

    /// A recipe that covers it, unless it is nothing.
    pub fn recipe(&self, size: (usize, usize)) -> Result<Option<Recipe>, Error> {
        let start =
            if self.start == Start::Everything { Recipe::everywhere } else { |recipe| recipe };
        self.words(true, size).map(|words| recipe(&words).map(start)).transpose()
    }
}

/// The middle of a pixel as a percentage, so that the command suits photos of other sizes.
fn percent(pixel: usize, len: usize) -> String {
    // A side of n digits needs n − 2 decimals for steps of less than a pixel.
    let decimals = (len.ilog10() as usize).saturating_sub(1);
    format!("{:.decimals$}%", 100.0 * (pixel as f64 + 0.5) / len as f64)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_percentage_names_the_pixel_that_it_was_made_from() {
        for len in [1, 2, 9, 10, 99, 100, 101, 999, 1000, 6000, 9999, 10_000, 65_535] {
            for pixel in 0..len {
                let percent: f64 =
                    super::percent(pixel, len).trim_end_matches('%').parse().unwrap();
                assert_eq!(
                    ((percent * len as f64 / 100.0) as usize).min(len - 1),
                    pixel,
                    "of {len}"
                );
            }
        }
    }
}
