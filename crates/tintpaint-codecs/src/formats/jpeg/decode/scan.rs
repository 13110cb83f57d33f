//! Decoding one scan, a row of MCUs at a time.

use std::num::NonZero;

use multiversion::multiversion;

use super::super::coefficients::{McuRow, Plane};
use super::super::header::{Class, Frame, Scan, ScanHeader};
use super::super::segment::restart_marker;
use super::bits::{Intervals, missing};
use super::huffman::{AcScan, Table};
use crate::{Error, Result, Source};

/// A code and its value have at most 31 bits, for each of 64 coefficients.
const MAX_BLOCK_BYTES: usize = 31 * 64 / 8;

pub(super) struct ScanDecoder {
    pub(super) data: Intervals,
    header: ScanHeader,
    members: Vec<Member>,
    restart_interval: usize,
    /// MCUs so far.
    decoded: usize,
    eob_run: u32,
}

struct Member {
    component: usize,
    /// Its blocks across and down in each of this scan's MCUs.
    blocks: (usize, usize),
    dc: Option<Box<Table>>,
    ac: Option<Box<Table>>,
    /// The last DC coefficient, which the next is coded against.
    prediction: i16,
}

impl ScanDecoder {
    pub(super) fn new(source: &Source, frame: &Frame, scan: &Scan) -> Result<Self> {
        let header = scan.header.clone();
        let members = header.members.iter().zip(&scan.tables).map(|(member, specs)| {
            let impossible = || Error::damaged("a Huffman table is impossible");
            let table = |class: Class| {
                let build = || Table::new(&specs[class as usize]).ok_or_else(impossible);
                header.uses(class).then(build).transpose()
            };
            let (component, is_interleaved) = (member.component, header.members.len() > 1);
            let blocks = if is_interleaved { frame.components[component].sampling } else { (1, 1) };
            let (dc, ac) = (table(Class::Dc)?, table(Class::Ac)?);
            Ok(Member { component, blocks, dc, ac, prediction: 0 })
        });
        Ok(Self {
            data: Intervals::new(source.clone(), scan.start),
            members: members.collect::<Result<_>>()?,
            header,
            restart_interval: scan.restart_interval.map_or(usize::MAX, NonZero::get),
            decoded: 0,
            eob_run: 0,
        })
    }

    /// Adds what the scan has for this `row`.
    pub(super) fn decode_row(&mut self, frame: &Frame, row: &mut McuRow) -> Result<()> {
        // So few blocks' codes fit a small buffer, and so many repay the call.
        const BLOCKS_AT_ONCE: usize = 64;
        // In a scan of one component, each block is an MCU.
        let (across, down) = match &self.members[..] {
            [only] => frame.unpadded_blocks(only.component, row.index),
            _ => (frame.mcus().0, 1),
        };
        let blocks: usize =
            self.members.iter().map(|member| member.blocks.0 * member.blocks.1).sum();
        for y in 0..down {
            let mut x = 0;
            while x < across {
                let intervals = self.decoded / self.restart_interval;
                let done = self.decoded % self.restart_interval;
                if intervals > 0 && done == 0 {
                    self.data.restart(restart_marker(intervals - 1))?;
                    self.members.iter_mut().for_each(|member| member.prediction = 0);
                    self.eob_run = 0;
                }
                let left = (across - x).min(self.restart_interval - done);
                let count = left.min(BLOCKS_AT_ONCE.div_ceil(blocks));
                let max_bytes = count * blocks * MAX_BLOCK_BYTES;
                decode_mcus(self, &mut row.planes, (x, y), count, max_bytes)?;
                x += count;
                self.decoded += count;
            }
        }
        if row.index + 1 == frame.mcus().1 { self.data.check_end() } else { Ok(()) }
    }
}

/// Decodes `count` MCUs from this place on, whose codes have at most `max_bytes`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn decode_mcus(
    scan: &mut ScanDecoder,
    planes: &mut [Plane],
    (x, y): (usize, usize),
    count: usize,
    max_bytes: usize,
) -> Result<()> {
    let ScanHeader { refines, low_bit, .. } = scan.header;
    let mut bits = scan.data.bits(max_bytes)?;
    if let [Member { component, dc: None, ac: Some(table), .. }] = &scan.members[..] {
        let mut ac =
            AcScan { table, band: scan.header.band_bits(), low_bit, eob_run: scan.eob_run };
        let Plane { stride, blocks, nonzero } = &mut planes[*component];
        let at = y * *stride + x;
        for (block, nonzero) in blocks[at..at + count].iter_mut().zip(&mut nonzero[at..]) {
            let read = if refines {
                ac.read_refinement(&mut bits, block, nonzero)
            } else {
                ac.read_first(&mut bits, block, nonzero)
            };
            read.ok_or_else(missing)?;
        }
        scan.eob_run = ac.eob_run;
        scan.data.place = bits.place;
        return Ok(());
    }
    for x in x..x + count {
        for Member { component, blocks: (across, down), dc, ac, prediction } in &mut scan.members {
            let Plane { stride, blocks, nonzero } = &mut planes[*component];
            for start in (y..y + *down).map(|y| y * *stride + x * *across) {
                for at in start..start + *across {
                    let block = &mut blocks[at];
                    let Some(dc) = dc else {
                        bits.refill();
                        block[0] |= (bits.take(1) as i16) << low_bit;
                        continue;
                    };
                    *prediction =
                        prediction.wrapping_add(dc.read_dc(&mut bits).ok_or_else(missing)?);
                    block[0] = *prediction << low_bit;
                    if let Some(ac) = ac {
                        nonzero[at] = ac.read_ac(&mut bits, block).ok_or_else(missing)?;
                    }
                }
            }
        }
    }
    scan.data.place = bits.place;
    Ok(())
}
