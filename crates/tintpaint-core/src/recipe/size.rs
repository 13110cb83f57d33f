//! How much a recipe may hold.

use tintpaint_scalar::Filter;

use crate::error::Result;
use crate::terms::{AT, LIKE, NOT_AT};
use crate::{Error, Recipe};

/// Every colour of six bits a channel, which is four times the largest palette that a file can have.
pub(crate) const MOST_STEPS: usize = 1 << 18;
/// Each is grown through the whole image.
const MOST_HINTS: usize = 1024;

/// What counts toward a recipe's limits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    /// Filters, with each of their pairs, and kept colours.
    steps: usize,
    /// Points and colours to select by.
    hints: usize,
}

impl Size {
    /// With the steps of `recipe` too.
    ///
    /// # Errors
    /// That is over a limit.
    pub fn and(self, recipe: &Recipe) -> Result<Self> {
        let steps = recipe.filters.iter().map(|filter| match filter {
            Filter::Replace(replace) => replace.pairs.len(),
            Filter::Swap(swap) => swap.pairs.len(),
            _ => 1,
        });
        let pointing = &recipe.pointing;
        let steps = self.steps + steps.sum::<usize>() + recipe.coverage.kept.len();
        let hints = self.hints + pointing.at.len() + pointing.not_at.len() + pointing.like.len();
        if steps > MOST_STEPS {
            return Err(Error::usage(format!(
                "{steps} filters, pairs and kept colours are over the limit of {MOST_STEPS}; use fewer"
            )));
        }
        if hints > MOST_HINTS {
            return Err(Error::usage(format!(
                "{hints} uses of {AT}, {NOT_AT} and {LIKE} are over the limit of {MOST_HINTS}; use a mask"
            )));
        }
        Ok(Self { steps, hints })
    }
}
