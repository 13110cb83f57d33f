//! How much a recipe may hold.

use tintpaint_scalar::Filter;

use super::Recipe;
use crate::{Error, Result, message};

/// Every colour of six bits a channel, which is four times the largest palette that a file can have.
pub(crate) const MAX_STEPS: usize = 1 << 18;
/// Each is grown through the whole image.
const MAX_HINTS: usize = 1024;

/// What counts toward a recipe's limits.
#[derive(Clone, Copy, Debug, Default)]
pub struct RecipeSize {
    /// Filters, with each of their pairs, kept colours and classes.
    steps: usize,
    /// Points and colours to select by.
    hints: usize,
}

impl RecipeSize {
    /// With the steps of `recipe` too, unless that is over a limit.
    pub fn and(self, recipe: &Recipe) -> Result<Self> {
        recipe.parts().try_fold(self, Self::and_part)
    }

    fn and_part(self, recipe: &Recipe) -> Result<Self> {
        let steps = recipe.filters.iter().map(|filter| match filter {
            Filter::Replace(replace) => replace.pairs.len(),
            Filter::Swap(swap) => swap.pairs.len(),
            _ => 1,
        });
        let prompts = &recipe.prompts;
        let steps =
            self.steps + steps.sum::<usize>() + recipe.coverage.kept.len() + prompts.classes.len();
        let hints = self.hints + prompts.at.len() + prompts.not_at.len() + prompts.like.len();
        if steps > MAX_STEPS {
            return Err(Error::usage(format!(
                "{steps} filters, pairs and kept colours are over the limit of {MAX_STEPS}; use fewer"
            )));
        }
        if hints > MAX_HINTS {
            return Err(Error::usage(message!(
                "{} uses of {--at}, {--not-at} and {--like} are over the limit of {}; use a mask",
                hints,
                MAX_HINTS
            )));
        }
        Ok(Self { steps, hints })
    }
}
