//! Frame headers, scan headers and table definitions (T.81, B.2).

use std::num::NonZero;
use std::ops::RangeInclusive;

use libjpeg_turbo_rs::encode::tables as annex_k;
pub(super) use libjpeg_turbo_rs::encode::tables::ZIGZAG_ORDER;

use super::segment::{DHT, DQT, SOF0, SOF1, SOF2, SOF9, SOF10, SOS, Segment};
use crate::cursor::Cursor;
use crate::{Error, Result, error};

/// The step of each coefficient, in natural order.
pub(super) type QuantizationTable = [u16; 64];

#[derive(Clone, Default)]
pub(super) struct Frame {
    pub(super) size: (usize, usize),
    pub(super) progressive: bool,
    pub(super) components: Vec<Component>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Component {
    pub(super) id: u8,
    /// Its blocks across and down in each MCU.
    pub(super) sampling: (usize, usize),
    pub(super) table_number: u8,
    pub(super) quantization: QuantizationTable,
}

impl Frame {
    /// The quantisation tables are left for each component's first scan to fill in.
    pub(super) fn read(segment: &Segment) -> Result<Self> {
        let mut fields = Cursor::new(&segment.data);
        match (segment.marker, fields.byte()?) {
            (SOF0 | SOF1 | SOF2, 8) => {}
            (SOF0 | SOF1 | SOF2, bits) => {
                return Err(error::unsupported(format!("{bits}-bit JPEG files")));
            }
            (SOF9 | SOF10, _) => return Err(error::unsupported("arithmetic-coded JPEG files")),
            _ => return Err(error::unsupported("lossless and hierarchical JPEG files")),
        }
        let (height, width, count) = (fields.big(2)?, fields.big(2)?, fields.byte()?);
        let impossible = || Error::damaged("its frame header is impossible");
        let read_component = |_| {
            let [id, factors, table] = fields.array()?;
            let sampling = match (factors >> 4, factors & 15) {
                // A lone component is never interleaved, so its factors mean nothing (A.2.2).
                (1..=4, 1..=4) if count == 1 => (1, 1),
                (across @ 1..=4, down @ 1..=4) => (across.into(), down.into()),
                _ => return Err(impossible()),
            };
            Ok(Component { id, sampling, table_number: table & 3, quantization: [0; 64] })
        };
        let components = (0..count).map(read_component).collect::<Result<_>>()?;
        let frame = Self { size: (width, height), progressive: segment.marker == SOF2, components };
        if matches!(count, 1 | 3 | 4) { Ok(frame) } else { Err(impossible()) }
    }

    /// The frame header, after the quantisation tables, whose steps must each fit a byte.
    pub(super) fn append_to(&self, file: &mut Vec<u8>) {
        let mut data = vec![8];
        data.extend([self.size.1, self.size.0].map(|side| (side as u16).to_be_bytes()).concat());
        data.push(self.components.len() as u8);
        let mut defined = Vec::new();
        for &Component { id, sampling, table_number, quantization } in &self.components {
            data.extend([id, (sampling.0 << 4 | sampling.1) as u8, table_number]);
            if !defined.contains(&table_number) {
                let steps = ZIGZAG_ORDER.map(|place| quantization[place] as u8);
                Segment::new(DQT, &[&[table_number], &steps]).append_to(file);
                defined.push(table_number);
            }
        }
        Segment { marker: if self.progressive { SOF2 } else { SOF0 }, data }.append_to(file);
    }

    /// The largest sampling factors.
    pub(super) fn sampling(&self) -> (usize, usize) {
        let factors = self.components.iter().map(|component| component.sampling);
        factors.fold((1, 1), |most, factor| (most.0.max(factor.0), most.1.max(factor.1)))
    }

    /// In pixels.
    pub(super) fn mcu_size(&self) -> (usize, usize) {
        let (across, down) = self.sampling();
        (8 * across, 8 * down)
    }

    /// How many MCUs lie across and down.
    pub(super) fn mcus(&self) -> (usize, usize) {
        let (width, height) = self.mcu_size();
        (self.size.0.div_ceil(width), self.size.1.div_ceil(height))
    }

    /// A component's samples across and down, without padding (A.1.1).
    pub(super) fn samples(&self, component: usize) -> (usize, usize) {
        let (own, most) = (self.components[component].sampling, self.sampling());
        ((self.size.0 * own.0).div_ceil(most.0), (self.size.1 * own.1).div_ceil(most.1))
    }

