//! GIF. Without a mask only the colour tables change, and every other byte is copied.

mod block;
mod frames;

use block::{Block, Kind};

use super::codec::{Codec, Container, Decoded, Decoding, Encoding, Holds, blank, from_encoder};
use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;
use crate::metadata::{Field, Metadata};
use crate::parallel::try_map;
use crate::picture::{Bitmap, Disposal, Picture, PixelType, composite};

const FIELDS: &[Field] = &[Field::Icc, Field::Xmp, Field::Texts];

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Gif>,
    holds: Holds { animation: true, longest_side: 0xFFFF, metadata: FIELDS, ..Holds::PLAIN },
};

#[derive(Default)]
struct Gif {
    blocks: Vec<Block>,
    metadata: Metadata,
}

fn decode(file: Vec<u8>, decoding: &mut Decoding) -> Result<Decoded> {
    let mut screen = Cursor::at(&file, 6)?;
    let screen = (screen.little(2)?, screen.little(2)?);
    decoding.admit(screen, 1)?;
    let (blocks, metadata) = block::split(&file)?;
    let sizes = blocks
        .iter()
        .filter_map(|block| if let Kind::Image(size) = block.kind { Some(size) } else { None });
    let count = sizes.clone().count();
    if count == 0 {
        return Err(Error::damaged("it has no image"));
    }
    // A frame may be larger than the screen, and then needs its own size in memory.
    for (index, size) in sizes.enumerate() {
        let larger = size.0 * size.1 > screen.0 * screen.1;
        if index > 0 || larger {
            decoding.admit(if larger { size } else { screen }, 1)?;
        }
    }

    let whole: Vec<u8> =
        blocks.iter().flat_map(|block| &block.bytes).copied().chain([block::TRAILER]).collect();
    drop(file);
    let mut frames = frames::read(&whole, decoding.palette_suffices)?;
    let picture = if decoding.palette_suffices {
        let tables: Vec<u8> =
            blocks.iter().flat_map(|block| &block.bytes[block.palette.clone()]).copied().collect();
        Picture::palette_only(screen, Bitmap::row_of(&tables, PixelType::RGB8)?, metadata.clone())
    } else {
        if count == 1 && frames.iter().any(|frame| frame.bitmap.size() != screen) {
            frames = composite(frames, screen)?;
        }
        let repeats = blocks.iter().find_map(|block| {
            if let Kind::Loop(repeats) = block.kind { Some(repeats) } else { None }
        });
        let plays = repeats.map_or(1, |repeats| if repeats == 0 { 0 } else { repeats + 1 });
        let mut picture = Picture {
            plays: (count > 1).then_some(plays),
            ..Picture::new(screen, frames, metadata.clone())
        };
        if count == 1
            && !picture.frames.iter().any(|frame| frame.bitmap.any_alpha(|alpha| alpha < 1.0))
        {
            picture.map_bitmaps(Bitmap::without_alpha)?;
        }
        picture
    };
    Ok((vec![picture], Box::new(Gif { blocks, metadata })))
}

impl Gif {
    fn keeps(&self, block: &Block, metadata: &Metadata, strip: bool) -> bool {
        match block.kind {
            Kind::Metadata(field) => self.metadata.agrees(metadata, field),
            Kind::Other => !strip,
            _ => true,
        }
    }

    fn new_metadata(&self, metadata: &Metadata) -> Vec<u8> {
        let changed = FIELDS.iter().filter(|&&field| !self.metadata.agrees(metadata, field));
        changed.flat_map(|&field| block::to_extensions(metadata, field)).collect()
    }

    fn write_palettes(
        &self,
        palette: &Bitmap,
        metadata: &Metadata,
        encoding: &mut Encoding<'_>,
    ) -> Result<()> {
        let mut tables = Cursor(&palette.bytes);
        let strip = encoding.strip;
        for Block { bytes, palette, .. } in
            self.blocks.iter().filter(|block| self.keeps(block, metadata, strip))
        {
            encoding.write(&[
                &bytes[..palette.start],
                tables.take(palette.len())?,
                &bytes[palette.end..],
            ])?;
        }
        encoding.write(&[&self.new_metadata(metadata), &[block::TRAILER]])
    }

    fn write_pixels(&self, mut picture: Picture, encoding: &mut Encoding<'_>) -> Result<()> {
        // Frames from another format stand alone, so none may show through the next.
        if self.blocks.is_empty()
            && picture.frames.iter().any(|frame| frame.bitmap.any_alpha(|alpha| alpha < 0.5))
        {
            picture.frames.iter_mut().for_each(|frame| frame.timing.disposal = Disposal::Clear);
        }
        // Browsers play a delay of under 20 ms as 100 ms.
        for timing in picture
            .frames
            .iter_mut()
            .map(|frame| &mut frame.timing)
            .filter(|_| self.blocks.is_empty() && picture.plays.is_some())
        {
            let rounded = 10.0 * (timing.milliseconds / 10.0).round().clamp(2.0, 65535.0);
            if std::mem::replace(&mut timing.milliseconds, rounded) != rounded {
                encoding
                    .notes
                    .add("rounded the delays to hundredths of a second, and to at least two");
            }
        }
        let (width, height) = (picture.size.0 as u16, picture.size.1 as u16);
        let mut encoder =
            gif::Encoder::new(Vec::new(), width, height, &[]).map_err(from_encoder)?;
        let repeat = match picture.plays {
            Some(0) => Some(gif::Repeat::Infinite),
            Some(plays @ 2..) => Some(gif::Repeat::Finite((plays - 1).min(0xFFFF) as u16)),
            _ => None,
        };
        repeat
            .into_iter()
            .try_for_each(|repeat| encoder.set_repeat(repeat))
            .map_err(from_encoder)?;
        let extensions = self
            .blocks
            .iter()
            .filter(|block| matches!(block.kind, Kind::Metadata(_) | Kind::Other));
        let kept = extensions.filter(|block| self.keeps(block, &picture.metadata, encoding.strip));
        encoder.get_mut().extend(
            kept.flat_map(|block| &block.bytes).chain(&self.new_metadata(&picture.metadata)),
        );

        for (frame, lossy) in try_map(encoding.threads, picture.frames, frames::index)? {
            encoder.write_lzw_pre_encoded_frame(&frame).map_err(from_encoder)?;
            if lossy {
                encoding
                    .notes
                    .add("reduced to GIF's 256 colours a frame, with no partial transparency");
            }
        }
        encoding.write(&[&encoder.into_inner().map_err(from_encoder)?])
    }
}

impl Container for Gif {
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let picture = pictures.swap_remove(0);
        match picture.palette.as_ref().filter(|_| picture.frames.is_empty()) {
            Some(palette) => self.write_palettes(palette, &picture.metadata, encoding),
            None => self.write_pixels(picture, encoding),
        }
    }

    fn extras(&self) -> Vec<String> {
        self.blocks
            .iter()
            .filter(|block| block.kind == Kind::Other)
            .map(|_| "application extension".to_owned())
            .collect()
    }
}
