//! Building a recipe.

use std::ffi::{CString, c_char, c_int};
use std::ptr;
use std::sync::{Arc, OnceLock};

use tintpaint_core::prepared::{Draft, MIN_POOL_PIXELS, Prepared};
use tintpaint_core::{Result, Threads};

use crate::call::{Outcome, c_text, guarded, tintpaint_status};
use crate::pointers::{bytes, list, required_mut, utf8};
use crate::pool::Pool;

/// Filters in the order they were added, and where they land. Any number of threads may apply one
/// recipe at once, while none changes it.
#[derive(Default)]
pub struct tintpaint_recipe {
    draft: Draft,
    text: OnceLock<CString>,
    works_alone: bool,
    pool: OnceLock<Option<Arc<Pool>>>,
}

impl tintpaint_recipe {
    /// Runs `work` on a job of at most this many `pixels`.
    pub(crate) fn run<T: Send>(
        &self,
        pixels: usize,
        work: impl FnOnce(&Prepared, Threads) -> Result<T> + Send,
    ) -> Result<T> {
        let prepared = self.draft.prepared()?;
        let shares = !self.works_alone && pixels >= MIN_POOL_PIXELS;
        let pool = if shares { self.pool.get_or_init(Pool::shared).as_ref() } else { None };
        match pool.filter(|pool| pool.has_threads()) {
            Some(pool) => pool.install(|| work(prepared, Threads::Pool)),
            None => work(prepared, Threads::Calling),
        }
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
                required_mut(recipe, "the recipe")?,
                utf8(bytes(name, "the step's name")?)?,
                texts.map(|&text| utf8(bytes(text, "a colour or a point")?)),
                list(numbers, number_count, "the list of numbers")?,
            )
        };
        recipe.draft.add(name, &texts.collect::<Result<Vec<_>>>()?, numbers)?;
        recipe.text.take();
        Ok(Outcome::default())
    })
}

/// Replaces the recipe's steps with those in `text`, which are flags of `tintpaint apply`, such as
/// "--at 30%,70% --recolor navy". After an error the recipe is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tintpaint_recipe_parse(
    recipe: *mut tintpaint_recipe,
    text: *const c_char,
) -> tintpaint_status {
    guarded(|| {
        // SAFETY: by the header's rules, each pointer is null or valid.
        let (recipe, text) =
            unsafe { (required_mut(recipe, "the recipe")?, bytes(text, "the text")?) };
        recipe.draft = Draft::new(utf8(text)?.parse()?);
        recipe.text.take();
        Ok(Outcome::default())
    })
}

/// The recipe's steps, as text that tintpaint_recipe_parse() and the command take. It lasts until
/// they change or the recipe is freed. For NULL it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tintpaint_recipe_text(recipe: *const tintpaint_recipe) -> *const c_char {
    // SAFETY: by the header's rules, it is null or valid.
    let Some(recipe) = (unsafe { recipe.as_ref() }) else { return ptr::null() };
    recipe.text.get_or_init(|| c_text(&recipe.draft.recipe().to_string())).as_ptr()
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
        unsafe { required_mut(recipe, "the recipe") }?.works_alone = use_threads == 0;
        Ok(Outcome::default())
    })
}
