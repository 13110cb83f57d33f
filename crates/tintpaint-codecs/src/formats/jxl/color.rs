//! The colour space that the pixels come out in.
//!
//! Lossy files store XYB. The decoder turns that into any space that the header names, but not into
//! that of an ICC profile. For one of those it gives linear sRGB, unclipped, which is converted here.

use std::sync::Arc;

use jxl::api::{
    JxlColorEncoding, JxlColorProfile, JxlPrimaries, JxlTransferFunction, JxlWhitePoint,
};
use moxcms::{
    ColorProfile, Layout, Matrix3f, ToneReprCurve, TransformF32Executor, TransformOptions,
};

use super::header::Header;
use crate::metadata::{Coding, Metadata};
use crate::picture::{Bitmap, Depth, PixelType};
use crate::{Error, Loss, Notes, Result, error};

pub(super) struct Output {
    /// What to ask of the decoder.
    pub(super) decoded: PixelType,
    wanted: PixelType,
    /// From linear sRGB to a profile's primaries, and from there to its curves.
    to_profile: Option<(Matrix3f, Arc<TransformF32Executor>)>,
}

impl Output {
    /// Records the space in `metadata`.
    pub(super) fn choose(
        header: &Header,
        metadata: &mut Metadata,
        notes: &mut Notes,
    ) -> Result<Self> {
        let Header { profile, pixel, info } = header;
        let mut output = Self { decoded: *pixel, wanted: *pixel, to_profile: None };
        let is_float = pixel.depth == Depth::F32;
        if let Some(JxlTransferFunction::PQ | JxlTransferFunction::HLG) =
            profile.transfer_function()
        {
            return Err(error::hdr());
        }
        match profile {
            JxlColorProfile::Simple(encoding) if is_srgb(encoding) => return Ok(output),
            JxlColorProfile::Simple(encoding) if is_float && is_linear(encoding) => {
                metadata.coding = Coding::Linear(chromaticities(encoding));
                return Ok(output);
            }
            _ => metadata.icc = profile.try_as_icc().map(|icc| icc.into_owned()),
        }
        metadata.refuse_hdr()?;
        if info.uses_original_profile || profile.can_output_to() {
            return Ok(output);
        }
        output.to_profile =
            metadata.icc.as_deref().filter(|_| !is_float).and_then(from_linear_srgb);
        if output.to_profile.is_some() {
            output.decoded.depth = Depth::F32;
        } else {
            metadata.icc = None;
            metadata.coding = if is_float { Coding::Linear(None) } else { Coding::Profile };
            let words =
                "converted the pixels to sRGB, as they cannot be decoded into their profile";
            notes.lost(Loss::ColorSpace, words);
        }
        Ok(output)
    }

    pub(super) fn finish(&self, decoded: Bitmap) -> Result<Bitmap> {
        let Some((matrix, curves)) = &self.to_profile else { return Ok(decoded) };
        let [mut linear, mut coded] = [(); 2].map(|()| decoded.run_buffer::<3>());
        decoded.remap(self.wanted, |row| {
            let (linear, coded) = (&mut linear[..row.len()], &mut coded[..row.len()]);
            for (linear, &[r, g, b, _]) in linear.iter_mut().zip(&*row) {
                *linear = matrix.v.map(|[x, y, z]| (x * r + y * g + z * b).clamp(0.0, 1.0));
            }
            let converted = curves.transform(linear.as_flattened(), coded.as_flattened_mut());
            for (pixel, color) in row.iter_mut().zip(&*coded) {
                pixel[..3].copy_from_slice(color);
            }
            converted.map_err(Error::damaged)
        })
    }
}

fn from_linear_srgb(icc: &[u8]) -> Option<(Matrix3f, Arc<TransformF32Executor>)> {
    let profile = ColorProfile::new_from_slice(icc).ok().filter(ColorProfile::is_matrix_shaper)?;
    let mut linear = ColorProfile::new_srgb();
    let matrix = linear.transform_matrix(&profile).to_f32();
    linear.red_colorant = profile.red_colorant;
    linear.green_colorant = profile.green_colorant;
    linear.blue_colorant = profile.blue_colorant;
    for curve in [&mut linear.red_trc, &mut linear.green_trc, &mut linear.blue_trc] {
        // A table with no entries is the identity.
        *curve = Some(ToneReprCurve::Lut(Vec::new()));
    }
    linear.cicp = None;
    let options = TransformOptions { prefer_fixed_point: false, ..TransformOptions::default() };
    Some((matrix, linear.create_transform_f32(Layout::Rgb, &profile, Layout::Rgb, options).ok()?))
}

const fn is_srgb(encoding: &JxlColorEncoding) -> bool {
    use {JxlTransferFunction::SRGB, JxlWhitePoint::D65};
    matches!(
        encoding,
        JxlColorEncoding::GrayscaleColorSpace { white_point: D65, transfer_function: SRGB, .. }
            | JxlColorEncoding::RgbColorSpace {
                white_point: D65,
                primaries: JxlPrimaries::SRGB,
                transfer_function: SRGB,
                ..
            }
    )
}

const fn is_linear(encoding: &JxlColorEncoding) -> bool {
    use JxlTransferFunction::Linear;
    matches!(
        encoding,
        JxlColorEncoding::GrayscaleColorSpace { transfer_function: Linear, .. }
            | JxlColorEncoding::RgbColorSpace { transfer_function: Linear, .. }
    )
}

fn chromaticities(encoding: &JxlColorEncoding) -> Option<[[f32; 2]; 4]> {
    let JxlColorEncoding::RgbColorSpace { primaries, white_point, .. } = encoding else {
        return None;
    };
    let [red, green, blue] = primaries.to_xy_coords();
    Some([red, green, blue, white_point.to_xy_coords()].map(Into::into))
}
