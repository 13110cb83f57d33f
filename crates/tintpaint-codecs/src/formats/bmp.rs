//! BMP. A palette file changes in its palette alone; others keep their header's fields.

use std::io;
use std::ops::Range;

use image::codecs::bmp::BmpDecoder;

use super::rows::{self, Order, StoredRows};
use crate::codec::{
    Codec, Container, Decoded, Decoding, Encoding, Holds, blank, from_decoder, read_admitted,
    trailer_name,
};
use crate::cursor::Cursor;
use crate::error::Result;
use crate::metadata::{Field, Metadata, Resolution};
use crate::notes::Remark;
use crate::picture::{Bitmap, Palette, Picture, PixelType, Raster};
use crate::{Error, Remedy, Source};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Bmp>,
    holds: Holds { metadata: &[Field::Icc, Field::Resolution], ..Holds::PLAIN },
};

const FILE_HEADER: usize = 14;
/// The sizes of the OS/2, the plain and the version 5 info headers.
const CORE_HEADER: usize = 12;
pub(super) const INFO_HEADER: usize = 40;
const V5_HEADER: usize = 124;
/// The headers, channel masks and a palette of 256 colours.
const MOST_HEAD: usize = FILE_HEADER + V5_HEADER + 16 + 4 * 256;
const COMPRESSION: usize = 16;
const DATA_LEN: usize = 20;
/// Where the later headers describe the colour space, and where they point at a profile.
const COLOR_SPACE: Range<usize> = 56..108;
const PROFILE_PLACE: usize = 112;
const EMBEDDED_PROFILE: &[u8] = b"DEBM";

#[derive(Default)]
struct Bmp {
    header: Vec<u8>,
    bits: usize,
    /// Whether pixels have four bytes and no channel masks to say what the fourth means.
    unmasked: bool,
    /// The whole file and the places of its palette entries, when only they are to change.
    indexed: Option<(Vec<u8>, Vec<usize>)>,
    trailer: Vec<u8>,
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let head = source.read_up_to(0, MOST_HEAD)?;
    let info = Cursor::at(&head, FILE_HEADER)?.0;
    let header = Cursor(info).take(Cursor(info).little(4)?)?.to_vec();
    let field = |at: usize, bytes: usize| {
        Cursor::at(&header, at).and_then(|mut cursor| cursor.little(bytes)).unwrap_or(0)
    };
    let core = header.len() == CORE_HEADER;
    let bits = field(if core { 10 } else { 14 }, 2);
    let signed = |at: usize| (field(at, 4) as i32).unsigned_abs() as usize;
    let data_start = Cursor::at(&head, 10)?.little(4)?;
    let (width, height) = if core { (field(4, 2), field(6, 2)) } else { (signed(4), signed(8)) };
    decoding.admit((width, height), 1)?;
    let (row_bytes, is_packed) =
        ((width * bits).div_ceil(8), matches!(field(COMPRESSION, 4), 1 | 2));
    let padding = row_bytes.next_multiple_of(4) - row_bytes;
    let is_bottom_up = core || field(8, 4) as i32 > 0;
    // Browsers do without the padding of the last row, which is at most three bytes.
    let rows = StoredRows {
        size: (width, height),
        start: data_start,
        row_len: row_bytes + padding,
        padding,
        is_bottom_up,
    };
    let unmasked = bits == 32 && field(COMPRESSION, 4) == 0;
    let (raster, data_end) = if is_packed {
        let mut reader = io::Cursor::new(source.whole()?);
        let bitmap = read_admitted(BmpDecoder::new(&mut reader).map_err(from_decoder)?)?;
        (bitmap.into(), (data_start + field(DATA_LEN, 4)).max(reader.position() as usize))
    } else if unmasked && has_fourth_bytes(source, rows)? {
        (
            rows.raster(source, move |stored, height| {
                from_bgra(stored, (width, height), is_bottom_up)
            })?,
            rows.end(),
        )
    } else {
        let head = head.to_vec();
        let decode = move |stored: &[u8], height| {
            decode_rows(
                &head,
                core,
                stored,
                if is_bottom_up { height as i32 } else { -(height as i32) },
            )
        };
        (rows.raster(source, decode)?, rows.end())
    };
    let masks = [0, 4, 8].map(|at| {
        Cursor::at(info, INFO_HEADER + at).and_then(|mut mask| mask.little(4)).unwrap_or(0)
    });
    if matches!(field(COMPRESSION, 4), 3 | 6) && masks.iter().any(|mask| mask.count_ones() > 8) {
        decoding.notes.add(Remark::DepthReduced, "reduced to 8 bits a sample");
    }

