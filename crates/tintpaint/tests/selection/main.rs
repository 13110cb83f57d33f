//! Selecting a part and recolouring it, through the library.

mod boxes;
mod classes;
#[path = "../common/mod.rs"]
mod common;
mod doubts;
mod edges;
mod files;
mod finishes;
#[path = "../files/fixtures.rs"]
#[allow(dead_code, reason = "the file tests use the rest")]
mod fixtures;
mod greys;
mod hues;
mod layers;
mod materials;
mod parts;
mod patches;
mod photos;
mod product;
mod rough_masks;
mod scopes;
mod shading;
mod sketch;
