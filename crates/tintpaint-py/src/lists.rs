//! Themes and pairs of colours, as text that a recipe's steps can hold.

use pyo3::prelude::*;
use tintpaint_core::Color;

use crate::messages::to_python;

/// Hex, unless that would round it.
fn text(color: Color) -> String {
    if color == color.rgb().to_u8().into() { color.to_string() } else { color.to_word() }
}

#[pyfunction]
pub(crate) fn named_theme(name: &str) -> PyResult<Vec<String>> {
    Ok(tintpaint_core::named_theme(name).map_err(to_python)?.into_iter().map(text).collect())
}

#[pyfunction]
pub(crate) fn parse_theme(list: &[u8]) -> PyResult<Vec<String>> {
    Ok(tintpaint_core::parse_theme(list).map_err(to_python)?.into_iter().map(text).collect())
}

#[pyfunction]
pub(crate) fn parse_swap_list(list: &[u8]) -> PyResult<Vec<(String, String)>> {
    let pairs = tintpaint_core::parse_swap_list(list).map_err(to_python)?;
    Ok(pairs.into_iter().map(|(from, to)| (text(from), text(to))).collect())
}
