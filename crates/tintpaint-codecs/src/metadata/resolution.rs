//! How large a pixel is in print.

/// Pixels per inch across and down, or only their ratio.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resolution {
    pub density: [f64; 2],
    pub per_inch: bool,
}

impl Resolution {
    pub const INCH_IN_METERS: f64 = 0.0254;

    /// `unit` is the length that `density` counts pixels in, in metres. `None` if this says nothing.
    pub fn new(density: [f64; 2], unit: Option<f64>) -> Option<Self> {
        let known = density.iter().all(|d| d.is_finite() && *d > 0.0)
            && (unit.is_some() || density[0] != density[1]);
        let scale = unit.map_or(1.0, |unit| Self::INCH_IN_METERS / unit);
        known.then(|| Self { density: density.map(|d| d * scale), per_inch: unit.is_some() })
    }

    pub fn per_meter(self) -> [u32; 2] {
        self.density
            .map(|d| (if self.per_inch { d / Self::INCH_IN_METERS } else { d }).round() as u32)
    }
}
