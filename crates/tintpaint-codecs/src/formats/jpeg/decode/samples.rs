//! From coefficients to pixels: the inverse DCT, upsampling and colour conversion, as libjpeg does them.

use std::ops::Range;
use std::sync::{Arc, LazyLock, OnceLock};

use libjpeg_turbo_rs::simd::{self, SimdRoutines};
use multiversion::multiversion;

use super::super::coefficients::{McuRow, Plane};
use super::super::header::{Component, Frame, QuantizationTable};
use crate::Result;
use crate::picture::{Bitmap, Depth, PixelType};

static KERNELS: LazyLock<SimdRoutines> = LazyLock::new(simd::detect);

/// Two bands may need the same row.
pub(super) type SharedRow = Arc<Reconstruction>;

/// A row of MCUs, with each component's samples once a band has needed them.
pub(super) struct Reconstruction {
    pub(super) coefficients: Arc<McuRow>,
    /// Those of the row that are wanted.
    mcus: Range<usize>,
    samples: [OnceLock<Vec<u8>>; 4],
}

impl Reconstruction {
    pub(super) fn new(coefficients: Arc<McuRow>, mcus: Range<usize>) -> Arc<Self> {
        Arc::new(Self { coefficients, mcus, samples: Default::default() })
    }
}

/// The samples of these `columns` of blocks.
#[multiversion(targets("x86_64+avx2"))]
fn inverse_dct(plane: &Plane, columns: Range<usize>, quantization: &QuantizationTable) -> Vec<u8> {
    let (across, down) = (columns.len(), plane.blocks.len() / plane.stride);
    let (mut samples, mut square) = (vec![[0; 8]; 8 * across * down], [0; 64]);
    let block_rows = plane.blocks.chunks(plane.stride).zip(plane.nonzero.chunks(plane.stride));
    for (lines, (blocks, nonzero)) in samples.chunks_mut(8 * across).zip(block_rows) {
        let wanted = blocks[columns.clone()].iter().zip(&nonzero[columns.start..]);
        for (x, (block, &nonzero)) in wanted.enumerate() {
            if nonzero == 0 {
                // The DC coefficient is eight times the mean, less the level shift (A.3).
                let mean = (i32::from(block[0]) * i32::from(quantization[0]) + 4) >> 3;
                square = [(mean + 128).clamp(0, 255) as u8; 64];
            } else {
                (KERNELS.idct_islow)(block, quantization, &mut square);
            }
            for (y, line) in square.as_chunks().0.iter().enumerate() {
                lines[y * across + x] = *line;
            }
        }
    }
    samples.into_flattened()
}

/// Which ways a component is interpolated. libjpeg does that only by a factor of two, and otherwise
/// repeats samples.
#[derive(Clone, Copy)]
struct Interpolation {
    across: bool,
    down: bool,
}

impl Interpolation {
    fn of(frame: &Frame, component: usize) -> Self {
        let (own, most) = (frame.components[component].sampling, frame.sampling());
        let (across, down) = (most.0 == 2 * own.0, most.1 == 2 * own.1);
        let fits = (across && frame.samples(component).0 > 2 || most.0 == own.0)
            && (down || most.1 == own.1);
        Self { across: fits && across, down: fits && down }
    }
}

/// The rows of MCUs that these `rows` of pixels depend on.
pub(super) fn mcu_rows_for(frame: &Frame, rows: &Range<usize>) -> Range<usize> {
    let reach =
        usize::from((0..frame.components.len()).any(|index| Interpolation::of(frame, index).down));
    let height = frame.mcu_size().1;
    rows.start.saturating_sub(reach) / height..(rows.end + reach).min(frame.size.1).div_ceil(height)
}

/// Gives one component at the full resolution, row by row.
struct Upsampler<'a> {
    frame: &'a Frame,
    mcu_rows: &'a [SharedRow],
    component: usize,
    size: (usize, usize),
    interpolation: Interpolation,
    sums: Vec<u16>,
    row: Vec<u8>,
}

impl<'a> Upsampler<'a> {
    fn new(frame: &'a Frame, mcu_rows: &'a [SharedRow], component: usize) -> Self {
        let (size, interpolation) = (frame.samples(component), Interpolation::of(frame, component));
        Self { frame, mcu_rows, component, size, interpolation, sums: Vec::new(), row: Vec::new() }
    }

