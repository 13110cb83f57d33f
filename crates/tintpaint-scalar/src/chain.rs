//! Filters in a row, landing where the coverage says.

use crate::{Coverage, Filter, Light, ParameterError, Rgb};

/// Filters with a coverage, all checked: the whole of what happens to a pixel.
///
/// ```
/// use tintpaint_scalar::{Chain, Coverage, Filter, Light, Rgb};
///
/// let filters = [Filter::ShiftHue(120.0), Filter::Blacken(0.5)];
/// let chain = Chain::new(filters, Coverage::default(), Light::Stored)?;
/// assert_eq!(chain.apply(Rgb::new(1.0, 0.0, 0.0)).to_u8(), [0, 128, 0]);
/// # Ok::<(), tintpaint_scalar::ParameterError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    filters: Vec<Filter>,
    coverage: Coverage,
    selective: bool,
    light: Light,
}

impl Chain {
    /// Runs `filters` in order.
    ///
    /// # Errors
    /// The first setting that is NaN or out of range.
    pub fn new(
        filters: impl IntoIterator<Item = Filter>,
        coverage: Coverage,
        light: Light,
    ) -> Result<Self, ParameterError> {
        let mut filters: Vec<Filter> = filters.into_iter().collect();
        filters.iter().try_for_each(Filter::check)?;
        coverage.check()?;
        filters.retain(|filter| !filter.is_neutral() && coverage.strength > 0.0);
        if light == Light::Linear {
            let linear = |filter: &Filter| filter.map_paints(Rgb::to_linear).in_linear_light();
            filters = filters.iter().map(linear).collect();
        }
        Ok(Self { filters, selective: !coverage.is_full(), coverage, light })
    }

    /// The filters that run: neutral ones are left out, and paints are in the chain's light.
    pub fn filters(&self) -> &[Filter] {
        &self.filters
    }

    /// Where the chain lands.
    pub const fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// The numbers that the filters work on.
    pub const fn light(&self) -> Light {
        self.light
    }

    /// Whether any grey comes out with a hue, so that a grey image must become RGB.
    pub fn adds_color(&self) -> bool {
        // With its soft edges, no coverage range is narrower than a 64th. A swap finds a single code.
        let swaps = self.filters.iter().any(|filter| matches!(filter, Filter::Swap(_)));
        let steps = if swaps || !self.coverage.kept.is_empty() { 255 } else { 64 };
        let grey = |step: u8| Rgb::grey(f64::from(step) / f64::from(steps));
        (0..=steps).any(|step| self.apply(grey(step)).chroma() > 1e-9)
    }

    /// The same chain, landing on kept colours too.
    #[must_use]
    pub fn keeping_nothing(&self) -> Self {
        let coverage = Coverage { kept: Vec::new(), ..self.coverage.clone() };
        Self { selective: !coverage.is_full(), coverage, ..self.clone() }
    }

    /// Recolours one pixel.
    #[inline]
    pub fn apply(&self, pixel: Rgb) -> Rgb {
        self.apply_masked(pixel, 1.0)
    }

    /// Recolours one pixel under a mask, a further factor of the coverage from 0 to 1.
    #[inline]
    pub fn apply_masked(&self, pixel: Rgb, mask: f64) -> Rgb {
        let coverage = if self.selective { mask * self.coverage.of(pixel) } else { mask };
        if coverage == 0.0 || self.filters.is_empty() {
            return pixel;
        }
        let linear = self.light == Light::Linear;
        let source = if linear { pixel.to_linear() } else { pixel };
        let filtered = self.filters.iter().fold(source, |color, filter| filter.apply(color));
        let blended = if coverage == 1.0 { filtered } else { source.toward(filtered, coverage) };
        if linear { blended.to_srgb() } else { blended }
    }
}
