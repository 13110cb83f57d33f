//! From bands of pixels to an image's tables, frame and scans.
//!
//! Each band of a sequential image is a restart interval, so bands are coded apart. With the standard
//! Huffman tables they are written at once. Optimal tables, which a progressive image needs, come
//! from the counts of all its symbols, so those are kept until the end.

mod dct;
mod huffman;
mod planes;
mod scans;
mod transform;

use huffman::{Codes, Counted, Counts, Sink, Symbols, TABLES, Writer};
use libjpeg_turbo_rs::encode::tables::{
    STD_CHROMINANCE_QUANT_TABLE, STD_LUMINANCE_QUANT_TABLE, quality_scale_quant_table,
};
use multiversion::multiversion;
use scans::{AcStretch, Predictions};
use transform::Transform;

use super::header::{Component, Frame, HuffmanSpec, ScanHeader};
use super::segment::{DRI, EOI, Segment, restart_marker};
use crate::codec::Encoding;
use crate::picture::{Band, Headroom, Pass, Raster};
use crate::{Effort, Result, parallel};

/// Up to this many pixels, an image is one band, and gets optimal tables at normal effort.
const SMALL_PIXELS: usize = 1 << 19;

/// The sampling of Y, Cb and Cr: as asked, or else as in the source, or else to suit the quality.
fn sampling(source: &Frame, asked: Option<(u8, u8)>, quality: u8) -> [(usize, usize); 3] {
    // B.2.3.
    const MAX_BLOCKS_IN_MCU: usize = 10;
    let with_luma = |(across, down): (u8, u8)| [(across.into(), down.into()), (1, 1), (1, 1)];
    let factors = match (asked, &source.components[..]) {
        (Some(asked), _) => return with_luma(asked),
        (None, []) => return with_luma(Encoding::usual_subsampling(quality)),
        (None, [luma, blue, red, ..]) => [luma.sampling, blue.sampling, red.sampling],
        (None, _) => return with_luma((1, 1)),
    };
    let luma = factors[0];
    let divide =
        factors.iter().all(|own| luma.0.is_multiple_of(own.0) && luma.1.is_multiple_of(own.1));
    let blocks: usize = factors.iter().map(|(across, down)| across * down).sum();
    if divide && blocks <= MAX_BLOCKS_IN_MCU { factors } else { with_luma((1, 1)) }
}

/// As like the `source` as the settings allow. That has no components if it is no JPEG.
fn plan_frame(raster: &Raster, source: &Frame, encoding: &Encoding<'_>) -> Frame {
    let quality = encoding.quality.unwrap_or(Encoding::DEFAULT_QUALITY);
    let sampling = if raster.pixel.is_grey() {
        vec![(1, 1)]
    } else {
        sampling(source, encoding.subsampling, quality).to_vec()
    };
    let mut components = Vec::<Component>::new();
    for (index, sampling) in sampling.into_iter().enumerate() {
        let own = source.components.get(index).or(source.components.first());
        let quantization = match own.filter(|_| encoding.quality.is_none()) {
            // Baseline allows a byte for each step.
            Some(own) => own.quantization.map(|step| step.clamp(1, 255)),
            None if index == 0 => quality_scale_quant_table(&STD_LUMINANCE_QUANT_TABLE, quality),
            None => quality_scale_quant_table(&STD_CHROMINANCE_QUANT_TABLE, quality),
        };
        let twin = components.iter().skip(1).find(|other| other.quantization == quantization);
        let table_number = twin.map_or(index as u8, |twin| twin.table_number);
        components.push(Component { id: index as u8 + 1, sampling, table_number, quantization });
    }
    Frame { size: raster.size, progressive: source.progressive, components }
}

/// Whether the source's coefficients would mean the same in `frame`.
fn can_copy(source: &Frame, frame: &Frame) -> bool {
    let coding = |component: &Component| (component.sampling, component.quantization);
    let mut pairs = source.components.iter().zip(&frame.components);
    source.sampling() == frame.sampling() && pairs.all(|(old, new)| coding(old) == coding(new))
}

/// Writes all that follows the metadata. `raster` has 8-bit grey or RGB.
pub(super) fn encode(raster: &Raster, source: &Frame, encoding: &mut Encoding<'_>) -> Result<()> {
    let frame = &plan_frame(raster, source, encoding);
    let (mcu_height, is_small) = (frame.mcu_size().1, frame.size.0 * frame.size.1 <= SMALL_PIXELS);
    let mut pass =
        Pass { wants_origin: can_copy(source, frame), ..raster.pass(mcu_height, encoding.workers) };
    if is_small && !frame.progressive {
        pass.band_rows = frame.size.1.next_multiple_of(mcu_height);
    }
    let mut head = Vec::new();
    frame.append_to(&mut head);
    if pass.band_rows < frame.size.1 && !frame.progressive {
        let interval = frame.mcus().0 * (pass.band_rows / mcu_height);
        Segment::new(DRI, &[&(interval as u16).to_be_bytes()]).append_to(&mut head);
    }
    encoding.write(&[&head])?;

    let (scans, transform) = (scans::script(frame), Transform::new(frame));
    let image = Image { raster, pass, frame, scans, transform };
    match encoding.effort {
        Effort::Fast if !frame.progressive => image.write_at_once(encoding)?,
        Effort::Normal if !frame.progressive && !is_small => image.write_at_once(encoding)?,
        _ => image.write_optimized(encoding)?,
    }
    encoding.write(&[&[0xFF, EOI]])
}

struct Image<'a> {
    raster: &'a Raster,
    pass: Pass,
    frame: &'a Frame,
    scans: Vec<ScanHeader>,
    transform: Transform<'a>,
}

