//! One pass over an image's markers, which finds its scans, its metadata and its end.
//!
//! What libjpeg forgives is forgiven here: stray bytes, repeated component identifiers, missing
//! Huffman tables, unused fields with wrong values, and a missing EOI.

use std::num::NonZero;

use super::decode::end_of_codes;
use super::header::{
    Class, Frame, HuffmanSpec, QuantizationTable, Scan, ScanHeader, read_quantization,
};
use super::metadata::JFIF;
use super::segment::{APP0, APP14, DHT, DNL, DQT, DRI, SOI, SOS, Segment, Segments};
use crate::cursor::Cursor;
use crate::{Error, ErrorKind, Result, Source, error};

/// Each scan has its own buffers, and costs a pass over the image. Encoders write about ten.
const MAX_SCANS: usize = 500;

#[derive(Default)]
pub(super) struct Structure {
    pub(super) frame: Frame,
    pub(super) scans: Vec<Scan>,
    /// The application and comment segments.
    pub(super) segments: Vec<Segment>,
    /// Where the image ends in its file.
    pub(super) end: usize,
    pub(super) has_eoi: bool,

    is_jfif: bool,
    /// The colour transform that an Adobe segment names.
    adobe_transform: Option<u8>,
    quantization: [Option<QuantizationTable>; 4],
    huffman: [[Option<HuffmanSpec>; 4]; 2],
    restart_interval: Option<NonZero<usize>>,
    /// For each component, a bit for each coefficient that some scan has begun, and has finished.
    begun: [u64; 4],
    finished: [u64; 4],
}

/// How to find the end of the last scan.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// At the next marker.
    Trusted,
    /// By decoding it. That tells a sloppy file from one that lacks pixels, at the cost of a pass.
    Measured,
}

/// The first frame header, so that a huge image is named as such whatever else is wrong.
pub(super) fn peek_frame(source: &Source) -> Option<Result<Frame>> {
    let mut segments = Segments::new(source, 0);
    let frame = std::iter::from_fn(|| segments.read().ok()?).find(Segment::is_frame);
    frame.as_ref().map(Frame::read)
}

impl Structure {
    /// Of the image at the start of `source`.
    pub(super) fn new(source: &Source) -> Result<Self> {
        match Self::read(source, Ending::Trusted) {
            Ok(trusted) if starts_plausibly(source, trusted.end)? => Ok(trusted),
            Ok(trusted) => match Self::read(source, Ending::Measured) {
                Err(error) if error.kind() != ErrorKind::TooLarge => Ok(trusted),
                measured => measured,
            },
            Err(_) => Self::read(source, Ending::Measured),
        }
    }

    fn read(source: &Source, ending: Ending) -> Result<Self> {
        let (mut structure, mut segments) = (Self::default(), Segments::new(source, 0));
        while let Some(segment) = segments.read()? {
            source.keep(segment.data.len())?;
            structure.add(segment, segments.position)?;
            if ending == Ending::Measured && structure.is_finished() {
                let end = end_of_codes(source, &structure.frame, &structure.scans)?;
                let marked = find_eoi(source, end);
                structure.end = marked.unwrap_or(end);
                structure.has_eoi = marked.is_some();
                return Ok(structure);
            }
        }
        let begun = &structure.begun[..structure.frame.components.len()];
        if begun.first() != Some(&u64::MAX) || begun.contains(&0) {
            return Err(Error::damaged("some of its scans are missing"));
        }
        Ok(Self { end: segments.position, has_eoi: true, ..structure })
    }

    fn is_finished(&self) -> bool {
        let finished = &self.finished[..self.frame.components.len()];
        !finished.is_empty() && finished.iter().all(|&bits| bits == u64::MAX)
    }

