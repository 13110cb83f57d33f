//! Rectangles as ranges, which are simple to unite and to intersect.

use std::ops::Range;

use tintpaint_codecs::metadata::Orientation;
use tintpaint_core::simd::Rect;

/// All empty areas are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub xs: Range<usize>,
    pub ys: Range<usize>,
}

impl Area {
    pub fn new(xs: Range<usize>, ys: Range<usize>) -> Self {
        if xs.is_empty() || ys.is_empty() { Self::default() } else { Self { xs, ys } }
    }

    pub fn whole((width, height): (usize, usize)) -> Self {
        Self::new(0..width, 0..height)
    }

    pub fn size(&self) -> (usize, usize) {
        (self.xs.len(), self.ys.len())
    }

    pub fn is_empty(&self) -> bool {
        self.xs.is_empty()
    }

    /// The smallest area that holds both.
    pub fn union(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self }.clone();
        }
        let span = |a: &Range<usize>, b: &Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        Self::new(span(&self.xs, &other.xs), span(&self.ys, &other.ys))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let span = |a: &Range<usize>, b: &Range<usize>| a.start.max(b.start)..a.end.min(b.end);
        Self::new(span(&self.xs, &other.xs), span(&self.ys, &other.ys))
    }

    /// The squares of `side` pixels that it touches.
    pub fn shrunk(&self, side: usize) -> Self {
        let span = |range: &Range<usize>| range.start / side..range.end.div_ceil(side);
        Self::new(span(&self.xs), span(&self.ys))
    }

    /// The pixels of these squares of `side`.
    pub fn grown(&self, side: usize) -> Self {
        let span = |range: &Range<usize>| range.start * side..range.end * side;
        Self::new(span(&self.xs), span(&self.ys))
    }

    /// Where it is displayed, if it lies in a stored image of this size.
    pub fn displayed(&self, orientation: Orientation, size: (usize, usize)) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        let corners = [(self.xs.start, self.ys.start), (self.xs.end - 1, self.ys.end - 1)];
        let [a, b] = corners.map(|corner| orientation.displayed_place(corner, size));
        Self::new(a.0.min(b.0)..a.0.max(b.0) + 1, a.1.min(b.1)..a.1.max(b.1) + 1)
    }

    pub fn rect(&self) -> Rect {
        Rect { x: self.xs.start, y: self.ys.start, width: self.xs.len(), height: self.ys.len() }
    }
}

impl From<[usize; 4]> for Area {
    fn from([x, y, width, height]: [usize; 4]) -> Self {
        Self::new(x..x.saturating_add(width), y..y.saturating_add(height))
    }
}