    /// The blocks across and down that a scan of one component has in a row of MCUs. Only an
    /// interleaved scan is padded to whole MCUs (A.2.4).
    pub(super) fn unpadded_blocks(&self, component: usize, mcu_row: usize) -> (usize, usize) {
        let (width, height) = self.samples(component);
        let down = self.components[component].sampling.1;
        (width.div_ceil(8), height.div_ceil(8).saturating_sub(mcu_row * down).min(down))
    }
}

/// Puts the tables of a DQT segment in their `slots`.
pub(super) fn read_quantization(
    data: &[u8],
    slots: &mut [Option<QuantizationTable>; 4],
) -> Result<()> {
    let mut fields = Cursor::new(data);
    while let Ok(head) = fields.byte() {
        let table = slots[usize::from(head & 3)].insert([0; 64]);
        for place in ZIGZAG_ORDER {
            table[place] = fields.big(if head < 16 { 1 } else { 2 })? as u16;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Dc,
    Ac,
}

/// A Huffman table as a DHT segment gives it.
#[derive(Clone)]
pub(super) struct HuffmanSpec {
    /// How many codes have each length, from 0 bits, which none has, to 16.
    pub(super) counts: [u8; 17],
    pub(super) symbols: Vec<u8>,
}

impl HuffmanSpec {
    /// The tables of K.3, which a webcam's frame assumes: number 0 for luma, and 1 for chroma.
    pub(super) fn standard(class: Class, number: usize) -> Self {
        let (counts, symbols): (_, &[u8]) = match (class, number) {
            (Class::Dc, 0) => (annex_k::DC_LUMINANCE_BITS, &annex_k::DC_LUMINANCE_VALUES),
            (Class::Ac, 0) => (annex_k::AC_LUMINANCE_BITS, &annex_k::AC_LUMINANCE_VALUES),
            (Class::Dc, _) => (annex_k::DC_CHROMINANCE_BITS, &annex_k::DC_CHROMINANCE_VALUES),
            (Class::Ac, _) => (annex_k::AC_CHROMINANCE_BITS, &annex_k::AC_CHROMINANCE_VALUES),
        };
        Self { counts, symbols: symbols.to_vec() }
    }

    /// Puts the tables of a DHT segment in their `slots`, by class and number.
    pub(super) fn read(data: &[u8], slots: &mut [[Option<Self>; 4]; 2]) -> Result<()> {
        let mut fields = Cursor::new(data);
        while let Ok(mut counts) = fields.array::<17>() {
            let name = usize::from(std::mem::take(&mut counts[0]));
            let symbols = fields.take(counts.iter().map(|&count| usize::from(count)).sum())?;
            let slot = slots.get_mut(name >> 4).and_then(|class| class.get_mut(name & 15));
            *slot.ok_or_else(|| Error::damaged("a Huffman table has no valid name"))? =
                Some(Self { counts, symbols: symbols.to_vec() });
        }
        if fields.rest.is_empty() { Ok(()) } else { Err(Error::damaged("a Huffman table is cut")) }
    }

    pub(super) fn append_to(&self, class: Class, number: usize, file: &mut Vec<u8>) {
        let name = (class as u8) << 4 | number as u8;
        Segment::new(DHT, &[&[name], &self.counts[1..], &self.symbols]).append_to(file);
    }
}

/// A scan, with all that was in force at its header.
pub(super) struct Scan {
    pub(super) header: ScanHeader,
    /// For each member, its table of each class.
    pub(super) tables: Vec<[HuffmanSpec; 2]>,
    /// In MCUs.
    pub(super) restart_interval: Option<NonZero<usize>>,
    /// Where its entropy-coded data starts in the file.
    pub(super) start: usize,
}

#[derive(Clone)]
pub(super) struct ScanHeader {
    pub(super) members: Vec<Member>,
    /// The spectral selection, in zigzag order.
    pub(super) band: RangeInclusive<usize>,
    /// Whether it adds one bit to earlier scans, by successive approximation.
    pub(super) refines: bool,
    /// The point transform: how many low bits it leaves out.
    pub(super) low_bit: u8,
}

#[derive(Clone)]
pub(super) struct Member {
    /// Its place in the frame header.
    pub(super) component: usize,
    /// The number of its Huffman table of each [`Class`].
    pub(super) tables: [usize; 2],
}

impl ScanHeader {
    pub(super) fn read(data: &[u8], frame: &Frame) -> Result<Self> {
        let impossible = || Error::damaged("a scan header is impossible");
        let (mut fields, mut members) = (Cursor::new(data), Vec::<Member>::new());
        let count = fields.byte()?;
        for _ in 0..count {
            let [id, tables] = fields.array()?;
            // Components that share an identifier are taken in turn.
            let is_free = |at: &usize| members.iter().all(|member| member.component != *at);
            let mut free = (0..frame.components.len()).filter(is_free);
            let component =
                free.find(|&at| frame.components[at].id == id).ok_or_else(impossible)?;
            let tables = [tables >> 4 & 3, tables & 3].map(usize::from);
            members.push(Member { component, tables });
        }
        // A sequential scan holds everything, whatever these say.
        let [first, last, bits] = if frame.progressive { fields.array()? } else { [0, 63, 0] };
        let is_band = if first == 0 { last == 0 } else { first <= last && last < 64 && count == 1 };
        if count == 0 || frame.progressive && !is_band {
            return Err(impossible());
        }
        let band = first.into()..=last.into();
        Ok(Self { members, band, refines: bits > 15, low_bit: bits & 15 })
    }

    /// For a scan with no successive approximation.
    pub(super) fn append_to(&self, frame: &Frame, file: &mut Vec<u8>) {
        let mut data = vec![self.members.len() as u8];
        for Member { component, tables: [dc, ac] } in &self.members {
            data.extend([frame.components[*component].id, (dc << 4 | ac) as u8]);
        }
        data.extend([*self.band.start() as u8, *self.band.end() as u8, 0]);
        Segment { marker: SOS, data }.append_to(file);
    }

    /// A bit for each coefficient of the band.
    pub(super) const fn band_bits(&self) -> u64 {
        u64::MAX << *self.band.start() & u64::MAX >> (63 - *self.band.end())
    }

    /// Whether it has codes from tables of this class.
    pub(super) const fn uses(&self, class: Class) -> bool {
        match class {
            Class::Dc => *self.band.start() == 0 && !self.refines,
            Class::Ac => *self.band.end() > 0,
        }
    }
}
