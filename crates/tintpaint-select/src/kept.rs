//! Whether a pixel has one of the colours that are kept.

use std::cell::OnceCell;
use std::collections::HashSet;

use tintpaint_scalar::capabilities::FastIndex;
use tintpaint_scalar::{Coverage, Rgb};

/// As [`Coverage::keeps`], in a time that does not grow with the number of colours.
pub(crate) struct Kept<'a> {
    coverage: &'a Coverage,
    /// Filled when it is first needed.
    codes: FastIndex<OnceCell<HashSet<[u8; 3]>>>,
}

impl<'a> Kept<'a> {
    pub(crate) fn new(coverage: &'a Coverage) -> Self {
        // A few are quicker to compare one by one.
        Self { coverage, codes: FastIndex::new(|| (coverage.kept.len() > 2).then(OnceCell::new)) }
    }

    pub(crate) fn has(&self, pixel: Rgb) -> bool {
        let Some(codes) = self.codes.get() else { return self.coverage.keeps(pixel) };
        let codes = codes.get_or_init(|| self.coverage.kept.iter().map(|c| c.to_u8()).collect());
        let has_code = |level: f64| (-0.5..255.5).contains(&(255.0 * level));
        codes.contains(&pixel.to_u8()) && pixel.to_array().into_iter().all(has_code)
    }
}
