//! A recipe that is checked once, and then applied to any number of buffers.

use tintpaint_simd::{Mask, Painter, PixelsMut, Threads};

use crate::error::Result;
use crate::{Recipe, Selection};

pub struct Prepared {
    recipe: Recipe,
    alone: Painter,
    pooled: Painter,
}

impl Prepared {
    /// # Errors
    /// A bad setting.
    pub fn new(recipe: Recipe) -> Result<Self> {
        let painter = recipe.prepare_unmeasured()?;
        let alone = painter.clone().with_threads(Threads::Calling);
        Ok(Self { recipe, alone, pooled: painter.with_threads(Threads::Pool) })
    }

    pub const fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// Whether it depends on what an image shows, and so needs all of it at once.
    pub fn measures(&self) -> bool {
        self.recipe.request(false).is_some()
    }

    /// It paints rightly only if the recipe [`measures`](Self::measures) nothing.
    pub fn painter(&self, threads: Threads) -> &Painter {
        if threads == Threads::Calling { &self.alone } else { &self.pooled }
    }

    /// As [`Recipe::apply_pixels`].
    ///
    /// # Errors
    /// A point outside the image, or a mask of another size.
    pub fn apply(
        &self,
        pixels: PixelsMut<'_>,
        mask: Option<Mask<'_>>,
        threads: Threads,
    ) -> Result<Option<Selection>> {
        self.recipe.apply_prepared(self.painter(threads), threads, pixels, mask)
    }
}
