//! What an image's numbers mean, and the way between them and sRGB.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use moxcms::{
    Chromaticity, CicpProfile, ColorPrimaries, ColorProfile, DataColorSpace, Layout, Matrix3d,
    MatrixCoefficients, RenderingIntent, TransformF32Executor, TransformOptions,
};
use tintpaint_codecs::metadata::{Coding, HDR_CURVES, Metadata};
use tintpaint_codecs::picture::Levels;
use tintpaint_scalar::Rgb;

pub(super) enum Space {
    Srgb,
    /// Linear light, with matrices where it has other primaries than sRGB's.
    Linear(Option<Matrices>),
    Profile {
        from_srgb: Arc<TransformF32Executor>,
        to_srgb: Arc<TransformF32Executor>,
    },
    /// A profile that cannot be read or inverted. Paints are taken as they are.
    Unknown,
}

pub(super) struct Matrices {
    from_srgb: Matrix3d,
    to_srgb: Matrix3d,
}

/// All of a picture's metadata that its space depends on.
pub(super) struct SpaceKey {
    coding: Coding,
    icc: Option<Vec<u8>>,
}

impl SpaceKey {
    pub(super) fn of(metadata: &Metadata) -> Self {
        Self { coding: metadata.coding, icc: metadata.icc.clone() }
    }

    pub(super) fn matches(&self, metadata: &Metadata) -> bool {
        self.coding == metadata.coding && self.icc == metadata.icc
    }
}

impl Space {
    /// The same as [`Self::of`], and quick for the latest profile: its tables take milliseconds to
    /// build, and a selection and each variant need them.
    pub(super) fn shared(metadata: &Metadata) -> Arc<Self> {
        // Never waited for, since a forked process may inherit it locked.
        static LATEST: Mutex<Option<(SpaceKey, Arc<Space>)>> = Mutex::new(None);
        if let Ok(latest) = LATEST.try_lock()
            && let Some((key, space)) = &*latest
            && key.matches(metadata)
        {
            return space.clone();
        }
        let space = Arc::new(Self::of(metadata));
        if let Ok(mut latest) = LATEST.try_lock() {
            *latest = Some((SpaceKey::of(metadata), space.clone()));
        }
        space
    }

    fn of(metadata: &Metadata) -> Self {
        let profile = match (metadata.coding, &metadata.icc) {
            (Coding::Linear(primaries), _) => return Self::Linear(primaries.and_then(matrices)),
            (Coding::Cicp { .. } | Coding::AdobeRgb, _) => named_profile(metadata.coding),
            (Coding::Profile, Some(icc)) if !metadata.has_grey_profile() => {
                ColorProfile::new_from_slice(icc).ok()
            }
            (Coding::Profile, _) => return Self::Srgb,
        };
        let options = TransformOptions {
            rendering_intent: RenderingIntent::RelativeColorimetric,
            prefer_fixed_point: false,
            ..TransformOptions::default()
        };
        let transform = |from: &ColorProfile, to: &ColorProfile| {
            from.create_transform_f32(Layout::Rgb, to, Layout::Rgb, options).ok()
        };
        let srgb = ColorProfile::new_srgb();
        let profile = profile.filter(|profile| profile.color_space == DataColorSpace::Rgb);
        let space = profile.and_then(|own| {
            let (from_srgb, to_srgb) = (transform(&srgb, &own)?, transform(&own, &srgb)?);
            Some(Self::Profile { from_srgb, to_srgb })
        });
        match space {
            Some(space) if space.is_nearly(&Self::Srgb) => Self::Srgb,
            space => space.unwrap_or(Self::Unknown),
        }
    }

    /// The ICC profile for this space, which `metadata` names in another way: the file's own if it
    /// agrees, and none for sRGB.
    pub(super) fn profile_for(&self, metadata: &Metadata) -> Option<Vec<u8>> {
        let own = Metadata { icc: metadata.icc.clone(), ..Metadata::default() };
        let space = Self::of(&own);
        let agrees = !matches!(space, Self::Unknown) && space.is_nearly(self);
        if agrees || matches!(self, Self::Srgb) {
            return own.icc.filter(|_| agrees);
        }
        let mut icc = named_profile(metadata.coding)?.encode().ok()?;
        // The time of writing would make each run's bytes differ.
        const CREATED: Range<usize> = 24..36;
        let midnight_2000 = [2000u16, 1, 1, 0, 0, 0].map(u16::to_be_bytes);
        icc.get_mut(CREATED)?.copy_from_slice(midnight_2000.as_flattened());
        Some(icc)
    }

