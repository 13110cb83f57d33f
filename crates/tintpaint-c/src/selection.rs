//! What a call selected.

use std::ffi::c_int;

use tintpaint_core::Color;

/// What was selected.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct tintpaint_selection {
    /// Its share of the image, from 0 to 1.
    pub share: f64,
    /// Its typical colour as red, green and blue. Black if nothing was selected.
    pub color: [u8; 3],
    /// 0 if it is empty, or if the product was to be found and that was not clear. A note says why.
    pub sure: c_int,
}

impl tintpaint_selection {
    pub(crate) fn new(color: Option<Color>, share: f64, sure: bool) -> Self {
        let color = color.map(|color| color.rgb().to_u8()).unwrap_or_default();
        Self { share, color, sure: sure.into() }
    }
}
