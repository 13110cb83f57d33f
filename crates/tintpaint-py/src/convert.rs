//! Conversions between colour models.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tintpaint_core::simd::{Channels, ChannelsMut, Converter, Error, Model};

use crate::arrays::{Array, Output};
use crate::messages::to_python;
use crate::pool;

fn model(name: &str) -> Option<Model> {
    match name {
        "hsv" => Some(Model::Hsv),
        "hwb" => Some(Model::Hwb),
        "hsl" => Some(Model::Hsl),
        _ => None,
    }
}

fn channels(model: Model, samples: &[f32], planar: bool) -> Result<Channels<'_>, Error> {
    let count = samples.len() / 3;
    let plane = |index: usize| &samples[index * count..];
    if planar {
        Channels::planar(model, [0, 1, 2].map(plane), count, 1)
    } else {
        Channels::interleaved(model, samples, count, 1)
    }
}

fn channels_mut(model: Model, samples: &mut [f32], planar: bool) -> Result<ChannelsMut<'_>, Error> {
    let count = samples.len() / 3;
    if !planar {
        return ChannelsMut::interleaved(model, samples, count, 1);
    }
    let (first, rest) = samples.split_at_mut(count);
    let (second, third) = rest.split_at_mut(count);
    ChannelsMut::planar(model, [first, second, third], count, 1)
}

/// Both arrays are one row. A name that is no model's is the order of a pixel's channels.
#[pyfunction]
pub(crate) fn convert(
    source: &Bound<'_, PyAny>,
    target: &Bound<'_, PyAny>,
    ends: (String, String),
    planar: bool,
    threads: Option<i64>,
) -> PyResult<()> {
    let (from, to) = ends;
    let input = Array::new(source, from == "bgr", false)?;
    let mut output = Output::new(Array::new(target, to == "bgr", false)?, [&input])?;
    let (py, count) = (source.py(), input.width);
    let on = |threads| Converter::new().with_threads(threads);
    let converted = match (model(&from), model(&to)) {
        (Some(from), Some(to)) => {
            let source = channels(from, input.samples()?, planar).map_err(to_python)?;
            let target = channels_mut(to, output.samples()?, planar).map_err(to_python)?;
            pool::run(py, threads, count, |threads| on(threads).between(source, target))
        }
        (Some(from), None) => {
            let source = channels(from, input.samples()?, planar).map_err(to_python)?;
            let target = output.pixels()?;
            pool::run(py, threads, count, |threads| on(threads).to_pixels(source, target))
        }
        (None, Some(to)) => {
            let source = input.pixels()?;
            let target = channels_mut(to, output.samples()?, planar).map_err(to_python)?;
            pool::run(py, threads, count, |threads| on(threads).to_channels(source, target))
        }
        (None, None) => Err(PyValueError::new_err("neither end is a colour model")),
    };
    converted?.map_err(to_python)
}
