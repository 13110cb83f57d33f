//! Noticing `--at A --recolor X --at B --recolor Y`, which asks for two parts and would paint both in Y.

use tintpaint_scalar::Filter;

/// How far the steps have come through a new colour, a point or a `like`, and another new colour.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Order {
    #[default]
    Start,
    Colored,
    PlacedAgain,
    ColoredAgain,
}

/// It has no bearing on what a valid recipe does.
impl PartialEq for Order {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Order {
    pub(super) const fn after_filter(self, filter: &Filter) -> Self {
        use Filter::{Duotone, Fill, Recolor, Tint, TintLuma};
        // Any other filter builds on the colour before it, and so may well be meant for all points.
        let sets_color =
            matches!(filter, Recolor(_) | Tint(_) | TintLuma(_) | Fill(_) | Duotone(..));
        match self {
            Self::Start if sets_color => Self::Colored,
            Self::PlacedAgain if sets_color => Self::ColoredAgain,
            _ => self,
        }
    }

    pub(super) const fn after_place(self) -> Self {
        if let Self::Colored = self { Self::PlacedAgain } else { self }
    }
}
