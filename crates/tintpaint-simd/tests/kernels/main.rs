//! Every back end against the scalar crate.

mod accuracy;
mod cases;
mod errors;
mod geometry;
mod support;
mod threads;
