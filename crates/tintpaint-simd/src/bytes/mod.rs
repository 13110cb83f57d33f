//! The path for 8-bit pixels that are covered fully, by a chain that is a straight line.
//!
//! Any chain of tint, whiten, blacken and fill makes each output channel a straight line in one
//! input: the same channel, or the pixel's value once a tint has run. The chain is folded into
//! three such lines, which run on bytes where they lie, with no conversion to floats.

mod kernel;
mod line;

use tintpaint_scalar::Filter;

pub(crate) use kernel::ByteKernel;
use line::Line;

use crate::closed_form::{Affine, Input};

#[derive(Clone, Copy, Debug)]
pub(crate) struct BytePlan {
    pub(crate) input: Input,
    /// Red, green and blue.
    pub(crate) lines: [Line; 3],
}

impl BytePlan {
    /// The plan for `filters`, if they fold.
    pub(crate) fn new(filters: &[Filter]) -> Option<Self> {
        let Affine { input, gains, lifts } = Affine::fold(filters)?;
        let [red, green, blue] = [0, 1, 2].map(|i| Line::fit(gains[i], lifts[i]));
        Some(Self { input, lines: [red?, green?, blue?] })
    }
}
