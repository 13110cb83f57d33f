//! From planes of YCbCr to pixels (ITU-T H.273, 8.3).

use std::ops::Range;

use bytemuck::{Pod, cast_slice_mut};
use multiversion::multiversion;

use super::planes::{Cicp, Header};
use super::view::Rectangle;
use crate::picture::{Bitmap, Depth, PixelType};
use crate::{Error, Result, error};

/// The standard's Kr and Kb. Green has the rest.
pub(super) struct LumaWeights {
    pub(super) red: f32,
    pub(super) blue: f32,
}

pub(super) const BT601: LumaWeights = LumaWeights { red: 0.299, blue: 0.114 };
const BT709: LumaWeights = LumaWeights { red: 0.2126, blue: 0.0722 };
const BT2020: LumaWeights = LumaWeights { red: 0.2627, blue: 0.0593 };
const FCC: LumaWeights = LumaWeights { red: 0.30, blue: 0.11 };
const SMPTE240: LumaWeights = LumaWeights { red: 0.212, blue: 0.087 };
const DISPLAY_P3: LumaWeights = LumaWeights { red: 0.2290, blue: 0.0793 };

/// What [`upsample`] multiplies by when it interpolates: the sum of its weights, 3 and 1, each way.
const INTERPOLATED: f32 = 16.0;

/// Each channel's code is a weighted sum of three samples, and a constant.
pub(super) struct Matrix {
    weights: [[f32; 4]; 3],
    pub(super) pixel: PixelType,
}

impl Matrix {
    /// With `interpolates`, chroma comes as [`upsample`] scales it.
    pub(super) fn new(header: &Header, interpolates: bool) -> Result<Self> {
        let Header { bits, subsampling, cicp, .. } = *header;
        let depth = if bits > 8 { Depth::U16 } else { Depth::U8 };
        let (white, step) = (white(depth), f32::from(1u16 << (bits - 8)));
        let full = 256.0 * step - 1.0;
        let (black, luma_span, chroma_span) = if cicp.is_full_range {
            (0.0, full, full)
        } else {
            (16.0 * step, 219.0 * step, 224.0 * step)
        };
        let (neutral, chroma_span) = match cicp.matrix {
            Cicp::IDENTITY => (black, luma_span),
            _ => (128.0 * step, chroma_span),
        };
        let gain = if interpolates { INTERPOLATED } else { 1.0 };
        let (neutral, chroma_span) = (neutral * gain, chroma_span * gain);
        let (shares, channels) = match subsampling {
            Some(_) => (shares(cicp)?, 3),
            None => ([[1.0, 0.0, 0.0]; 3], 1),
        };
        let weights = shares.map(|[y, cb, cr]| {
            let [y, cb, cr] =
                [y / luma_span, cb / chroma_span, cr / chroma_span].map(|share| share * white);
            [y, cb, cr, -(y * black + (cb + cr) * neutral)]
        });
        Ok(Self { weights, pixel: PixelType::new(depth, channels) })
    }

    /// `planes` has one for each channel, all of this `size`.
    pub(super) fn apply(&self, planes: &[Vec<u16>], size: (usize, usize)) -> Result<Bitmap> {
        let mut bitmap = Bitmap::new(size, self.pixel)?;
        let (bytes, white) = (&mut bitmap.bytes[..], white(self.pixel.depth));
        match self.pixel.depth {
            Depth::U8 => weigh(planes, &self.weights, white, bytes, |code| code as u8),
            _ => weigh(planes, &self.weights, white, cast_slice_mut(bytes), |code| code as u16),
        }
        Ok(bitmap)
    }
}

fn white(depth: Depth) -> f32 {
    if depth == Depth::U8 { u8::MAX.into() } else { u16::MAX.into() }
}

