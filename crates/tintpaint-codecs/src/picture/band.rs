//! Some rows of an image, on their way from a reader to a writer.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use super::Bitmap;

pub struct Band {
    /// The row of the image that it starts at.
    pub top: usize,
    pub bitmap: Bitmap,
    pub(crate) origin: Option<Origin>,
}

impl Band {
    pub(crate) const fn new(top: usize, bitmap: Bitmap) -> Self {
        Self { top, bitmap, origin: None }
    }

    pub const fn rows(&self) -> Range<usize> {
        self.top..self.top + self.bitmap.height
    }
}

/// A band as it was read, with which a lossy writer can copy whatever has not changed.
pub(crate) struct Origin {
    /// The columns outside which nothing can have changed. The band's pixels there are meaningless.
    pub(crate) reach: Range<usize>,
    /// Those columns of the band's rows, and perhaps more.
    pub(crate) pixels: Arc<Bitmap>,
    /// The column and the row of the image that `pixels` starts at.
    pub(crate) corner: (usize, usize),
    pub(crate) stored: Vec<Arc<dyn Stored>>,
}

/// Some rows in their format's own terms.
pub(crate) trait Stored: Any + Send + Sync {
    fn rows(&self) -> Range<usize>;

    /// The same in less memory, for keeping.
    fn compacted(self: Arc<Self>) -> Arc<dyn Stored>;
}
