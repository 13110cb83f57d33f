//! A BMP or a TGA of which only the palette changes. Both store a colour blue first.

use std::ops::Range;

use crate::Result;
use crate::metadata::Metadata;
use crate::picture::indexed::Indexed;
use crate::picture::{Bitmap, Content, Palette, Picture, PixelType, Raster};

pub(super) struct IndexedFile {
    pub(super) bytes: Vec<u8>,
    /// Where the palette lies in them.
    pub(super) table: Range<usize>,
    pub(super) entry_len: usize,
}

impl IndexedFile {
    /// Its palette. The `decoded` pixels tell which colours show.
    pub(super) fn picture(&self, decoded: &Raster, metadata: Metadata) -> Result<Picture> {
        let entries = self.bytes[self.table.clone()].chunks_exact(self.entry_len);
        let colors = Vec::from_iter(entries.map(|entry| [entry[2], entry[1], entry[0]]));
        let present = Indexed::exactly(&*decoded.whole(1)?)?.map(|indexed| indexed.palette);
        let shows = |color: &[u8; 3]| {
            let is_it = |pixel: &[u8; 4]| pixel[..3] == *color && pixel[3] > 0;
            present.as_ref().is_none_or(|present| present.iter().any(is_it))
        };
        let shown = colors.iter().map(shows).collect();
        let colors = Bitmap::row_of(colors.as_flattened(), PixelType::RGB8)?;
        Ok(Picture::new(decoded.size, Content::Palette(Palette { colors, shown }), metadata))
    }

    pub(super) fn with_palette(&self, palette: &Palette) -> Vec<u8> {
        let mut bytes = self.bytes.clone();
        let entries = bytes[self.table.clone()].chunks_exact_mut(self.entry_len);
        for (entry, &[r, g, b]) in entries.zip(palette.colors.bytes.as_chunks().0) {
            entry[..3].copy_from_slice(&[b, g, r]);
        }
        bytes
    }
}
