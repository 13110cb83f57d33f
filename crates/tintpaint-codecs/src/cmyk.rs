//! From inks to sRGB.

use moxcms::{ColorProfile, Layout, TransformOptions};

use crate::error::Result;
use crate::metadata::{Metadata, model_of};
use crate::picture::{Bitmap, Levels};
use crate::{Error, Loss, Notes};

/// Uses the profile up. The function takes four channels, with 0 for no ink.
pub(crate) fn to_srgb(
    metadata: &mut Metadata,
    notes: &mut Notes,
) -> impl Fn(&Bitmap) -> Result<Bitmap> + Send + Sync + use<> {
    let profile = metadata
        .icc
        .take()
        .filter(|icc| model_of(icc) == b"CMYK")
        .and_then(|icc| ColorProfile::new_from_slice(&icc).ok());
    // The default, perceptual intent takes the darkest ink to black and paper to white.
    let transform = profile.and_then(|profile| {
        profile
            .create_transform_f32(
                Layout::Rgba,
                &ColorProfile::new_srgb(),
                Layout::Rgb,
                TransformOptions::default(),
            )
            .ok()
    });
    notes.lost(
        Loss::Inks,
        match transform {
            Some(_) => "converted from CMYK to sRGB through its profile",
            None => "converted from CMYK to sRGB by the plain formula, as it has no usable profile",
        },
    );
    move |inks| {
        let mut buffer = inks.run_buffer::<3>();
        inks.remap(inks.pixel.with_alpha(false), |row: &mut [Levels]| {
            let colors = &mut buffer[..row.len()];
            match &transform {
                Some(transform) => transform
                    .transform(row.as_flattened(), colors.as_flattened_mut())
                    .map_err(Error::damaged)?,
                None => colors.iter_mut().zip(&*row).for_each(|(color, &[c, m, y, k])| {
                    *color = [c, m, y].map(|ink| (1.0 - ink) * (1.0 - k))
                }),
            }
            row.iter_mut()
                .zip(&*colors)
                .for_each(|(pixel, color)| pixel[..3].copy_from_slice(color));
            Ok(())
        })
    }
}