    /// `end` is where the segment ends.
    fn add(&mut self, segment: Segment, end: usize) -> Result<()> {
        let (is_header, data) = (self.scans.is_empty(), &segment.data[..]);
        match segment.marker {
            APP0 if is_header => self.is_jfif |= data.starts_with(JFIF),
            APP14 if is_header => {
                self.adobe_transform = segment.adobe_transform().or(self.adobe_transform);
            }
            _ if segment.is_metadata() || segment.marker == DNL => {}
            _ if !self.frame.progressive && self.is_finished() => {
                return Err(Error::damaged("it goes on after its last scan"));
            }
            DHT => HuffmanSpec::read(data, &mut self.huffman)?,
            DQT => read_quantization(data, &mut self.quantization)?,
            DRI => self.restart_interval = NonZero::new(Cursor::new(data).big(2)?),
            SOS => self.add_scan(ScanHeader::read(data, &self.frame)?, end)?,
            _ if segment.is_frame() && self.frame.components.is_empty() => {
                self.frame = Frame::read(&segment)?;
            }
            _ if segment.is_frame() => return Err(Error::damaged("it has two frame headers")),
            _ if is_header => {}
            _ => return Err(Error::damaged("its data has a marker of no known kind")),
        }
        self.segments.extend(segment.is_metadata().then_some(segment));
        Ok(())
    }

    fn add_scan(&mut self, header: ScanHeader, start: usize) -> Result<()> {
        if self.scans.len() == MAX_SCANS {
            return Err(error::unsupported(format!("JPEG files of over {MAX_SCANS} scans")));
        }
        let mut tables = Vec::new();
        for member in &header.members {
            let (index, band) = (member.component, header.band_bits());
            let component = &mut self.frame.components[index];
            if self.begun[index] == 0 {
                component.quantization = self.quantization[usize::from(component.table_number)]
                    .ok_or_else(|| Error::damaged("a quantisation table is missing"))?;
            }
            self.begun[index] |= band;
            self.finished[index] |= if header.low_bit == 0 { band } else { 0 };
            tables.push([Class::Dc, Class::Ac].map(|class| {
                let number = member.tables[class as usize];
                let defined = self.huffman[class as usize][number].clone();
                defined.unwrap_or_else(|| HuffmanSpec::standard(class, number))
            }));
        }
        self.scans.push(Scan { header, tables, restart_interval: self.restart_interval, start });
        Ok(())
    }

    /// Whether the first three components are Y, Cb and Cr, by libjpeg's order of evidence.
    pub(super) fn is_ycc(&self) -> bool {
        match (self.frame.components.len(), self.adobe_transform) {
            (3, _) if self.is_jfif => true,
            (3, None) => !self.frame.components.iter().map(|component| component.id).eq(*b"RGB"),
            (3 | 4, Some(transform)) => transform != 0,
            _ => false,
        }
    }
}

/// Whether this is how what follows an image usually starts: with nothing, padding, another image,
/// or a length. Otherwise EOI may have been a chance pair of bytes inside a trailer.
fn starts_plausibly(source: &Source, at: usize) -> Result<bool> {
    Ok(matches!(*source.read_up_to(at, 2)?, [] | [_] | [0, 0] | [0xFF, 0xFF | SOI]))
}

/// Where the image ends, if its own EOI follows the last code, which ends `at` this place.
fn find_eoi(source: &Source, at: usize) -> Option<usize> {
    // An encoder may flush a whole word of padding.
    const FEW: usize = 8;
    let (mut segments, mut stray) = (Segments::new(source, at), 0);
    loop {
        let from = segments.position;
        let segment = segments.read().ok()?;
        for passed_over in source.windows(from..segments.marker_at) {
            stray += passed_over.ok()?.iter().filter(|byte| !matches!(byte, 0 | 0xFF)).count();
        }
        match segment {
            Some(segment) if segment.is_metadata() => {}
            Some(_) => return None,
            None if stray > FEW && !starts_plausibly(source, segments.position).ok()? => {
                return None;
            }
            None => return Some(segments.position),
        }
    }
}
