//! The errors and notes of tintpaint. This crate serves `tintpaint`, which pins its exact version.
//!
//! A [`Message`] names options without spelling them. Each binding words it with a [`Vocabulary`]:
//!
//! ```
//! use tintpaint_messages::{Vocabulary, message};
//!
//! let remedy = message!("it has {} pixels; raise {--max-pixels}", 900);
//! assert_eq!(Vocabulary::COMMAND.word(&remedy), "it has 900 pixels; raise --max-pixels");
//! assert_eq!(Vocabulary::RUST.word(&remedy), "it has 900 pixels; raise FileOptions::max_pixels");
//! ```

mod codes;
mod error;
mod loss;
mod message;
mod notes;
mod vocabulary;

pub use codes::NoteCode;
pub use error::{Error, ErrorKind, Result};
pub use loss::Loss;
pub use message::{Message, Quoted};
pub use notes::{Note, Notes};
pub use vocabulary::Vocabulary;