/// What one band adds to a scan.
enum Stretch {
    Symbols(Counted),
    /// Each block's component and DC coefficient. The first are coded against the band above.
    Dc(Vec<(u8, i16)>),
}

impl Stretch {
    /// Bands must come here in order, for the sake of the `predictions`.
    fn counted(self, predictions: &mut Predictions) -> Counted {
        match self {
            Self::Symbols(counted) => counted,
            Self::Dc(blocks) => {
                let mut symbols = Symbols::default();
                for (component, dc) in blocks {
                    predictions.put(&mut symbols, component.into(), dc);
                }
                symbols.finish()
            }
        }
    }
}

/// A scan that waits for its tables.
struct KeptScan<'a> {
    header: &'a ScanHeader,
    /// The symbols of each band.
    bands: Vec<Vec<u32>>,
    counts: Counts,
}

impl Image<'_> {
    fn scan_head(&self, scan: &ScanHeader, tables: &[Option<HuffmanSpec>; 4]) -> Vec<u8> {
        let mut head = Vec::new();
        for (spec, (class, number)) in tables.iter().zip(TABLES) {
            if let Some(spec) = spec {
                spec.append_to(class, number, &mut head);
            }
        }
        scan.append_to(self.frame, &mut head);
        head
    }

    fn code_sequential<S: Sink>(&self, band: &Band, sink: S) -> S {
        let mut predictions = Predictions::default();
        self.transform.fold_mcu_rows(band, sink, |sink, _, blocks| {
            scans::put_sequential(self.frame, blocks, &mut predictions, sink)
        })
    }

    fn write_at_once(&self, encoding: &mut Encoding<'_>) -> Result<()> {
        let is_used = |number| number < self.frame.components.len();
        let tables = TABLES
            .map(|(class, number)| is_used(number).then(|| HuffmanSpec::standard(class, number)));
        encoding.write(&[&self.scan_head(&self.scans[0], &tables)])?;
        let codes = Codes::new(&tables);
        let code = |band: Band| {
            let data = self.code_sequential(&band, Writer::new(&codes)).finish();
            Ok((restart_before(band.top / self.pass.band_rows), data))
        };
        self.raster.each_band(self.pass, code, |(marker, data)| encoding.write(&[&marker, &data]))
    }

    /// One stretch for each scan.
    fn stretches(&self, band: &Band) -> Vec<Stretch> {
        if !self.frame.progressive {
            let symbols = self.code_sequential(band, Symbols::default()).finish();
            return vec![Stretch::Symbols(symbols)];
        }
        let mut dc = Vec::new();
        let mut ac = Vec::from_iter(self.scans[1..].iter().map(AcStretch::new));
        self.transform.fold_mcu_rows(band, (), |(), mcu_row, blocks| {
            scans::interleave(self.frame, blocks, |component, block| {
                dc.push((component as u8, block.value(0)))
            });
            ac.iter_mut().for_each(|stretch| stretch.add(self.frame, mcu_row, blocks));
        });
        let ac = ac.into_iter().map(|stretch| Stretch::Symbols(stretch.finish()));
        std::iter::once(Stretch::Dc(dc)).chain(ac).collect()
    }

    fn write_optimized(&self, encoding: &mut Encoding<'_>) -> Result<()> {
        // The symbols' room is sought in steps, as their number is not known beforehand.
        const ROOM_STEP: usize = 4 << 20;
        let mut kept_bytes = 0;
        let empty = |header| KeptScan { header, bands: Vec::new(), counts: Counts::of(&[]) };
        let mut kept = Vec::from_iter(self.scans.iter().map(empty));
        let mut predictions = Predictions::default();
        let keep = |stretches: Vec<Stretch>| {
            for (stretch, scan) in stretches.into_iter().zip(&mut kept) {
                let Counted { symbols, counts } = stretch.counted(&mut predictions);
                let before = kept_bytes;
                kept_bytes += size_of_val(&symbols[..]);
                if kept_bytes / ROOM_STEP > before / ROOM_STEP {
                    drop(Headroom::new(ROOM_STEP)?);
                }
                scan.counts.add(&counts);
                scan.bands.push(symbols);
            }
            Ok(())
        };
        self.raster.each_band(self.pass, |band| Ok(self.stretches(&band)), keep)?;

        let _packed = Headroom::new(kept_bytes)?;
        let code = |KeptScan { header, bands, counts }| {
            let tables = counts.optimal_tables();
            let (codes, mut pieces) = (Codes::new(&tables), vec![self.scan_head(header, &tables)]);
            let bands_per_interval = if self.frame.progressive { bands.len() } else { 1 };
            for (index, bands) in bands.chunks(bands_per_interval).enumerate() {
                pieces.extend([restart_before(index), pack(&codes, bands)]);
            }
            Ok(pieces)
        };
        let workers =
            if self.frame.size.0 * self.frame.size.1 > SMALL_PIXELS { encoding.workers } else { 1 };
        parallel::in_order(workers, kept.into_iter().map(Ok), code, |pieces| {
            pieces.iter().try_for_each(|piece| encoding.write(&[piece]))
        })
    }
}

/// The marker, if any, that comes before restart interval number `index`.
fn restart_before(index: usize) -> Vec<u8> {
    index.checked_sub(1).map_or(Vec::new(), |ended| vec![0xFF, restart_marker(ended)])
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn pack(codes: &Codes, bands: &[Vec<u32>]) -> Vec<u8> {
    let mut writer = Writer::new(codes);
    for symbols in bands {
        writer.put_all(symbols);
    }
    writer.finish()
}
