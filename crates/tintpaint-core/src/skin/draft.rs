//! A recipe that grows a step at a time, for the skins whose callers hold it by a handle.

use std::mem;
use std::sync::OnceLock;

use super::{Prepared, add_step};
use crate::error::Result;
use crate::{Error, Recipe};

#[derive(Default)]
pub struct Draft {
    recipe: Recipe,
    /// Made on first use, since making it after each of a thousand swaps would be slow.
    prepared: OnceLock<Result<Prepared>>,
}

impl Draft {
    /// As [`add_step`], but it also checks the step's settings.
    ///
    /// # Errors
    /// A step that is wrong by itself. The draft is then as it was.
    pub fn add(&mut self, name: &str, texts: &[&str], numbers: &[f64]) -> Result<()> {
        add_step(Recipe::new(), name, texts, numbers)?.check()?;
        self.recipe = add_step(mem::take(&mut self.recipe), name, texts, numbers)?;
        self.prepared.take();
        Ok(())
    }

    /// # Errors
    /// Steps that are wrong together.
    pub fn prepared(&self) -> Result<&Prepared> {
        let prepared = self.prepared.get_or_init(|| Prepared::new(self.recipe.clone()));
        prepared.as_ref().map_err(Error::usage)
    }
}
