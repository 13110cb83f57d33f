//! BMP. A palette file changes in its palette alone; others keep their header's fields.

use std::io;
use std::ops::Range;

use image::codecs::bmp::BmpDecoder;

use crate::codec::{
    Codec, Container, Decoded, Decoding, Encoding, Holds, blank, from_decoder, read_admitted,
    trailer_name,
};
use crate::cursor::Cursor;
use crate::error::Result;
use crate::metadata::{Field, Metadata, Resolution};
use crate::notes::Remark;
use crate::picture::{Bitmap, Palette, Picture, PixelType};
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
    let file = &*source.whole()?;
    let info = Cursor::at(file, FILE_HEADER)?.0;
    let header = Cursor(info).take(Cursor(info).little(4)?)?.to_vec();
    let field = |at: usize, bytes: usize| {
        Cursor::at(&header, at).and_then(|mut cursor| cursor.little(bytes)).unwrap_or(0)
    };
    let core = header.len() == CORE_HEADER;
    let bits = field(if core { 10 } else { 14 }, 2);
    let signed = |at: usize| (field(at, 4) as i32).unsigned_abs() as usize;
    let data_start = Cursor::at(file, 10)?.little(4)?;
    let (width, height) = if core { (field(4, 2), field(6, 2)) } else { (signed(4), signed(8)) };
    decoding.admit((width, height), 1)?;
    let (row_bytes, is_packed) =
        ((width * bits).div_ceil(8), matches!(field(COMPRESSION, 4), 1 | 2));
    let padding = row_bytes.next_multiple_of(4) - row_bytes;
    let rows_end = data_start.saturating_add((row_bytes + padding).saturating_mul(height));
    // Browsers do without the padding of the last row, which is at most three bytes.
    let lacking = if is_packed { 0 } else { rows_end.saturating_sub(file.len()) };
    let padded = (1..=padding).contains(&lacking).then(|| [file, &[0; 3][..lacking]].concat());
    let file = padded.as_deref().unwrap_or(file);
    let mut reader = io::Cursor::new(file);
    let mut bitmap = read_admitted(BmpDecoder::new(&mut reader).map_err(from_decoder)?)?;
    let masks = [0, 4, 8].map(|at| {
        Cursor::at(info, INFO_HEADER + at).and_then(|mut mask| mask.little(4)).unwrap_or(0)
    });
    if matches!(field(COMPRESSION, 4), 3 | 6) && masks.iter().any(|mask| mask.count_ones() > 8) {
        decoding.notes.add(Remark::DepthReduced, "reduced to 8 bits a sample");
    }
    let unmasked = bits == 32 && field(COMPRESSION, 4) == 0;
    if unmasked {
        let stored = Cursor::at(file, data_start)?.take(4 * bitmap.width * bitmap.height)?;
        bitmap = with_fourth_bytes(bitmap, stored, (field(8, 4) as i32) < 0)?;
    }

    let has_profile =
        header.len() >= V5_HEADER && header[COLOR_SPACE].starts_with(EMBEDDED_PROFILE);
    let icc = has_profile
        .then(|| Cursor::at(info, field(PROFILE_PLACE, 4))?.take(field(PROFILE_PLACE + 4, 4)))
        .transpose()?;
    let resolution = Resolution::new([24, 28].map(|at| field(at, 4) as f64), Some(1.0));
    let metadata = Metadata { icc: icc.map(<[u8]>::to_vec), resolution, ..Metadata::default() };
    let profile_end = icc.map_or(0, |icc| FILE_HEADER + field(PROFILE_PLACE, 4) + icc.len());
    let data_end = if is_packed { data_start + field(DATA_LEN, 4) } else { rows_end };
    let end = data_end.max(profile_end).max(reader.position() as usize);
    let trailer =
        file.get(end..).filter(|rest| trailer_name(rest).is_some()).unwrap_or_default().to_vec();
    if bits > 8 || !decoding.palette_suffices {
        return Ok((
            vec![Picture::still(bitmap, metadata)],
            Box::new(Bmp { header, bits, unmasked, indexed: None, trailer }),
        ));
    }

    let (start, step) = (FILE_HEADER + header.len(), if core { 3 } else { 4 });
    let room = data_start.min(file.len()).saturating_sub(start) / step;
    let count = room.min(if field(32, 4) == 0 { 1 << bits } else { field(32, 4) });
    let entries: Vec<usize> = (0..count).map(|index| start + index * step).collect();
    let colors: Vec<_> = entries.iter().map(|&at| [file[at + 2], file[at + 1], file[at]]).collect();
    let picture =
        Picture::palette_only(bitmap.size(), Palette::behind(&colors, &bitmap)?, metadata);
    let indexed = Some((file.to_vec(), entries));
    Ok((vec![picture], Box::new(Bmp { header, bits, unmasked, indexed, trailer })))
}

/// Officially padding, but many programs keep alpha there. All zeros are taken for padding.
fn with_fourth_bytes(bitmap: Bitmap, stored: &[u8], top_first: bool) -> Result<Bitmap> {
    let pixels = stored.as_chunks::<4>().0;
    if [0, 255].iter().any(|&padding| pixels.iter().all(|pixel| pixel[3] == padding)) {
        return Ok(bitmap);
    }
    let (width, height) = bitmap.size();
    drop(bitmap);
    let mut bitmap = Bitmap::new((width, height), PixelType::RGBA8)?;
    for (y, row) in bitmap.rows_mut().enumerate() {
        let stored = &pixels[if top_first { y } else { height - 1 - y } * width..];
        row.as_chunks_mut()
            .0
            .iter_mut()
            .zip(stored)
            .for_each(|(pixel, &[b, g, r, alpha])| *pixel = [r, g, b, alpha]);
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
    for pixel in row.chunks_exact(channels) {
        data.extend(
            &[pixel[2], pixel[1], pixel[0], pixel.get(3).copied().unwrap_or(255)][..bits / 8],
        );
    }
    data.resize(start + (data.len() - start).next_multiple_of(4), 0);
}

impl Bmp {
    fn header_for(
        &self,
        bitmap: &Bitmap,
        bits: usize,
        data_len: usize,
        metadata: &Metadata,
    ) -> Vec<u8> {
        let mut header = info_header(bitmap.size(), bits, data_len);
        let own_space = self.header.get(COLOR_SPACE);
        let declares_alpha = bitmap.pixel.has_alpha() && !self.unmasked;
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
        let bitmap = picture.take_bitmap(encoding.workers)?;
        let bits = if bitmap.pixel.has_alpha() || self.bits == 32 { 32 } else { 24 };
        let data_len = (bitmap.width * bits / 8).next_multiple_of(4) * bitmap.height;
        let header = self.header_for(&bitmap, bits, data_len, &picture.metadata);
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
        let mut stored = Vec::new();
        for row in bitmap.rows().rev() {
            stored.clear();
            append_row(row, bitmap.pixel.channels, bits, &mut stored);
            encoding.write(&[&stored])?;
        }
        encoding.write(&[&icc])?;
        encoding.write_trailer(&self.trailer)
    }

    fn extras(&self) -> Vec<String> {
        trailer_name(&self.trailer).into_iter().collect()
    }
}
