//! Whether a pixel has one of the colours that are kept.

use tintpaint_scalar::{Coverage, Rgb};

/// As [`Coverage::keeps`], in a time that does not grow with the number of colours.
pub(crate) struct Kept<'a> {
    coverage: &'a Coverage,
    /// Made when it is first needed.
    #[cfg(not(tintpaint_lean))]
    codes: std::cell::OnceCell<std::collections::HashSet<[u8; 3]>>,
}

impl<'a> Kept<'a> {
    pub(crate) const fn new(coverage: &'a Coverage) -> Self {
        Self {
            coverage,
            #[cfg(not(tintpaint_lean))]
            codes: std::cell::OnceCell::new(),
        }
    }

    pub(crate) fn has(&self, pixel: Rgb) -> bool {
        // A few are quicker to compare one by one.
        #[cfg(not(tintpaint_lean))]
        if let kept @ [_, _, _, ..] = &self.coverage.kept[..] {
            let codes = self.codes.get_or_init(|| kept.iter().copied().map(Rgb::to_u8).collect());
            let has_code = |level: f64| (-0.5..255.5).contains(&(255.0 * level));
            return codes.contains(&pixel.to_u8()) && pixel.to_array().into_iter().all(has_code);
        }
        self.coverage.keeps(pixel)
    }
}
