//! A recipe with its painters, prepared when it is built.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tintpaint::{Color, Painter, Threads};

use crate::arrays::{Array, Output};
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
}

#[pyclass(frozen, module = "tintpaint._native")]
pub(crate) struct Recipe {
    pub(crate) recipe: tintpaint::Recipe,
    alone: Painter,
    pooled: Painter,
}

#[pymethods]
impl Recipe {
    /// Each step is a method's name, its colours and its numbers.
    #[new]
    fn new(steps: Vec<(String, Vec<Paint>, Vec<f64>)>) -> PyResult<Self> {
        let mut recipe = tintpaint::Recipe::new();
        for (name, paints, numbers) in steps {
            let colors = paints.iter().map(Paint::color).collect::<PyResult<Vec<_>>>()?;
            recipe = match (name.as_str(), &colors[..], &numbers[..]) {
                ("tint", &[paint], []) => recipe.tint(paint),
                ("tint_luma", &[paint], []) => recipe.tint_luma(paint),
                ("fill", &[paint], []) => recipe.fill(paint),
                ("replace", &[from, to], []) => recipe.replace(from, to),
                ("duotone", &[dark, light], []) => recipe.duotone(dark, light),
                ("whiten", [], &[amount]) => recipe.whiten(amount),
                ("blacken", [], &[amount]) => recipe.blacken(amount),
                ("add_whiteness", [], &[amount]) => recipe.add_whiteness(amount),
                ("add_blackness", [], &[amount]) => recipe.add_blackness(amount),
                ("shift_hue", [], &[degrees]) => recipe.shift_hue(degrees),
                ("tolerance", [], &[degrees]) => recipe.tolerance(degrees),
                ("feather", [], &[degrees]) => recipe.feather(degrees),
                ("strength", [], &[amount]) => recipe.strength(amount),
                ("only_hue", [], &[start, end]) => recipe.only_hue(start, end),
                ("only_saturation", [], &[low, high]) => recipe.only_saturation(low..=high),
                ("only_value", [], &[low, high]) => recipe.only_value(low..=high),
                ("linear", [], &[on]) => recipe.linear(on != 0.0),
                _ => {
                    return Err(PyValueError::new_err(format!(
                        "this version has no step {name:?}; upgrade tintpaint"
                    )));
                }
            };
        }
        let pooled = recipe.prepare().map_err(to_python)?;
        Ok(Self { recipe, alone: pooled.clone().with_threads(Threads::Calling), pooled })
    }

    /// Each one's code and words.
    fn notes(&self) -> Vec<(&'static str, String)> {
        self.recipe.notes().into_iter().map(|(code, words)| (code.name(), words)).collect()
    }

    fn adds_color(&self) -> bool {
        self.alone.chain().adds_color()
    }

    /// Paints `target`: from `source` if there is one, or else in place under any `mask`.
    fn paint(
        &self,
        target: &Bound<'_, PyAny>,
        source: Option<&Bound<'_, PyAny>>,
        mask: Option<&Bound<'_, PyAny>>,
        how: (bool, bool, Option<i64>),
    ) -> PyResult<()> {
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
        let painted = pool::run(target.py(), threads, count, |threads| {
            let painter = if threads == Threads::Calling { &self.alone } else { &self.pooled };
            match (source, mask) {
                (Some(source), _) => painter.apply_into(source, pixels),
                (None, Some(mask)) => painter.apply_masked(pixels, mask),
                (None, None) => {
                    painter.apply(pixels);
                    Ok(())
                }
            }
        });
        painted?.map_err(to_python)
    }
}
