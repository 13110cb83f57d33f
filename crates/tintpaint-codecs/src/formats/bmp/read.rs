//! Reading a BMP. Rows that are not run-length coded stream.

use std::io;

use image::codecs::bmp::BmpDecoder;

use super::{
    Bmp, COLOR_SPACE, COMPRESSION, EMBEDDED_PROFILE, FILE_HEADER, INFO_HEADER, PROFILE_PLACE,
    V5_HEADER,
};
use crate::Source;
use crate::codec::{Decoded, Decoding, from_decoder, read_admitted, trailer_name};
use crate::cursor::Cursor;
use crate::error::Result;
use crate::formats::rows::StoredRows;
use crate::metadata::{Metadata, Resolution};
use crate::notes::Remark;
use crate::picture::{Bitmap, Palette, Picture, PixelType};

/// The size of the OS/2 info header.
const CORE_HEADER: usize = 12;
/// The headers, channel masks and a palette of 256 colours.
const MOST_HEAD: usize = FILE_HEADER + V5_HEADER + 16 + 4 * 256;
const DATA_LEN: usize = 20;

pub(super) fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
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
