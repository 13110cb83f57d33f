//! OpenEXR. Every part, layer and level is recoloured; other channels and attributes are copied.

mod layers;
pub(super) mod location;
mod read;
mod write;

use crate::codec::{Alpha, Codec, Holds, blank};
use crate::picture::Depth;

pub(super) const CODEC: Codec = Codec {
    decode: read::decode,
    blank: blank::<write::Exr>,
    holds: Holds { depths: &[Depth::F32], alpha: Alpha::Premultiplied, ..Holds::PLAIN },
};
