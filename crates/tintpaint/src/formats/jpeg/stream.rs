//! One image, cut down to what a decoder needs, and checked for the damage that decoders hide.

use super::segment::{
    APP0, APP14, END, HUFFMAN, RESTART, RESTART_INTERVAL, SCAN, START, Segment, Segments,
};
use super::settings::Settings;
use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;

/// Even in strict mode a decoder makes up grey when a scan stops short of the next marker. All
/// ones are no Huffman code, so with these after each scan it fails instead.
pub(super) const TRIPWIRE: [[u8; 2]; 8] = [[0xFF, 0]; 8];

#[derive(Default)]
pub(in crate::formats) struct Stream {
    pub(super) bytes: Vec<u8>,
    pub(super) settings: Settings,
    pub(super) scans: usize,
    /// The colour transform that an Adobe segment names.
    adobe_transform: Option<u8>,
    has_huffman_tables: bool,
    pub(super) restart_interval: usize,
    /// For each component, a bit for each coefficient that some scan holds.
    coefficients: [u64; 4],
}

impl Stream {
    /// The image at the start of `file`, and where it ends.
    pub(in crate::formats) fn new(file: &[u8]) -> Result<(Self, usize)> {
        let mut stream = Self { bytes: vec![0xFF, START], ..Self::default() };
        let room = file.len() + 4096;
        stream.bytes.try_reserve_exact(room).map_err(|_| Error::out_of_memory(room))?;
        let (mut segments, mut scan) = (Segments::new(file), None);
        loop {
            let segment = segments.next().transpose()?;
            if let Some(header) = scan.take() {
                stream.append_scan_data(header, segments.passed_over)?;
            }
            let Some(segment) = segment else { break };
            scan = (segment.marker == SCAN).then_some(segment.data);
            stream.append(&segment)?;
        }
        stream.bytes.extend([0xFF, END]);

        let held = &stream.coefficients[..stream.settings.components.len()];
        if held.first() != Some(&u64::MAX) || held.contains(&0) {
            return Err(Error::damaged("some of its scans are missing"));
        }
        Ok((stream, segments.position))
    }

    fn append(&mut self, segment: &Segment<&[u8]>) -> Result<()> {
        self.settings.read(segment)?;
        match (segment.marker, segment.payload(APP14, b"Adobe")) {
            (_, Some(&[_, _, _, _, _, _, transform, ..])) => self.adobe_transform = Some(transform),
            (HUFFMAN, _) => self.has_huffman_tables = true,
            (RESTART_INTERVAL, _) => self.restart_interval = Cursor(segment.data).big(2)?,
            // A webcam's frame assumes the standard tables, which this segment asks the decoder for.
            (SCAN, _) if !self.has_huffman_tables => {
                Segment { marker: APP0, data: b"AVI1\0\0\0\0" }.append_to(&mut self.bytes)
            }
            _ => {}
        }
        // Metadata is harmless, but can stop the decoder in strict mode.
        if !segment.is_metadata() {
            segment.append_to(&mut self.bytes);
        }
        Ok(())
    }

    fn append_scan_data(&mut self, header: &[u8], data: &[u8]) -> Result<()> {
        let mut header = Cursor(header);
        let count = header.big(1)?;
        let (members, [first, last]) = (header.take(2 * count)?, header.array()?);
        let band = if self.settings.progressive {
            (first..=last.min(63)).map(|index| 1 << index).sum()
        } else {
            u64::MAX
        };
        let components = &self.settings.components;
        for (component, held) in components.iter().zip(&mut self.coefficients) {
            if count == components.len() || members.iter().step_by(2).any(|&id| id == component.id)
            {
                *held |= band;
            }
        }
        if self.restart_interval > 0 {
            let (across, down) = self.settings.units();
            let units = if count == components.len() { across * down } else { 0 };
            check_restarts(data, units.div_ceil(self.restart_interval).saturating_sub(1))?;
        }
        self.bytes.extend(
            &data[..data.iter().rposition(|&byte| byte != 0xFF).map_or(0, |last| last + 1)],
        );
        // The decoder wants a marker straight after the first of several progressive scans.
        if self.scans > 0 || !self.settings.progressive {
            self.bytes.extend(TRIPWIRE.as_flattened());
        }
        self.scans += 1;
        Ok(())
    }

    pub(in crate::formats) const fn size(&self) -> (usize, usize) {
        self.settings.size
    }

    /// Whether the first three components are Y, Cb and Cr, as far as the file says.
    pub(super) fn is_ycc(&self) -> bool {
        match (self.settings.components.len(), self.adobe_transform) {
            (3, None) => !self.settings.components.iter().map(|component| component.id).eq(*b"RGB"),
            (3 | 4, Some(transform)) => transform != 0,
            _ => false,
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
