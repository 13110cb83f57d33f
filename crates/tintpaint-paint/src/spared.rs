//! Strokes on what a glossy recolor spares: the greys and other hues that it takes for reflections.
//!
//! A stroke that mostly runs over such pixels is meant to paint them. One that spills onto them is not.

use tintpaint_codecs::picture::Bitmap;
use tintpaint_core::file::{Interpretation, PicturePainter};
use tintpaint_core::pipeline::Cover;
use tintpaint_core::{Finish, Recipe, Result, Selection};

use crate::colorway::Colorway;
use crate::raster::screen;

/// A pixel is spared if it gets less than one part in so many of a matte finish's change.
const MIN_RATIO: u8 = 4;
/// In codes. With less, matte would not show either.
const MIN_CHANGE: u8 = 8;

/// As stored.
type Place = (usize, usize);

/// None is forgotten. The brushwork says which still hold, so undo needs to know nothing of them.
#[derive(Default)]
pub struct SparedStrokes {
    /// A spared place in each finished one.
    places: Vec<Place>,
    /// How many dabs the stroke in progress has, and those that are spared.
    dabs: usize,
    spared_dabs: Vec<Place>,
}

impl SparedStrokes {
    pub fn add_dab(&mut self, place: Place, is_spared: bool) {
        self.dabs += 1;
        self.spared_dabs.extend(is_spared.then_some(place));
    }

    pub fn end_stroke(&mut self) {
        self.places.extend(self.in_progress());
        self.dabs = 0;
        self.spared_dabs.clear();
    }

    /// One for each stroke.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        self.places.iter().copied().chain(self.in_progress())
    }

    fn in_progress(&self) -> Option<Place> {
        let count = self.spared_dabs.len();
        (2 * count > self.dabs).then(|| self.spared_dabs[count / 2])
    }
}

/// Whether the finish that was `measured` leaves a `pixel` much as it is, where matte would paint it.
pub fn is_spared(
    pixel: Bitmap,
    interpretation: &Interpretation,
    measured: &Selection,
) -> Result<bool> {
    let old = screen::to_rgba8(pixel.duplicate()?, interpretation)?;
    let change = |finish| -> Result<u8> {
        // One colour stands for all, as a stroke holds for every colourway.
        let recipe = Recipe::new().recolor(Colorway::default().color).finish(finish);
        let (painters, mut new) = (interpretation.painters(&recipe, measured)?, pixel.duplicate()?);
        PicturePainter::new(painters, interpretation).paint(&mut new, Cover::default())?;
        let new = screen::to_rgba8(new, interpretation)?;
        let gaps = old.bytes.iter().zip(new.bytes.iter()).map(|(old, new)| old.abs_diff(*new));
        Ok(gaps.max().unwrap_or(0))
    };
    let matte = change(Finish::Matte)?;
    Ok(matte >= MIN_CHANGE && change(Finish::Auto)? < matte / MIN_RATIO)
}
