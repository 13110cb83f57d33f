//! Decoding one large image on several threads, to the samples that one thread gives.

use std::sync::{Mutex, PoisonError};

use super::Stream;
use super::scan::{Mark, Scan};
use crate::parallel;
use crate::picture::Bitmap;

/// Rows of units, from `start` to `end` or the bottom, with the samples that they fill.
struct Band<'a> {
    start: Mark,
    end: Option<Mark>,
    samples: &'a mut [u8],
}

/// Chroma is interpolated across rows, so the two rows of units at a cut are decoded again together.
type Seam = [Mark; 2];

/// Fills `bitmap` by way of `decode`, which takes a file and its samples. `None` leaves the image,
/// and the verdict on any damage, to one pass over the whole.
pub(super) fn decode(
    stream: &Stream<'_>,
    bitmap: &mut Bitmap,
    workers: usize,
    decode: impl Fn(&[u8], &mut [u8]) -> Option<()> + Sync,
) -> Option<()> {
    let scan = Scan::new(stream)?;
    let (rows, row_bytes) = (stream.settings.units().1, bitmap.row_bytes());
    let unit_row_bytes = stream.settings.unit_size().1 * row_bytes;
    let decode_band = |Band { start, end, samples }: Band<'_>| {
        // With no cut, even the first row may be irregular, and then must not be rewritten.
        if start.row == 0 && end.is_none() {
            return None;
        }
        decode(&scan.cut(start, end, samples.len() / row_bytes)?, samples)
    };

    // One worker looks for the next cut while the others decode.
    let band_rows = rows.div_ceil(3 * workers).max(2);
    let mut rest = Some((Mark::default(), &mut bitmap.bytes[..]));
    let bands = std::iter::from_fn(|| {
        let (start, samples) = rest.take()?;
        let Some((end, seam)) = find_cut(&scan, start, start.row + band_rows, rows) else {
            return Some((Band { start, end: None, samples }, None));
        };
        let (samples, below) = samples.split_at_mut((end.row - start.row) * unit_row_bytes);
        rest = Some((end, below));
        Some((Band { start, end: Some(end), samples }, Some(seam)))
    });
    let patches = Mutex::new(Vec::new());
    parallel::for_each(workers, bands, |(band, seam)| {
        let patch = decode_band(band).and_then(|()| {
            let Some([start, end]) = seam else { return Some(None) };
            let mut samples = vec![0; 2 * unit_row_bytes];
            decode_band(Band { start, end: Some(end), samples: &mut samples })?;
            Some(Some((start.row, samples)))
        });
        patches.lock().unwrap_or_else(PoisonError::into_inner).push(patch);
    });

    for patch in patches.into_inner().ok()? {
        if let Some((row, samples)) = patch? {
            let (edge, len) = (unit_row_bytes / 2, unit_row_bytes);
            bitmap.bytes[row * len + edge..][..len].copy_from_slice(&samples[edge..][..len]);
        }
    }
    Some(())
}

