//! An image held open to be painted by hand. It serves `tintpaint paint`, and is no public API.
//!
//! | Module | Job |
//! |---|---|
//! | `area` | Rectangles of pixels |
//! | `stroke`, `brushwork` | Strokes, kept apart from the selection; the two make the mask |
//! | `level`, `reduce` | The image and the mask at the sizes that are on screen |
//! | `render`, `screen` | The part of a view that is out of date, painted and converted |
//! | `unseen` | The file's other frames and pages |
//! | `export` | Full-size files |

mod area;
mod brushwork;
mod export;
mod level;
mod reduce;
mod render;
mod screen;
mod stroke;
mod unseen;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use area::Area;
use brushwork::Brushwork;
pub use brushwork::Replaced;
pub use export::Export;
use level::{Level, MASK};
pub use render::{Drawing, Redraw, Show, View};
#[cfg(test)]
pub use stroke::Dab;
pub use stroke::Stretch;
use tintpaint_codecs::Source;
use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::Bitmap;

use tintpaint_core::simd::Threads;
pub use unseen::Other;
use unseen::Unseen;

use tintpaint_core::disk::input::{guard, identify, open_file};
use tintpaint_core::disk::names;
use tintpaint_core::file::Interpretation;
use tintpaint_core::file::{FirstFrame, PictureSelection, default_target};
use tintpaint_core::pipeline::Views;
use tintpaint_core::pipeline::{Request, Scope, Selector};
use tintpaint_core::{Color, Error, FileOptions, Format, Recipe, Result, Selection};

/// An image's first frame, with a mask made of a selection and strokes.
pub struct Easel {
    name: PathBuf,
    file: Source,
    /// What it is written as.
    format: Format,
    options: FileOptions,
    interpretation: Interpretation,
    orientation: Orientation,
    unseen: Unseen,

    /// What `selected` was found by, if it took a search.
    request: Option<Request>,
    selected: Bitmap,
    selects_all: bool,
    brushwork: Brushwork,
    full: Level,
    reduced: Vec<Level>,
    /// Where the mask has changed since the last drawing.
    touched: Area,

    /// Of what the mask covers. `None` until it is first measured.
    selection: Option<Selection>,
    is_measured: bool,
}

impl Easel {
    /// Reads the file at `path`, with nothing covered.
    ///
    /// # Errors
    /// As for an input of a batch.
    pub fn open(path: &Path, options: FileOptions) -> Result<Self> {
        if path.is_dir() {
            return Err(Error::usage("this is a folder; name one image in it").at(path));
        }
        // The file may be changed or replaced while it is open here.
        let read = || {
            let file = open_file(path)?;
            identify(&file)?;
            Ok(file.whole()?.into_owned())
        };
        Self::of_bytes(path, read().map_err(|error: Error| error.at(path))?, options)
    }

    /// The same from a file's bytes. Its `name` is never opened.
    ///
    /// # Errors
    /// As for an input of a batch.
    pub fn of_bytes(name: &Path, file: Vec<u8>, options: FileOptions) -> Result<Self> {
        let open = || {
            let file = Source::from(file);
            let format = identify(&file)?;
            names::refuse_raw_by_name(format, name)?;
            let format = guard(|| default_target(format, &file, Some(name)))?;
            let (FirstFrame { bitmap, interpretation, orientation }, pictures) =
                FirstFrame::decode(&file, &options)?;
            Ok(Self {
                name: name.to_owned(),
                file,
                format,
                options,
                interpretation,
                orientation,
                unseen: Unseen::of(pictures),
                request: None,
                selected: Bitmap::new(bitmap.size(), MASK)?,
                selects_all: false,
                brushwork: Brushwork::new(bitmap.size()),
                full: Level::full(bitmap)?,
                reduced: Vec::new(),
                touched: Area::default(),
                selection: None,
                is_measured: true,
            })
        };
        open().map_err(|error: Error| error.at(name))
    }

    /// As displayed.
    pub const fn size(&self) -> (usize, usize) {
        self.orientation.displayed_size(self.full.colors.size())
    }

    /// The extension of its name, or of the format that it is written as if that is another.
    pub fn extension(&self) -> &str {
        let own = self.name.extension().and_then(|extension| extension.to_str());
        own.filter(|_| Format::of_path(&self.name) == Some(self.format))
            .unwrap_or(self.format.extension())
    }

    /// What the file has more of, which is painted but not shown.
    pub const fn other(&self) -> Option<Other> {
        self.unseen.other
    }

    /// Whether one mask can fit all of the file.
    pub const fn takes_mask(&self) -> bool {
        self.unseen.takes_mask
    }

    /// Whether any pixel may be clear.
    pub const fn has_alpha(&self) -> bool {
        self.full.colors.pixel.has_alpha()
    }

    /// Whether any stroke lies on the selection.
    pub fn is_brushed(&self) -> bool {
        !self.brushwork.is_untouched()
    }

