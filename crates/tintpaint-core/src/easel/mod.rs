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

use area::Area;
use brushwork::Brushwork;
pub use brushwork::Replaced;
pub use export::Export;
use level::{Level, MASK};
pub use render::{Drawing, Redraw, Show, View};
pub use stroke::{Dab, Stretch};
use tintpaint_codecs::Source;
use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::Bitmap;
use tintpaint_scalar::{Coverage, Rgb};
use tintpaint_select::Tally;
use tintpaint_simd::Threads;
pub use unseen::Other;
use unseen::Unseen;

use crate::error::Result;
use crate::file::input::{guard, identify, open_file};
use crate::file::shown::Meaning;
use crate::file::{FirstFrame, names};
use crate::selection::{Finder, Request, Scope, shown_color};
use crate::views::Views;
use crate::{Color, Error, FileOptions, Format, Recipe, Selection};

/// An image's first frame, with a mask made of a selection and strokes.
pub struct Easel {
    name: PathBuf,
    file: Source,
    /// What it is written as.
    format: Format,
    options: FileOptions,
    meaning: Meaning,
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

    /// Of what the mask covers, as stored. `None` if that is nothing.
    typical: Option<Rgb>,
    share: f64,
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
            let format = guard(|| format.default_target(&file, Some(name)))?;
            let (FirstFrame { bitmap, meaning, orientation }, pictures) =
                FirstFrame::decode(&file, &options)?;
            Ok(Self {
                name: name.to_owned(),
                file,
                format,
                options,
                meaning,
                orientation,
                unseen: Unseen::of(pictures),
                request: None,
                selected: Bitmap::new(bitmap.size(), MASK)?,
                selects_all: false,
                brushwork: Brushwork::new(bitmap.size()),
                full: Level::full(bitmap)?,
                reduced: Vec::new(),
                touched: Area::default(),
                typical: None,
                share: 0.0,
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

    /// Checks a recipe's settings, with no image.
    ///
    /// # Errors
    /// One is NaN or out of range.
    pub fn check(recipe: &Recipe) -> Result<()> {
        recipe.prepare_unmeasured().map(drop)
    }

    /// The typical colour of what is covered and its share of the image, as last [measured](Self::measure).
    pub fn covered(&self) -> Option<(Color, f64)> {
        Some((shown_color(self.typical?, |levels| self.meaning.to_srgb(levels)), self.share))
    }

    /// Selects what `recipe` covers when it has no mask, or nothing. The strokes stay on top.
    ///
    /// # Errors
    /// A bad setting, or a point outside the image. Nothing has then changed.
    pub fn select(&mut self, recipe: Option<&Recipe>) -> Result<Option<Selection>> {
        recipe.map(Self::check).transpose()?;
        let request = recipe.and_then(|recipe| recipe.request(false));
        let request = request.filter(|request| request.scope != Scope::All);
        let (mut mask, mut selection) = (None, None);
        if let Some(request) = &request {
            let mut finder = Finder::new(request, self.orientation, Threads::Pool);
            mask = Some(finder.select(&self.meaning.read(&self.full.colors))?);
            selection = Some(finder.result(|levels| self.meaning.to_srgb(levels)).1);
        }
        (self.selects_all, self.request) = (recipe.is_some() && mask.is_none(), request);
        match mask {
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
        if self.is_measured || (is_moving && self.typical.is_some()) {
            return Ok(false);
        }
        let mut tally = Tally::default();
        let source = self.meaning.read(&self.full.colors);
        tally.add(&source, Some(self.full.mask.as_mask()?), &Coverage::default());
        (self.typical, self.share, self.is_measured) = (tally.color(), tally.share(), !is_moving);
        if self.typical.is_some() && !is_moving {
            self.typical = self.typical_of_animation()?.or(self.typical);
        }
        Ok(true)
    }

    /// As an export measures it: a selection follows its part, and a mask stays where it is.
    fn typical_of_animation(&self) -> Result<Option<Rgb>> {
        let Some(animation) = &self.unseen.animation else { return Ok(None) };
        match self.request.as_ref().filter(|_| !self.is_brushed()) {
            Some(request) => {
                let finder = Finder::new(request, self.orientation, Threads::Pool);
                animation.typical_of_part(&self.meaning, finder)
            }
            None => animation.typical_under(&self.meaning, self.full.mask.as_mask()?),
        }
    }
}