    let has_profile =
        header.len() >= V5_HEADER && header[COLOR_SPACE].starts_with(EMBEDDED_PROFILE);
    let profile_start = FILE_HEADER + field(PROFILE_PLACE, 4);
    let profile = has_profile.then(|| profile_start..profile_start + field(PROFILE_PLACE + 4, 4));
    let icc = profile.clone().map(|place| source.read(place)).transpose()?.map(Vec::from);
    let resolution = Resolution::new([24, 28].map(|at| field(at, 4) as f64), Some(1.0));
    let metadata = Metadata { icc, resolution, ..Metadata::default() };
    let mut trailer = source
        .read_up_to(data_end.max(profile.map_or(0, |place| place.end)), usize::MAX)?
        .into_owned();
    if trailer_name(&trailer).is_none() {
        trailer.clear();
    }
    if bits > 8 || !decoding.palette_suffices {
        return Ok((
            vec![Picture::streamed(raster, metadata)],
            Box::new(Bmp { header, bits, unmasked, indexed: None, trailer }),
        ));
    }

    let (file, bitmap) = (source.whole()?.into_owned(), raster.whole(1)?);
    let (start, step) = (FILE_HEADER + header.len(), if core { 3 } else { 4 });
    let room = data_start.min(file.len()).saturating_sub(start) / step;
    let count = room.min(if field(32, 4) == 0 { 1 << bits } else { field(32, 4) });
    let entries: Vec<usize> = (0..count).map(|index| start + index * step).collect();
    let colors: Vec<_> = entries.iter().map(|&at| [file[at + 2], file[at + 1], file[at]]).collect();
    let picture =
        Picture::palette_only(bitmap.size(), Palette::behind(&colors, &bitmap)?, metadata);
    let indexed = Some((file, entries));
    Ok((vec![picture], Box::new(Bmp { header, bits, unmasked, indexed, trailer })))
}

/// Makes a file of the source's `head` and some of its rows, whose `height` is negative if the top
/// one is first.
fn decode_rows(head: &[u8], core: bool, stored: &[u8], height: i32) -> Result<Bitmap> {
    const DATA_PLACE: usize = 10;
    let mut file = head.to_vec();
    file.resize(MOST_HEAD, 0);
    file[DATA_PLACE..FILE_HEADER].copy_from_slice(&(MOST_HEAD as u32).to_le_bytes());
    let (info, len) = (&mut file[FILE_HEADER..], if core { 2 } else { 4 });
    info[4 + len..][..len].copy_from_slice(&height.to_le_bytes()[..len]);
    if usize::from(info[0]) >= V5_HEADER {
        // The decoder would look for the profile, which is not in this file.
        info[COLOR_SPACE][..EMBEDDED_PROFILE.len()].copy_from_slice(b"BGRs");
    }
    file.extend(stored);
    read_admitted(BmpDecoder::new(io::Cursor::new(file)).map_err(from_decoder)?)
}

/// Officially padding, but many programs keep alpha there. All zeros are taken for padding.
fn has_fourth_bytes(source: &Source, rows: StoredRows) -> Result<bool> {
    let (mut any, mut all) = (0, u8::MAX);
    for window in source.windows(rows.start..rows.end()) {
        for pixel in window?.as_chunks::<4>().0 {
            (any, all) = (any | pixel[3], all & pixel[3]);
        }
        if any > 0 && all < u8::MAX {
            return Ok(true);
        }
    }
    Ok(false)
}

fn from_bgra(stored: &[u8], size: (usize, usize), is_bottom_up: bool) -> Result<Bitmap> {
    let mut bitmap = Bitmap::new(size, PixelType::RGBA8)?;
    for (y, row) in bitmap.rows_mut().enumerate() {
        let stored =
            &stored.as_chunks().0[if is_bottom_up { size.1 - 1 - y } else { y } * size.0..];
        let pixels = row.as_chunks_mut().0.iter_mut().zip(stored);
        pixels.for_each(|(pixel, &[b, g, r, alpha])| *pixel = [r, g, b, alpha]);
    }
    Ok(bitmap)
}

/// The plain info header for uncompressed, bottom-up rows.
pub(super) fn info_header(
    (width, height): (usize, usize),
    bits: usize,
    data_len: usize,
) -> Vec<u8> {
    let fields = [INFO_HEADER, width, height, bits << 16 | 1, 0, data_len, 0, 0, 0, 0];
    fields.iter().flat_map(|&field| (field as u32).to_le_bytes()).collect()
}