    /// Whether a stroke has changed the mask and has not been [lifted](Self::lift).
    pub fn is_wet(&self) -> bool {
        self.brushwork.is_wet()
    }

    /// The typical colour of what is covered and its share of the image, as last [measured](Self::measure).
    pub fn covered(&self) -> Option<(Color, f64)> {
        let selection = self.selection.as_ref()?;
        Some((selection.color?, selection.share))
    }

    /// Selects what `recipe` does, or nothing. The strokes stay on top.
    ///
    /// # Errors
    /// A bad setting, or a point outside the image. Nothing has then changed.
    pub fn select(&mut self, recipe: Option<&Recipe>) -> Result<Option<Selection>> {
        recipe.map(Recipe::check).transpose()?;
        let request = recipe.map(Request::to_select).filter(|request| request.scope != Scope::All);
        let (mut mask, mut selection) = (None, None);
        if let Some(request) = &request {
            let mut selector = self.selector(request);
            mask = selector.run(&self.interpretation.read(&self.full.colors), None)?.mask;
            selection = Some(selector.finish(|levels| self.interpretation.to_srgb(levels)));
        }
        self.selects_all = recipe.is_some() && mask.is_none();
        self.request = request;
        match mask.and_then(Arc::into_inner) {
            Some(mask) => self.selected = mask,
            None => self.selected.bytes.fill(if self.selects_all { u8::MAX } else { 0 }),
        }
        self.compose(&Area::whole(self.selected.size()));
        Ok(selection)
    }

    /// Starts a stroke, or goes on with the one that has not been [lifted](Self::lift).
    ///
    /// # Errors
    /// A diameter that is not positive, or a number that is not finite.
    pub fn brush(&mut self, stretch: &Stretch) -> Result<()> {
        let lines = stretch.lines(self.orientation, self.selected.size())?;
        let area = self.brushwork.draw(&lines, stretch.erases)?;
        self.compose(&area);
        Ok(())
    }

    /// Ends any stroke.
    pub fn lift(&mut self) -> Replaced {
        self.brushwork.lift()
    }

    /// Takes every stroke away.
    pub fn wipe(&mut self) -> Replaced {
        let mut replaced = self.brushwork.blank();
        self.swap(&mut replaced);
        replaced
    }

    /// Undoes the latest stroke or wipe. Swapping the same again redoes it.
    pub fn swap(&mut self, replaced: &mut Replaced) {
        let area = self.brushwork.swap(replaced);
        self.compose(&area);
    }

    fn compose(&mut self, area: &Area) {
        self.brushwork.compose(&self.selected, &mut self.full.mask, area);
        self.reduced.iter_mut().chain([&mut self.full]).for_each(|level| level.touch(area));
        self.touched = self.touched.union(area);
        self.is_measured &= area.is_empty();
    }

    /// Measures the typical colour if the mask has changed, and says whether it did. In mid-stroke
    /// the old one serves, so that the paint does not flicker.
    ///
    /// # Errors
    /// Too little memory.
    pub fn measure(&mut self, is_moving: bool) -> Result<bool> {
        if self.is_measured || (is_moving && self.covered().is_some()) {
            return Ok(false);
        }
        let everywhere = Request::default();
        let mut selector = self.selector(&everywhere);
        selector
            .run(&self.interpretation.read(&self.full.colors), Some(self.full.mask.as_mask()?))?;
        let mut selection = selector.finish(|levels| self.interpretation.to_srgb(levels));
        if selection.color.is_some()
            && !is_moving
            && let Some(mut of_all_frames) = self.measure_animation()?
        {
            of_all_frames.share = selection.share;
            selection = of_all_frames;
        }
        self.selection = Some(selection);
        self.is_measured = !is_moving;
        Ok(true)
    }

    /// As an export measures it: a selection follows its part, and a mask stays where it is.
    fn measure_animation(&self) -> Result<Option<Selection>> {
        // An edit waits for about half a second, at 400 ns a pixel to track a part and 35 ns under a
        // mask. A longer animation goes by its first frames.
        const MAX_TRACKED_PIXELS: usize = 1_200_000;
        const MAX_MASKED_PIXELS: usize = 14_000_000;
        let Some(animation) = &self.unseen.animation else { return Ok(None) };
        let everywhere = Request::default();
        let (request, mask, max_pixels) = match &self.request {
            Some(request) if !self.is_brushed() => (request, None, MAX_TRACKED_PIXELS),
            _ => (&everywhere, Some(self.full.mask.as_mask()?), MAX_MASKED_PIXELS),
        };
        let max_frames = max_pixels / (animation.size.0 * animation.size.1).max(1);
        let (selector, options) = (&mut self.selector(request), &self.options);
        let PictureSelection { selection, .. } = PictureSelection::new(
            animation,
            max_frames,
            &self.interpretation,
            selector,
            mask,
            options,
        )?;
        Ok(selection.color.and(Some(selection)))
    }

    fn selector<'a>(&self, request: &'a Request) -> Selector<'a> {
        Selector::new(request, self.orientation, Threads::Pool).without_edges()
    }
}
