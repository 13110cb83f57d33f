//! Cutting rows out of a sequential scan, as a JPEG of their own.
//!
//! Nothing in a file says where a row of units starts, but passing over the codes finds it in a
//! fifth of the time that decoding takes. Anything irregular gives `None`.

use std::ops::Range;

use super::Stream;
use super::huffman::{Details, Table, definitions, window};
use super::segment::{END, HUFFMAN, RESTART, SCAN, START, Segment, Segments};
use super::stream::TRIPWIRE;
use crate::cursor::Cursor;

pub(super) struct Scan<'a> {
    header: Vec<Segment<&'a [u8]>>,
    components: Vec<Component>,
    /// The data without its stuffing and markers, then a word of ones for `window` to run into.
    bytes: Vec<u8>,
    /// The bit at which each restart interval after the first begins.
    restarts: Vec<usize>,
    units_across: usize,
    /// Units in each restart interval, or zero.
    interval: usize,
}

struct Component {
    blocks: u8,
    means: Table,
    details: Details,
}

/// The start of a row of units.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub(super) row: usize,
    position: usize,
    /// Each component's last mean, which the next is coded against.
    means: [i32; 4],
}

const PADDING: [u8; 8] = [0xFF; 8];

impl<'a> Scan<'a> {
    pub(super) fn new(stream: &'a Stream<'_>) -> Option<Self> {
        let (units_across, interval) = (stream.settings.units().0, stream.restart_interval);
        let rows_restart = interval == 0 || units_across.is_multiple_of(interval);
        if stream.settings.progressive || stream.scans != 1 || !rows_restart {
            return None;
        }
        let mut segments = Segments::new(&stream.bytes);
        let header: Vec<_> = segments.by_ref().collect::<Result<_, _>>().ok()?;
        let mut fields = Cursor(header.last()?.payload(SCAN, &[])?);
        let members = &stream.settings.components;
        if usize::from(fields.byte().ok()?) != members.len() {
            return None;
        }
        let components = members.iter().zip(1..).map(|(member, number)| {
            let [_, tables] = fields.array().ok().filter(|[id, _]| *id == number)?;
            Some(Component {
                blocks: if members.len() > 1 { member.sampling.0 * member.sampling.1 } else { 1 },
                means: find_table(&header, tables >> 4)?,
                details: Details::new(find_table(&header, 16 + (tables & 15))?),
            })
        });
        let components = components.collect::<Option<_>>()?;
        let (bytes, restarts) = unstuff(segments.passed_over)?;
        (interval > 0 || restarts.is_empty()).then_some(Self {
            header,
            components,
            bytes,
            restarts,
            units_across,
            interval,
        })
    }

    /// The start of the row after `mark`'s, which must not be the last.
    pub(super) fn next_row(&self, Mark { row, mut position, mut means }: Mark) -> Option<Mark> {
        for done in row * self.units_across + 1..=(row + 1) * self.units_across {
            for (component, mean) in self.components.iter().zip(&mut means) {
                for _ in 0..component.blocks {
                    let (change, len) =
                        component.means.read_change(window(&self.bytes, position)?)?;
                    *mean = mean.wrapping_add(change);
                    position = component.details.pass(&self.bytes, position + len)?;
                }
            }
            if done.is_multiple_of(self.interval) {
                (position, means) = (position.next_multiple_of(8), [0; 4]);
                self.restarts.get(done / self.interval - 1).filter(|&&at| at == position)?;
            }
        }
        Some(Mark { row: row + 1, position, means })
    }

    /// Whether the file's tables can code `mark`'s first unit without the units before it.
    pub(super) fn can_start_at(&self, mark: Mark) -> bool {
        self.write_first_unit(mark, &mut Writer::default()).is_some()
    }

