//! A recipe with its painters, prepared when it is built.

use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use tintpaint_core::skin::{self, Prepared, add_step, check_step};
use tintpaint_core::{Color, Threads};

use crate::arrays::{Array, Output};
use crate::selection::{self, Found, Note};
use crate::{pool, to_python};

/// A colour as text, or as three 8-bit codes.
#[derive(FromPyObject)]
pub(crate) enum Paint {
    Text(String),
    Codes([u8; 3]),
}

impl Paint {
    pub(crate) fn color(&self) -> PyResult<Color> {
        match self {
            Self::Text(text) => text.parse().map_err(to_python),
            Self::Codes(codes) => Ok((*codes).into()),
        }
    }

    fn text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Codes(codes) => Color::from(codes).to_string(),
        }
    }
}

/// A method's name, its colours or its point as text, and its numbers.
type Step = (String, Vec<Paint>, Vec<f64>);

/// Hands `take` a step as the library has it.
fn with_texts<T>(
    (name, paints, numbers): Step,
    take: impl FnOnce(&str, &[&str], &[f64]) -> T,
) -> T {
    let texts = Vec::from_iter(paints.into_iter().map(Paint::text));
    take(&name, &Vec::from_iter(texts.iter().map(String::as_str)), &numbers)
}

/// What the steps so far count toward a recipe's limits.
#[pyclass(frozen, module = "tintpaint._native")]
pub(crate) struct Size(skin::Size);

#[pymethods]
impl Size {
    #[new]
    fn new() -> Self {
        Self(skin::Size::default())
    }

    /// Checks some more `steps`, in a time that does not depend on those before them.
    fn after(&self, steps: Vec<Step>) -> PyResult<Self> {
        let add = |size: skin::Size, step| size.and(&with_texts(step, check_step)?);
        steps.into_iter().try_fold(self.0, add).map(Self).map_err(to_python)
    }
}

#[pyclass(frozen, module = "tintpaint._native")]
pub(crate) struct Recipe(Prepared);

impl Recipe {
    pub(crate) fn on(&self, threads: Threads) -> tintpaint_core::Recipe {
        self.0.on(threads)
    }
}

#[pymethods]
impl Recipe {
    #[new]
    fn new(steps: Vec<Step>) -> PyResult<Self> {
        let add = |recipe, step| {
            with_texts(step, |name, texts, numbers| add_step(recipe, name, texts, numbers))
        };
        let recipe = steps.into_iter().try_fold(tintpaint_core::Recipe::new(), add);
        recipe.and_then(Prepared::new).map(Self).map_err(to_python)
    }

    /// Whether it depends on what an image shows.
    #[getter]
    fn measures(&self) -> bool {
        self.0.measures()
    }

    /// Each one's code and words.
    fn notes(&self) -> Vec<Note> {
        self.0.notes(None).into_iter().map(|(code, words)| (code.name(), words)).collect()
    }

    fn adds_color(&self) -> bool {
        self.0.painter(Threads::Calling).chain().adds_color()
    }

    /// Paints `target`: from `source` if there is one, or else in place under any `mask`. A recipe
    /// that measures takes no `source`, and may have a note.
    fn paint(
        &self,
        target: &Bound<'_, PyAny>,
        source: Option<&Bound<'_, PyAny>>,
        mask: Option<&Bound<'_, PyAny>>,
        how: (bool, bool, Option<i64>),
    ) -> PyResult<Option<Note>> {
        let (blue_first, premultiplied, threads) = how;
        let array = |object| Array::new(object, blue_first, premultiplied);
        let (source, mask) = (source.map(array).transpose()?, mask.map(array).transpose()?);
        let mut output = Output::new(array(target)?, source.iter().chain(&mask))?;
        let count = output.0.width * output.0.height;
        let (source, mask) = (
            source.as_ref().map(Array::pixels).transpose()?,
            mask.as_ref().map(Array::mask).transpose()?,
        );
        let pixels = output.pixels()?;
        let painted = pool::run(target.py(), threads, count, |threads| match source {
            Some(source) => {
                Ok(self.0.painter(threads).apply_into(source, pixels).map(|()| None)?)
            }
            None => self.0.apply(pixels, mask, threads),
        });
        Ok(painted?.map_err(to_python)?.as_ref().and_then(selection::note))
    }

    /// The selection, its note and its mask.
    fn select<'py>(
        &self,
        array: &Bound<'py, PyAny>,
        blue_first: bool,
        premultiplied: bool,
    ) -> PyResult<(Found, Option<Note>, Bound<'py, PyByteArray>)> {
        let (py, array) = (array.py(), Array::new(array, blue_first, premultiplied)?);
        let pixels = array.pixels()?;
        let (found, mask) =
            py.detach(|| self.on(Threads::Calling).select(pixels)).map_err(to_python)?;
        Ok((selection::found(&found), selection::note(&found), PyByteArray::new(py, &mask)))
    }
}
