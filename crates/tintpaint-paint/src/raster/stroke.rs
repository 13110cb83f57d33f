//! A segment of a brush stroke, and what it covers.

use serde::Deserialize;
use tintpaint_codecs::metadata::Orientation;
use tintpaint_core::simd::Brush;

use super::area::Area;
use tintpaint_core::Result;

/// Where a brush was, and how wide.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Dab {
    /// In pixels as displayed, with (0.5, 0.5) the centre of the first.
    pub centre: (f64, f64),
    /// In pixels.
    pub diameter: f64,
}

/// Dabs joined by lines.
#[derive(Clone, Debug, Deserialize)]
pub struct StrokeSegment {
    /// It starts with the last dab of the segment before, if it goes on from one.
    pub dabs: Vec<Dab>,
    /// The share of the radius that fades, 0 to 1.
    pub softness: f64,
    /// Whether it takes coverage away.
    pub erases: bool,
}

/// A line of one width, as stored.
pub struct Line {
    brush: Brush,
    ends: [(f64, f64); 2],
    pub bounds: Area,
}

impl StrokeSegment {
    /// For a stored image of this size.
    pub fn lines(&self, orientation: Orientation, size: (usize, usize)) -> Result<Vec<Line>> {
        let dabs = if let [only] = self.dabs[..] { &[only; 2] } else { &self.dabs[..] };
        let mut lines = Vec::new();
        for (&from, &to) in dabs.iter().zip(dabs.iter().skip(1)) {
            // Each step moves the outline by a pixel, or on a wide brush by 1% of its width.
            let step = (from.diameter.max(to.diameter) / 50.0).max(2.0);
            let steps = ((to.diameter - from.diameter).abs() / step).ceil().max(1.0) as usize;
            let at = |index: usize| from.toward(to, index as f64 / steps as f64);
            for (start, end) in (0..steps).map(|index| (at(index), at(index + 1))) {
                let ends = [start, end].map(|dab| orientation.stored_point(dab.centre, size));
                let brush = Brush::feathered(end.diameter, self.softness)?;
                let span = |a: f64, b: f64| {
                    let reach = end.diameter / 2.0 + 1.0;
                    (a.min(b) - reach) as usize..(a.max(b) + reach).ceil() as usize
                };
                let bounds = Area::new(span(ends[0].0, ends[1].0), span(ends[0].1, ends[1].1));
                lines.push(Line { brush, ends, bounds: bounds.intersection(&Area::whole(size)) });
            }
        }
        Ok(lines)
    }
}

impl Dab {
    fn toward(self, other: Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + (to - from) * share;
        Self {
            centre: (mix(self.centre.0, other.centre.0), mix(self.centre.1, other.centre.1)),
            diameter: mix(self.diameter, other.diameter),
        }
    }
}

impl Line {
    /// Raises the `codes` of an `area`, whose rows are `stride` apart, to this line's coverage.
    pub fn rasterize(&self, area: &Area, codes: &mut [u8], stride: usize) -> Result<()> {
        let ends = self.ends.map(|(x, y)| (x - area.xs.start as f64, y - area.ys.start as f64));
        let (rect, shares) = self.brush.coverage(area.size(), &ends)?;
        let rows = codes.chunks_mut(stride).skip(rect.y);
        for (row, shares) in rows.zip(shares.chunks(rect.width.max(1))) {
            for (code, share) in row[rect.x..].iter_mut().zip(shares) {
                *code = (*code).max((share * 255.0 + 0.5) as u8);
            }
        }
        Ok(())
    }
}
