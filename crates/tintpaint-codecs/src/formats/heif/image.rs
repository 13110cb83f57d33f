//! One image, of colours or of alpha, and the coded items that it is made of.

use std::collections::BTreeSet;
use std::sync::Arc;

use heifer_isobmff::boxes::Grid;

use super::items::{Data, Id, Item, Items};
use super::planes::{Cicp, Decoder, Header, Planes};
use super::view::View;
use crate::codec::Decoding;
use crate::cursor::Cursor;
use crate::formats::boxes::FourCc;
use crate::picture::Headroom;
use crate::{Error, Result, error};

/// The properties that say how an image is stored, and that reading it uses up.
pub(super) const UNDERSTOOD: [&FourCc; 13] = [
    b"a1lx", b"a1op", b"auxC", b"av1C", b"clap", b"colr", b"hvcC", b"imir", b"irot", b"ispe",
    b"lsel", b"pasp", b"pixi",
];

#[derive(Clone)]
pub(super) struct Image {
    /// From the item that is shown down to the grid or the coded item.
    pub(super) lineage: Vec<Id>,
    /// As stored. The last tiles may reach beyond it.
    pub(super) size: (usize, usize),
    pub(super) view: View,
    /// Row by row.
    pub(super) tiles: Arc<[Tile]>,
    pub(super) tile_size: (usize, usize),
    pub(super) tiles_across: usize,
    /// The first tile's, with the code points of the file's properties if it has any.
    pub(super) header: Header,
    pub(super) decoder: &'static Decoder,
}

pub(super) struct Tile {
    pub(super) id: Id,
    item: Item,
    data: Data,
}

impl Image {
    pub(super) fn read(items: &Items, id: Id) -> Result<Self> {
        const MAX_LINEAGE: usize = 8;
        let (mut lineage, mut last) = (vec![id], id);
        // The first input of a tone map is the image that shows without its gain map.
        while let b"iden" | b"tmap" = &items.get(last)?.kind {
            let input = items.get(last)?.inputs().next().filter(|_| lineage.len() < MAX_LINEAGE);
            last = input.ok_or_else(|| Error::damaged("an image is derived from nothing"))?;
            lineage.push(last);
        }
        let item = items.get(last)?;
        let mut image = if &item.kind == b"grid" {
            let grid = Grid::parse(&items.data(last)?).map_err(Error::damaged)?;
            let tiles = Vec::from_iter(item.inputs());
            if tiles.len() != usize::from(grid.rows) * usize::from(grid.columns) {
                return Err(Error::damaged("its grid lacks tiles"));
            }
            let size = (grid.output_width as usize, grid.output_height as usize);
            Self::of_tiles(items, &tiles, grid.columns.into(), size)?
        } else {
            Self::of_tiles(items, &[last], 1, item.size()?)?
        };
        // A tone map's properties describe the bright result, which is not made.
        lineage.retain(|id| &items.all[id].kind != b"tmap");
        for item in lineage.iter().rev().map(|id| &items.all[id]) {
            refuse_unknown_properties(item)?;
            image.view = image.view.transformed(item)?;
            image.header.cicp = code_points(item).unwrap_or(image.header.cicp);
        }
        Ok(Self { lineage, ..image })
    }

    pub(super) fn of_tiles(
        items: &Items,
        ids: &[Id],
        tiles_across: usize,
        size: (usize, usize),
    ) -> Result<Self> {
        // That also keeps the work and the memory in proportion to the file.
        if BTreeSet::from_iter(ids).len() < ids.len() {
            return Err(Error::damaged("its grid repeats a tile"));
        }
        let tile =
            |&id: &Id| Ok(Tile { id, item: items.get(id)?.clone(), data: items.locate(id)? });
        let tiles: Arc<[Tile]> = ids.iter().map(tile).collect::<Result<_>>()?;
        let first = &tiles[0].item;
        let (decoder, tile_size) = (decoder_for(&first.kind)?, first.size()?);
        let mut header = (decoder.header)(first, &tiles[0].data.read()?)?;
        header.cicp = code_points(first).unwrap_or(header.cicp);

        let (across, down) = header.subsampling.unwrap_or((1, 1));
        let covers = |len: usize, tile: usize, count: usize, factor: u8| {
            (1..=tile.saturating_mul(count)).contains(&len)
                && (len <= tile || tile.is_multiple_of(factor.into()))
        };
        let is_alike = |tile: &Tile| {
            tile.item.kind == first.kind && tile.item.size().is_ok_and(|size| size == tile_size)
        };
        if !covers(size.0, tile_size.0, tiles_across, across)
            || !covers(size.1, tile_size.1, tiles.len() / tiles_across, down)
            || !tiles.iter().all(is_alike)
        {
            return Err(Error::damaged("its tiles do not make up its size"));
        }
        let (lineage, view) = (Vec::new(), View::whole(size));
        Ok(Self { lineage, size, view, tiles, tile_size, tiles_across, header, decoder })
    }

