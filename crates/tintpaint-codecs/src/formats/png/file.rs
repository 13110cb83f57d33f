//! What is kept of a PNG file while its picture is painted.

use super::chunk::{Chunk, ImageData, Kind};
use crate::metadata::{Field, Metadata};

/// The colour types.
pub(super) const GREY: u8 = 0;
pub(super) const RGB: u8 = 2;
pub(super) const PALETTE: u8 = 3;
pub(super) const GREY_ALPHA: u8 = 4;
pub(super) const RGBA: u8 = 6;

/// Chunks that hold the image or its animation.
pub(super) const STRUCTURE: [&Kind; 6] = [b"PLTE", b"tRNS", b"IDAT", b"acTL", b"fcTL", b"fdAT"];
/// Chunks that say how to show the samples.
pub(super) const COLOR: [&Kind; 7] =
    [b"iCCP", b"sRGB", b"gAMA", b"cHRM", b"cICP", b"mDCV", b"cLLI"];

/// What `IHDR` says of the samples.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Header {
    pub(super) bits: usize,
    pub(super) color: u8,
    pub(super) interlaced: bool,
}

#[derive(Default)]
pub(super) struct Png {
    pub(super) header: Header,
    /// All but `IHDR` and `IEND`, with the field that each went into. `IDAT` is left empty, and
    /// so is `fdAT` unless only the palette is to change.
    pub(super) chunks: Vec<(Chunk, Option<Field>)>,
    /// What to copy in that case.
    pub(super) image_data: Option<ImageData>,
    pub(super) metadata: Metadata,
}

impl Png {
    pub(super) fn find(&self, kind: &Kind) -> Option<&[u8]> {
        self.chunks.iter().find(|(chunk, _)| &chunk.kind == kind).map(|(chunk, _)| &chunk.data[..])
    }
}
