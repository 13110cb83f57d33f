//! Drawing part of the easel for a screen.

use serde::Deserialize;
use tintpaint_core::simd::Rect;

use super::Easel;
use super::area::Area;
use super::level::Level;
use super::screen::{self, Rgba};
use tintpaint_core::file::PicturePainter;
use tintpaint_core::pipeline::{Request, Views, measurement_of};
use tintpaint_core::{Color, Recipe, Result};

/// What a screen shows.
#[derive(Clone, Copy, Debug)]
pub struct View {
    /// How many pixels of the image lie along the side of one that is drawn.
    pub shrink: usize,
    /// In drawn pixels, as displayed.
    pub rect: Rect,
    /// What is drawn there.
    pub show: Show,
    /// Given while a hand is in mid-move, when speed counts most: old measurements serve, and a
    /// drawing of more pixels than this is made coarser.
    pub draft_pixels: Option<usize>,
}

/// What can be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Show {
    Paint,
    Original,
    Mask,
}

/// How much of a view is out of date. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Redraw {
    /// Where the mask has changed since the last drawing.
    Touched,
    /// Wherever there is paint.
    Covered,
    /// All of it.
    All,
}

/// The part of a view that was drawn.
#[derive(Default)]
pub struct Drawing {
    /// In drawn pixels, as displayed.
    pub rect: Rect,
    /// That of `rect`, or less for a draft that is to be stretched over it.
    pub size: (usize, usize),
    /// 8-bit sRGB with straight alpha, row by row.
    pub pixels: Vec<[u8; 4]>,
}

impl Easel {
    /// At full size and at rest, the pixels are those that [`export`](Self::export) encodes. A smaller
    /// view is painted after it is shrunk. `masked` is as there. [`measure`](Self::measure) comes first.
    ///
    /// # Errors
    /// A bad setting, or too little memory.
    pub fn draw(
        &mut self,
        recipe: &Recipe,
        masked: bool,
        view: View,
        redraw: Redraw,
    ) -> Result<Drawing> {
        let orientation = self.orientation;
        let level = level(&mut self.full, &mut self.reduced, view.shrink.max(1))?;
        let (shrink, size) = (level.shrink, level.colors.size());
        let displayed_size = orientation.displayed_size(size);
        let visible = Area::from(view.rect).intersection(&Area::whole(displayed_size));
        let visible = visible.displayed(orientation.inverse(), displayed_size);
        let touched = std::mem::take(&mut self.touched).shrunk(shrink).intersection(&visible);
        let area = match redraw {
            Redraw::Touched => touched,
            Redraw::Covered => touched.union(&level.covered(&visible)),
            Redraw::All => visible,
        };
        if area.is_empty() {
            return Ok(Drawing::default());
        }

        // Few steps, since each is a level to make and to keep.
        let fits = |factor: &usize| {
            view.draft_pixels
                .is_none_or(|most| area.xs.len() * area.ys.len() / factor.pow(2) <= most)
        };
        let factor = [1, 2, 3].into_iter().find(fits).unwrap_or(4);
        let draft = area.shrunk(factor);
        let pixels =
            self.pixels(recipe, masked, View { shrink: shrink * factor, ..view }, &draft)?;
        Ok(Drawing {
            rect: draft
                .grown(factor)
                .intersection(&Area::whole(size))
                .displayed(orientation, size)
                .rect(),
            size: orientation.displayed_size(draft.size()),
            pixels: screen::upright(pixels, draft.size(), orientation),
        })
    }

    /// Those of a stored `area`.
    fn pixels(
        &mut self,
        recipe: &Recipe,
        masked: bool,
        view: View,
        area: &Area,
    ) -> Result<Vec<Rgba>> {
        let covers_all = self.selects_all && !self.is_brushed();
        let level = level(&mut self.full, &mut self.reduced, view.shrink)?;
        let mut patch = level.patch(area)?;
        let measured = self.selection.as_ref().and_then(measurement_of);
        if view.show == Show::Paint && measured.is_some() {
            let unmixes = Request::of(recipe, masked).is_some() && !covers_all;
            if unmixes {
                level.find_edges(&self.interpretation, area, view.draft_pixels.is_none())?;
            }
            let mask = (masked || !covers_all).then_some(level.mask.as_mask()?.crop(area.rect()));
            let edges = level.edges().filter(|_| unmixes);
            let painter = self.interpretation.painter(recipe, measured)?;
            PicturePainter::new(painter, &self.interpretation).paint(&mut patch, mask, edges)?;
        }
        let mut pixels = screen::colors(&patch, &self.interpretation);
        if view.show == Show::Mask {
            screen::overlay(&mut pixels, level.mask.as_mask()?.crop(area.rect()));
        }
        Ok(pixels)
    }

    /// The colour that the original shows at a pixel, unless that is clear or outside it.
    pub fn color_at(&self, (x, y): (usize, usize)) -> Option<Color> {
        let size = self.size();
        let pixel = Area::from(Rect { x, y, width: 1, height: 1 }).intersection(&Area::whole(size));
        let patch = self.full.patch(&pixel.displayed(self.orientation.inverse(), size)).ok()?;
        let &[r, g, b, alpha] = screen::colors(&patch, &self.interpretation).first()?;
        (alpha > 0).then(|| [r, g, b].into())
    }
}

/// The level of this `shrink`, up to date. `reduced` has the latest first.
fn level<'a>(
    full: &'a mut Level,
    reduced: &'a mut Vec<Level>,
    shrink: usize,
) -> Result<&'a mut Level> {
    // A view, its three drafts, and the zoom before.
    const KEPT: usize = 5;
    let shrink = shrink.min(full.colors.width.max(full.colors.height));
    if shrink == 1 {
        return Ok(full);
    }
    let known = reduced.iter().position(|level| level.shrink == shrink);
    let mut level =
        known.map_or_else(|| Level::reduced(full, shrink), |index| Ok(reduced.remove(index)))?;
    level.catch_up(full);
    reduced.truncate(KEPT - 1);
    reduced.insert(0, level);
    Ok(&mut reduced[0])
}
