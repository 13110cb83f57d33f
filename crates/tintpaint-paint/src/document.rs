//! An open image, and the mask that its prompts and its strokes make.

use std::sync::Arc;

use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::Bitmap;
use tintpaint_core::file::{FirstFrame, Interpretation, PictureSelection};
use tintpaint_core::pipeline::{Request, Selector, Views, edges_of};
use tintpaint_core::{Color, Error, Finish, Recipe, Result, Selection, Threads};

use crate::input::Input;
use crate::materials::Materials;
use crate::prompts::{Prompts, Start};
use crate::raster::area::Area;
use crate::raster::brushwork::{Brushwork, SavedTiles};
use crate::raster::level::{MASK, Pyramid};
use crate::raster::screen;
use crate::raster::stroke::StrokeSegment;
use crate::settings::Settings;
use crate::spared::{SparedStrokes, is_spared};
use crate::subimages::Subimages;

/// Only the file's first frame is shown.
pub struct Document {
    pub input: Input,
    pub interpretation: Interpretation,
    pub orientation: Orientation,
    pub subimages: Subimages,

    pub prompts: Prompts,
    /// What the prompts select.
    selected: Bitmap,
    /// The same as `recolor` divides it, if it has several.
    pub materials: Option<Materials>,
    /// What came of them, if they needed a search.
    pub prompted: Option<Selection>,
    pub brushwork: Brushwork,
    pub spared: SparedStrokes,
    /// Its mask is `selected`, with the brushwork on top.
    pub pyramid: Pyramid,
    /// Where the mask has changed since the last rendering.
    pub dirty: Area,

    /// What was under the mask when that was last measured, if anything.
    pub measured: Option<Selection>,
    needs_measuring: bool,
}

impl Document {
    /// With nothing selected.
    pub fn open(input: Input) -> Result<Self> {
        let at_input = |error: Error| error.at(&input.path);
        let (FirstFrame { bitmap, interpretation, orientation }, pictures) =
            FirstFrame::decode(&input.file, &input.options).map_err(at_input)?;
        Ok(Self {
            interpretation,
            orientation,
            subimages: Subimages::of(pictures),
            prompts: Prompts::new(Start::Clicked),
            selected: Bitmap::new(bitmap.size(), MASK).map_err(at_input)?,
            materials: None,
            prompted: None,
            spared: SparedStrokes::default(),
            brushwork: Brushwork::new(bitmap.size()),
            pyramid: Pyramid::new(bitmap).map_err(at_input)?,
            dirty: Area::default(),
            measured: None,
            needs_measuring: false,
            input,
        })
    }

    /// As displayed.
    pub const fn size(&self) -> (usize, usize) {
        self.orientation.displayed_size(self.selected.size())
    }

    /// The steps that select what the mask holds, beside these `settings`. `None` if no steps can.
    pub fn selecting_steps(&self, settings: &Settings) -> Option<Recipe> {
        let steps = self.prompts.recipe(settings.implied_start(), self.size());
        steps.filter(|_| !self.brushwork.has_strokes())
    }

    /// Whether the brushwork needs a matte finish: it lies on what gloss would spare, or its mask has
    /// made one material of several.
    pub fn needs_matte(&self) -> bool {
        self.spared.places().any(|place| self.brushwork.covers(place))
            || self.materials.is_some() && self.brushwork.has_strokes()
    }

    /// The `settings` as they paint this image.
    pub fn effective(&self, settings: &Settings) -> Settings {
        let is_matte = settings.finish == Finish::Auto && self.needs_matte();
        let finish = if is_matte { Finish::Matte } else { settings.finish };
        Settings { finish, ..settings.clone() }
    }

    /// The colour that the original shows at a pixel, unless that is clear or outside it.
    pub fn color_at(&self, (x, y): (usize, usize)) -> Option<Color> {
        let size = self.size();
        let pixel = Area::from([x, y, 1, 1]).intersection(&Area::whole(size));
        let stored = pixel.displayed(self.orientation.inverse(), size);
        let patch = self.pyramid.full.patch(&stored).ok()?;
        let shown = screen::to_rgba8(patch, &self.interpretation).ok()?;
        let &[r, g, b, alpha] = shown.bytes.first_chunk()?;
        (alpha > 0).then(|| [r, g, b].into())
    }

    /// Gives back the prompts that it had. The strokes stay on top. On an error nothing has changed.
    pub fn select(&mut self, prompts: Prompts) -> Result<Prompts> {
        if prompts == self.prompts {
            return Ok(prompts);
        }
        let (mut mask, mut prompted, mut materials) = (None, None, None);
        if let Some(request) = prompts.request(self.size()) {
            let source = self.interpretation.read(&self.pyramid.full.colors);
            let by_material = request.clone().by_material();
            let mut selector = self.selector(&by_material);
            let mut matte = selector.run(&source, None)?;
            let selection = selector.finish(|levels| self.interpretation.to_srgb(levels));
            prompted = Some(selection.clone());
            if let Some(sum) = matte.mask.as_ref().filter(|_| !matte.layers.is_empty()) {
                matte.edges = Some(edges_of(&source, sum.as_mask()?, Threads::Pool));
                materials = Some(Materials { matte, selection });
                // Other filters take them as one.
                matte = self.selector(&request).run(&source, None)?;
            }
            mask = matte.mask;
        }
        self.materials = materials;
        match mask.and_then(Arc::into_inner) {
            Some(mask) => self.selected = mask,
            None => self.selected.bytes.fill(if prompts.select_all() { u8::MAX } else { 0 }),
        }
        self.prompted = prompted;
        self.compose(&Area::whole(self.selected.size()));
        Ok(std::mem::replace(&mut self.prompts, prompts))
    }

