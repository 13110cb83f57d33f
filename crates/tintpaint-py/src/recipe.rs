//! A recipe with its painters, prepared when it is built.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use tintpaint::by_name::{Add, FILTERS};
use tintpaint::{Color, Painter, Point, Threads};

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

    fn point(&self) -> PyResult<Point> {
        match self {
            Self::Text(text) => text.parse().map_err(to_python),
            Self::Codes(codes) => Err(PyValueError::new_err(format!("{codes:?} is not a point"))),
        }
    }
}

/// A method's name, its colours or its point as text, and its numbers.
type Step = (String, Vec<Paint>, Vec<f64>);

fn with_step(recipe: tintpaint::Recipe, step: &Step) -> PyResult<tintpaint::Recipe> {
    let filter = FILTERS.iter().find(|filter| filter.name.split('-').eq(step.0.split('_')));
    Ok(match (filter.map(|filter| filter.add), &step.1[..], &step.2[..]) {
        (Some(Add::Color(add)), [paint], []) => add(recipe, paint.color()?),
        (Some(Add::Colors(add)), [first, second], []) => {
            add(recipe, first.color()?, second.color()?)
        }
        (Some(Add::Amount(add) | Add::Gain(add) | Add::Degrees(add)), [], &[number]) => {
            add(recipe, number)
        }
        (Some(Add::Palette(add)), paints, []) => {
            add(recipe, paints.iter().map(Paint::color).collect::<PyResult<_>>()?)
        }
        (Some(Add::Alone(add)), [], []) => add(recipe),
        _ => with_setting(recipe, step)?,
    })
}

fn with_setting(recipe: tintpaint::Recipe, step: &Step) -> PyResult<tintpaint::Recipe> {
    Ok(match (step.0.as_str(), &step.1[..], &step.2[..]) {
        ("tolerance", [], &[degrees]) => recipe.tolerance(degrees),
        ("feather", [], &[degrees]) => recipe.feather(degrees),
        ("within", [], &[codes]) if f64::from(codes as u8) == codes => recipe.within(codes as u8),
        ("within", [], &[codes]) => {
            let problem =
                format!("within must be a whole number of codes from 0 to 255, not {codes}");
            return Err(PyValueError::new_err(problem));
        }
        ("keep", [color], []) => recipe.keep(color.color()?),
        ("strength", [], &[amount]) => recipe.strength(amount),
        ("at", [point], []) => recipe.at(point.point()?),
        ("not_at", [point], []) => recipe.not_at(point.point()?),
        ("like", [color], []) => recipe.like(color.color()?),
        ("reach", [], &[amount]) => recipe.reach(amount),
        ("only_hue", [], &[start, end]) => recipe.only_hue(start, end),
        ("only_saturation", [], &[low, high]) => recipe.only_saturation(low..=high),
        ("only_value", [], &[low, high]) => recipe.only_value(low..=high),
        ("linear", [], &[on]) => recipe.linear(on != 0.0),
        (name, ..) => {
            return Err(PyValueError::new_err(format!(
                "this version has no step {name:?}; upgrade tintpaint"
            )));
        }
    })
}

#[pyclass(frozen, module = "tintpaint._native")]
pub(crate) struct Recipe {
    pub(crate) recipe: tintpaint::Recipe,
    /// Whether it depends on what an image shows. If so, the painters are never used to paint.
    #[pyo3(get)]
    measures: bool,
    alone: Painter,
    pooled: Painter,
}

#[pymethods]
impl Recipe {
    #[new]
    fn new(steps: Vec<Step>) -> PyResult<Self> {
        // The stand-in has the same settings and paints, and needs no image to be checked.
        let (mut recipe, mut stand_in) = (tintpaint::Recipe::new(), tintpaint::Recipe::new());
        let mut measures = false;
        for step in &steps {
            recipe = with_step(recipe, step)?;
            measures |= matches!(step.0.as_str(), "recolor" | "at" | "not_at" | "like");
            stand_in = match step.0.as_str() {
                "recolor" => stand_in.fill(step.1[0].color()?),
                "at" | "not_at" | "like" => stand_in,
                _ => with_step(stand_in, step)?,
            };
        }
        let pooled = stand_in.prepare().map_err(to_python)?;
        Ok(Self { recipe, measures, alone: pooled.clone().with_threads(Threads::Calling), pooled })
    }

    /// Each one's code and words.
    fn notes(&self) -> Vec<Note> {
        self.recipe.notes().into_iter().map(|(code, words)| (code.name(), words)).collect()
    }

    fn adds_color(&self) -> bool {
        self.alone.chain().adds_color()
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
        if self.measures {
            let selection = pool::run(target.py(), threads, count, |threads| {
                self.recipe.clone().threads(threads).apply_pixels(pixels, mask)
            });
            return Ok(selection?.map_err(to_python)?.as_ref().and_then(selection::note));
        }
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
        painted?.map(|()| None).map_err(to_python)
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
        let (found, mask) = py
            .detach(|| self.recipe.clone().threads(Threads::Calling).select(pixels))
            .map_err(to_python)?;
        Ok((selection::found(&found), selection::note(&found), PyByteArray::new(py, &mask)))
    }
}
