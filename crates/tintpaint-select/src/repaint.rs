//! Partly covered pixels, kept aside while the rest are painted.

use tintpaint_simd::{Error, Painter};

use crate::kept::Kept;
use crate::vector::Vector;
use crate::{Levels, Target};

#[derive(Default)]
pub(crate) struct Blends {
    runs: Vec<Run>,
    pixels: Vec<Levels>,
    /// Each pixel's `F`, with its `α` for alpha, which a painter leaves alone.
    fores: Vec<Levels>,
}

/// Neighbours in a row.
struct Run {
    x: usize,
    y: usize,
    len: usize,
}

impl Blends {
    pub(crate) fn push(&mut self, (x, y): (usize, usize), pixel: Levels, share: f32, fore: Vector) {
        match self.runs.last_mut() {
            Some(run) if (run.x + run.len, run.y) == (x, y) => run.len += 1,
            _ => self.runs.push(Run { x, y, len: 1 }),
        }
        self.pixels.push(pixel);
        self.fores.push(fore.with_alpha(share));
    }

    /// Adds `α(F′ − F)` to each pixel, unless its colour is kept.
    pub(crate) fn painted(mut self, painter: &Painter) -> Result<Self, Error> {
        let fores = std::mem::take(&mut self.fores);
        let mut painted = fores.clone();
        tintpaint_simd::levels::paint(painter, &mut painted);
        let kept = Kept::new(painter.chain().coverage());
        for ((pixel, fore), painted) in self.pixels.iter_mut().zip(fores).zip(painted) {
            if kept.has([0, 1, 2].map(|i| f64::from(pixel[i])).into()) {
                continue;
            }
            *pixel = std::array::from_fn(|i| {
                let new = pixel[i] + (painted[i] - fore[i]) * fore[3];
                // Never below black, unless the pixel was.
                let floor = if pixel[i] < 0.0 { pixel[i] } else { 0.0 };
                if new > floor { new } else { floor }
            });
        }
        Ok(self)
    }

    pub(crate) fn write(&self, target: &mut dyn Target) {
        let mut start = 0;
        for &Run { x, y, len } in &self.runs {
            target.write(x, y, &self.pixels[start..start + len]);
            start += len;
        }
    }
}
