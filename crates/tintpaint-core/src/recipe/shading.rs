//! How a recolor shades, and when the photo does not hold what that needs.

use tintpaint_scalar::{Filter, Rgb, Surface};
use tintpaint_select::Measurement;

use super::Recipe;
use crate::{Color, Finish, Message, NoteCode, Notes, Selection, message};

/// From this far away in luma, a crushed black or a clipped white shows as a flat patch.
const MIN_TELLING_CHANGE: f64 = 0.45;
/// Of a part. Less is its seams and glints.
const MIN_TELLING_SHARE: f32 = 0.03;

/// A `selection` with the doubts that the colours of a `recipe` add.
pub fn judged(selection: &Selection, recipe: &Recipe) -> Selection {
    selection.clone().doubted(recipe.doubts_of(selection))
}

impl Recipe {
    /// How each [`recolor`](Self::recolor) shades: [`Finish::Auto`] unless set.
    pub fn finish(self, finish: Finish) -> Self {
        Self { finish: Some(finish), ..self }
    }

    /// The part's true colour, which a [`recolor`](Self::recolor) moves in place of the measured one.
    /// This is the step `from`.
    ///
    /// A pixel's result then depends on no other, so separate frames match, and the recipe can be
    /// [prepared](Self::prepare).
    pub fn old_color(self, color: Color) -> Self {
        Self { old_color: Some(color), ..self }
    }

    /// The new colour of its last recolor, if it has one.
    pub(super) fn recolors_to(&self) -> Option<Rgb> {
        self.filters.iter().rev().find_map(|filter| match filter {
            Filter::Recolor(recolor) => Some(recolor.to.rgb()),
            _ => None,
        })
    }

    /// The doubts that depend on the new colours, with the index of each one's part: black is made
    /// pale, or white dark, where the photo lacks the detail.
    pub(crate) fn doubts_of(&self, selection: &Selection) -> Vec<(usize, Message)> {
        let mut doubts = Vec::new();
        for &(index, place, is_white) in &selection.clipped {
            let part = self.earlier.get(index).unwrap_or(self);
            let (end, name) = if is_white { (1.0, "white") } else { (0.0, "black") };
            if part.recolors_to().is_some_and(|new| (new.luma() - end).abs() >= MIN_TELLING_CHANGE)
            {
                let words = message!(
                    "the photo has no detail in the {} near {}, so this colour looks flat there; \
                     start from a photo in a middle tone",
                    name,
                    place.to_string()
                );
                doubts.push((index, part.about(words)));
            }
        }
        doubts
    }

    /// Says so if a recolor spares much of what a mask alone covers. Only its maker knows whether
    /// that is a logo, or a patch that is to be painted.
    pub(crate) fn note_spared(&self, selection: &Selection, notes: &mut Notes) {
        for (index, measured) in &selection.layers {
            let part = self.earlier.get(*index).unwrap_or(self);
            let is_auto = part.finish.is_none() && part.old_color.is_none();
            let goes_by_mask = !part.prompts.name_parts() && !part.prompts.product;
            let spared = measured.as_ref().map_or(0.0, |measured| measured.spared);
            if is_auto
                && goes_by_mask
                && part.recolors_to().is_some()
                && spared >= MIN_TELLING_SHARE
            {
                let words = message!(
                    "greys and other hues under the mask stay as they are; to paint them too, use {}",
                    Message::Step("finish", vec![Finish::Matte.to_string()])
                );
                notes.add(NoteCode::ColorsLeft, part.about(words));
            }
        }
    }

    pub(super) fn surface(&self, measured: Option<&Measurement>) -> Surface {
        let measured = measured.filter(|_| self.old_color.is_none());
        let seen = measured.map_or(Surface::GLOSS, |measured| measured.surface);
        let mut surface = match self.finish.unwrap_or_default() {
            Finish::Auto => seen,
            Finish::Matte => Surface::MATTE,
            Finish::Gloss => Surface::GLOSS,
            Finish::Metal => Surface::METAL,
        };
        surface.spread = seen.spread;
        surface
    }
}
