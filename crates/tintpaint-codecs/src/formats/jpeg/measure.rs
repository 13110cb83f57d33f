//! Finding where a scan's codes really end, by passing over every block (T.81, F.2.2 and G.2).
//!
//! That tells a sloppy file, with stray bytes or no end marker, from one that lacks pixels. It
//! is a second pass over the data, so only files that give cause are measured.

use super::huffman::{Definition, Table, window};
use super::segment::RESTART;
use super::settings::{Member, ScanHeader, Settings};

/// More zeros than an encoder pads a scan with.
pub(super) const UNWRITTEN: [u8; 64] = [0; 64];

#[derive(Default)]
pub(super) struct Measurer {
    /// DC tables, then AC tables.
    tables: [[Option<Table>; 4]; 2],
    /// For each component and block, a bit for each AC coefficient that is not zero so far. A
    /// refining scan spends one bit on each of those.
    nonzero: [Vec<u64>; 4],
}

/// The unstuffed bytes of one restart interval.
struct Interval {
    bytes: Vec<u8>,
    bits: usize,
    position: usize,
    /// The blocks still to come that have no further codes in this band.
    eob_run: usize,
}

impl Measurer {
    pub(super) fn define(&mut self, table: &Definition<'_>) {
        let (class, number) = (usize::from(table.name >> 4), usize::from(table.name & 3));
        self.tables[class][number] = Table::new(table.counts, table.symbols);
    }

    /// Appends the codes and restart markers at the start of `data` to `out`, and returns how many
    /// bytes they took. `None` if they run out or break the rules.
    pub(super) fn copy_scan(
        &mut self,
        settings: &Settings,
        scan: &ScanHeader,
        restart_interval: usize,
        data: &[u8],
        out: &mut Vec<u8>,
    ) -> Option<usize> {
        let units = settings.units_of(scan);
        let step = if restart_interval == 0 { units.max(1) } else { restart_interval };
        let mut at = 0;
        for (index, first) in (0..units).step_by(step).enumerate() {
            if index > 0 {
                let marker = [0xFF, RESTART + ((index - 1) % 8) as u8];
                at += unstuffed(&data[at..]).last().map_or(0, |(_, end)| end);
                at += data[at..].iter().take_while(|&&byte| byte == 0xFF).count() + 1;
                data.get(at - 1).filter(|&&byte| byte == marker[1])?;
                out.extend(marker);
            }
            let mut interval = Interval::new(&data[at..]);
            for unit in first..(first + step).min(units) {
                for member in &scan.members {
                    for _ in 0..member.blocks {
                        self.pass_block(&mut interval, scan, member, unit)?;
                    }
                }
            }
            let start = at;
            for (byte, end) in unstuffed(&data[start..]).take(interval.position.div_ceil(8)) {
                out.extend(&[byte, 0][..1 + usize::from(byte == 0xFF)]);
                at = start + end;
            }
            let ends_in_zeros = out.ends_with(&[0]) && !out.ends_with(&[0xFF, 0]);
            if ends_in_zeros && is_unwritten(&data[at..]) {
                return None;
            }
        }
        Some(at)
    }

    fn pass_block(
        &mut self,
        interval: &mut Interval,
        scan: &ScanHeader,
        member: &Member,
        unit: usize,
    ) -> Option<()> {
        let [dc, ac] = [0, 1].map(|class| self.tables[class][member.tables[class]].as_ref());
        let (first, last) = (*scan.band.start(), *scan.band.end());
        if first == 0 {
            let size = if scan.refines() { 1 } else { interval.symbol(dc?)? };
            interval.skip(size.into()).filter(|()| size < 16)?;
            return if last == 0 { Some(()) } else { interval.pass_sequential(ac?) };
        }
        let history = &mut self.nonzero[member.component];
        if history.len() <= unit {
            history.try_reserve(1).ok()?;
            history.push(0);
        }
        if scan.refines() {
            interval.pass_refinement(ac?, first, last, &mut history[unit])
        } else {
            interval.pass_first(ac?, first, last, &mut history[unit])
        }
    }
}

