//! The general path: any chain, coverage and pixel format, in `f32` lanes.
//!
//! Pixels are taken in blocks small enough to stay in the first-level cache, and a block goes
//! through one stage after another. So memory is read and written once however long the chain is,
//! and the amount of code is the sum of formats and filters rather than their product.

mod block;
mod coverage;
mod curve;
mod filters;
pub(crate) mod hexcone;
mod recolor;
pub(crate) mod storage;

use tintpaint_scalar::{Chain, Light};

pub(crate) use block::FloatKernel;
use coverage::Selection;
use filters::Step;

#[derive(Clone, Debug)]
pub(crate) struct FloatPlan {
    steps: Vec<Step>,
    strength: f32,
    selection: Option<Selection>,
    linear: bool,
}

impl FloatPlan {
    pub(crate) fn new(chain: &Chain) -> Self {
        Self {
            steps: chain.filters().iter().map(Step::new).collect(),
            strength: chain.coverage().strength as f32,
            selection: Selection::new(chain.coverage()),
            linear: chain.light() == Light::Linear,
        }
    }
}
