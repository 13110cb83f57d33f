//! Partly covered pixels, kept aside while the rest are painted.

use tintpaint_simd::Painter;

use crate::fit::chroma;
use crate::kept::Kept;
use crate::vector::Vector;
use crate::{Levels, Target};

#[derive(Default)]
pub(super) struct MixedPixels {
    runs: Vec<Run>,
    pixels: Vec<Levels>,
    /// Each pixel's `F`, with its `α` for alpha, which a painter leaves alone.
    foregrounds: Vec<Levels>,
    /// The share of the chroma of `F` that each has beyond its `α`.
    spills: Vec<f32>,
}

/// Neighbours in a row.
struct Run {
    x: usize,
    y: usize,
    len: usize,
}

impl MixedPixels {
    pub(super) fn push(
        &mut self,
        (x, y): (usize, usize),
        pixel: Levels,
        (foreground, spill): (Levels, f32),
    ) {
        match self.runs.last_mut() {
            Some(run) if (run.x + run.len, run.y) == (x, y) => run.len += 1,
            _ => self.runs.push(Run { x, y, len: 1 }),
        }
        self.pixels.push(pixel);
        self.foregrounds.push(foreground);
        self.spills.push(spill);
    }

    /// Adds `α(painted F − F)` to each pixel, and that chroma for its spill, unless its colour is kept.
    pub(super) fn painted(mut self, painter: &Painter) -> Self {
        let foregrounds = std::mem::take(&mut self.foregrounds);
        let mut painted = foregrounds.clone();
        tintpaint_simd::levels::paint(painter, &mut painted);
        let kept = Kept::new(painter.chain().coverage());
        for (index, pixel) in self.pixels.iter_mut().enumerate() {
            if kept.has([0, 1, 2].map(|i| f64::from(pixel[i])).into()) {
                continue;
            }
            let change = Vector::from(painted[index]) - foregrounds[index].into();
            let gain = change * foregrounds[index][3] + chroma(change) * self.spills[index];
            let gain = gain.with_alpha(0.0);
            *pixel = std::array::from_fn(|i| {
                let new = pixel[i] + gain[i];
                // Never below black, unless the pixel was.
                let floor = if pixel[i] < 0.0 { pixel[i] } else { 0.0 };
                if new > floor { new } else { floor }
            });
        }
        self
    }

    pub(super) fn write(&self, target: &mut dyn Target) {
        let mut start = 0;
        for &Run { x, y, len } in &self.runs {
            target.write(x, y, &self.pixels[start..start + len]);
            start += len;
        }
    }
}
