//! The pixel work that the pipeline does not do: strokes, reduced copies, and pixels for a screen.

pub mod area;
pub mod brushwork;
pub mod level;
pub mod reduce;
pub mod screen;
pub mod stroke;
