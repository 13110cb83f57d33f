//! Building a recipe.

use std::ffi::{c_char, c_int};
use std::sync::{Arc, OnceLock};

use tintpaint_core::Threads;
use tintpaint_core::skin::{Draft, Prepared};

use crate::call::{Result, guarded, tintpaint_status};
use crate::pointers::{bytes, list, null, utf8};
use crate::pool::Pool;

/// Filters in the order they were added, and where they land. Any number of threads may apply one
/// recipe at once, while none changes it.
#[derive(Default)]
pub struct tintpaint_recipe {
    draft: Draft,
    works_alone: bool,
    pool: OnceLock<Option<Arc<Pool>>>,
}

/// Below this many pixels, handing a paint to the pool costs more than sharing it could save.
const WORTH_A_POOL: usize = 1 << 20;

impl tintpaint_recipe {
    /// Runs `work` on a job of this many `pixels`, if that is known.
    pub(crate) fn run<T: Send>(
        &self,
        pixels: Option<usize>,
        work: impl FnOnce(&Prepared, Threads) -> std::result::Result<T, tintpaint_core::Error> + Send,
    ) -> Result<T> {
        let prepared = self.draft.prepared()?;
        let shares = !self.works_alone && pixels.is_none_or(|pixels| pixels >= WORTH_A_POOL);
        let pool = if shares { self.pool.get_or_init(Pool::shared).as_ref() } else { None };
        Ok(match pool.filter(|pool| pool.has_threads()) {
            Some(pool) => pool.install(|| work(prepared, Threads::Pool)),
            None => work(prepared, Threads::Calling),
        }?)
    }
}

/// A recipe that changes nothing yet. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn tintpaint_recipe_new() -> *mut tintpaint_recipe {
    Box::into_raw(Box::default())
}

/// Frees a recipe. NULL is allowed. Once all recipes are freed, the library has no threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tintpaint_recipe_free(recipe: *mut tintpaint_recipe) {
    if !recipe.is_null() {
        // SAFETY: by the header's rules, it came from `tintpaint_recipe_new` and is not in use.
        drop(unsafe { Box::from_raw(recipe) });
    }
}

/// Adds a step by its name, such as "tint" or "only_hue", with its colours or its point in `texts`.
/// After an error the recipe is as it was.
///
/// This is for other languages and for recipes that are read from data. In C, use the steps below.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tintpaint_recipe_add(
    recipe: *mut tintpaint_recipe,
    name: *const c_char,
    texts: *const *const c_char,
    text_count: usize,
    numbers: *const f64,
    number_count: usize,
) -> tintpaint_status {
    guarded(|| {
        // SAFETY: by the header's rules, each pointer is null or valid.
        let (recipe, name, texts, numbers) = unsafe {
            let texts = list(texts, text_count, "the list of colours")?.iter();
            (
                recipe.as_mut().ok_or_else(|| null("the recipe"))?,
                utf8(bytes(name, "the step's name")?)?,
                texts.map(|&text| utf8(bytes(text, "a colour or a point")?)),
                list(numbers, number_count, "the list of numbers")?,
            )
        };
        recipe.draft.add(name, &texts.collect::<Result<Vec<_>>>()?, numbers)?;
        Ok(Vec::new())
    })
}

/// With 0, all the recipe's work stays on the calling thread. Otherwise, and unless set, files and
/// large images are shared among one thread for each core. The bytes that come out are the same.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tintpaint_recipe_use_threads(
    recipe: *mut tintpaint_recipe,
    use_threads: c_int,
) -> tintpaint_status {
    guarded(|| {
        // SAFETY: by the header's rules, it is null or valid.
        unsafe { recipe.as_mut() }.ok_or_else(|| null("the recipe"))?.works_alone =
            use_threads == 0;
        Ok(Vec::new())
    })
}
