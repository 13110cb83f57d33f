//! A JPEG's frame and scan headers: what its quality, subsampling and progression are made of.

use std::ops::RangeInclusive;

use super::segment::{BASELINE, EXTENDED, PROGRESSIVE, QUANTIZATION, SCAN, Segment};
use crate::Error;
use crate::cursor::Cursor;
use crate::error::Result;

/// The frame header and the quantisation tables.
#[derive(Clone, Default)]
pub(super) struct Settings {
    pub(super) size: (usize, usize),
    pub(super) progressive: bool,
    pub(super) components: Vec<Component>,
    /// In row order.
    tables: [Option<[u16; 64]>; 4],
}

#[derive(Clone, Copy)]
pub(super) struct Component {
    pub(super) id: u8,
    /// Blocks across and down in each unit.
    pub(super) sampling: (u8, u8),
    table: usize,
}

/// What one scan holds.
pub(super) struct ScanHeader {
    pub(super) members: Vec<Member>,
    /// The coefficients, in zigzag order.
    pub(super) band: RangeInclusive<usize>,
    /// The lowest bit that earlier scans gave, or 0 in the first, and the lowest that this gives.
    high_bit: u8,
    pub(super) low_bit: u8,
}

pub(super) struct Member {
    /// Its place in the frame header.
    pub(super) component: usize,
    /// The numbers of its DC and AC tables.
    pub(super) tables: [usize; 2],
    /// In each MCU.
    pub(super) blocks: u8,
}

impl ScanHeader {
    pub(super) const fn refines(&self) -> bool {
        self.high_bit > 0
    }

    /// The Huffman tables that its codes need.
    pub(super) fn table_names(&self) -> Vec<u8> {
        let needs = [*self.band.start() == 0 && !self.refines(), *self.band.end() > 0];
        let names = self.members.iter().flat_map(|member| {
            let classes = (0..2).filter(|&class| needs[class]);
            classes.map(|class| (16 * class + member.tables[class]) as u8)
        });
        names.collect()
    }

    /// With the components numbered from 1.
    pub(super) fn to_segment(&self) -> Segment {
        let mut data = vec![self.members.len()];
        for Member { component, tables: [dc, ac], .. } in &self.members {
            data.extend([component + 1, dc << 4 | ac]);
        }
        data.extend([
            *self.band.start(),
            *self.band.end(),
            (self.high_bit << 4 | self.low_bit).into(),
        ]);
        Segment { marker: SCAN, data: data.into_iter().map(|field| field as u8).collect() }
    }
}

impl Settings {
    pub(super) fn read_scan(&self, data: &[u8]) -> Result<ScanHeader> {
        let impossible = || Error::damaged("a scan header is impossible");
        let (mut fields, mut members) = (Cursor(data), Vec::<Member>::new());
        let count = fields.byte()?;
        for _ in 0..count {
            let [id, tables] = fields.array()?;
            // Components that share an identifier are taken in turn.
            let is_free = |at: &usize| members.iter().all(|member| member.component != *at);
            let mut free = (0..self.components.len()).filter(is_free);
            let component = free.find(|&at| self.components[at].id == id).ok_or_else(impossible)?;
            let (across, down) = self.components[component].sampling;
            members.push(Member {
                component,
                tables: [tables >> 4 & 3, tables & 3].map(usize::from),
                blocks: if count > 1 { across * down } else { 1 },
            });
        }
        // A sequential scan holds everything, whatever these say.
        let [first, last, bits] = if self.progressive { fields.array()? } else { [0, 63, 0] };
        let is_band = if first == 0 { last == 0 } else { first <= last && last < 64 && count == 1 };
        if count == 0 || self.progressive && !is_band {
            return Err(impossible());
        }
        let band = first.into()..=last.into();
        Ok(ScanHeader { members, band, high_bit: bits >> 4, low_bit: bits & 15 })
    }

    /// The MCUs in `scan`. In a scan of one component, each block is one.
    pub(super) fn units_of(&self, scan: &ScanHeader) -> usize {
        let ((width, height), (unit_width, unit_height)) = (self.size, self.unit_size());
        let (across, down) = match &scan.members[..] {
            [only] if self.components.len() > 1 => self.components[only.component].sampling,
            _ => (1, 1),
        };
        (width * usize::from(across)).div_ceil(unit_width)
            * (height * usize::from(down)).div_ceil(unit_height)
    }

