//! The editing session behind `tintpaint paint`, with its server and its page. `tintpaint` pins its
//! exact version, and promises none of these names.
//!
//! The page sends edits and draws what comes back. All the work is kept here, so a reload loses none.
//! Each module imports only those above it in this list:
//!
//! | Module | Job |
//! |---|---|
//! | `raster` | Strokes, the mask, and the image at the sizes that are on screen |
//! | `prompts`, `colorway`, `settings` | What is selected and how it is painted, which make the recipe |
//! | `input`, `subimages`, `spared`, `document`, `doubts`, `render` | One open image, what is in doubt about it, and a view of it |
//! | `edit`, `history`, `session` | The changes to it, with undo |
//! | `export` | Downloads, and the command that gives the same bytes |
//! | `server` | Who may ask, and for what |

mod colorway;
mod document;
mod doubts;
mod edit;
mod export;
mod history;
mod input;
mod materials;
mod prompts;
mod raster;
mod render;
mod server;
mod session;
mod settings;
mod spared;
mod subimages;

pub use server::{Server, open_browser};
