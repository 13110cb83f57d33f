//! From one stored strip or tile to its rows of bytes.

use std::io::Read;

use hayro_ccitt::{DecodeSettings, DecoderContext, EncodingMode};
use weezl::BitOrder;
use weezl::decode::Configuration;

use super::tags::{self, DEFLATE, LZW, OLD_DEFLATE, PACKBITS, UNCOMPRESSED};
use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;
use crate::metadata::ifd::Directory;

const FAX_RUNS: u64 = 2;
const GROUP_3: u64 = 3;
const GROUP_4: u64 = 4;
const ZSTANDARD: u64 = 50000;
const GROUP_3_OPTIONS: u16 = 292;

fn missing() -> Error {
    Error::damaged("a strip or tile ends too early")
}

/// Whether libtiff obeys the predictor under this compression.
pub(super) const fn takes_predictor(compression: u64) -> bool {
    matches!(compression, LZW | DEFLATE | OLD_DEFLATE | ZSTANDARD)
}

/// Fills `rows`, which are `width` pixels wide. Any further data is padding.
pub(super) fn decompress(
    stored: &[u8],
    tags: &Directory,
    width: usize,
    rows: &mut [u8],
) -> Result<()> {
    // Scanners write each byte's bits backwards.
    let reversed: Option<Vec<u8>> = (tags.number(tags::FILL_ORDER) == Some(2))
        .then(|| stored.iter().map(|byte| byte.reverse_bits()).collect());
    let stored = reversed.as_deref().unwrap_or(stored);
    let name = match tags::compression(tags) {
        UNCOMPRESSED => {
            return Cursor(stored).take(rows.len()).map(|all| rows.copy_from_slice(all));
        }
        LZW => return lzw(stored, rows),
        PACKBITS => return unpack_bits(stored, rows),
        DEFLATE | OLD_DEFLATE => return fill(flate2::bufread::ZlibDecoder::new(stored), rows),
        ZSTANDARD => {
            return fill(
                ruzstd::decoding::StreamingDecoder::new(stored).map_err(Error::damaged)?,
                rows,
            );
        }
        kind @ (FAX_RUNS | GROUP_3 | GROUP_4) => return fax(stored, kind, tags, width, rows),
        6 => "old-style JPEG".to_owned(),
        34712 | 33003 | 33005 => "JPEG 2000".to_owned(),
        34887 => "LERC".to_owned(),
        34925 => "LZMA".to_owned(),
        50001 => "WebP".to_owned(),
        50002 | 52546 => "JPEG XL".to_owned(),
        other => format!("type {other}"),
    };
    Err(Error::unsupported(format!("TIFF files with {name} compression")))
}

fn fill(mut stream: impl Read, rows: &mut [u8]) -> Result<()> {
    stream.read_exact(rows).map_err(Error::damaged)?;
    // Reading on reaches the checksum, which a sloppy writer may have left out.
    match stream.read(&mut [0]) {
        Err(cause) if cause.kind() == std::io::ErrorKind::InvalidInput => {
            Err(Error::damaged(cause))
        }
        _ => Ok(()),
    }
}

fn lzw(mut stored: &[u8], mut rows: &mut [u8]) -> Result<()> {
    // Before TIFF 6.0 the codes were packed as in GIF, which shows in the clear code at the start.
    let style = match stored {
        [0, second, ..] if second & 1 == 1 => Configuration::new(BitOrder::Lsb, 8),
        _ => Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let mut decoder = style.with_yield_on_full_buffer(true).build();
    while !rows.is_empty() {
        let step = decoder.decode_bytes(stored, rows);
        (stored, rows) = (&stored[step.consumed_in..], &mut rows[step.consumed_out..]);
        match step.status {
            _ if rows.is_empty() => {}
            Ok(weezl::LzwStatus::Ok) => {}
            Ok(_) => return Err(missing()),
            Err(cause) => return Err(Error::damaged(cause)),
        }
    }
    Ok(())
}

fn unpack_bits(stored: &[u8], mut rows: &mut [u8]) -> Result<()> {
    let mut cursor = Cursor(stored);
    while !rows.is_empty() {
        let head = cursor.byte()? as i8;
        let len = if head == i8::MIN { 0 } else { usize::from(head.unsigned_abs()) + 1 };
        let run = rows.split_off_mut(..len.min(rows.len())).ok_or_else(missing)?;
        match head {
            0.. => run.copy_from_slice(cursor.take(run.len())?),
            i8::MIN => {}
            _ => run.fill(cursor.byte()?),
        }
    }
    Ok(())
}

/// Packs a fax's pixels into rows, with 1 for its "black".
struct FaxRows<'a> {
    bytes: &'a mut [u8],
    /// In bits.
    position: usize,
}

impl hayro_ccitt::Decoder for FaxRows<'_> {
    fn push_pixel(&mut self, white: bool) {
        if let Some(byte) = self.bytes.get_mut(self.position / 8) {
            *byte |= u8::from(!white) << (7 - self.position % 8);
        }
        self.position += 1;
    }

    fn push_pixel_chunk(&mut self, white: bool, bytes: u32) {
        let run = self.bytes.iter_mut().skip(self.position / 8).take(bytes as usize);
        run.for_each(|byte| *byte = if white { 0 } else { 0xFF });
        self.position += 8 * bytes as usize;
    }

    fn next_line(&mut self) {
        self.position = self.position.next_multiple_of(8);
    }
}

fn fax(stored: &[u8], kind: u64, tags: &Directory, width: usize, rows: &mut [u8]) -> Result<()> {
    if [tags::BITS, tags::SAMPLES].iter().any(|&tag| tags.number(tag).unwrap_or(1) != 1) {
        return Err(Error::damaged("it has fax coding for more than one bit a pixel"));
    }
    let is_two_dimensional = tags.number(GROUP_3_OPTIONS).is_some_and(|options| options & 1 == 1);
    let settings = DecodeSettings {
        columns: width as u32,
        rows: (rows.len() / width.div_ceil(8)) as u32,
        end_of_block: true,
        end_of_line: kind == GROUP_3,
        rows_are_byte_aligned: kind == FAX_RUNS,
        encoding: match kind {
            GROUP_4 => EncodingMode::Group4,
            // Each row says how it is coded, so `k` does not matter.
            GROUP_3 if is_two_dimensional => EncodingMode::Group3_2D { k: 1 },
            _ => EncodingMode::Group3_1D,
        },
        invert_black: false,
    };
    let mut out = FaxRows { bytes: rows, position: 0 };
    hayro_ccitt::decode(stored, &mut out, &mut DecoderContext::new(settings))
        .map_err(Error::damaged)?;
    if out.position < 8 * out.bytes.len() { Err(missing()) } else { Ok(()) }
}
