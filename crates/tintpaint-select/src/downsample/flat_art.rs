//! Telling sprites, icons and diagrams from photos.

use super::Downsampled;
use crate::fitted::flat_art::*;
use crate::fitted::matting::FAINT;
use crate::vector::Vector;

impl Downsampled<'_> {
    /// Whether it is drawn in a few flat colours, and so has no shading to follow.
    pub(crate) fn is_flat_art(&self) -> bool {
        self.grid.side() < MIN_PHOTO_SIDE || !self.has_shading() && !self.solid_colors().is_empty()
    }

    /// Whether neighbours often differ by a little. In flat art they are the same, or an edge parts them.
    fn has_shading(&self) -> bool {
        let (mut gentle, mut steep) = (0, 0);
        for pair in self.pixels.windows(2) {
            let squared = (Vector::from(pair[1]) - pair[0].into()).squared();
            gentle += usize::from(squared > 0.0 && squared < FAINT * FAINT);
            steep += usize::from(squared >= FAINT * FAINT);
        }
        STEEP_PER_GENTLE * gentle > steep
    }

    /// In art of few colours, those that fill a square of grid pixels, as no anti-aliased edge does.
    pub(crate) fn solid_colors(&self) -> Vec<Vector> {
        let (columns, mut solids, mut count) = (self.grid.columns, Vec::new(), 0);
        for (index, &color) in self.pixels.iter().enumerate().skip(columns + 1) {
            let square = [index - 1, index - columns, index - columns - 1];
            if square.iter().all(|&other| self.pixels[other] == color) {
                count += 1;
                if !solids.contains(&color.into()) {
                    solids.push(color.into());
                }
                if solids.len() > MAX_SOLID_COLORS {
                    return Vec::new();
                }
            }
        }
        if PIXELS_PER_SOLID * count > self.pixels.len() { solids } else { Vec::new() }
    }
}
