//! Whether a pixel has one of the colours that are kept.

use std::collections::HashSet;

use tintpaint_scalar::{Coverage, Rgb};

/// Up to this many are compared one by one.
const FEW_COLORS: usize = 8;

/// As [`Coverage::keeps`], in a time that does not grow with the number of colours.
pub(crate) struct Kept<'a> {
    coverage: &'a Coverage,
    many: Option<HashSet<[u8; 3]>>,
}

impl<'a> Kept<'a> {
    pub(crate) fn new(coverage: &'a Coverage) -> Self {
        let is_many = !cfg!(tintpaint_lean) && coverage.kept.len() > FEW_COLORS;
        Self {
            coverage,
            many: is_many.then(|| coverage.kept.iter().copied().map(Rgb::to_u8).collect()),
        }
    }

    pub(crate) fn has(&self, pixel: Rgb) -> bool {
        let has_code = |level: f64| (-0.5..255.5).contains(&(255.0 * level));
        match self.many.as_ref().filter(|_| !cfg!(tintpaint_lean)) {
            Some(many) => {
                many.contains(&pixel.to_u8()) && pixel.to_array().into_iter().all(has_code)
            }
            None => self.coverage.keeps(pixel),
        }
    }
}
