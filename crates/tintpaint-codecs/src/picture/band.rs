//! Some rows of an image, on their way from a reader to a writer.

use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use super::Bitmap;
use crate::error::Result;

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

    /// For a reader that has nothing left to do.
    pub(crate) fn ready(self) -> Pending {
        Box::new(|_| Ok(self))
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

/// The rest of a band's decoding, which any thread may do. It takes the [`Origin::reach`], and a
/// reader that gives an origin need decode no further.
pub(crate) type Pending = Box<dyn FnOnce(Range<usize>) -> Result<Band> + Send>;

/// One pass over an image. It is called with consecutive rows, from the top down, and the last
/// call also checks whatever follows them.
pub(crate) type Reader = Box<dyn FnMut(Range<usize>) -> Result<Pending> + Send>;
