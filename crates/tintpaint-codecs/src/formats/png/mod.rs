//! PNG and APNG. Every chunk is copied in its place, except those that hold or describe samples.
//!
//! | Module | Job |
//! |---|---|
//! | `chunk`, `metadata` | The framing, and the chunks that other formats have a place for |
//! | `location` | The place where the photo was taken, in any chunk |
//! | `decode`, `frames` | Reading: the chunks, and the samples in them |
//! | `encode`, `samples` | Writing: the chunks, and the colour type and depth |
//! | `compress`, `band`, `filter`, `deflate` | The image data, a band at a time |

mod band;
mod chunk;
mod compress;
mod decode;
mod deflate;
mod encode;
mod filter;
mod frames;
pub(super) mod location;
mod metadata;
mod samples;

use chunk::{Chunk, ImageData, Kind};
pub(super) use decode::decode;

use crate::codec::{Codec, Container, Encoding, Holds, blank, trailer_name};
use crate::error::Result;
use crate::metadata::{Field, HDR_CURVES, Metadata};
use crate::picture::{Depth, Picture};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Png>,
    holds: Holds {
        depths: &[Depth::U8, Depth::U16],
        grey: true,
        animation: true,
        metadata: Field::ALL,
        ..Holds::PLAIN
    },
};

const GREY: u8 = 0;
const RGB: u8 = 2;
const PALETTE: u8 = 3;
const GREY_ALPHA: u8 = 4;
const RGBA: u8 = 6;

/// What `IHDR` says of the samples.
#[derive(Clone, Copy, Default, PartialEq)]
struct Header {
    bits: usize,
    color: u8,
    interlaced: bool,
}

#[derive(Default)]
struct Png {
    header: Header,
    /// All but `IHDR` and `IEND`, with the field that each went into. `IDAT` is left empty, and
    /// so is `fdAT` unless only the palette is to change.
    chunks: Vec<(Chunk, Option<Field>)>,
    /// What to copy in that case.
    image_data: Option<ImageData>,
    metadata: Metadata,
    trailer: Vec<u8>,
}

/// Chunks that hold the image or its animation.
const STRUCTURE: [&Kind; 6] = [b"PLTE", b"tRNS", b"IDAT", b"acTL", b"fcTL", b"fdAT"];
/// Chunks that say how to show the samples.
const COLOR: [&Kind; 7] = [b"iCCP", b"sRGB", b"gAMA", b"cHRM", b"cICP", b"mDCV", b"cLLI"];

impl Png {
    fn find(&self, kind: &Kind) -> Option<&[u8]> {
        self.chunks.iter().find(|(chunk, _)| &chunk.kind == kind).map(|(chunk, _)| &chunk.data[..])
    }
}

impl Container for Png {
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        encode::encode(self, pictures.swap_remove(0), encoding)
    }

    fn extras(&self) -> Vec<String> {
        // With one of these, the other colour chunks only repeat what every format assumes or holds.
        let superseded = self.find(b"sRGB").or(self.find(b"iCCP")).is_some();
        // A profile stands in for `cICP`, except for the curves of HDR video.
        let is_restated = |chunk: &Chunk| match &chunk.kind {
            b"cICP" => !HDR_CURVES.contains(&chunk.data[1]),
            b"iCCP" | b"sRGB" | b"gAMA" | b"cHRM" => superseded,
            _ => false,
        };
        let own = self.chunks.iter().filter(|(chunk, field)| {
            field.is_none() && !STRUCTURE.contains(&&chunk.kind) && !is_restated(chunk)
        });
        let chunks = own.map(|(chunk, _)| format!("{} chunk", chunk.kind.escape_ascii()));
        chunks.chain(trailer_name(&self.trailer)).collect()
    }
}