    /// Whether no paint of a grid, which is denser near black, differs by more than one 8-bit code.
    fn is_nearly(&self, other: &Self) -> bool {
        const LEVELS: [u8; 8] = [0, 8, 24, 56, 96, 144, 200, 255];
        let mut grid = LEVELS
            .iter()
            .flat_map(|&r| LEVELS.iter().flat_map(move |&g| LEVELS.map(|b| [r, g, b])));
        grid.all(|codes| {
            let [own, others] = [self, other].map(|space| space.paint(Rgb::from_u8(codes)).to_u8());
            own.iter().zip(others).all(|(own, other)| own.abs_diff(other) <= 1)
        })
    }

    /// The numbers that show an sRGB paint in this space.
    pub(super) fn paint(&self, paint: Rgb) -> Rgb {
        let converted = match self {
            Self::Srgb | Self::Unknown => return paint,
            Self::Linear(None) => return paint.to_linear(),
            Self::Linear(Some(Matrices { from_srgb, .. })) => {
                multiply(from_srgb, paint.to_linear().to_array())
            }
            Self::Profile { from_srgb, .. } => {
                let mut converted = [0.0; 3];
                let done = from_srgb
                    .transform(&paint.to_array().map(|channel| channel as f32), &mut converted);
                done.map_or(paint.to_array(), |()| converted.map(f64::from))
            }
        };
        let Rgb { r, g, b } =
            converted.map(|channel| if channel > 0.0 { channel.min(1.0) } else { 0.0 }).into();
        // Rounding in the profile must not give a grey a hue.
        if paint.r == paint.g && paint.g == paint.b { Rgb::grey(g) } else { Rgb::new(r, g, b) }
    }

    /// Converts straight pixels of this space to sRGB: linear if `linear`, or else with its curve.
    pub(super) fn convert(&self, row: &mut [Levels], linear: bool) {
        if let Self::Profile { to_srgb, .. } = self {
            let stored: Vec<f32> = row.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
            let mut converted = stored.clone();
            if to_srgb.transform(&stored, &mut converted).is_ok() {
                row.iter_mut()
                    .zip(converted.chunks(3))
                    .for_each(|(pixel, color)| pixel[..3].copy_from_slice(color));
            }
        }
        for pixel in row {
            let mut color = Rgb::from([pixel[0], pixel[1], pixel[2]].map(f64::from));
            if let Self::Linear(Some(Matrices { to_srgb, .. })) = self {
                color = multiply(to_srgb, color.to_array()).into();
            }
            let color = match (matches!(self, Self::Linear(_)), linear) {
                (true, false) => color.to_srgb(),
                (false, true) => color.to_linear(),
                _ => color,
            };
            pixel[..3].copy_from_slice(&color.to_array().map(|channel| channel as f32));
        }
    }
}

fn multiply(matrix: &Matrix3d, color: [f64; 3]) -> [f64; 3] {
    matrix.v.map(|row| row.iter().zip(color).map(|(weight, channel)| weight * channel).sum())
}

fn matrices(primaries: [[f32; 2]; 4]) -> Option<Matrices> {
    const SRGB: [[f32; 2]; 4] = [[0.64, 0.33], [0.3, 0.6], [0.15, 0.06], [0.3127, 0.329]];
    let mut pairs = primaries.as_flattened().iter().zip(SRGB.as_flattened());
    if pairs.all(|(given, srgb)| (given - srgb).abs() < 1e-3) {
        return None;
    }
    let [own, srgb] = [primaries, SRGB].map(|primaries| {
        let [red, green, blue, white] = primaries.map(|[x, y]| Chromaticity { x, y });
        let mut profile = ColorProfile::new_srgb();
        profile.update_rgb_colorimetry(white.to_xyyb(), ColorPrimaries { red, green, blue });
        profile
    });
    let (from_srgb, to_srgb) = (srgb.transform_matrix(&own), own.transform_matrix(&srgb));
    let is_finite =
        |matrix: &Matrix3d| matrix.v.as_flattened().iter().all(|weight| weight.is_finite());
    (is_finite(&from_srgb) && is_finite(&to_srgb)).then_some(Matrices { from_srgb, to_srgb })
}

fn named_profile(coding: Coding) -> Option<ColorProfile> {
    let Coding::Cicp { primaries, curve, .. } = coding else {
        return (coding == Coding::AdobeRgb).then(ColorProfile::new_adobe_rgb);
    };
    let curve = match curve {
        // In PQ and HLG, sRGB's white is not the brightest code, and nothing says which it is.
        _ if HDR_CURVES.contains(&curve) => return None,
        // BT.709, BT.601 and BT.2020 give a camera's curve; browsers show them with sRGB's.
        1 | 6 | 14 | 15 => 13,
        other => other,
    };
    Some(ColorProfile::new_from_cicp(CicpProfile {
        color_primaries: primaries.try_into().ok()?,
        transfer_characteristics: curve.try_into().ok()?,
        matrix_coefficients: MatrixCoefficients::Identity,
        full_range: true,
    }))
    .filter(ColorProfile::is_matrix_shaper)
}
