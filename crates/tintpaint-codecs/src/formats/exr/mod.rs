//! OpenEXR. Every part, layer and level is recoloured; other channels and attributes are copied.

mod layers;
pub(super) mod location;
mod read;
mod write;

use exr::prelude::{AnyChannels, AnyImage, FlatSamples, Layer, Levels, f16};
use layers::Channels;

use crate::codec::{Alpha, Codec, Holds, blank};
use crate::picture::Depth;

/// The library has a block in so many forms at once, as it packs or unpacks it.
const BLOCK_COPIES: usize = 6;

pub(super) const CODEC: Codec = Codec {
    decode: read::decode,
    blank: blank::<Exr>,
    holds: Holds { depths: &[Depth::F32], alpha: Alpha::Premultiplied, ..Holds::PLAIN },
};

type Part = Layer<AnyChannels<Levels<FlatSamples>>>;

#[derive(Default)]
struct Exr {
    /// The file, with its colour channels emptied.
    image: Option<AnyImage>,
    /// Where each picture came from.
    places: Vec<Place>,
    trailer: Vec<u8>,
}

struct Place {
    part: usize,
    level: usize,
    channels: Channels,
}

fn find(part: &Part, name: &str) -> Option<usize> {
    part.channel_data.list.iter().position(|channel| channel.name.to_string() == name)
}

/// Replaces the samples, at the precision that they had.
fn refill(samples: &mut FlatSamples, levels: impl Iterator<Item = f32>) {
    *samples = match samples {
        FlatSamples::F16(_) => FlatSamples::F16(levels.map(f16::from_f32).collect()),
        _ => FlatSamples::F32(levels.collect()),
    };
}
