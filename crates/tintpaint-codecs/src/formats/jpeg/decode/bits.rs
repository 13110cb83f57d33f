//! A scan's entropy-coded data as bits: fetched a window at a time, unstuffed, and cut at each marker.

use crate::{Error, Result, Source};

/// Bytes that are loaded at once.
const WORD: usize = 8;

/// Reads bits, highest first. It is small enough to live in registers, and gives zeros past the end.
pub(super) struct Bits<'a> {
    bytes: &'a [u8],
    pub(super) place: Place,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// The next bits, in the high end.
    buffer: u64,
    /// How many of those are accounted for.
    count: u32,
    /// The first byte that `count` does not cover.
    next: usize,
}

impl Bits<'_> {
    /// Leaves at least 56 bits to take, with no branch on how many there were.
    #[inline(always)]
    pub(super) fn refill(&mut self) {
        let Place { buffer, count, next } = &mut self.place;
        let word = self.bytes.get(*next..next.wrapping_add(WORD)).and_then(<[u8]>::first_chunk);
        *buffer |= word.map_or(0, |word| u64::from_be_bytes(*word)) >> *count;
        *next += (63 - *count as usize) / 8;
        *count |= 56;
    }

    #[inline(always)]
    pub(super) const fn peek(&self) -> u64 {
        self.place.buffer
    }

    #[inline(always)]
    pub(super) const fn skip(&mut self, count: u32) {
        self.place.buffer <<= count;
        self.place.count -= count;
    }

    /// From 0 to 56 bits, as a number.
    #[inline(always)]
    pub(super) fn take(&mut self, count: u32) -> u64 {
        // In two steps, since a count of 0 would need a shift by 64.
        let bits = self.peek() >> 1 >> (63 - count);
        self.skip(count);
        bits
    }
}

/// One restart interval after another.
pub(super) struct Intervals {
    source: Source,
    /// Stuffed bytes that have been fetched, where they start in the file, and how many are used.
    window: Vec<u8>,
    window_at: usize,
    used: usize,
    /// Unstuffed bytes of this interval. A word of zeros follows them.
    bytes: Vec<u8>,
    pub(super) place: Place,
    /// What follows `bytes`, if there are no more.
    end: Option<End>,
    /// Where the interval starts in the file, and how many of its bytes came before `bytes`.
    start: usize,
    dropped: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Marker(u8),
    File,
}

pub(super) fn missing() -> Error {
    Error::damaged("some of its pixels are missing")
}

impl Intervals {
    /// More zeros than an encoder pads a scan with.
    const UNWRITTEN: usize = 64;

    pub(super) fn new(source: Source, start: usize) -> Self {
        Self {
            source,
            window: Vec::new(),
            window_at: start,
            used: 0,
            bytes: vec![0; WORD],
            place: Place::default(),
            end: None,
            start,
            dropped: 0,
        }
    }

    /// The bits from `self.place` on: at least `wanted` bytes of them, or else all of the interval.
    #[inline(always)]
    pub(super) fn bits(&mut self, wanted: usize) -> Result<Bits<'_>> {
        // One word is the padding, and `refill` reads up to another ahead.
        while self.end.is_none() && self.bytes.len() < self.place.next + wanted + 2 * WORD {
            self.unstuff()?;
        }
        if self.taken() + WORD > self.bytes.len() {
            return Err(missing());
        }
        Ok(Bits { bytes: &self.bytes, place: self.place })
    }

    /// How many of `bytes` have had a bit taken.
    const fn taken(&self) -> usize {
        self.place.next - self.place.count as usize / 8
    }

    /// Adds to `bytes` up to the next marker or the end of the window, after dropping those read.
    #[inline(never)]
    fn unstuff(&mut self) -> Result<()> {
        // Two bytes tell what 0xFF means.
        if self.used + 2 > self.window.len() {
            self.window_at += std::mem::take(&mut self.used);
            let window = self.source.read_up_to(self.window_at, Source::WINDOW)?;
            window[..].clone_into(&mut self.window);
        }
        let stale = self.taken().saturating_sub(1);
        self.bytes.truncate(self.bytes.len() - WORD);
        self.bytes.drain(..stale);
        self.place.next -= stale;
        self.dropped += stale;

        let mut rest = &self.window[self.used..];
        self.end = matches!(rest, [] | [0xFF]).then_some(End::File);
        while self.end.is_none() {
            let plain = memchr::memchr(0xFF, rest).unwrap_or(rest.len());
            self.bytes.extend_from_slice(&rest[..plain]);
            rest = &rest[plain..];
            match *rest {
                [] | [_] => break,
                [_, 0xFF, ..] => {
                    rest = &rest[1..];
                    continue;
                }
                [_, 0, ..] => self.bytes.push(0xFF),
                [_, marker, ..] => self.end = Some(End::Marker(marker)),
            }
            rest = &rest[2..];
        }
        self.used = self.window.len() - rest.len();
        self.bytes.extend([0; WORD]);
        Ok(())
    }

    /// Checks that the interval's codes were all there.
    ///
    /// Zeros are valid codes, so the unwritten part of a download would pass for blocks. It shows as
    /// codes that end in zeros, which then go on.
    pub(super) fn check_end(&mut self) -> Result<()> {
        self.bits(Self::UNWRITTEN)?;
        let (codes, rest) = self.bytes[..self.bytes.len() - WORD].split_at(self.taken());
        let is_long =
            rest.len() >= Self::UNWRITTEN || self.end == Some(End::File) && !rest.is_empty();
        let goes_on = is_long && rest.iter().take(Self::UNWRITTEN).all(|&byte| byte == 0);
        if codes.ends_with(&[0]) && goes_on { Err(missing()) } else { Ok(()) }
    }

    /// Goes past any stray bytes to the next interval. Restart markers count round, so a hole in
    /// the data shows in them.
    pub(super) fn restart(&mut self, marker: u8) -> Result<()> {
        self.check_end()?;
        while self.end.is_none() {
            self.place = Place { next: self.bytes.len() - WORD, ..Place::default() };
            self.unstuff()?;
        }
        if self.end != Some(End::Marker(marker)) {
            return Err(Error::damaged("a stretch of its data is missing"));
        }
        self.bytes.drain(..self.bytes.len() - WORD);
        self.place = Place::default();
        self.end = None;
        self.start = self.window_at + self.used;
        self.dropped = 0;
        Ok(())
    }

    /// Where the bits that have been taken end in the file.
    pub(super) fn position(&self) -> Result<usize> {
        let (mut left, mut position) = (self.dropped + self.taken(), self.start);
        for window in self.source.windows(self.start..self.source.len()) {
            // Each unstuffed byte is one that is not 0xFF, after any number that are.
            for &byte in window?.iter() {
                if left == 0 {
                    return Ok(position);
                }
                left -= usize::from(byte != 0xFF);
                position += 1;
            }
        }
        Ok(position)
    }
}