/// Whether the zeros that a scan ended in go on as the unwritten part of a download does. Zeros
/// are valid codes, so they would pass for blocks.
fn is_unwritten(rest: &[u8]) -> bool {
    !rest.is_empty() && rest.iter().take(UNWRITTEN.len()).all(|&byte| byte == 0)
}

/// Each byte of codes up to the next marker, with the place just after it in `data`.
fn unstuffed(data: &[u8]) -> impl Iterator<Item = (u8, usize)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let ones = data[at..].iter().take_while(|&&byte| byte == 0xFF).count();
        let byte = *data.get(at + ones).filter(|&&byte| ones == 0 || byte == 0)?;
        at += ones + 1;
        Some((if ones == 0 { byte } else { 0xFF }, at))
    })
}

impl Interval {
    fn new(data: &[u8]) -> Self {
        let mut bytes: Vec<u8> = unstuffed(data).map(|(byte, _)| byte).collect();
        let bits = 8 * bytes.len();
        // Room for `window` to read a whole word at the last bit.
        bytes.extend([0; 8]);
        Self { bytes, bits, position: 0, eob_run: 0 }
    }

    fn skip(&mut self, bits: usize) -> Option<()> {
        self.position += bits;
        (self.position <= self.bits).then_some(())
    }

    fn symbol(&mut self, table: &Table) -> Option<u8> {
        let code = table.code(window(&self.bytes, self.position)?)?;
        self.skip(code.len.into())?;
        Some(code.symbol)
    }

    /// The zeros before the next AC coefficient, and its size in bits.
    fn run_and_size(&mut self, table: &Table) -> Option<(usize, usize)> {
        self.symbol(table).map(|symbol| (usize::from(symbol >> 4), usize::from(symbol & 15)))
    }

    /// The length of an end-of-band run, this block included.
    fn read_eob_run(&mut self, bits: usize) -> Option<usize> {
        let extra = window(&self.bytes, self.position)?.unbounded_shr(64 - bits as u32);
        self.skip(bits)?;
        Some((1 << bits) + extra as usize)
    }

    fn pass_sequential(&mut self, table: &Table) -> Option<()> {
        let mut index = 1;
        while index < 64 {
            match self.run_and_size(table)? {
                (0..15, 0) => break,
                (run, size) => {
                    index += run + 1;
                    self.skip(size).filter(|()| size == 0 || index <= 64)?;
                }
            }
        }
        Some(())
    }

    fn pass_first(
        &mut self,
        table: &Table,
        first: usize,
        last: usize,
        nonzero: &mut u64,
    ) -> Option<()> {
        let mut index = first;
        while index <= last && self.eob_run == 0 {
            match self.run_and_size(table)? {
                (bits @ 0..15, 0) => self.eob_run = self.read_eob_run(bits)?,
                (run, 0) => index += run + 1,
                (run, size) => {
                    self.skip(size).filter(|()| index + run <= last)?;
                    *nonzero |= 1 << (index + run);
                    index += run + 1;
                }
            }
        }
        self.eob_run = self.eob_run.saturating_sub(1);
        Some(())
    }

    fn pass_refinement(
        &mut self,
        table: &Table,
        first: usize,
        last: usize,
        nonzero: &mut u64,
    ) -> Option<()> {
        let mut index = first;
        while index <= last && self.eob_run == 0 {
            let (mut zeros, sign_bits) = self.run_and_size(table).filter(|&(_, size)| size <= 1)?;
            if sign_bits == 0 && zeros < 15 {
                self.eob_run = self.read_eob_run(zeros)?;
                break;
            }
            self.skip(sign_bits)?;
            while index <= last && (zeros > 0 || *nonzero >> index & 1 == 1) {
                if *nonzero >> index & 1 == 1 {
                    self.skip(1)?
                } else {
                    zeros -= 1
                }
                index += 1;
            }
            if sign_bits == 1 {
                *nonzero |= (index <= last).then(|| 1 << index)?;
            }
            index += 1;
        }
        if self.eob_run > 0 {
            self.eob_run -= 1;
            self.skip((index..=last).filter(|index| *nonzero >> index & 1 == 1).count())?;
        }
        Some(())
    }
}