    pub(super) fn read(&mut self, segment: &Segment<&[u8]>) -> Result<()> {
        let mut cursor = Cursor(segment.data);
        if segment.marker == QUANTIZATION {
            while let Ok(head) = cursor.byte() {
                let mut table = [0; 64];
                for place in zigzag() {
                    table[place] = cursor.big(if head < 16 { 1 } else { 2 })?.clamp(1, 255) as u16;
                }
                self.tables[usize::from(head & 3)] = Some(table);
            }
        } else if segment.is_frame() {
            if !self.components.is_empty() {
                return Err(Error::damaged("it has two frame headers"));
            }
            match (segment.marker, cursor.byte()?) {
                (BASELINE | EXTENDED | PROGRESSIVE, 8) => {}
                (BASELINE | EXTENDED | PROGRESSIVE, bits) => {
                    return Err(Error::unsupported(format!("{bits}-bit JPEG files")));
                }
                (0xC9 | 0xCA, _) => return Err(Error::unsupported("arithmetic-coded JPEG files")),
                _ => return Err(Error::unsupported("lossless and hierarchical JPEG files")),
            }
            let (height, width) = (cursor.big(2)?, cursor.big(2)?);
            (self.size, self.progressive) = ((width, height), segment.marker == PROGRESSIVE);
            for _ in 0..cursor.byte()? {
                let [id, sampling, table] = cursor.array()?;
                self.components.push(Component {
                    id,
                    sampling: (sampling >> 4, sampling & 15),
                    table: (table & 3).into(),
                });
            }
            let is_valid = |Component { sampling: (across, down), .. }: &Component| {
                (1..=4).contains(across) && (1..=4).contains(down)
            };
            if !matches!(self.components.len(), 1 | 3 | 4) || !self.components.iter().all(is_valid)
            {
                return Err(Error::damaged("its frame header is impossible"));
            }
        }
        Ok(())
    }

    /// The pixels across and down in each unit of a scan of all the components.
    pub(super) fn unit_size(&self) -> (usize, usize) {
        let factors = self
            .components
            .iter()
            .filter(|_| self.components.len() > 1)
            .map(|component| component.sampling);
        let (across, down) = factors
            .fold((1, 1), |(across, down), factor| (factor.0.max(across), factor.1.max(down)));
        (8 * usize::from(across), 8 * usize::from(down))
    }

    /// How many such units lie across and down.
    pub(super) fn units(&self) -> (usize, usize) {
        let (width, height) = self.unit_size();
        (self.size.0.div_ceil(width), self.size.1.div_ceil(height))
    }

    /// The luma table and the chroma table. Where the two chromas differ, the finer step serves.
    pub(super) fn tables(&self) -> Option<[[u16; 64]; 2]> {
        let table = |index: usize| {
            self.tables[self.components.get(index).or(self.components.first())?.table]
        };
        let (luma, blue, red) = (table(0)?, table(1)?, table(2)?);
        Some([luma, std::array::from_fn(|i| blue[i].min(red[i]))])
    }

    /// The sampling of Y, Cb and Cr: as `asked`, or else as in the source, or else to suit `quality`.
    pub(super) fn sampling(&self, asked: Option<(u8, u8)>, quality: u8) -> [(u8, u8); 3] {
        // From here up, halved colour costs more accuracy than the tables do.
        const FULL_FROM_QUALITY: u8 = 95;
        if asked.is_some() || self.components.is_empty() {
            let usual = if quality < FULL_FROM_QUALITY { (2, 2) } else { (1, 1) };
            return [asked.unwrap_or(usual), (1, 1), (1, 1)];
        }
        match self.components[..] {
            [luma, blue, red, ..] => {
                let factors = [luma.sampling, blue.sampling, red.sampling];
                // The encoder wants whole ratios, and the standard at most ten blocks to a unit.
                let divides = |(across, down): &(u8, u8)| {
                    luma.sampling.0.is_multiple_of(*across) && luma.sampling.1.is_multiple_of(*down)
                };
                let blocks: u8 = factors.iter().map(|(across, down)| across * down).sum();
                if factors.iter().all(divides) && blocks <= 10 { factors } else { [(1, 1); 3] }
            }
            _ => [(1, 1); 3],
        }
    }
}

/// The places of an 8×8 block, in the order that files list them.
fn zigzag() -> impl Iterator<Item = usize> {
    (0..15usize).flat_map(|diagonal| {
        let (top, bottom) = (diagonal.saturating_sub(7), diagonal.min(7));
        (top..=bottom).map(move |step| {
            let row = if diagonal % 2 == 1 { step } else { top + bottom - step };
            8 * row + diagonal - row
        })
    })
}
