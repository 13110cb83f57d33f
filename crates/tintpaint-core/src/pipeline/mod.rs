//! Select, measure and paint. Pixels in memory, files and the paint page all come through here.
//!
//! ```text
//! selector = Selector::new(request)
//! for each frame:  matte = selector.run(frame, any given mask)
//! selection = selector.finish()               one measurement for all frames
//! painter   = recipe.painter(measurement)
//! for each frame:  paint(frame, painter, matte)
//! ```

mod advice;
mod crop;
mod paint;
mod patches;
mod request;
mod select;
mod selection;

pub use paint::Views;
pub(crate) use paint::{Greys, paint, paint_greys, read_straight, require_mask_size};
pub(crate) use patches::Patches;
pub(crate) use request::Prompts;
pub use request::{Request, Scope};
pub(crate) use select::room_to_select;
pub use select::{Matte, Selector, edges_of};
pub use selection::{Selection, measurement_of};
