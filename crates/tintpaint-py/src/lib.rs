//! `tintpaint._native`: the Rust library, as the Python package calls it. Nothing here is public.

mod arrays;
mod convert;
mod files;
mod lists;
mod pool;
mod recipe;
mod selection;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use tintpaint_core::{Error, ErrorKind};

pyo3::create_exception!(
    tintpaint,
    ImageError,
    PyValueError,
    "An image is damaged, unsupported, too large, has nothing to select, or does not fit its mask or the output format."
);

fn to_python<E: Into<Error>>(error: E) -> PyErr {
    let error = error.into();
    let cause =
        std::error::Error::source(&error).and_then(|cause| cause.downcast_ref::<std::io::Error>());
    match (cause, error.kind()) {
        (Some(cause), _) => match cause.raw_os_error().filter(|_| cfg!(unix)).zip(error.path()) {
            Some((number, path)) => {
                // Python puts the name after the message.
                let message = error.to_string().replacen(&format!("{}: ", path.display()), "", 1);
                PyOSError::new_err((number, message, path.as_os_str().to_owned()))
            }
            None => std::io::Error::new(cause.kind(), error.to_string()).into(),
        },
        (None, ErrorKind::Usage) => PyValueError::new_err(error.to_string()),
        (None, _) => ImageError::new_err(error.to_string()),
    }
}

#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    tintpaint_core::skin::Caller::Python.announce();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("ImageError", module.py().get_type::<ImageError>())?;
    module.add_class::<recipe::Recipe>()?;
    module.add_class::<recipe::Size>()?;
    module.add_function(wrap_pyfunction!(convert::convert, module)?)?;
    module.add_function(wrap_pyfunction!(files::apply_file, module)?)?;
    module.add_function(wrap_pyfunction!(files::apply_bytes, module)?)?;
    module.add_function(wrap_pyfunction!(files::apply_planned, module)?)?;
    module.add_function(wrap_pyfunction!(lists::named_theme, module)?)?;
    module.add_function(wrap_pyfunction!(lists::parse_theme, module)?)?;
    module.add_function(wrap_pyfunction!(lists::parse_swap_list, module)?)?;
    module.add_function(wrap_pyfunction!(selection::palette_of_array, module)?)?;
    module.add_function(wrap_pyfunction!(selection::palette_of_file, module)?)?;
    module.add_function(wrap_pyfunction!(files::copy_rest, module)?)?;
    module.add_function(wrap_pyfunction!(files::plan, module)?)
}
