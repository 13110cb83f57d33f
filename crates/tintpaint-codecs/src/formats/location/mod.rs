//! Erasing a location from the kinds of metadata that formats share.
//!
//! An *eraser* works in place and moves no byte that anything points to, so a maker note's offsets,
//! an index of images and a video's table of samples all stay true. Each format's own `location`
//! module finds the blocks in a file, and hands them to these.
//!
//! | Module | Erases |
//! |---|---|
//! | `names`, `xmp` | Properties of XMP, and named texts |
//! | `exif`, `maker_note` | The GPS directory, and the places that cameras name |
//! | `iptc` | IPTC records, and Photoshop's resources around them |
//! | `segments` | JPEG's application segments |
//! | `video`, `samsung` | What phones attach to a photo |
//! | `unknown`, `clues` | Any of those inside other bytes; or those bytes, if they show coordinates |

mod clues;
pub(crate) mod exif;
pub(crate) mod iptc;
mod maker_note;
pub(crate) mod names;
mod samsung;
mod search;
pub(crate) mod segments;
pub(crate) mod unknown;
pub(crate) mod video;
pub(crate) mod xmp;

pub(crate) use search::{Eraser, Nested, Search};
