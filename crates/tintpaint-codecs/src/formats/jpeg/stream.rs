//! One image, restated as strictly as decoders want it, and checked for the damage that they hide.
//!
//! What libjpeg forgives is forgiven here: stray bytes, repeated component identifiers, missing
//! Huffman tables, unused fields with wrong values, and a missing end marker.

use std::sync::LazyLock;

use super::huffman::definitions;
use super::measure::{Measurer, UNWRITTEN};
use super::metadata::JFIF;
use super::segment::{
    APP0, APP14, END, HUFFMAN, QUANTIZATION, RESTART, RESTART_INTERVAL, SCAN, START, Segment,
    Segments,
};
use super::settings::{ScanHeader, Settings};
use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;

/// Even in strict mode a decoder makes up grey when a scan stops short of the next marker. All
/// ones are no Huffman code, so with these after each scan it fails instead.
pub(super) const TRIPWIRE: [[u8; 2]; 8] = [[0xFF, 0]; 8];

/// The tables of T.81 annex K.3, which a webcam's frame assumes. An encoder writes them by default.
static STANDARD_TABLES: LazyLock<Vec<Segment>> = LazyLock::new(|| {
    let pixel = libjpeg_turbo_rs::Encoder::new(&[0; 3], 1, 1, libjpeg_turbo_rs::PixelFormat::Rgb);
    let file = pixel.optimize_huffman(false).encode().unwrap_or_default();
    let tables = Segments::new(&file).flatten().filter(|segment| segment.marker == HUFFMAN);
    tables.map(|segment| Segment { marker: HUFFMAN, data: segment.data.to_vec() }).collect()
});

#[derive(Default)]
pub(in crate::formats) struct Stream<'a> {
    source: &'a [u8],
    pub(super) bytes: Vec<u8>,
    pub(super) settings: Settings,
    pub(super) scans: usize,
    pub(super) restart_interval: usize,
    /// Where the image ends in its file.
    pub(super) end: usize,
    pub(super) has_end_marker: bool,
    /// Present where every code has been passed over, rather than trusted to reach its marker.
    measurer: Option<Measurer>,
    is_jfif: bool,
    /// The colour transform that an Adobe segment names.
    adobe_transform: Option<u8>,
    /// The class and number of each Huffman table so far.
    tables: Vec<u8>,
    /// For each component, a bit for each coefficient that some scan has begun, and has finished.
    begun: [u64; 4],
    finished: [u64; 4],
}

impl<'a> Stream<'a> {
    /// The image at the start of `file`.
    pub(in crate::formats) fn new(file: &'a [u8]) -> Result<Self> {
        match Self::read(file, None) {
            Ok(trusted) if starts_plausibly(&file[trusted.end..]) => Ok(trusted),
            Ok(trusted) => Ok(trusted.measured().unwrap_or(trusted)),
            Err(_) => Self::read(file, Some(Measurer::default())),
        }
    }

    /// The same image with no bytes but its codes. This fails unless every block is there.
    pub(super) fn measured(&self) -> Result<Self> {
        Self::read(self.source, Some(Measurer::default()))
    }

    pub(super) const fn is_measured(&self) -> bool {
        self.measurer.is_some()
    }

    fn read(source: &'a [u8], measurer: Option<Measurer>) -> Result<Self> {
        let mut stream = Self { source, measurer, bytes: vec![0xFF, START], ..Self::default() };
        let room = source.len() + 4096;
        stream.bytes.try_reserve_exact(room).map_err(|_| Error::out_of_memory(room))?;
        let (mut segments, mut trusted) = (Segments::new(source), None);
        loop {
            let segment = segments.next().transpose()?;
            if let Some(scan) = trusted.take() {
                stream.append_trusted(&scan, segments.passed_over)?;
            }
            let Some(segment) = segment else {
                (stream.end, stream.has_end_marker) = (segments.position, true);
                break;
            };
            if segment.marker != SCAN {
                stream.append(&segment)?;
                continue;
            }
            let scan = stream.append_scan_header(segment.data)?;
            let Some(measurer) = &mut stream.measurer else {
                trusted = Some(scan);
                continue;
            };
            let (data, interval) = (&source[segments.position..], stream.restart_interval);
            segments.position += measurer
                .copy_scan(&stream.settings, &scan, interval, data, &mut stream.bytes)
                .ok_or_else(|| Error::damaged("some of its pixels are missing"))?;
            stream.end_scan();
            if stream.is_finished() {
                let marked = end_marker(&source[segments.position..]);
                stream.end = segments.position + marked.unwrap_or(0);
                stream.has_end_marker = marked.is_some();
                break;
            }
        }
        stream.bytes.extend([0xFF, END]);

        let begun = &stream.begun[..stream.settings.components.len()];
        if begun.first() != Some(&u64::MAX) || begun.contains(&0) {
            return Err(Error::damaged("some of its scans are missing"));
        }
        Ok(stream)
    }

    fn is_finished(&self) -> bool {
        let finished = &self.finished[..self.settings.components.len()];
        !finished.is_empty() && finished.iter().all(|&bits| bits == u64::MAX)
    }

    fn is_past_last_scan(&self) -> bool {
        !self.settings.progressive && self.is_finished()
    }

