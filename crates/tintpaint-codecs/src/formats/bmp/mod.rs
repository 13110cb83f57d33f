//! BMP. A palette file changes in its palette alone; others keep their header's fields.

pub(super) mod header;
mod read;
mod write;

pub(super) use read::from_bgra;
use write::Bmp;
pub(super) use write::append_row;

use crate::codec::{Codec, Holds, blank};
use crate::metadata::Field;

pub(super) const CODEC: Codec = Codec {
    decode: read::decode,
    blank: blank::<Bmp>,
    holds: Holds { metadata: &[Field::Icc, Field::Resolution], ..Holds::PLAIN },
};