    /// A file of `height` pixel rows, from `start` up to `end` or else to the end of the scan.
    pub(super) fn cut(&self, start: Mark, end: Option<Mark>, height: usize) -> Option<Vec<u8>> {
        let end = end.map_or(8 * (self.bytes.len() - PADDING.len()), |mark| mark.position);
        let mut writer = Writer::default();
        writer.file.try_reserve(end.checked_sub(start.position)? / 7).ok()?;
        writer.file.extend([0xFF, START]);
        for segment in &self.header {
            segment.with_height(height as u16).append_to(&mut writer.file);
        }
        let mut position = self.write_first_unit(start, &mut writer)?;
        let inside = self.restarts.iter().filter(|&&at| start.position < at && at < end);
        for (&at, marker) in inside.zip((RESTART..START).cycle()) {
            writer.copy(&self.bytes, position..at)?;
            writer.pad();
            writer.file.extend([0xFF, marker]);
            position = at;
        }
        writer.copy(&self.bytes, position..end)?;
        writer.pad();
        writer.file.extend(TRIPWIRE.as_flattened());
        writer.file.extend([0xFF, END]);
        Some(writer.file)
    }

    /// Codes each component's first mean against zero, and returns the position after the unit.
    fn write_first_unit(&self, mark: Mark, writer: &mut Writer) -> Option<usize> {
        let mut position = mark.position;
        for (component, mut before) in self.components.iter().zip(mark.means) {
            for _ in 0..component.blocks {
                let (change, len) = component.means.read_change(window(&self.bytes, position)?)?;
                let whole = change.checked_add(std::mem::take(&mut before))?;
                let (bits, count) = component.means.write_change(whole)?;
                writer.put(bits, count);
                let details = position + len;
                position = component.details.pass(&self.bytes, details)?;
                writer.copy(&self.bytes, details..position)?;
            }
        }
        Some(position)
    }
}

/// The last table with this class and number.
fn find_table(header: &[Segment<&[u8]>], name: u8) -> Option<Table> {
    let segments = header.iter().filter_map(|segment| segment.payload(HUFFMAN, &[]));
    let table = segments.filter_map(definitions).flatten().rfind(|table| table.name == name)?;
    Table::new(table.counts, table.symbols)
}

fn unstuff(mut data: &[u8]) -> Option<(Vec<u8>, Vec<usize>)> {
    let (mut bytes, mut restarts) = (Vec::new(), Vec::new());
    bytes.try_reserve_exact(data.len() + PADDING.len()).ok()?;
    while let Some(at) = memchr::memchr(0xFF, data) {
        bytes.extend(&data[..at]);
        match *data.get(at + 1)? {
            0 => bytes.push(0xFF),
            RESTART..START => restarts.push(8 * bytes.len()),
            _ => return None,
        }
        data = &data[at + 2..];
    }
    bytes.extend(data);
    bytes.extend(PADDING);
    Some((bytes, restarts))
}

/// Appends bits to a file, with a zero after each byte of ones.
#[derive(Default)]
struct Writer {
    file: Vec<u8>,
    /// The low `count` bits are yet to be written; they are less than a byte.
    pending: u64,
    count: usize,
}

impl Writer {
    const MOST_BITS: usize = 56;

    #[inline]
    fn put(&mut self, bits: u64, count: usize) {
        (self.pending, self.count) = ((self.pending << count) | bits, self.count + count);
        let (whole, len) = (self.count / 8, self.file.len());
        let word = self.pending.unbounded_shl(64 - self.count as u32);
        self.count %= 8;
        let has_full_byte =
            (!word).wrapping_sub(0x0101_0101_0101_0101) & word & 0x8080_8080_8080_8080 != 0;
        if has_full_byte {
            for &byte in &word.to_be_bytes()[..whole] {
                self.file.extend(&[byte, 0][..1 + usize::from(byte == 0xFF)]);
            }
        } else {
            self.file.extend_from_slice(&word.to_be_bytes());
            self.file.truncate(len + whole);
        }
    }

    fn copy(&mut self, bytes: &[u8], bits: Range<usize>) -> Option<()> {
        for position in bits.clone().step_by(Self::MOST_BITS) {
            let count = Self::MOST_BITS.min(bits.end - position);
            self.put(window(bytes, position)? >> (64 - count), count);
        }
        Some(())
    }

    fn pad(&mut self) {
        let count = (8 - self.count) % 8;
        self.put((1 << count) - 1, count);
    }
}
