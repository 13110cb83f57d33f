//! Clicks on several materials, each of which `recolor` measures and paints by itself.

use std::sync::Arc;

use tintpaint_codecs::picture::Bitmap;
use tintpaint_core::pipeline::{LayerMatte, Matte};
use tintpaint_core::{Result, Selection};

use crate::raster::area::Area;
use crate::raster::level::MASK;
use crate::raster::reduce::reduce;

pub struct Materials {
    /// At full size.
    pub matte: Matte,
    pub selection: Selection,
}

impl Materials {
    /// Their layers at one level of the pyramid. They are filled in only for its `area`.
    pub fn layers(&self, shrink: usize, area: &Area) -> Result<Vec<LayerMatte>> {
        if shrink == 1 {
            return Ok(self.matte.layers.clone());
        }
        let reduced = |layer: &LayerMatte| {
            let mut mask = Bitmap::new(Area::whole(layer.mask.size()).shrunk(shrink).size(), MASK)?;
            reduce(&layer.mask, shrink, &mut mask, area);
            Ok(LayerMatte { mask: Arc::new(mask), color: layer.color })
        };
        self.matte.layers.iter().map(reduced).collect()
    }
}
