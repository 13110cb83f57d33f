//! What a part is completed from.

use crate::grow::Growth;

pub(crate) struct Start<'a> {
    pub(crate) growth: &'a Growth,
    /// The grid pixel that was pointed at.
    pub(crate) point: Option<usize>,
    pub(crate) pieces: Pieces,
    /// The regions that it may not take.
    pub(crate) is_forbidden: &'a dyn Fn(usize) -> bool,
}

/// Which detached pieces are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pieces {
    /// It stands free on a sweep of its own colour.
    None,
    /// Those beyond a seam or a zip.
    Adjoining,
    /// Those of the same product, or of its twin.
    Near,
    All,
}
