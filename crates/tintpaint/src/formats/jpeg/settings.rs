//! What a JPEG's quality and subsampling are made of.

use super::segment::{BASELINE, EXTENDED, PROGRESSIVE, QUANTIZATION, Segment};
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

impl Settings {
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

    /// The sampling of Y, Cb and Cr: as in the source, or 4:2:0 where there is none.
    pub(super) fn sampling(&self) -> [(u8, u8); 3] {
        match self.components[..] {
            [] => [(2, 2), (1, 1), (1, 1)],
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
