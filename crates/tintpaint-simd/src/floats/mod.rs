//! The general path: any chain, coverage and pixel format, in `f32` lanes.
//!
//! Pixels are taken in blocks small enough to stay in the first-level cache, and a block goes
//! through one stage after another. So memory is read and written once however long the chain is,
//! and the amount of code is the sum of formats and filters rather than their product.
//! Only the cheapest chains skip the stages, in [`direct`].

mod block;
mod curve;
mod direct;
mod filters;
pub(crate) mod hexcone;
pub(crate) mod ranges;
mod recolor;
pub(crate) mod storage;

use tintpaint_scalar::{Chain, Light};

pub(crate) use block::FloatKernel;
use filters::Step;
use ranges::Ranges;

#[derive(Clone, Debug)]
pub(crate) struct FloatPlan {
    steps: Vec<Step>,
    strength: f32,
    ranges: Option<Ranges>,
    linear: bool,
}

impl FloatPlan {
    pub(crate) fn new(chain: &Chain) -> Self {
        let mut steps: Vec<Step> = Vec::new();
        for step in chain.filters().iter().map(Step::new) {
            match (steps.last_mut(), step) {
                (Some(Step::Mix(earlier)), Step::Mix(mix)) => *earlier = earlier.then(mix),
                (_, step) => steps.push(step),
            }
        }
        Self {
            steps,
            strength: chain.coverage().strength as f32,
            ranges: Ranges::new(chain.coverage()),
            linear: chain.light() == Light::Linear,
        }
    }
}