/// Appends a row of RGB or RGBA as blue-first pixels of 24 or 32 `bits`, padded to four bytes.
pub(super) fn append_row(row: &[u8], channels: usize, bits: usize, data: &mut Vec<u8>) {
    let start = data.len();
    match (channels, bits) {
        (3, 24) => data.extend(row.as_chunks().0.iter().flat_map(|&[r, g, b]| [b, g, r])),
        (3, _) => data.extend(row.as_chunks().0.iter().flat_map(|&[r, g, b]| [b, g, r, 255])),
        (_, 24) => data.extend(row.as_chunks().0.iter().flat_map(|&[r, g, b, _]| [b, g, r])),
        _ => data.extend(row.as_chunks().0.iter().flat_map(|&[r, g, b, alpha]| [b, g, r, alpha])),
    }
    data.resize(start + (data.len() - start).next_multiple_of(4), 0);
}

impl Bmp {
    fn header_for(
        &self,
        raster: &Raster,
        bits: usize,
        data_len: usize,
        metadata: &Metadata,
    ) -> Vec<u8> {
        let mut header = info_header(raster.size, bits, data_len);
        let own_space = self.header.get(COLOR_SPACE);
        let declares_alpha = raster.pixel.has_alpha() && !self.unmasked;
        if declares_alpha || metadata.icc.is_some() || own_space.is_some() {
            header.resize(V5_HEADER, 0);
            let names_profile =
                |space: &&[u8]| space.starts_with(EMBEDDED_PROFILE) || space.starts_with(b"KNIL");
            let space = if metadata.icc.is_some() {
                EMBEDDED_PROFILE
            } else {
                own_space.filter(|space| !names_profile(space)).unwrap_or(b"BGRs")
            };
            header[COLOR_SPACE][..space.len()].copy_from_slice(space);
        }
        let mut fields = vec![(0, header.len())];
        if let Some(resolution) = metadata.resolution {
            fields.extend(
                [24, 28].into_iter().zip(resolution.per_meter().map(|density| density as usize)),
            );
        }
        if declares_alpha {
            // Only explicit channel masks can declare alpha.
            fields.extend([
                (COMPRESSION, 3),
                (40, 0xFF_0000),
                (44, 0xFF00),
                (48, 0xFF),
                (52, 0xFF00_0000),
            ]);
        }
        if header.len() == V5_HEADER {
            let intent =
                Cursor::at(&self.header, COLOR_SPACE.end).and_then(|mut cursor| cursor.little(4));
            fields.push((COLOR_SPACE.end, intent.unwrap_or(4)));
        }
        if let Some(icc) = &metadata.icc {
            fields.extend([(PROFILE_PLACE, V5_HEADER + data_len), (PROFILE_PLACE + 4, icc.len())]);
        }
        for (at, number) in fields {
            header[at..at + 4].copy_from_slice(&(number as u32).to_le_bytes());
        }
        header
    }
}

impl Container for Bmp {
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let mut picture = pictures.swap_remove(0);
        if let Some(((file, entries), palette)) =
            self.indexed.as_ref().zip(picture.palette.as_ref())
        {
            let mut file = file.clone();
            for (&at, &[r, g, b]) in entries.iter().zip(palette.colors.bytes.as_chunks().0) {
                file[at..at + 3].copy_from_slice(&[b, g, r]);
            }
            encoding.write(&[&file[..file.len() - self.trailer.len()]])?;
            return encoding.write_trailer(&self.trailer);
        }
        match self.bits {
            1..=8 => encoding.notes.lost_palette(),
            16 => encoding.notes.widened(),
            _ => {}
        }
        let raster = picture.take_raster()?;
        let bits = if raster.pixel.has_alpha() || self.bits == 32 { 32 } else { 24 };
        let row_len = (raster.size.0 * bits / 8).next_multiple_of(4);
        let data_len = row_len * raster.size.1;
        let header = self.header_for(&raster, bits, data_len, &picture.metadata);
        let (icc, data_start) =
            (picture.metadata.icc.unwrap_or_default(), FILE_HEADER + header.len());
        let file_len = u32::try_from(data_start + data_len + icc.len()).map_err(|_| {
            Error::mismatch("the image is over BMP's limit of 4 GB").with(Remedy::UseAnotherFormat)
        })?;

        encoding.write(&[
            b"BM",
            [file_len, 0, data_start as u32].map(u32::to_le_bytes).as_flattened(),
            &header,
        ])?;
        rows::write(&raster, Order::BottomUp(Some(row_len)), encoding, |band| {
            let mut stored = Vec::with_capacity(row_len * band.height);
            band.rows()
                .rev()
                .for_each(|row| append_row(row, band.pixel.channels, bits, &mut stored));
            Ok(stored)
        })?;
        encoding.write(&[&icc])?;
        encoding.write_trailer(&self.trailer)
    }

    fn extras(&self) -> Vec<String> {
        trailer_name(&self.trailer).into_iter().collect()
    }
}
