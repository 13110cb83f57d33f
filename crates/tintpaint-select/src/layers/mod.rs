//! Several layers in one image. A *layer* is a mask that is measured and painted by itself: a part of
//! a recipe, or one material of a part.
//!
//! ```text
//! materials: divide each rough mask whose classes are plainly different materials
//! weave:     where two layers are the yarns of a check, give the cloth, crossings and all, to both
//! matte each layer
//! share:     split each pixel that several layers claim, by how much of each one's colour it has
//! ```
//!
//! No step depends on the order of the layers.

mod materials;
mod mixture;
mod share;
mod weave;

pub use materials::Materials;
pub(crate) use share::count_claims;
