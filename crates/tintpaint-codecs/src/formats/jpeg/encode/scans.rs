//! Which scans an image gets, and the order of the blocks in each (T.81, A.2).

use std::ops::RangeInclusive;

use multiversion::multiversion;

use super::super::header::{Class, Frame, Member, ScanHeader};
use super::dct::{BlockView, Group};
use super::huffman::{Counted, Sink, Symbols, first_symbol};
use super::transform::Rows;

fn scan(components: impl IntoIterator<Item = usize>, band: RangeInclusive<usize>) -> ScanHeader {
    let member = |component: usize| Member { component, tables: [component.min(1); 2] };
    let members = components.into_iter().map(member).collect();
    ScanHeader { members, band, refines: false, low_bit: 0 }
}

/// A progressive image gets spectral selection alone. Successive approximation would make a photo
/// about 2% smaller, and take several times as long to write.
pub(super) fn script(frame: &Frame) -> Vec<ScanHeader> {
    let all = 0..frame.components.len();
    if !frame.progressive {
        return vec![scan(all, 0..=63)];
    }
    let mut scans = vec![scan(all.clone(), 0..=0), scan([0], 1..=5)];
    scans.extend(all.skip(1).map(|chroma| scan([chroma], 1..=63)));
    scans.push(scan([0], 6..=63));
    scans
}

/// Visits each block of a row of MCUs, with its component, as an interleaved scan has them.
#[inline(always)]
pub(super) fn interleave(
    frame: &Frame,
    blocks: &[Rows],
    mut visit: impl FnMut(usize, BlockView<'_>),
) {
    let mcus = frame.mcus().0;
    for mcu in 0..mcus {
        for (index, (component, blocks)) in frame.components.iter().zip(blocks).enumerate() {
            let across = component.sampling.0;
            for row in blocks {
                for x in mcu * across..(mcu + 1) * across {
                    visit(index, BlockView::new(row, x));
                }
            }
        }
    }
}

/// Each component's last DC coefficient, which its next is coded against.
#[derive(Default)]
pub(super) struct Predictions([i16; 4]);

impl Predictions {
    #[inline(always)]
    pub(super) fn put(&mut self, sink: &mut impl Sink, component: usize, dc: i16) {
        let last = std::mem::replace(&mut self.0[component % 4], dc);
        sink.make_room();
        sink.put_value(first_symbol(Class::Dc, component.min(1)), i32::from(dc) - i32::from(last));
    }
}

/// Codes one row of MCUs of a sequential scan.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
pub(super) fn put_sequential<S: Sink>(
    frame: &Frame,
    blocks: &[Rows],
    predictions: &mut Predictions,
    sink: S,
) -> S {
    // A local can stay in registers.
    let mut own = std::convert::identity(sink);
    interleave(
        frame,
        blocks,
        #[inline(always)]
        |component, block| {
            let (table, nonzero) = (first_symbol(Class::Ac, component.min(1)), block.nonzero());
            predictions.put(&mut own, component, block.value(0));
            own.put_ac(table, block, nonzero, 1);
            if nonzero >> 63 == 0 {
                own.put_eob_run(table, 1);
            }
        },
    );
    own
}

/// A stretch of a progressive scan of AC coefficients.
pub(super) struct AcStretch<'a> {
    scan: &'a ScanHeader,
    symbols: Symbols,
    /// Blocks whose end of band is not coded yet.
    eob_run: u32,
}

impl<'a> AcStretch<'a> {
    pub(super) fn new(scan: &'a ScanHeader) -> Self {
        Self { scan, symbols: Symbols::default(), eob_run: 0 }
    }

    /// Adds what the scan has in one row of MCUs.
    pub(super) fn add(&mut self, frame: &Frame, mcu_row: usize, blocks: &[Rows]) {
        let component = self.scan.members[0].component;
        let (across, down) = frame.unpadded_blocks(component, mcu_row);
        blocks[component].iter().take(down).for_each(|row| put_band(self, row, across));
    }

    pub(super) fn finish(mut self) -> Counted {
        if self.eob_run > 0 {
            self.symbols.make_room();
            self.symbols.put_eob_run(ac_table(self.scan), self.eob_run);
        }
        self.symbols.finish()
    }
}

fn ac_table(scan: &ScanHeader) -> usize {
    first_symbol(Class::Ac, scan.members[0].tables[Class::Ac as usize])
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn put_band(stretch: &mut AcStretch, row: &[Group], count: usize) {
    const MAX_RUN: u32 = 0x7FFF;
    let (scan, mut eob_run) = (stretch.scan, stretch.eob_run);
    let (table, band) = (ac_table(scan), scan.band_bits());
    let (first, last) = (*scan.band.start(), *scan.band.end());
    let mut symbols = std::mem::take(&mut stretch.symbols);
    for x in 0..count {
        let block = BlockView::new(row, x);
        let nonzero = block.nonzero() & band;
        if nonzero != 0 || eob_run == MAX_RUN {
            symbols.make_room();
            if eob_run > 0 {
                symbols.put_eob_run(table, std::mem::take(&mut eob_run));
            }
            symbols.put_ac(table, block, nonzero, first);
        }
        eob_run += u32::from(nonzero >> last == 0);
    }
    *stretch = AcStretch { scan, symbols, eob_run };
}
