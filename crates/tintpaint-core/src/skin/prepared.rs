//! A recipe that is checked once, and then applied to any number of buffers.

use tintpaint_simd::{Mask, Painter, PixelsMut, Threads};

use crate::error::Result;
use crate::{NoteCode, Recipe, Selection};

pub struct Prepared {
    recipe: Recipe,
    notes: Vec<(NoteCode, String)>,
    alone: Painter,
    pooled: Painter,
}

impl Prepared {
    /// # Errors
    /// A bad setting.
    pub fn new(recipe: Recipe) -> Result<Self> {
        let painter = recipe.prepare_unmeasured()?;
        let alone = painter.clone().with_threads(Threads::Calling);
        Ok(Self {
            notes: recipe.notes(),
            recipe,
            alone,
            pooled: painter.with_threads(Threads::Pool),
        })
    }

    /// The recipe, for the jobs that need no painter ahead of time.
    pub fn on(&self, threads: Threads) -> Recipe {
        self.recipe.clone().threads(threads)
    }

    /// The recipe's own notes, and then that of what it selected.
    pub fn notes(&self, selection: Option<&Selection>) -> Vec<(NoteCode, String)> {
        let doubt = selection.and_then(Selection::note);
        let doubt = doubt.map(|(code, words)| (code, words.to_owned()));
        self.notes.iter().cloned().chain(doubt).collect()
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
