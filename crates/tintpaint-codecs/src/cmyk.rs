//! From inks to sRGB.

use moxcms::{ColorProfile, Layout, TransformOptions};

use crate::metadata::{Metadata, model_of};
use crate::picture::{Bitmap, Levels};
use crate::{Error, Loss, Notes, Result};

/// Uses the profile up. The function takes four channels, with 0 for no ink.
pub(crate) fn to_srgb(
    metadata: &mut Metadata,
    notes: &mut Notes,
) -> impl Fn(&Bitmap) -> Result<Bitmap> + Send + Sync + use<> {
    let icc = metadata.icc.take().filter(|icc| model_of(icc) == b"CMYK");
    let transform = icc.and_then(|icc| {
        let (own, srgb) = (ColorProfile::new_from_slice(&icc).ok()?, ColorProfile::new_srgb());
        // The default, perceptual intent takes the darkest ink to black and paper to white.
        own.create_transform_f32(Layout::Rgba, &srgb, Layout::Rgb, TransformOptions::default()).ok()
    });
    let how = match transform {
        Some(_) => "through its profile",
        None => "by the plain formula, as it has no usable profile",
    };
    notes.lost(Loss::Inks, format!("converted from CMYK to sRGB {how}"));
    move |inks| {
        let pixel = inks.pixel.with_alpha(false);
        let Some(transform) = &transform else {
            return inks.map_pixels(pixel, |[c, m, y, k]| {
                for ink in [c, m, y] {
                    *ink = (1.0 - *ink) * (1.0 - *k);
                }
            });
        };
        let mut buffer = inks.run_buffer::<3>();
        inks.remap(pixel, |row: &mut [Levels]| {
            let colors = &mut buffer[..row.len()];
            let converted = transform.transform(row.as_flattened(), colors.as_flattened_mut());
            for (pixel, color) in row.iter_mut().zip(&*colors) {
                pixel[..3].copy_from_slice(color);
            }
            converted.map_err(Error::damaged)
        })
    }
}