    /// Every item that it is made of.
    pub(super) fn ids(&self) -> impl Iterator<Item = Id> {
        self.lineage.iter().copied().chain(self.tiles.iter().map(|tile| tile.id))
    }

    /// The items that may describe it, the foremost first.
    pub(super) fn describers(&self) -> impl Iterator<Item = Id> {
        self.ids().take(self.lineage.len() + 1)
    }

    pub(super) fn interpolates_chroma(&self) -> bool {
        let factors = self.header.subsampling;
        factors
            .is_some_and(|factors| !(self.decoder.repeats_chroma && self.view.keeps_cells(factors)))
    }

    /// Counts its size against the limit, or its tiles' if they are out of proportion to that.
    pub(super) fn admit(&self, decoding: &mut Decoding) -> Result<()> {
        let pad = |len: usize, tile: usize| {
            let padded = len.div_ceil(tile).saturating_mul(tile);
            if padded / 2 > len { padded } else { len }
        };
        decoding.admit((pad(self.size.0, self.tile_size.0), pad(self.size.1, self.tile_size.1)), 1)
    }

    pub(super) fn decode_tile(&self, index: usize, threads: usize) -> Result<Planes> {
        /// Both codecs may pad a side to their largest block, and HEVC crops that again.
        const BLOCK: usize = 64;
        /// A third more than the hungrier decoder, AV1's, was measured to take at 4:4:4.
        const BYTES_PER_PIXEL: usize = 44;
        let (Tile { item, data, .. }, (width, height)) = (&self.tiles[index], self.tile_size);
        let pixels = width.saturating_add(BLOCK).saturating_mul(height.saturating_add(BLOCK));
        let _room = Headroom::new(pixels.saturating_mul(BYTES_PER_PIXEL))?;
        let decoded = (self.decoder.planes)(item, &data.read()?, pixels as u64, threads)?;

        let (luma, subsampling) = (decoded.planes[0].size, self.header.subsampling);
        let chroma = subsampling
            .map(|(across, down)| (luma.0.div_ceil(across.into()), luma.1.div_ceil(down.into())));
        let is_as_said = decoded.bits == self.header.bits
            && luma.0 >= width
            && luma.1 >= height
            && decoded.planes.get(1).map(|plane| plane.size) == chroma;
        is_as_said.then_some(decoded).ok_or_else(|| Error::damaged("an image is not as it says"))
    }
}

fn decoder_for(kind: &FourCc) -> Result<&'static Decoder> {
    let coding = match kind {
        #[cfg(feature = "heic")]
        b"hvc1" | b"hev1" => return Ok(&super::hevc::DECODER),
        #[cfg(feature = "avif")]
        b"av01" => return Ok(&super::av1::DECODER),
        b"iovl" => "overlaid".to_owned(),
        b"avc1" => "H.264".to_owned(),
        b"vvc1" => "VVC".to_owned(),
        b"jpeg" => "JPEG".to_owned(),
        b"j2k1" => "JPEG 2000".to_owned(),
        b"unci" => "uncompressed".to_owned(),
        other => format!("\"{}\"", other.escape_ascii()),
    };
    Err(error::unsupported(format!("HEIF files with {coding} images")))
}

fn refuse_unknown_properties(item: &Item) -> Result<()> {
    // Apple marks these as essential too, but they change no pixel.
    const HARMLESS: [&FourCc; 6] = [b"amve", b"clli", b"cmex", b"cmin", b"mdcv", b"rloc"];
    let mut essential = item.properties.iter().filter(|property| property.is_essential);
    let is_known = |kind| UNDERSTOOD.contains(&kind) || HARMLESS.contains(&kind);
    let Some(unknown) = essential.find(|property| !is_known(&property.kind)) else { return Ok(()) };
    let name = unknown.kind.escape_ascii();
    Err(error::unsupported(format!("HEIF files that need the property \"{name}\"")))
}

fn code_points(item: &Item) -> Option<Cicp> {
    let mut fields =
        Cursor::new(item.bodies(*b"colr").find_map(|body| body.strip_prefix(b"nclx"))?);
    let mut code = || Some(u8::try_from(fields.big(2).ok()?).unwrap_or(Cicp::UNSPECIFIED));
    let (primaries, curve, matrix) = (code()?, code()?, code()?);
    Some(Cicp { primaries, curve, matrix, is_full_range: fields.byte().ok()? >= 0x80 })
}
