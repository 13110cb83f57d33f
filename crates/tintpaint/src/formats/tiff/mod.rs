//! TIFF and BigTIFF. Every page keeps its own tags, depth and compression.

mod read;
mod tags;
mod write;

use std::collections::HashSet;
use std::ops::Range;

use super::codec::{Codec, Container, Decoded, Decoding, Encoding, Holds, blank};
use crate::Error;
use crate::error::Result;
use crate::metadata::Field;
use crate::metadata::exif::overwrite;
use crate::metadata::ifd::{Directory, Reader, SHORT, Table};
use crate::picture::{Bitmap, Depth, Picture, PixelType, Role};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Tiff>,
    holds: Holds {
        depths: &[Depth::U8, Depth::U16, Depth::F32],
        grey: true,
        pages: true,
        metadata: Field::ALL,
        orientation: true,
        ..Holds::PLAIN
    },
};

#[derive(Default)]
struct Tiff {
    pages: Vec<Page>,
    big: bool,
}

#[derive(Default)]
struct Page {
    /// The tags that describe the stored samples.
    tags: Directory,
    /// The stored indices, when only the palette is to change.
    pieces: Vec<Vec<u8>>,
    /// Channels beyond colour and alpha, such as saved selections.
    others: Option<Bitmap>,
}

/// The tags for the places and the lengths of a page's strips or tiles.
fn piece_tags(tags: &Directory) -> [u16; 2] {
    if tags.values.contains_key(&tags::TILE_WIDTH) {
        [tags::TILE_OFFSETS, tags::TILE_LENGTHS]
    } else {
        [tags::STRIP_OFFSETS, tags::STRIP_LENGTHS]
    }
}

