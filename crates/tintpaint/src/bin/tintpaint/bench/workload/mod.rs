//! What is timed. The criterion benches include this module too.

mod loops;
mod palettes;
mod plain;

use tintpaint::Layout;
use tintpaint::scalar::{Chain, Coverage, Filter, Light, Paint, Rgb};

pub use loops::{Loop, Number};

#[derive(Clone)]
pub enum Workload {
    Lone(Filter),
    /// A shift of the hue, whiten and blacken, under a mask that is soft everywhere.
    MaskedChain {
        degrees: f64,
        whiten: f64,
        blacken: f64,
    },
    LinearTint(Paint),
}

impl Workload {
    /// Each with its name.
    pub fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let lone = Filter::NAMES.into_iter().zip(Filter::examples().map(Self::Lone));
        lone.chain([
            ("masked-chain", Self::MaskedChain { degrees: 40.0, whiten: 0.15, blacken: 0.1 }),
            ("linear-tint", Self::LinearTint(Rgb::from_u8([51, 153, 255]).into())),
        ])
    }

    pub const fn is_masked(&self) -> bool {
        matches!(self, Self::MaskedChain { .. })
    }

    pub fn chain(&self) -> Chain {
        let (filters, light) = match *self {
            Self::Lone(ref filter) => (vec![filter.clone()], Light::Stored),
            Self::MaskedChain { degrees, whiten, blacken } => (
                vec![Filter::ShiftHue(degrees), Filter::Whiten(whiten), Filter::Blacken(blacken)],
                Light::Stored,
            ),
            Self::LinearTint(paint) => (vec![Filter::Tint(paint)], Light::Linear),
        };
        Chain::new(filters, Coverage::default(), light).expect("these settings are in range")
    }

    /// The ordinary loops that do this work. Which is quickest depends on the processor.
    pub fn plain_loops<S: Number>(&self, layout: Layout) -> Vec<Loop<S>> {
        plain::loops(self, layout)
    }
}
