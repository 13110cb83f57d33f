//! Marker segments, and the entropy-coded data between them (T.81, B.1.1).

use crate::cursor::Cursor;
pub(super) use crate::formats::jpeg_names::{APP0, APP1, APP11, APP13, APP15, COM};
use crate::{Result, Source};

/// Start of frame: baseline, extended sequential and progressive.
pub(super) const SOF0: u8 = 0xC0;
pub(super) const SOF1: u8 = 0xC1;
pub(super) const SOF2: u8 = 0xC2;
/// Extended sequential and progressive with arithmetic coding.
pub(super) const SOF9: u8 = 0xC9;
pub(super) const SOF10: u8 = 0xCA;
/// The last start of frame.
const SOF15: u8 = 0xCF;
/// Among those lie a reserved marker, and the one that defines arithmetic coding.
const JPG: u8 = 0xC8;
const DAC: u8 = 0xCC;
/// Define Huffman tables.
pub(super) const DHT: u8 = 0xC4;
/// The first of the eight restart markers.
pub(super) const RST0: u8 = 0xD0;
/// Start of image, end of image and start of scan.
pub(super) const SOI: u8 = 0xD8;
pub(super) const EOI: u8 = 0xD9;
pub(super) const SOS: u8 = 0xDA;
/// Define quantisation tables, the number of lines, and the restart interval.
pub(super) const DQT: u8 = 0xDB;
pub(super) const DNL: u8 = 0xDC;
pub(super) const DRI: u8 = 0xDD;
pub(super) const APP2: u8 = 0xE2;
pub(super) const APP14: u8 = 0xEE;

pub(super) const ADOBE: &[u8] = b"Adobe";

/// The most data that a segment holds.
pub(super) const CAPACITY: usize = 0xFFFF - 2;

/// The marker that ends restart interval number `index`.
pub(super) const fn restart_marker(index: usize) -> u8 {
    RST0 + (index % 8) as u8
}

#[derive(Clone)]
pub(super) struct Segment {
    pub(super) marker: u8,
    pub(super) data: Vec<u8>,
}

impl Segment {
    pub(super) fn new(marker: u8, parts: &[&[u8]]) -> Self {
        Self { marker, data: parts.concat() }
    }

    pub(super) const fn is_frame(&self) -> bool {
        matches!(self.marker, SOF0..=SOF15) && !matches!(self.marker, DHT | JPG | DAC)
    }

    pub(super) const fn is_metadata(&self) -> bool {
        matches!(self.marker, APP0..=APP15 | COM)
    }

    /// The data after `prefix`, if this segment has that marker and prefix.
    pub(super) fn payload(&self, marker: u8, prefix: &[u8]) -> Option<&[u8]> {
        self.data.strip_prefix(prefix).filter(|_| self.marker == marker)
    }

    pub(super) fn is(&self, marker: u8, prefix: &[u8]) -> bool {
        self.payload(marker, prefix).is_some()
    }

    /// In Adobe's segment it follows a version and two words of flags: 0 for none, 1 for YCbCr and 2
    /// for YCCK.
    pub(super) fn adobe_transform(&self) -> Option<u8> {
        self.payload(APP14, ADOBE)?.get(6).copied()
    }

    pub(super) fn append_to(&self, file: &mut Vec<u8>) {
        let len = (self.data.len() as u16 + 2).to_be_bytes();
        file.extend([[0xFF, self.marker], len].as_flattened());
        file.extend(&self.data);
    }
}

/// Walks the segments of one image.
pub(super) struct Segments<'a> {
    source: &'a Source,
    /// Just past the last segment or EOI.
    pub(super) position: usize,
    /// Where that one's marker is.
    pub(super) marker_at: usize,
}

impl<'a> Segments<'a> {
    pub(super) const fn new(source: &'a Source, position: usize) -> Self {
        Self { source, position, marker_at: position }
    }

    /// Passes over entropy-coded data with its stuffing and restarts, fill bytes, and stray bytes.
    fn find_marker(&self) -> Result<usize> {
        // Segments mostly follow one another, so the first look is a short one.
        let (mut start, mut len) = (self.position, 2);
        loop {
            // The last byte of a window is the first of the next, as a marker has two.
            let window = self.source.read_up_to(start, len)?;
            let starts_segment = |&at: &usize| {
                window.get(at + 1).is_some_and(|byte| !matches!(byte, 0 | 1 | RST0..=SOI | 0xFF))
            };
            if let Some(at) = memchr::memchr_iter(0xFF, &window).find(starts_segment) {
                return Ok(start + at);
            }
            Cursor::new(&window).take(len)?;
            start += len - 1;
            len = Source::WINDOW;
        }
    }

    fn take(&mut self, len: usize) -> Result<Vec<u8>> {
        self.position += len;
        Ok(self.source.read(self.position - len..self.position)?.into_owned())
    }

    /// The next segment, or `None` at EOI.
    pub(super) fn read(&mut self) -> Result<Option<Segment>> {
        self.marker_at = self.find_marker()?;
        self.position = self.marker_at;
        let marker = self.take(2)?[1];
        if marker == EOI {
            return Ok(None);
        }
        // The length counts itself, though some writers give an empty segment none.
        let len = Cursor::new(&self.take(2)?).big(2)?.saturating_sub(2);
        Ok(Some(Segment { marker, data: self.take(len)? }))
    }
}
