//! The eight ways that EXIF can turn and mirror an image.

/// An EXIF orientation, 1 to 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orientation(u16);

impl Orientation {
    pub const UPRIGHT: Self = Self(1);

    /// Viewers show an image with any other number upright.
    pub fn from_exif(number: u64) -> Self {
        if (1..=8).contains(&number) { Self(number as u16) } else { Self::UPRIGHT }
    }

    pub const fn to_exif(self) -> u16 {
        self.0
    }

    pub const fn swaps_axes(self) -> bool {
        self.0 >= 5
    }

    /// Whether the stored columns are displayed last first.
    pub(crate) const fn reverses_columns(self) -> bool {
        matches!(self.0, 2 | 3 | 7 | 8)
    }

    /// The same for the stored rows.
    pub(crate) const fn reverses_rows(self) -> bool {
        matches!(self.0, 3 | 4 | 6 | 7)
    }

    /// Only the quarter turns are not their own inverses.
    pub const fn inverse(self) -> Self {
        match self.0 {
            6 => Self(8),
            8 => Self(6),
            _ => self,
        }
    }

    /// The one that does this and then `next`.
    pub(crate) fn then(self, next: Self) -> Self {
        // Two pixels of a square of four tell all eight apart.
        const SQUARE: (usize, usize) = (2, 2);
        let does_both = |both: &Self| {
            [(0, 0), (1, 0)].into_iter().all(|place| {
                both.stored_place(place, SQUARE)
                    == self.stored_place(next.stored_place(place, SQUARE), SQUARE)
            })
        };
        (1..=8).map(Self).find(does_both).unwrap_or(self)
    }

    pub const fn displayed_size(self, (width, height): (usize, usize)) -> (usize, usize) {
        if self.swaps_axes() { (height, width) } else { (width, height) }
    }

    /// Where a displayed pixel is in a stored image of this size.
    pub const fn stored_place(
        self,
        (x, y): (usize, usize),
        (width, height): (usize, usize),
    ) -> (usize, usize) {
        let (x, y) = if self.swaps_axes() { (y, x) } else { (x, y) };
        (
            if self.reverses_columns() { width - 1 - x } else { x },
            if self.reverses_rows() { height - 1 - y } else { y },
        )
    }

    /// The same for any point, with (0, 0) the corner of the first pixel.
    pub fn stored_point(self, (x, y): (f64, f64), (width, height): (usize, usize)) -> (f64, f64) {
        let (x, y) = if self.swaps_axes() { (y, x) } else { (x, y) };
        (
            if self.reverses_columns() { width as f64 - x } else { x },
            if self.reverses_rows() { height as f64 - y } else { y },
        )
    }

    /// Where a pixel of a stored image of this size is displayed.
    pub const fn displayed_place(
        self,
        place: (usize, usize),
        size: (usize, usize),
    ) -> (usize, usize) {
        self.inverse().stored_place(place, self.displayed_size(size))
    }
}
