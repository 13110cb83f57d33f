//! A chain, prepared once and applied to any number of buffers.

use tintpaint_scalar::{Chain, Light};

use crate::backend::{Engine, Task};
use crate::bytes::{ByteKernel, BytePlan};
use crate::driver::{Offset, Operands, Tile, drive};
use crate::floats::{FloatKernel, FloatPlan};
use crate::format::{Depth, Format};
use crate::grid::Grid;
use crate::lanes::Lanes;
use crate::words::WordPlan;
use crate::{Backend, Error, Mask, Pixels, PixelsMut, Threads, reference};

/// A [`Chain`] ready to run on buffers. One painter can serve many threads at once.
///
/// Alpha never changes. A float pixel whose colour is NaN or infinite, or would become so, is left
/// as it is.
#[derive(Clone, Debug)]
pub struct Painter {
    chain: Chain,
    shortcut: Option<Shortcut>,
    floats: FloatPlan,
    engine: Engine,
    threads: Threads,
}

/// A faster way than floats, for straight 8-bit pixels that are all covered fully.
#[derive(Clone, Debug)]
enum Shortcut {
    Bytes(BytePlan),
    Words(WordPlan),
}

impl Shortcut {
    fn find(chain: &Chain) -> Option<Self> {
        if !chain.coverage().is_full() || chain.light() != Light::Stored {
            return None;
        }
        BytePlan::fold(chain).map(Self::Bytes).or_else(|| WordPlan::new(chain).map(Self::Words))
    }
}

impl Painter {
    /// Prepares `chain` for the fastest back end of this CPU and the current rayon pool.
    pub fn new(chain: Chain) -> Self {
        let (shortcut, floats) = (Shortcut::find(&chain), FloatPlan::new(&chain));
        Self { chain, shortcut, floats, engine: Engine::fastest(), threads: Threads::default() }
    }

    /// Forces a back end.
    ///
    /// # Errors
    /// [`Error::BackendUnavailable`] if this CPU lacks it.
    pub fn with_backend(self, backend: Backend) -> Result<Self, Error> {
        Ok(Self { engine: backend.engine()?, ..self })
    }

    /// Says which threads do the work.
    #[must_use]
    pub fn with_threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// The chain that this painter runs, for single colours.
    pub const fn chain(&self) -> &Chain {
        &self.chain
    }

    /// Recolours `pixels` in place.
    pub fn apply(&self, pixels: PixelsMut<'_>) {
        self.run(pixels, None, None);
    }

    /// Recolours `pixels` in place, each as far as `mask` covers it.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] unless the mask has the image's size.
    pub fn apply_masked(&self, pixels: PixelsMut<'_>, mask: Mask<'_>) -> Result<(), Error> {
        mask.grid.require_size("mask", pixels.size())?;
        self.run(pixels, None, Some(mask.grid));
        Ok(())
    }

    /// Writes the recoloured `source`, alpha included, to `destination`.
    ///
    /// # Errors
    /// [`Error::SizeMismatch`] or [`Error::FormatMismatch`] unless the two differ in stride alone.
    pub fn apply_into(&self, source: Pixels<'_>, destination: PixelsMut<'_>) -> Result<(), Error> {
        destination.grid.require_size("destination", source.size())?;
        if source.format != destination.format {
            return Err(Error::FormatMismatch);
        }
        self.run(destination, Some(source.grid), None);
        Ok(())
    }

    fn run(&self, pixels: PixelsMut<'_>, source: Option<Grid<&[u8]>>, mask: Option<Grid<&[u8]>>) {
        let format = pixels.format;
        let plain = format.depth == Depth::U8 && !format.premultiplied && mask.is_none();
        let shortcut = self.shortcut.as_ref().filter(|_| plain);
        let nanos_per_pixel = match (self.engine, shortcut) {
            (Engine::Scalar, _) => 5.0,
            (_, Some(Shortcut::Bytes(_))) => 0.1,
            (_, Some(Shortcut::Words(_))) => 0.2,
            (_, None) => 0.4,
        };
        let size = pixels.size();
        drive((pixels.grid, (source, mask)), size, self.threads, nanos_per_pixel, &|tile| {
            self.engine.run(PaintTile { painter: self, shortcut, format, tile });
        });
    }
}

/// The destination, the source if it is another buffer, and the mask.
type Buffers<'a> = (Grid<&'a mut [u8]>, (Option<Grid<&'a [u8]>>, Option<Grid<&'a [u8]>>));

struct PaintTile<'a> {
    painter: &'a Painter,
    shortcut: Option<&'a Shortcut>,
    format: Format,
    tile: Tile<Buffers<'a>>,
}

impl PaintTile<'_> {
    /// Calls `paint` on each run, in place.
    fn each_run(self, mut paint: impl FnMut(&mut [u8], Option<(Depth, &[u8])>)) {
        // A separate source is copied over in pieces that are still in the cache when painted.
        const COPIED_PIXELS: usize = 4096;
        let changes = !self.painter.chain.filters().is_empty();
        for mut rest in self.tile {
            while !rest.0.bytes.is_empty() {
                let pixels = if rest.1.0.is_some() {
                    COPIED_PIXELS
                } else {
                    rest.0.bytes.len() / self.format.pixel_bytes()
                };
                let (run, (source, mask));
                ((run, (source, mask)), rest) = rest.cut(Offset::Pixels(pixels));
                if let Some(source) = source {
                    run.bytes.copy_from_slice(source.bytes);
                }
                if changes {
                    paint(run.bytes, mask.map(|mask| (mask.depth, mask.bytes)));
                }
            }
        }
    }
}

impl Task for PaintTile<'_> {
    fn run_scalar(self) {
        let (chain, format) = (&self.painter.chain, self.format);
        self.each_run(|run, mask| reference::paint(chain, format, run, mask));
    }

    fn run_lanes<L: Lanes>(self, lanes: L) {
        let layout = self.format.layout;
        match self.shortcut {
            Some(Shortcut::Bytes(plan)) => {
                let kernel = ByteKernel::new(lanes, plan, layout);
                self.each_run(|run, _| kernel.paint(run));
            }
            Some(Shortcut::Words(plan)) => self.each_run(|run, _| plan.paint(lanes, layout, run)),
            None => {
                let mut kernel = FloatKernel::new(lanes, &self.painter.floats, self.format);
                self.each_run(|run, mask| kernel.paint(run, mask));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use tintpaint_scalar::{Coverage, Filter, Rgb};

    use super::*;

    /// The kernel tests cannot see which path runs, and pick one by these rules.
    #[test]
    fn lines_take_bytes_other_lone_filters_take_words_and_the_rest_take_floats() {
        let find = |filters: &[Filter]| {
            Shortcut::find(
                &Chain::new(filters.to_vec(), Coverage::default(), Light::Stored).unwrap(),
            )
        };
        let tint = Filter::Tint(Rgb::new(0.2, 0.6, 0.9).into());
        for line in [tint, Filter::Whiten(1e-6), Filter::Blacken(1e-6)] {
            assert!(matches!(find(&[line]), Some(Shortcut::Bytes(_))));
        }
        for lone in
            [Filter::ShiftHue(1e-4), Filter::AddWhiteness(1e-6), Filter::AddBlackness(-1e-6)]
        {
            assert!(find(&[lone.clone(), Filter::Whiten(1e-6)]).is_none());
            assert!(matches!(find(&[lone]), Some(Shortcut::Words(_))));
        }
    }
}