    /// Row `y` of the component's own samples.
    fn line(&self, y: usize) -> &'a [u8] {
        let Component { sampling, quantization, .. } = &self.frame.components[self.component];
        let (across, height) = (sampling.0, 8 * sampling.1);
        let mcu_row = &self.mcu_rows[y / height - self.mcu_rows[0].coefficients.index];
        let plane = &mcu_row.coefficients.planes[self.component];
        let columns = mcu_row.mcus.start * across..mcu_row.mcus.end * across;
        let samples = mcu_row.samples[self.component]
            .get_or_init(|| inverse_dct(plane, columns.clone(), quantization));
        &samples[y % height * 8 * columns.len()..][..self.size.0]
    }

    fn row(&mut self, y: usize) -> &[u8] {
        let (own, most) = (self.frame.components[self.component].sampling, self.frame.sampling());
        let (near_y, is_lower) = (y * own.1 / most.1, y % 2 == 1);
        let far_y = match self.interpolation.down {
            false => near_y,
            true if is_lower => (near_y + 1).min(self.size.1 - 1),
            true => near_y.saturating_sub(1),
        };
        let (near, far) = (self.line(near_y), self.line(far_y));
        self.row.resize(self.frame.size.0.next_multiple_of(2), 0);
        // The rounding alternates, so that it has no bias.
        match self.interpolation {
            Interpolation { across: true, down } => {
                let rounding = if down { [8, 7] } else { [4, 8] };
                interpolate(near, far, rounding, &mut self.sums, &mut self.row);
            }
            Interpolation { down: true, .. } => {
                for (sample, (&near, &far)) in self.row.iter_mut().zip(near.iter().zip(far)) {
                    let sum = 3 * u16::from(near) + u16::from(far);
                    *sample = ((sum + 1 + u16::from(is_lower)) >> 2) as u8;
                }
            }
            _ if own.0 == most.0 => return near,
            _ => {
                for (x, sample) in self.row[..self.frame.size.0].iter_mut().enumerate() {
                    *sample = near[x * own.0 / most.0];
                }
            }
        }
        &self.row
    }
}

/// Doubles a row's width. Each new sample is 3:1 of its nearest and its next nearest, down and then
/// across. Past an edge, the last real sample stands in, and never the padding.
#[multiversion(targets("x86_64+avx2"))]
fn interpolate(near: &[u8], far: &[u8], rounding: [u16; 2], sums: &mut Vec<u16>, row: &mut [u8]) {
    let len = near.len();
    sums.resize(len + 2, 0);
    for (sum, (&near, &far)) in sums[1..].iter_mut().zip(near.iter().zip(far)) {
        *sum = 3 * u16::from(near) + u16::from(far);
    }
    sums[0] = sums[1];
    sums[len + 1] = sums[len];
    let neighbors = sums.iter().zip(&sums[1..]).zip(&sums[2..]);
    for (pair, ((left, middle), right)) in row.as_chunks_mut().0.iter_mut().zip(neighbors) {
        let even = (3 * middle + left + rounding[0]) >> 4;
        let odd = (3 * middle + right + rounding[1]) >> 4;
        *pair = (even | odd << 8).to_le_bytes();
    }
}

/// `mcu_rows` are the [`mcu_rows_for`] these `rows`, and `frame` is as wide as their MCUs.
pub(super) fn reconstruct(
    frame: &Frame,
    mcu_rows: &[SharedRow],
    rows: Range<usize>,
    ycc: bool,
) -> Result<Bitmap> {
    let (width, channels) = (frame.size.0, frame.components.len());
    let mut bitmap = Bitmap::new((width, rows.len()), PixelType::new(Depth::U8, channels))?;
    let mut upsamplers =
        Vec::from_iter((0..channels).map(|index| Upsampler::new(frame, mcu_rows, index)));
    for (y, pixels) in rows.zip(bitmap.rows_mut()) {
        match &mut upsamplers[..] {
            [grey] => pixels.copy_from_slice(grey.row(y)),
            [luma, blue, red] if ycc => {
                KERNELS.ycbcr_to_rgb_row(luma.row(y), blue.row(y), red.row(y), pixels, width)
            }
            others => {
                for (channel, upsampler) in others.iter_mut().enumerate() {
                    let slots = pixels[channel..].iter_mut().step_by(channels);
                    slots.zip(upsampler.row(y)).for_each(|(slot, sample)| *slot = *sample);
                }
            }
        }
    }
    if ycc && channels == 4 {
        ycc_to_rgb(&mut bitmap);
    }
    Ok(bitmap)
}

/// Converts the first three channels of an 8-bit bitmap.
pub(in crate::formats) fn ycc_to_rgb(bitmap: &mut Bitmap) {
    for pixel in bitmap.bytes.chunks_exact_mut(bitmap.pixel.channels) {
        let rgb = libjpeg_turbo_rs::decode::color::ycbcr_to_rgb_pixel(pixel[0], pixel[1], pixel[2]);
        pixel[..3].copy_from_slice(&<[u8; 3]>::from(rgb));
    }
}
