//! Conversions between colour models.

use pyo3::prelude::*;
use tintpaint_core::simd::{Channels, ChannelsMut, Converter, Error, Model};

use crate::arrays::{Array, Output};
use crate::{pool, to_python};

fn model(name: &str) -> Option<Model> {
    [("hsv", Model::Hsv), ("hwb", Model::Hwb), ("hsl", Model::Hsl)]
        .into_iter()
        .find(|(known, _)| *known == name)
        .map(|(_, model)| model)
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
        (Some(from), to) => {
            let source = channels(from, input.samples()?, planar).map_err(to_python)?;
            if let Some(to) = to {
                let target = channels_mut(to, output.samples()?, planar).map_err(to_python)?;
                pool::run(py, threads, count, |threads| on(threads).between(source, target))
            } else {
                let target = output.pixels()?;
                pool::run(py, threads, count, |threads| on(threads).to_pixels(source, target))
            }
        }
        (None, to) => {
            let to = to.ok_or_else(|| {
                pyo3::exceptions::PyValueError::new_err("neither end is a colour model")
            })?;
            let (source, target) =
                (input.pixels()?, channels_mut(to, output.samples()?, planar).map_err(to_python)?);
            pool::run(py, threads, count, |threads| on(threads).to_channels(source, target))
        }
    };
    converted?.map_err(to_python)
}
