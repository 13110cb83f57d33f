//! Lists of colours and of files, as editors, shells and spreadsheets save them.
//!
//! `colors`, `swaps` and `paths` each read one kind of list. `rows` cuts text into cells, `cell` says what
//! one could be, and `table` finds the columns of a list of colours.

mod cell;
mod colors;
mod paths;
mod rows;
mod swaps;
mod table;

pub use cell::NamedColor;
pub use colors::{parse_color_list, parse_theme};
pub use paths::{decode_path_list, parse_path_list};
pub use swaps::parse_swap_list;
