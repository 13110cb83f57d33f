//! ICO. Every size is recoloured, and stays a PNG or a bitmap as it was.

use std::io;

use image::codecs::ico::IcoDecoder;

use super::bmp::header::{BITS, HEIGHT, PALETTE_LEN, WIDTH, plain_header, row_len};
use super::bmp::{append_row, from_bgra};
use super::location::{Search, unknown};
use super::{png, trailer};
use crate::codec::{Codec, Container, Decoded, Decoding, Encoding, Holds, blank, read_admitted};
use crate::cursor::Cursor;
use crate::edits::Edits;
use crate::metadata::Metadata;
use crate::picture::indexed::{Indexed, pack_row, unpack_rows};
use crate::picture::{Bitmap, Content, Picture, PixelType, Role, make_room};
use crate::{Error, Result, Source};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Ico>,
    holds: Holds { pages: true, max_side: MAX_SIDE, ..Holds::PLAIN },
};

const MAX_SIDE: usize = 256;
const HEADER: usize = 6;
const ENTRY: usize = 16;

#[derive(Default)]
struct Ico {
    entries: Vec<Entry>,
}

enum Entry {
    Png(Box<dyn Container>, DepthFields),
    Bitmap(Dib),
}

/// What the directory says between an image's size and its length: the colour count, a reserved byte,
/// the planes and the bits of a pixel.
type DepthFields = [u8; 6];

const fn depth_fields(colors: u8, bits: usize) -> DepthFields {
    [colors, 0, 1, 0, bits as u8, 0]
}

/// An image as the directory lists it.
struct Listing {
    size: (usize, usize),
    fields: DepthFields,
    len: usize,
}

/// A device-independent bitmap: a BMP with no file header.
struct Dib {
    bits: usize,
    /// The one-bit transparency mask, as stored.
    mask: Vec<u8>,
    /// Whether that mask, and not an alpha channel, gives the transparency.
    masked: bool,
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let file = &*source.whole()?;
    let mut directory = Cursor::at(file, 4)?;
    let (mut pictures, mut entries, mut end) = (Vec::new(), Vec::new(), 0);
    for _ in 0..directory.little(2)? {
        let (_size, fields) = (directory.take(2)?, directory.array()?);
        let (len, offset) = (directory.little(4)?, directory.little(4)?);
        let data = Cursor::at(file, offset)?.take(len)?;
        end = end.max(offset + len);
        // An entry is copied, and so is its mask.
        let _copies = make_room(2 * len)?;
        if data.starts_with(b"\x89PNG") {
            let (decoded, container) = png::decode(&data.to_vec().into(), decoding)?;
            for mut picture in decoded {
                if let Content::Raster(_) = picture.content {
                    picture.content.load(1)?;
                }
                pictures.push(picture);
            }
            entries.push(Entry::Png(container, fields));
        } else {
            let (bitmap, dib) = read_dib(data, decoding)?;
            pictures.push(Picture::still(bitmap, Metadata::default()));
            entries.push(Entry::Bitmap(dib));
        }
    }
    let largest = pictures.iter().map(|picture| picture.size).max();
    for picture in pictures.iter_mut().filter(|picture| Some(picture.size) != largest) {
        picture.role = Role::Size;
    }
    Ok((pictures, trailer::marked(Ico { entries }, source.read(end..file.len())?.into_owned())))
}

/// A PNG that grows by losing its location moves to the end, so that no other need move.
pub(super) fn location_edits(source: &Source, search: &mut Search) -> Result<Edits> {
    /// An entry ends with its image's length and place.
    const PLACE: usize = ENTRY - 8;
    let (file, mut edits) = (&*source.whole()?, Edits::default());
    let (mut end, mut appended) = (0, Vec::<u8>::new());
    for entry in 0..Cursor::at(file, 4)?.little(2)? {
        let at = HEADER + entry * ENTRY + PLACE;
        let mut fields = Cursor::at(file, at)?;
        let (len, mut offset) = (fields.little(4)?, fields.little(4)?);
        let old = Cursor::at(file, offset)?.take(len)?;
        end = end.max(offset + len);
        let is_png = old.starts_with(b"\x89PNG");
        let Some(new) = is_png.then(|| search.edited_file(old)).flatten() else { continue };
        if new.len() <= len {
            edits.overwrite(offset, [&new[..], &vec![0; len - new.len()]].concat());
        } else {
            edits.zero(offset..offset + len);
            offset = file.len() + appended.len();
            appended.extend(&new);
        }
        let fields = [new.len(), offset].map(|number| (number as u32).to_le_bytes());
        edits.overwrite(at, fields.concat());
    }
    search.edit(end, &file[end..], unknown::erase, &mut edits);
    if !appended.is_empty() {
        edits.replace(file.len()..file.len(), appended);
    }
    Ok(edits)
}