fn decode(mut file: Vec<u8>, decoding: &mut Decoding) -> Result<Decoded> {
    let reader = Reader::new(&file)?;
    let (big, big_endian) = (reader.word == 8, reader.big_endian);
    let (mut directories, mut patches, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    let mut offset = reader.first()?;
    while offset != 0 && seen.insert(offset) {
        let table = reader.table(offset)?;
        let mut tags = reader.directory(&table)?;
        refuse_raw(&file, &reader, &tags)?;
        decoding.admit(read::size(&tags), 1)?;
        if tags.cut_short {
            return Err(Error::damaged("a tag points past its end"));
        }
        patches.extend(disguise(&table, &mut tags));
        directories.push(tags);
        offset = reader.number(table.link)?;
    }
    refuse_hidden_slices(&directories)?;
    for (slot, number) in patches {
        overwrite(&mut file[slot], number, big_endian);
    }
    for tags in &mut directories {
        put_bits_in_order(&mut file, tags)?;
    }

    let mut decoder = read::open(&file)?;
    let (mut pictures, mut pages) = (Vec::new(), Vec::new());
    for (index, mut tags) in directories.into_iter().enumerate() {
        if index > 0 {
            decoder.next_image().map_err(read::from_tiff)?;
        }
        for (tag, what) in
            [(tags::SUB_IMAGES, "sub-images"), (tags::PHOTOSHOP_LAYERS, "Photoshop layers")]
        {
            if tags.values.remove(&tag).is_some() {
                decoding.notes.add(format!("dropped the {what}, which would keep the old colours"));
            }
        }
        let mut metadata = tags::take_metadata(&mut tags);
        let stored = read::pieces(&file, &tags)?;
        let samples = read::samples(&mut decoder, &file, &tags)?;
        let mut page = Page::default();
        let mut picture = if decoding.palette_suffices
            && tags.number(tags::PHOTOMETRIC) == Some(tags::PALETTE)
            && samples.pixel.depth == Depth::U8
        {
            page.pieces = stored.into_iter().map(<[u8]>::to_vec).collect();
            Picture::palette_only(samples.size(), read_color_map(&tags)?, metadata)
        } else {
            let bitmap;
            (bitmap, page.others) =
                read::interpret(samples, &tags, &mut metadata, &mut decoding.notes)?;
            Picture::still(bitmap, metadata)
        };
        if index > 0 && tags.number(tags::SUBFILE_TYPE).is_some_and(|kind| kind & 1 == 1) {
            picture.role = Role::Reduced;
        }
        pictures.push(picture);
        pages.push(Page { tags, ..page });
    }
    Ok((pictures, Box::new(Tiff { pages, big })))
}

/// Numbers to write over our copy of a page's table, so that the `tiff` crate reads it rightly.
fn disguise(table: &Table, tags: &mut Directory) -> Vec<(Range<usize>, usize)> {
    let slot = |tag| table.find(tag).map(|entry| entry.value.clone());
    // As grey with several bands, it hands over all samples as they are. It would otherwise refuse
    // palettes and drop extra channels.
    let mut patches =
        Vec::from_iter(slot(tags::PHOTOMETRIC).map(|slot| (slot, tags::BLACK_IS_ZERO as usize)));
    // It can fail on a valid LZW tile that it has to crop, so the image is made a whole number of tiles.
    for (side, tile) in [(tags::WIDTH, tags::TILE_WIDTH), (tags::HEIGHT, tags::TILE_HEIGHT)] {
        let whole = tags
            .number(side)
            .zip(tags.number(tile))
            .and_then(|(side, tile)| side.checked_next_multiple_of(tile));
        let patch =
            slot(side).zip(whole).filter(|(slot, whole)| slot.len() >= 4 || *whole <= 0xFFFF);
        patches.extend(patch.map(|(slot, whole)| (slot, whole as usize)));
    }
    // Early writers listed tiles under the tags for strips.
    for (old, new) in [tags::STRIP_OFFSETS, tags::STRIP_LENGTHS].into_iter().zip(piece_tags(tags)) {
        if let Some(entry) = table.find(old).filter(|_| table.find(new).is_none()) {
            patches.push((entry.at..entry.at + 2, new.into()));
            let value = tags.values.remove(&old);
            tags.values.extend(value.map(|value| (new, value)));
        }
    }
    patches
}

/// A camera's raw file is a TIFF whose first page is only a preview. Rewriting it would lose the rest.
fn refuse_raw(file: &[u8], reader: &Reader<'_>, tags: &Directory) -> Result<()> {
    let holds_the_original = |offset: u64| {
        let sub_image = reader.table(offset as usize).and_then(|table| reader.directory(&table));
        sub_image.is_ok_and(|tags| tags.number(tags::SUBFILE_TYPE).is_none_or(|kind| kind & 1 == 0))
    };
    let is_raw = file.get(8..11) == Some(b"CR\x02")
        || tags.values.contains_key(&tags::DNG_VERSION)
        || matches!(tags.number(tags::PHOTOMETRIC), Some(32803 | 34892))
        || tags.numbers(tags::SUB_IMAGES).into_iter().take(16).any(holds_the_original);
    if is_raw { Err(Error::unsupported("camera raw files")) } else { Ok(()) }
}

/// ImageJ can list one page and store the rest of a stack behind it, where no other program looks.
fn refuse_hidden_slices(pages: &[Directory]) -> Result<()> {
    let description = pages.first().and_then(|tags| tags.values.get(&tags::DESCRIPTION));
    let text = String::from_utf8_lossy(description.map_or(&[], |value| &value.data));
    let slices = text.lines().find_map(|line| line.strip_prefix("images=")?.parse::<usize>().ok());
    let hidden = text.starts_with("ImageJ=") && slices.is_some_and(|slices| slices > pages.len());
    if hidden {
        Err(Error::unsupported("ImageJ stacks that list only their first slice"))
    } else {
        Ok(())
    }
}

/// Scanners write each byte's bits backwards, which the `tiff` crate does not know about.
fn put_bits_in_order(file: &mut [u8], tags: &mut Directory) -> Result<()> {
    if tags.number(tags::FILL_ORDER) == Some(2) {
        read::pieces(file, tags)?;
        let [offsets, lengths] = piece_tags(tags).map(|tag| tags.numbers(tag));
        for (offset, len) in offsets.into_iter().zip(lengths) {
            file[offset as usize..][..len as usize]
                .iter_mut()
                .for_each(|byte| *byte = byte.reverse_bits());
        }
        tags.values.remove(&tags::FILL_ORDER);
    }
    Ok(())
}

fn read_color_map(tags: &Directory) -> Result<Bitmap> {
    let map = tags.numbers(tags::COLOR_MAP);
    let entries = map.len() / 3;
    let colors: Vec<u16> = (0..3 * entries).map(|i| map[i % 3 * entries + i / 3] as u16).collect();
    Bitmap::row_of(bytemuck::cast_slice(&colors), PixelType::new(Depth::U16, 3))
}

impl Container for Tiff {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let (blank, mut pages) = (Page::default(), Vec::new());
        for (index, mut picture) in pictures.into_iter().enumerate() {
            let page = self.pages.get(index).unwrap_or(&blank);
            let (stored, pieces) = if let Some(palette) =
                picture.palette.as_ref().filter(|_| picture.frames.is_empty())
            {
                let colors: &[[u16; 3]] = bytemuck::cast_slice(&palette.bytes);
                let mut tags = page.tags.clone();
                tags.set_numbers(
                    tags::COLOR_MAP,
                    SHORT,
                    (0..3).flat_map(|i| colors.iter().map(move |color| color[i].into())),
                );
                (tags, page.pieces.clone())
            } else {
                if page.tags.values.contains_key(&tags::COLOR_MAP) {
                    encoding.notes.lost_palette();
                }
                write::store(picture.take_bitmap()?, page.others.as_ref(), &page.tags, encoding)?
            };
            let mut tags = tags::from_metadata(&picture.metadata);
            tags.values.extend(stored.values);
            pages.push((tags, pieces));
        }
        write::write_file(pages, self.big, encoding)
    }

    fn extras(&self) -> Vec<String> {
        self.pages
            .iter()
            .filter(|page| page.others.is_some())
            .map(|_| "extra channels".to_owned())
            .collect()
    }
}