    /// Takes any segment but a scan's. Metadata is left out, as it can stop a strict decoder.
    fn append(&mut self, segment: &Segment<&[u8]>) -> Result<()> {
        const NUMBER_OF_LINES: u8 = 0xDC;
        self.settings.read(segment)?;
        let is_header = self.scans == 0;
        match segment.marker {
            APP0 if is_header => self.is_jfif |= segment.data.starts_with(JFIF),
            APP14 if is_header && segment.data.starts_with(b"Adobe") => {
                self.adobe_transform = segment.data.get(11).copied().or(self.adobe_transform);
            }
            _ if segment.is_metadata() || segment.marker == NUMBER_OF_LINES => {}
            _ if self.is_past_last_scan() => return Err(goes_on()),
            HUFFMAN => self.append_tables(segment.data)?,
            QUANTIZATION => segment.append_to(&mut self.bytes),
            RESTART_INTERVAL => {
                self.restart_interval = Cursor(segment.data).big(2)?;
                segment.append_to(&mut self.bytes);
            }
            _ if segment.is_frame() => {
                let mut data = segment.data[..6 + 3 * self.settings.components.len()].to_vec();
                data[6..].iter_mut().step_by(3).zip(1..).for_each(|(id, number)| *id = number);
                Segment { marker: segment.marker, data }.append_to(&mut self.bytes);
            }
            _ if is_header => {}
            _ => return Err(Error::damaged("its data has a marker of no known kind")),
        }
        Ok(())
    }

    fn append_tables(&mut self, data: &[u8]) -> Result<()> {
        let tables = definitions(data).ok_or_else(|| Error::damaged("a Huffman table is cut"))?;
        for table in tables {
            self.tables.extend((!self.tables.contains(&table.name)).then_some(table.name));
            self.measurer.iter_mut().for_each(|measurer| measurer.define(&table));
        }
        Segment { marker: HUFFMAN, data }.append_to(&mut self.bytes);
        Ok(())
    }

    fn append_scan_header(&mut self, data: &[u8]) -> Result<ScanHeader> {
        let scan = self.settings.read_scan(data)?;
        if self.is_past_last_scan() {
            return Err(goes_on());
        }
        for name in scan.table_names() {
            if !self.tables.contains(&name) {
                let mut standard = STANDARD_TABLES.iter().filter(|table| table.data[0] == name);
                standard.try_for_each(|table| self.append_tables(&table.data))?;
            }
        }
        let band: u64 = scan.band.clone().map(|index| 1 << index).sum();
        for member in &scan.members {
            self.begun[member.component] |= band;
            self.finished[member.component] |= if scan.low_bit == 0 { band } else { 0 };
        }
        scan.to_segment().append_to(&mut self.bytes);
        Ok(scan)
    }

    /// An error sends the image to be measured, which has the last word.
    fn append_trusted(&mut self, scan: &ScanHeader, data: &[u8]) -> Result<()> {
        if data.ends_with(&UNWRITTEN) {
            return Err(Error::damaged("its data may never have been written"));
        }
        if self.restart_interval > 0 {
            let intervals = self.settings.units_of(scan).div_ceil(self.restart_interval);
            check_restarts(data, intervals.saturating_sub(1))?;
        }
        self.bytes.extend(
            &data[..data.iter().rposition(|&byte| byte != 0xFF).map_or(0, |last| last + 1)],
        );
        self.end_scan();
        Ok(())
    }

    fn end_scan(&mut self) {
        // The decoder wants a marker straight after the first of several progressive scans.
        if self.scans > 0 || !self.settings.progressive {
            self.bytes.extend(TRIPWIRE.as_flattened());
        }
        self.scans += 1;
    }

    pub(in crate::formats) const fn size(&self) -> (usize, usize) {
        self.settings.size
    }

    /// Whether the first three components are Y, Cb and Cr, by libjpeg's order of evidence.
    pub(super) fn is_ycc(&self) -> bool {
        match (self.settings.components.len(), self.adobe_transform) {
            (3, _) if self.is_jfif => true,
            (3, None) => !self.settings.components.iter().map(|component| component.id).eq(*b"RGB"),
            (3 | 4, Some(transform)) => transform != 0,
            _ => false,
        }
    }
}

fn goes_on() -> Error {
    Error::damaged("it goes on after its last scan")
}

/// Whether this is how what follows an image usually starts: with nothing, padding, another image,
/// or a length. Otherwise the end marker may have been a chance pair of bytes inside a trailer.
fn starts_plausibly(tail: &[u8]) -> bool {
    matches!(tail, [] | [_] | [0, 0, ..] | [0xFF, 0xFF | START, ..])
}

/// The length of `rest`, which follows the last code, up to and with an end marker of its image.
fn end_marker(rest: &[u8]) -> Option<usize> {
    // An encoder may flush a whole word of padding.
    const FEW: usize = 8;
    let (mut segments, mut stray) = (Segments::new(rest), 0);
    loop {
        let segment = segments.next().transpose().ok()?;
        stray += segments.passed_over.iter().filter(|byte| !matches!(byte, 0 | 0xFF)).count();
        match segment {
            Some(segment) if segment.is_metadata() => {}
            Some(_) => return None,
            None if stray > FEW && !starts_plausibly(&rest[segments.position..]) => return None,
            None => return Some(segments.position),
        }
    }
}

/// Restart markers count from 0 to 7 and round again, so a hole in the data shows in them.
fn check_restarts(data: &[u8], at_least: usize) -> Result<()> {
    let markers = memchr::memchr_iter(0xFF, data)
        .filter_map(|at| data.get(at + 1))
        .filter(|byte| (RESTART..START).contains(byte));
    let count = markers.enumerate().try_fold(0, |_, (index, marker)| {
        (usize::from(marker - RESTART) == index % 8).then_some(index + 1)
    });
    if count.is_some_and(|count| count >= at_least) {
        Ok(())
    } else {
        Err(Error::damaged("a stretch of its data is missing"))
    }
}
