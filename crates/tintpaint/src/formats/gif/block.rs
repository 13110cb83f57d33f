//! GIF's framing: a screen, then images and extensions, each in sub-blocks of up to 255 bytes.

use std::ops::Range;

use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;
use crate::metadata::{Field, Metadata};

pub(super) const TRAILER: u8 = 0x3B;
const IMAGE: u8 = 0x2C;
const EXTENSION: u8 = 0x21;
const GRAPHIC_CONTROL: u8 = 0xF9;
const COMMENT: u8 = 0xFE;
const APPLICATION: u8 = 0xFF;
const ICC: &[u8] = b"\x0BICCRGBG1012";
const XMP: &[u8] = b"\x0BXMP DataXMP";

pub(super) struct Block {
    pub(super) bytes: Vec<u8>,
    pub(super) kind: Kind,
    /// Where its colour table lies in `bytes`.
    pub(super) palette: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Screen,
    Image((usize, usize)),
    Control,
    /// How often the animation repeats after its first showing.
    Loop(usize),
    Metadata(Field),
    Other,
}

/// The blocks before the trailer, and the metadata in them.
pub(super) fn split(file: &[u8]) -> Result<(Vec<Block>, Metadata)> {
    let mut cursor = Cursor::at(file, 10)?;
    let [flags, _background, _aspect] = cursor.array()?;
    let screen_len = 13 + cursor.take(table_len(flags))?.len();
    let mut blocks = vec![Block {
        bytes: file[..screen_len].to_vec(),
        kind: Kind::Screen,
        palette: 13..screen_len,
    }];
    let mut metadata = Metadata::default();
    loop {
        let start = cursor.0;
        let so_far = |cursor: Cursor<'_>| &start[..start.len() - cursor.0.len()];
        let (kind, palette) = match cursor.byte()? {
            TRAILER => return Ok((blocks, metadata)),
            // Some writers end a block twice.
            0 => continue,
            IMAGE => {
                cursor.take(4)?;
                let size = (cursor.little(2)?, cursor.little(2)?);
                let table_len = table_len(cursor.byte()?);
                cursor.take(table_len + 1)?;
                sub_blocks(&mut cursor, |_| {})?;
                (Kind::Image(size), 10..10 + table_len)
            }
            EXTENSION => {
                let label = cursor.byte()?;
                let mut data = Vec::new();
                sub_blocks(&mut cursor, |piece| data.extend(piece))?;
                (read_extension(label, &so_far(cursor)[2..], &data, &mut metadata), 0..0)
            }
            _ => return Err(Error::damaged("it has a block of no known kind")),
        };
        blocks.push(Block { bytes: so_far(cursor).to_vec(), kind, palette });
    }
}

const fn table_len(flags: u8) -> usize {
    if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) }
}

fn sub_blocks(cursor: &mut Cursor<'_>, mut each: impl FnMut(&[u8])) -> Result<()> {
    while let len @ 1.. = cursor.byte()? {
        each(cursor.take(len.into())?);
    }
    Ok(())
}

/// `raw` still has its sub-block lengths, and `data` has not.
fn read_extension(label: u8, raw: &[u8], data: &[u8], metadata: &mut Metadata) -> Kind {
    match (label, data.split_at_checked(11)) {
        (GRAPHIC_CONTROL, _) => Kind::Control,
        (COMMENT, _) => {
            metadata.add_comment(data);
            Kind::Metadata(Field::Texts)
        }
        (APPLICATION, Some((b"NETSCAPE2.0" | b"ANIMEXTS1.0", &[1, low, high, ..]))) => {
            Kind::Loop(u16::from_le_bytes([low, high]).into())
        }
        (APPLICATION, Some((_, profile))) if raw.starts_with(ICC) => {
            metadata.icc = Some(profile.to_vec());
            Kind::Metadata(Field::Icc)
        }
        (APPLICATION, _) if raw.starts_with(XMP) => {
            let text = &raw[XMP.len()..];
            metadata.xmp = Some(
                text[..memchr::memmem::rfind(text, b"\x01\xFF\xFE").unwrap_or(text.len())].to_vec(),
            );
            Kind::Metadata(Field::Xmp)
        }
        _ => Kind::Other,
    }
}

/// New extension blocks that hold `field`.
pub(super) fn to_extensions(metadata: &Metadata, field: Field) -> Vec<u8> {
    let extension = |label: u8, name: &[u8], data: &[u8]| {
        let pieces = data.chunks(255).flat_map(|piece| [&[piece.len() as u8], piece].concat());
        [&[EXTENSION, label], name, &pieces.collect::<Vec<u8>>(), &[0]].concat()
    };
    match field {
        Field::Icc => {
            metadata.icc.iter().flat_map(|icc| extension(APPLICATION, ICC, icc)).collect()
        }
        Field::Texts => {
            metadata.comments().flat_map(|text| extension(COMMENT, b"", text.as_bytes())).collect()
        }
        Field::Xmp => {
            // XMP is not cut into sub-blocks. A reader that takes its bytes for lengths lands
            // somewhere on this ramp, which leads to the block's end from anywhere.
            let ramp: Vec<u8> = [1].into_iter().chain((0..=255).rev()).chain([0]).collect();
            let text = metadata
                .xmp
                .iter()
                .map(|xmp| xmp.iter().copied().filter(|&byte| byte != 0).collect::<Vec<u8>>());
            text.flat_map(|text| [&[EXTENSION, APPLICATION], XMP, &text, &ramp].concat()).collect()
        }
        _ => Vec::new(),
    }
}
