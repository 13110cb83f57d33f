//! Compressing one band, by our own Deflate or by zlib.
//!
//! Ours is quicker and smaller on photos. Flat and dithered art has long repeats, often far apart,
//! which repay zlib's longer search and also cut it short.

use zlib_rs::{Deflate, DeflateFlush};

use super::deflate::{LOOKAHEAD, Lines, Search};
use super::filter::{self, Filter, Trial};
use crate::Result;
use crate::picture::{Bitmap, Buffer};

/// A detailed photo takes over this many bits a pixel, even tinted.
const PHOTO_BITS: usize = 6;
/// Hardly any photo takes under this many.
const FLAT_BITS: usize = 2;
/// Most of Deflate's window, in whole rows, which show repeats that patches cannot.
const SAMPLE_BYTES: usize = 24 << 10;

/// The band's blocks, and the lines that they hold.
pub(super) fn compress(band: &Bitmap, trial: &Trial, is_last: bool) -> Result<(Vec<u8>, Filtered)> {
    let (mut filter, mut search) = (filter::choose(band, trial), trial.search);
    if let Some(better) = filter_for_grain(band, filter, search)? {
        filter = better;
        search = Search::Runs;
    }
    let filtered = Filtered::new(band, filter)?;
    let mut blocks = filtered.lines().compress(search, is_last);
    if search == Search::Runs || !is_art(band, filter, blocks.len())? {
        return Ok((blocks, filtered));
    }
    blocks = by_zlib(filtered.unpadded(), is_last, blocks.len()).unwrap_or(blocks);
    // The filter was chosen on patches, which cannot show the far repeats that it may spoil.
    if filter != Filter::None {
        let plain = Filtered::new(band, Filter::None)?;
        if let Some(blocks) = by_zlib(plain.unpadded(), is_last, blocks.len()) {
            return Ok((blocks, plain));
        }
    }
    Ok((blocks, filtered))
}

fn middle_rows(band: &Bitmap) -> Result<Bitmap> {
    let count = (SAMPLE_BYTES / band.row_bytes()).clamp(1, band.height);
    let top = (band.height - count) / 2;
    band.copy_rows(top..top + count)
}

/// In a grainy photo, matches are short and come by chance, and cost more than their literals. This is
/// the filter under which the band is smaller with no search for them, if there is one.
fn filter_for_grain(band: &Bitmap, chosen: Filter, search: Search) -> Result<Option<Filter>> {
    // In a smaller band, the trial would cost much of what it can save.
    if search == Search::Runs || chosen == Filter::None || band.bytes.len() < 8 * SAMPLE_BYTES {
        return Ok(None);
    }
    let sample = middle_rows(band)?;
    let measure =
        |filter, search| Filtered::new(&sample, filter).map(|rows| rows.lines().measure(search));
    let with_matches = measure(chosen, Search::Matches)?;
    if with_matches < PHOTO_BITS * sample.width * sample.height {
        return Ok(None);
    }
    let [own, averaged] = [measure(chosen, Search::Runs)?, measure(Filter::Average, Search::Runs)?];
    let better = if own < averaged { chosen } else { Filter::Average };
    Ok((own.min(averaged) < with_matches).then_some(better))
}

/// Whether zlib is likely to beat the `len` that ours has reached under `filter`.
fn is_art(band: &Bitmap, filter: Filter, len: usize) -> Result<bool> {
    match 8 * len / (band.width * band.height) {
        PHOTO_BITS.. => Ok(false),
        ..FLAT_BITS => Ok(true),
        _ => {
            let sample = middle_rows(band)?;
            let own = Filtered::new(&sample, filter)?.lines().compress(Search::Matches, true);
            // It takes several times as long, which a sky that gains a few hundredths does not repay.
            let most = own.len() - own.len() / 10;
            Ok(by_zlib(Filtered::new(&sample, Filter::None)?.unpadded(), true, most).is_some())
        }
    }
}

/// Blocks at zlib's default level, if they take under `most` bytes.
fn by_zlib(lines: &[u8], is_last: bool, most: usize) -> Option<Vec<u8>> {
    let (level, has_header, window_bits) = (6, false, 15);
    let (mut deflate, mut blocks) = (Deflate::new(level, has_header, window_bits), vec![0; most]);
    let flush = if is_last { DeflateFlush::Finish } else { DeflateFlush::SyncFlush };
    deflate.compress(lines, &mut blocks, flush).ok()?;
    // It stops early only for lack of room.
    blocks.truncate(deflate.total_out() as usize);
    (blocks.len() < most).then_some(blocks)
}

pub(super) struct Filtered {
    bytes: Buffer,
    line_len: usize,
    step: usize,
}

impl Filtered {
    pub(super) fn new(band: &Bitmap, filter: Filter) -> Result<Self> {
        let line_len = 1 + band.row_bytes();
        let mut bytes = Buffer::new(line_len * band.height + LOOKAHEAD)?;
        filter::apply(band, 0, 0..band.row_bytes(), filter, &mut bytes);
        Ok(Self { bytes, line_len, step: band.pixel.bytes() })
    }

    fn lines(&self) -> Lines<'_> {
        Lines { bytes: &self.bytes, line_len: self.line_len, step: self.step }
    }

    pub(super) fn unpadded(&self) -> &[u8] {
        &self.bytes[..self.lines().len()]
    }
}