/// For red, green and blue, the share of each plane.
fn shares(Cicp { matrix, primaries, .. }: Cicp) -> Result<[[f32; 3]; 3]> {
    /// This matrix follows from the primaries.
    const DERIVED: u8 = 12;
    const YCGCO: u8 = 8;
    let LumaWeights { red, blue } = match (matrix, primaries) {
        (Cicp::IDENTITY, _) => return Ok([[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]),
        (YCGCO, _) => return Ok([[1.0, -1.0, 1.0], [1.0, 1.0, 0.0], [1.0, -1.0, -1.0]]),
        (1, _) | (DERIVED, 1 | Cicp::UNSPECIFIED) => BT709,
        (Cicp::UNSPECIFIED | 5 | Cicp::BT601, _) => BT601,
        (4, _) => FCC,
        (7, _) | (DERIVED, 6 | 7) => SMPTE240,
        (9, _) | (DERIVED, 9) => BT2020,
        (DERIVED, 12) => DISPLAY_P3,
        _ => return Err(error::unsupported(format!("HEIF files with colour matrix {matrix}"))),
    };
    let (from_cr, from_cb, green) = (2.0 * (1.0 - red), 2.0 * (1.0 - blue), 1.0 - red - blue);
    Ok([
        [1.0, 0.0, from_cr],
        [1.0, -from_cb * blue / green, -from_cr * red / green],
        [1.0, from_cb, 0.0],
    ])
}

/// `narrow` keeps the low bits of a number.
#[multiversion(targets("x86_64+avx2"))]
fn weigh<S: Pod>(
    planes: &[Vec<u16>],
    weights: &[[f32; 4]; 3],
    white: f32,
    out: &mut [S],
    narrow: impl Fn(u32) -> S,
) {
    /// Adding this leaves a float's rounded value in its low bits. A cast would not vectorise.
    const ROUNDER: f32 = (1 << 23) as f32;
    let round = |level: f32| {
        let level = if level > 0.0 { level } else { 0.0 };
        narrow((if level < white { level } else { white } + ROUNDER).to_bits())
    };
    let weights = *weights;
    if let [luma, blues, reds] = planes {
        for (((pixel, &y), &cb), &cr) in
            out.as_chunks_mut().0.iter_mut().zip(luma).zip(blues).zip(reds)
        {
            let (y, cb, cr) = (f32::from(y), f32::from(cb), f32::from(cr));
            let channel = |[a, b, c, constant]: [f32; 4]| round(a * y + b * cb + c * cr + constant);
            *pixel = [channel(weights[0]), channel(weights[1]), channel(weights[2])];
        }
    } else {
        let [weight, .., constant] = weights[0];
        for (grey, &y) in out.iter_mut().zip(&planes[0]) {
            *grey = round(weight * f32::from(y) + constant);
        }
    }
}

/// Chroma for each pixel of `wanted`, from the `samples` of the chroma plane's rectangle `held`.
/// To interpolate, that takes in the pixels around `wanted` too. Samples lie midway between their
/// pixels.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn upsample(
    samples: &[u16],
    held: &Rectangle,
    wanted: &Rectangle,
    (across, down): (usize, usize),
    interpolates: bool,
) -> Vec<u16> {
    let (width, len) = (wanted.columns.len(), held.columns.len());
    let row = |y: usize| &samples[(y - held.rows.start) * len..][..len];
    let mut out = Vec::with_capacity(width * wanted.rows.len());
    let (mut blend, mut wide) = (vec![0; len + 2], vec![0; across * len]);
    for y in wanted.rows.clone() {
        let near = row(y / down);
        if interpolates {
            let far = if down == 1 { near } else { row(second_nearest(y, &held.rows)) };
            for ((blend, near), far) in blend[1..].iter_mut().zip(near).zip(far) {
                *blend = 3 * near + far;
            }
            blend[0] = blend[1];
            blend[len + 1] = blend[len];
        }
        let (left, own, right) = (&blend[..len], &blend[1..=len], &blend[2..]);
        match (across, interpolates) {
            (1, false) => wide.copy_from_slice(near),
            (1, true) => wide.iter_mut().zip(own).for_each(|(wide, own)| *wide = 4 * own),
            (_, false) => {
                let pairs = wide.as_chunks_mut().0.iter_mut().zip(near);
                pairs.for_each(|(pair, &own)| *pair = [own; 2]);
            }
            (_, true) => {
                let pairs = wide.as_chunks_mut().0.iter_mut().zip(left).zip(own).zip(right);
                pairs.for_each(|(((pair, left), own), right)| {
                    *pair = [3 * own + left, 3 * own + right]
                });
            }
        }
        out.extend_from_slice(&wide[wanted.columns.start - across * held.columns.start..][..width]);
    }
    out
}

/// Of the chroma rows that are `held`, for this row of luma.
fn second_nearest(y: usize, held: &Range<usize>) -> usize {
    let beside = if y.is_multiple_of(2) { (y / 2).saturating_sub(1) } else { y / 2 + 1 };
    beside.clamp(held.start, held.end - 1)
}