fn read_dib(data: &[u8], decoding: &mut Decoding) -> Result<(Bitmap, Dib)> {
    let field = |at: usize, bytes: usize| Cursor::at(data, at)?.little(bytes);
    // The height counts the rows of the mask too.
    let (size, bits) = ((field(WIDTH, 4)?, field(HEIGHT, 4)? / 2), field(BITS, 2)?);
    if size.0.max(size.1) > MAX_SIDE || bits > 32 {
        return Err(Error::damaged("an icon's header is impossible"));
    }
    decoding.admit(size, 1)?;
    let colors =
        if bits <= 8 && field(PALETTE_LEN, 4)? == 0 { 1 << bits } else { field(PALETTE_LEN, 4)? };
    let mut cursor = Cursor::at(data, field(0, 4)?.saturating_add(colors.saturating_mul(4)))?;
    let stored = cursor.take(row_len(size.0, bits) * size.1)?;
    let mask_width = size.0.next_multiple_of(32);
    let mut mask = cursor.rest.to_vec();
    mask.resize(mask_width / 8 * size.1, 0);

    if bits != 32 {
        let listing = Listing { size, fields: depth_fields(0, bits), len: data.len() };
        let alone = [&directory(&[listing])[..], data].concat();
        let bitmap = read_admitted(IcoDecoder::new(io::Cursor::new(alone)))?;
        return Ok((bitmap, Dib { bits, mask, masked: true }));
    }
    // Icons from before alpha channels leave the fourth byte zero.
    let masked = stored.iter().skip(3).step_by(4).all(|&alpha| alpha == 0);
    let hidden = unpack_rows(&mask, (mask_width, size.1), 1)?;
    let mut bitmap = from_bgra(stored, size, true)?;
    if masked {
        for (row, hidden) in bitmap.rows_mut().rev().zip(hidden.chunks(mask_width)) {
            let pixels = row.as_chunks_mut::<4>().0.iter_mut().zip(hidden);
            pixels.for_each(|(pixel, hidden)| pixel[3] = 255 * (1 - hidden));
        }
    }
    Ok((bitmap, Dib { bits, mask, masked }))
}

/// The header and an entry for each image. A side of 256 is written as 0.
fn directory(images: &[Listing]) -> Vec<u8> {
    let mut bytes = [[0, 0], [1, 0], (images.len() as u16).to_le_bytes()].concat();
    let mut offset = HEADER + ENTRY * images.len();
    for &Listing { size: (width, height), fields, len } in images {
        bytes.extend([width, height].map(|side| u8::try_from(side).unwrap_or(0)));
        bytes.extend(fields);
        bytes.extend([len, offset].map(|number| (number as u32).to_le_bytes()).as_flattened());
        offset += len;
    }
    bytes
}

impl Dib {
    /// The bits of a pixel, and the data: at the old depth if the new colours fit it.
    fn encode(&self, mut bitmap: Bitmap) -> Result<(usize, Vec<u8>)> {
        if self.masked {
            // Windows inverts the screen by whatever colour lies under the mask.
            for pixel in bitmap.bytes.as_chunks_mut::<4>().0 {
                *pixel = if pixel[3] == 0 { [0; 4] } else { [pixel[0], pixel[1], pixel[2], 0] };
            }
        }
        let indexed = if self.bits <= 8 { Indexed::exactly(&bitmap)? } else { None };
        let mut data = Vec::new();
        let bits = if let Some(Indexed { mut palette, indices }) = indexed {
            let suffices = |&bits: &usize| bits >= self.bits && palette.len() <= 1 << bits;
            let bits = [1, 4].into_iter().find(suffices).unwrap_or(8);
            palette.resize(1 << bits, [0; 4]);
            data.extend(palette.iter().flat_map(|&[r, g, b, _]| [b, g, r, 0]));
            for row in indices.rows().rev() {
                pack_row(row, bits, &mut data);
                data.resize(data.len().next_multiple_of(4), 0);
            }
            bits
        } else {
            let bits = self.bits.max(24);
            bitmap.rows().rev().for_each(|row| append_row(row, 4, bits, &mut data));
            bits
        };
        let data_len = row_len(bitmap.width, bits) * bitmap.height + self.mask.len();
        let header = plain_header((bitmap.width, 2 * bitmap.height), bits, data_len);
        Ok((bits, [header, data, self.mask.clone()].concat()))
    }
}

impl Container for Ico {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let new = Entry::Png((png::CODEC.blank)(), depth_fields(0, 32));
        let (mut entries, mut images) = (Vec::new(), Vec::new());
        for (index, mut picture) in pictures.into_iter().enumerate() {
            let size = picture.size;
            if self.entries.is_empty() {
                // Windows reads PNG icons only as RGBA.
                picture.content.map_bitmaps(|bitmap| bitmap.remap(PixelType::RGBA8, |_| Ok(())))?;
            }
            let (fields, data) = match self.entries.get(index).unwrap_or(&new) {
                Entry::Bitmap(dib) => {
                    let (bits, data) =
                        dib.encode(picture.content.into_bitmap(encoding.workers)?)?;
                    if bits > dib.bits {
                        encoding.notes.widened();
                    }
                    (depth_fields(if bits < 8 { 1 << bits } else { 0 }, bits), data)
                }
                Entry::Png(container, fields) => {
                    let mut data = io::Cursor::new(Vec::new());
                    container.encode(vec![picture], &mut encoding.nested(&mut data))?;
                    (*fields, data.into_inner())
                }
            };
            entries.push(Listing { size, fields, len: data.len() });
            images.extend(data);
        }
        encoding.write(&[&directory(&entries), &images])
    }

    fn extras(&self) -> Vec<String> {
        let inside = self.entries.iter().flat_map(|entry| match entry {
            Entry::Png(container, _) => container.extras(),
            Entry::Bitmap(_) => Vec::new(),
        });
        inside.collect()
    }
}