/// The first row from `earliest` on at which both a band and its seam can start.
fn find_cut(scan: &Scan<'_>, from: Mark, earliest: usize, rows: usize) -> Option<(Mark, Seam)> {
    let mut above = from;
    while above.row.max(earliest) + 3 < rows {
        let cut = scan.next_row(above)?;
        if cut.row >= earliest && scan.can_start_at(above) && scan.can_start_at(cut) {
            return Some((cut, [above, scan.next_row(cut)?]));
        }
        above = cut;
    }
    None
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use libjpeg_turbo_rs::{Encoder, PixelFormat};

    use super::*;
    use crate::picture::{Depth, PixelType};

    /// Flat, smooth and noisy stripes, so that blocks are empty, short and full.
    fn random_file(random: &mut fastrand::Rng) -> Vec<u8> {
        let (width, height) = (random.usize(17..70), random.usize(150..200));
        let (format, channels) =
            if random.u8(..5) == 0 { (PixelFormat::Grayscale, 1) } else { (PixelFormat::Rgb, 3) };
        let samples: Vec<u8> = (0..width * height * channels)
            .map(|at| match (at / channels % width + at / channels / width) / 20 % 3 {
                0 => [250, 10, 90][at % channels],
                1 => (at / width * (1 + at % channels)) as u8,
                _ => random.u8(..),
            })
            .collect();
        let luma = [(1, 1), (2, 1), (1, 2), (2, 2), (4, 2)][random.usize(..5)];
        let encoder = Encoder::new(&samples, width, height, format)
            .quality(random.u8(30..=100))
            .optimize_huffman(random.bool());
        let encoder = if channels == 3 {
            encoder.sampling_factors(vec![luma, (1, 1), (1, 1)])
        } else {
            encoder
        };
        match random.u8(..4) {
            0 => encoder.restart_rows(1),
            1 => encoder.restart_blocks(1),
            _ => encoder,
        }
        .encode()
        .unwrap()
    }

    /// The samples of one pass, those of the bands, and the number of pieces decoded.
    fn both_ways(stream: &Stream<'_>) -> (Option<Vec<u8>>, Option<Vec<u8>>, usize) {
        let pixel = PixelType::new(Depth::U8, stream.settings.components.len());
        let mut bitmap = Bitmap::new(stream.size(), pixel).unwrap();
        let (mut whole, pieces) = (bitmap.bytes.to_vec(), AtomicUsize::new(0));
        let one_pass = stream.decode_fast(&stream.bytes, true, &mut whole).ok();
        let banded = decode(stream, &mut bitmap, 2, |file, samples| {
            pieces.fetch_add(1, Ordering::Relaxed);
            stream.decode_fast(file, true, samples).ok().map(drop)
        });
        (one_pass.map(|_| whole), banded.map(|()| bitmap.bytes.to_vec()), pieces.into_inner())
    }

    #[test]
    fn bands_give_the_samples_of_one_pass() {
        let mut random = fastrand::Rng::with_seed(1);
        for case in 0..60 {
            let (whole, banded, pieces) =
                both_ways(&Stream::new(&random_file(&mut random)).unwrap());
            assert!(whole.is_some() && whole == banded, "case {case}");
            assert!(pieces >= 3, "case {case} was not cut");
        }
    }

    #[test]
    fn a_first_unit_that_overruns_its_restart_is_left_to_one_pass() {
        let samples = [90; 32 * 200];
        let encoder = Encoder::new(&samples, 32, 200, PixelFormat::Grayscale);
        let mut file = encoder.restart_blocks(1).encode().unwrap();
        file.remove(memchr::memmem::find(&file, &[0xFF, 0xD0]).unwrap() - 1);
        let (_, banded, pieces) = both_ways(&Stream::new(&file).unwrap());
        assert_eq!((banded, pieces), (None, 0));
    }

    #[test]
    fn bands_never_accept_damage_that_one_pass_refuses_or_reads_otherwise() {
        let (mut random, mut accepted, mut refused) = (fastrand::Rng::with_seed(2), 0, 0);
        for case in 0..200 {
            let mut file = random_file(&mut random);
            let at = random.usize(180..file.len() - 2);
            match random.u8(..3) {
                0 => file[at] ^= 1 << random.u8(..8),
                1 => file.insert(at, random.u8(..)),
                _ => drop(file.drain(at..random.usize(at..file.len() - 2))),
            }
            let Ok(stream) = Stream::new(&file) else { continue };
            if stream.size().0 * stream.size().1 > 1 << 16 || !stream.is_ordinary() {
                continue;
            }
            let (whole, banded, _) = both_ways(&stream);
            assert!(banded.is_none() || whole == banded, "case {case}");
            *if banded.is_some() { &mut accepted } else { &mut refused } += 1;
        }
        assert!(accepted > 10 && refused > 10, "{accepted} accepted, {refused} refused");
    }
}
