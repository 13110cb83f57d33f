//! What reading and writing both do with a file's parts.

use exr::prelude::{AnyChannels, FlatSamples, Layer, Levels, f16};

/// The library has a block in so many forms at once, as it packs or unpacks it.
pub(super) const BLOCK_COPIES: usize = 6;

/// One of a file's images, which the standard calls parts.
pub(super) type Subimage = Layer<AnyChannels<Levels<FlatSamples>>>;

pub(super) fn find(part: &Subimage, name: &str) -> Option<usize> {
    part.channel_data.list.iter().position(|channel| channel.name.to_string() == name)
}

/// Replaces the samples, at the precision that they had.
pub(super) fn refill(samples: &mut FlatSamples, levels: impl Iterator<Item = f32>) {
    *samples = match samples {
        FlatSamples::F16(_) => FlatSamples::F16(levels.map(f16::from_f32).collect()),
        _ => FlatSamples::F32(levels.collect()),
    };
}
