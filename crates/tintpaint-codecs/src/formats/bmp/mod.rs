//! BMP. A palette file changes in its palette alone; others keep their header's fields.

mod read;
mod write;

use std::ops::Range;

pub(super) use write::{append_row, info_header};

use crate::codec::{Codec, Holds, blank};
use crate::metadata::Field;

pub(super) const CODEC: Codec = Codec {
    decode: read::decode,
    blank: blank::<Bmp>,
    holds: Holds { metadata: &[Field::Icc, Field::Resolution], ..Holds::PLAIN },
};

const FILE_HEADER: usize = 14;
/// The sizes of the plain and the version 5 info headers.
const INFO_HEADER: usize = 40;
const V5_HEADER: usize = 124;
const COMPRESSION: usize = 16;
/// Where the later headers describe the colour space, and where they point at a profile.
const COLOR_SPACE: Range<usize> = 56..108;
const PROFILE_PLACE: usize = 112;
const EMBEDDED_PROFILE: &[u8] = b"DEBM";

#[derive(Default)]
struct Bmp {
    header: Vec<u8>,
    bits: usize,
    /// Whether pixels have four bytes and no channel masks to say what the fourth means.
    unmasked: bool,
    /// The whole file and the places of its palette entries, when only they are to change.
    indexed: Option<(Vec<u8>, Vec<usize>)>,
    trailer: Vec<u8>,
}
