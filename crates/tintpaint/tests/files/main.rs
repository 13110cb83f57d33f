//! What files keep, through the library.

mod animations;
#[path = "../common/mod.rs"]
mod common;
mod corpus;
mod damage;
mod depths;
mod fixtures;
mod jpeg;
mod library;
mod metadata;
mod palettes;
mod profiles;
mod tiff_and_exr;
