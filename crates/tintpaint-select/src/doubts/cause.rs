//! What a doubt is.

/// A reason to look at a selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// What may be wrong.
    pub cause: Cause,
    /// Where to look: a pixel, as stored.
    pub at: (usize, usize),
}

/// What may be wrong with a selection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Another thing may be the product.
    Product,
    /// A point that many pictures share has landed on skin.
    OnSkin,
    /// Or on the backdrop.
    OnBackdrop,
    /// It has run over into the surroundings.
    Flood,
    /// Much more of its colour lies apart from it.
    ColorElsewhere,
    /// Its old colour is left on it or beside it.
    ColorLeft,
    /// Its outline runs through smooth shading.
    Torn,
    /// It has no hue, and touches other things that have none.
    OtherGreys,
    /// Glass or trim cuts into it, and has a little of its colour.
    Reflections,
}