    /// Starts a stroke, or adds to the one in progress.
    pub fn brush(&mut self, segment: &StrokeSegment) -> Result<()> {
        // It is refused now, rather than when the work is downloaded.
        if !self.subimages.share_mask {
            return Err(Error::usage(
                "a stroke needs a mask, and none fits a file whose pages or layers differ in size; \
                 mend the selection with clicks",
            ));
        }
        let lines = segment.lines(self.orientation, self.selected.size())?;
        let area = self.brushwork.draw(&lines, segment.erases)?;
        self.compose(&area);
        if segment.erases { Ok(()) } else { self.note_spared_dabs(segment) }
    }

    fn note_spared_dabs(&mut self, StrokeSegment { dabs, .. }: &StrokeSegment) -> Result<()> {
        /// Of one segment. More arrive together only if the page has had to wait.
        const MAX_DABS: usize = 4;
        let Some(measured) = &self.measured else { return Ok(()) };
        let size @ (width, height) = self.selected.size();
        for dab in dabs.iter().step_by(dabs.len().div_ceil(MAX_DABS).max(1)) {
            let (x, y) = self.orientation.stored_point(dab.centre, size);
            if (0.0..width as f64).contains(&x) && (0.0..height as f64).contains(&y) {
                let (x, y) = (x as usize, y as usize);
                let pixel = self.pyramid.full.patch(&Area::from([x, y, 1, 1]))?;
                self.spared.add_dab((x, y), is_spared(pixel, &self.interpretation, measured)?);
            }
        }
        Ok(())
    }

    /// Undoes the edit that saved these `tiles`. Swapping them again redoes it.
    pub fn swap_tiles(&mut self, tiles: &mut SavedTiles) {
        let area = self.brushwork.swap(tiles);
        self.compose(&area);
    }

    fn compose(&mut self, area: &Area) {
        self.brushwork.compose(&self.selected, &mut self.pyramid.full.mask, area);
        self.pyramid.invalidate(area);
        self.dirty = self.dirty.union(area);
        self.needs_measuring |= !area.is_empty();
    }

    /// Measures the typical colour if the mask has changed, and says whether it did. For a draft
    /// the old one serves, so that the paint does not flicker.
    pub fn measure(&mut self, is_draft: bool) -> Result<bool> {
        if !self.needs_measuring || (is_draft && self.measured.is_some()) {
            return Ok(false);
        }
        let (everywhere, full) = (Request::default(), &self.pyramid.full);
        let mut selector = self.selector(&everywhere);
        selector.run(&self.interpretation.read(&full.colors), Some(full.mask.as_mask()?))?;
        let mut selection = selector.finish(|levels| self.interpretation.to_srgb(levels));
        if selection.color.is_some()
            && !is_draft
            && let Some(mut of_all_frames) = self.measure_animation()?
        {
            of_all_frames.share = selection.share;
            selection = of_all_frames;
        }
        self.measured = selection.color.and(Some(selection));
        self.needs_measuring = is_draft;
        Ok(true)
    }

    /// As a download measures it: prompts follow their part, and a mask stays where it is.
    fn measure_animation(&self) -> Result<Option<Selection>> {
        // An edit waits for about half a second, at 400 ns a pixel to track a part and 35 ns under a
        // mask. A longer animation goes by its first frames.
        const MAX_TRACKED_PIXELS: usize = 1_200_000;
        const MAX_MASKED_PIXELS: usize = 14_000_000;
        let Some(animation) = &self.subimages.animation else { return Ok(None) };
        let (request, mask, max_pixels) = match self.prompts.request(self.size()) {
            Some(request) if !self.brushwork.has_strokes() => (request, None, MAX_TRACKED_PIXELS),
            _ => (Request::default(), Some(self.pyramid.full.mask.as_mask()?), MAX_MASKED_PIXELS),
        };
        let max_frames = max_pixels / (animation.size.0 * animation.size.1).max(1);
        let PictureSelection { selection, .. } = PictureSelection::new(
            animation,
            max_frames,
            &self.interpretation,
            &mut self.selector(&request),
            mask,
            &self.input.options,
        )?;
        Ok(selection.color.and(Some(selection)))
    }

    fn selector<'a>(&self, request: &'a Request) -> Selector<'a> {
        Selector::new(std::slice::from_ref(request), self.orientation, Threads::Pool)
            .without_edges()
    }
}
