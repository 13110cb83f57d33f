//! What the user has pointed at, which selects a part.

use serde::{Deserialize, Serialize};
use tintpaint_core::pipeline::Request;
use tintpaint_core::{Error, Recipe, Result};

/// More than anyone would want to read in a command.
const MAX_POINTS: usize = 100;
const DEFAULT_REACH: u8 = 50;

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
pub struct Prompts {
    start: Start,
    clicks: Vec<Click>,
    /// In percent.
    pub reach: u8,
}

impl Prompts {
    pub const fn new(start: Start) -> Self {
        Self { start, clicks: Vec::new(), reach: DEFAULT_REACH }
    }

    pub fn click(&mut self, click: Click, (width, height): (usize, usize)) -> Result<()> {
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

    pub fn select_all(&self) -> bool {
        self.start == Start::Everything && self.clicks.is_empty()
    }

    /// The steps that say the same for an image of this size, or `None` if nothing is selected. They
    /// leave out a start that the filter has `implied`.
    pub fn recipe(&self, implied: Start, (width, height): (usize, usize)) -> Option<Recipe> {
        let mut recipe = match self.start {
            Start::Clicked if self.clicks.iter().all(|click| click.excludes) => return None,
            Start::Product if implied != Start::Product => Recipe::new().product(),
            Start::Everything if implied != Start::Everything => Recipe::new().everywhere(),
            _ => Recipe::new(),
        };
        for &Click { x, y, excludes } in &self.clicks {
            let point = format!("{},{}", percent(x, width), percent(y, height));
            let point = point.parse().expect("a click is inside the image");
            recipe = if excludes { recipe.not_at(point) } else { recipe.at(point) };
        }
        if self.reach != DEFAULT_REACH && !self.select_all() {
            recipe = recipe.reach(f64::from(self.reach) / 100.0);
        }
        Some(recipe)
    }

    /// What to search an image of this size for. `None` if they select nothing, or all of it.
    pub fn request(&self, size: (usize, usize)) -> Option<Request> {
        Request::of(&self.recipe(Start::Everything, size)?, false)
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
                let text = super::percent(pixel, len);
                let percent: f64 = text.trim_end_matches('%').parse().unwrap();
                let named = (percent * len as f64 / 100.0) as usize;
                assert_eq!(named.min(len - 1), pixel, "of {len}");
            }
        }
    }
}
