//! TGA's run-length coding.

use crate::source::Stream;

/// A packet's first byte has its count of pixels less one, and this bit if they are all the same.
const REPEATS: u8 = 0x80;
pub(super) const MAX_COUNT: usize = 128;

/// Passes over a row of `width` pixels of `len` bytes. `None` if a packet runs on into the next row,
/// as those of older writers do.
pub(super) fn skip_row(stream: &mut Stream, mut width: usize, len: usize) -> Option<()> {
    while width > 0 {
        let head = stream.byte()?;
        let count = usize::from(head & !REPEATS) + 1;
        stream.skip(len * if head & REPEATS > 0 { 1 } else { count })?;
        width = width.checked_sub(count)?;
    }
    Some(())
}

/// Appends a row of pixels of `len` bytes as packets. None may run on into the next row.
pub(super) fn append_row(row: &[u8], len: usize, packets: &mut Vec<u8>) {
    let (count, pixel) = (row.len() / len, |x: usize| &row[x * len..][..len]);
    let mut x = 0;
    while x < count {
        let most = (count - x).min(MAX_COUNT);
        let run = (0..most).take_while(|step| pixel(x + step) == pixel(x)).count();
        let starts_run = |at: usize| at + 1 < count && pixel(at) == pixel(at + 1);
        let (flag, taken, stored) = if run > 1 {
            (REPEATS, run, 1)
        } else {
            let unlike = (0..most).take_while(|step| !starts_run(x + step)).count();
            (0, unlike, unlike)
        };
        packets.push(flag | (taken - 1) as u8);
        packets.extend(&row[x * len..][..stored * len]);
        x += taken;
    }
}
