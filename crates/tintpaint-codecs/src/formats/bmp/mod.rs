//! BMP. A palette file changes in its palette alone; others keep their header's fields.

pub(super) mod header;
mod read;
mod write;

pub(super) use write::append_row;

use crate::codec::{Codec, Holds, blank};
use crate::metadata::Field;

pub(super) const CODEC: Codec = Codec {
    decode: read::decode,
    blank: blank::<Bmp>,
    holds: Holds { metadata: &[Field::Icc, Field::Resolution], ..Holds::PLAIN },
};

/// It ends with the place of the pixels, and the info header follows it.
const FILE_HEADER: usize = 14;
const DATA_PLACE: usize = 10;

#[derive(Default)]
struct Bmp {
    /// The info header.
    header: Vec<u8>,
    /// When only the palette is to change.
    indexed: Option<IndexedFile>,
    trailer: Vec<u8>,
}

struct IndexedFile {
    bytes: Vec<u8>,
    /// The place of each colour of its palette.
    entries: Vec<usize>,
}
