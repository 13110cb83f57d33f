//! JPEG's framing: marker segments, with entropy-coded data after each scan header.

use crate::cursor::Cursor;
use crate::error::Result;

pub(super) const BASELINE: u8 = 0xC0;
pub(super) const EXTENDED: u8 = 0xC1;
pub(super) const PROGRESSIVE: u8 = 0xC2;
pub(super) const HUFFMAN: u8 = 0xC4;
pub(super) const RESTART: u8 = 0xD0;
pub(super) const START: u8 = 0xD8;
pub(super) const END: u8 = 0xD9;
pub(super) const SCAN: u8 = 0xDA;
pub(super) const QUANTIZATION: u8 = 0xDB;
pub(super) const RESTART_INTERVAL: u8 = 0xDD;
pub(super) const APP0: u8 = 0xE0;
pub(super) const APP1: u8 = 0xE1;
pub(super) const APP2: u8 = 0xE2;
pub(super) const APP11: u8 = 0xEB;
pub(super) const APP13: u8 = 0xED;
pub(super) const APP14: u8 = 0xEE;
pub(super) const COMMENT: u8 = 0xFE;

/// The most data that a segment holds.
pub(super) const CAPACITY: usize = 0xFFFF - 2;

#[derive(Clone)]
pub(super) struct Segment<D = Vec<u8>> {
    pub(super) marker: u8,
    pub(super) data: D,
}

impl<D: AsRef<[u8]>> Segment<D> {
    pub(super) const fn is_frame(&self) -> bool {
        matches!(self.marker, 0xC0..=0xCF) && !matches!(self.marker, HUFFMAN | 0xC8 | 0xCC)
    }

    pub(super) const fn is_metadata(&self) -> bool {
        matches!(self.marker, APP0..=0xEF | COMMENT)
    }

    /// The data after `prefix`, if this segment has that marker and prefix.
    pub(super) fn payload(&self, marker: u8, prefix: &[u8]) -> Option<&[u8]> {
        self.data.as_ref().strip_prefix(prefix).filter(|_| self.marker == marker)
    }

    /// A copy that, if it is a frame header, gives the image this height.
    pub(super) fn with_height(&self, height: u16) -> Segment {
        let mut data = self.data.as_ref().to_vec();
        if self.is_frame() {
            data[1..3].copy_from_slice(&height.to_be_bytes());
        }
        Segment { marker: self.marker, data }
    }

    pub(super) fn append_to(&self, file: &mut Vec<u8>) {
        let data = self.data.as_ref();
        file.extend([[0xFF, self.marker], (data.len() as u16 + 2).to_be_bytes()].as_flattened());
        file.extend(data);
    }
}

/// Walks the segments of one image. It ends at the end marker, or with an error.
pub(super) struct Segments<'a> {
    file: &'a [u8],
    /// Just past the last segment or the end marker.
    pub(super) position: usize,
    /// The bytes before that segment or marker: after a scan header, its data.
    pub(super) passed_over: &'a [u8],
    done: bool,
}

impl<'a> Segments<'a> {
    pub(super) const fn new(file: &'a [u8]) -> Self {
        Self { file, position: 0, passed_over: &[], done: false }
    }

    fn advance(&mut self) -> Result<Option<Segment<&'a [u8]>>> {
        let rest = &self.file[self.position..];
        // Passes over scan data with its stuffing and restarts, fill bytes, and stray bytes.
        let starts_segment = |&at: &usize| {
            rest.get(at + 1).is_some_and(|byte| !matches!(byte, 0 | 1 | RESTART..=START | 0xFF))
        };
        let at = memchr::memchr_iter(0xFF, rest).find(starts_segment).unwrap_or(rest.len());
        let mut cursor = Cursor::at(rest, at + 1)?;
        self.passed_over = &rest[..at];
        let marker = cursor.byte()?;
        let segment = if marker == END {
            None
        } else {
            // The length counts itself, though some writers give an empty segment none.
            let len = cursor.big(2)?.saturating_sub(2);
            Some(Segment { marker, data: cursor.take(len)? })
        };
        self.position = self.file.len() - cursor.0.len();
        Ok(segment)
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = Result<Segment<&'a [u8]>>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = if self.done { None } else { self.advance().transpose() };
        self.done = !matches!(next, Some(Ok(_)));
        next
    }
}
