//! tintpaint's filters on borrowed pixel buffers, across vector lanes and rayon tiles.
//!
//! The instruction set is chosen when the program runs, so no build flag is needed. Every vector
//! [`Backend`], thread count, stride and alignment gives the same bytes.
//!
//! ```
//! use tintpaint_scalar::{Chain, Coverage, Filter, Light, Rgb};
//! use tintpaint_simd::{Layout, Painter, PixelsMut};
//!
//! let orange = Filter::Tint(Rgb::from_u8([255, 128, 0]).into());
//! let painter = Painter::new(Chain::new([orange], Coverage::default(), Light::Stored)?);
//!
//! let mut bgra = [90u8, 200, 10, 77];
//! painter.apply(PixelsMut::new(&mut bgra, 1, 1, Layout::Bgra)?);
//! assert_eq!(bgra, [0, 100, 200, 77]);
//! # Ok::<(), tintpaint_simd::Error>(())
//! ```

mod backend;
mod brush;
mod bytes;
mod closed_form;
mod convert;
mod driver;
mod error;
mod floats;
mod format;
mod grid;
mod lanes;
mod levels;
mod mask;
mod memory;
mod painter;
mod plan;
mod planes;
mod reference;
mod steps;
mod tables;
mod tile;
mod view;
mod words;

pub use backend::Backend;
pub use brush::Brush;
pub use convert::{Channels, ChannelsMut, Converter, Model};
pub use driver::Threads;
pub use error::Error;
pub use format::{Layout, Sample};
pub use grid::Rect;
pub use memory::invert_memory;
pub use painter::Painter;
pub use view::{Mask, Pixels, PixelsMut};
