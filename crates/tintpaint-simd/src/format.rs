//! How a pixel is stored.

use tintpaint_scalar::capabilities::{DEEP_SAMPLES, OTHER_LAYOUTS, PREMULTIPLIED_ALPHA};

use crate::Error;

/// The order of a pixel's samples in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// Red, green, blue.
    Rgb,
    /// Red, green, blue, alpha.
    Rgba,
    /// Blue, green, red, as in OpenCV.
    Bgr,
    /// Blue, green, red, alpha.
    Bgra,
}

impl Layout {
    /// Samples per pixel.
    pub const fn channels(self) -> usize {
        if self.has_alpha() { 4 } else { 3 }
    }

    pub(crate) const fn has_alpha(self) -> bool {
        !OTHER_LAYOUTS || matches!(self, Self::Rgba | Self::Bgra)
    }

    pub(crate) const fn is_blue_first(self) -> bool {
        OTHER_LAYOUTS && matches!(self, Self::Bgr | Self::Bgra)
    }

    /// Turns red, green, blue into memory order, or back.
    #[inline(always)]
    pub(crate) fn reorder<T>(self, [first, middle, last]: [T; 3]) -> [T; 3] {
        if self.is_blue_first() { [last, middle, first] } else { [first, middle, last] }
    }
}

/// A type that samples are stored as: `u8`, `u16`, or `f32` with white at 1.
pub trait Sample: Copy + Default + Send + Sync + 'static + sealed::Sealed {}

mod sealed {
    pub trait Sealed: bytemuck::Pod {
        const DEPTH: Depth;
    }

    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Depth {
        U8,
        U16,
        F32,
    }
}
pub(crate) use sealed::Depth;

macro_rules! samples {
    ($($sample:ty => $depth:ident),+) => {$(
        impl Sample for $sample {}
        impl sealed::Sealed for $sample {
            const DEPTH: Depth = Depth::$depth;
        }
    )+};
}
samples!(u8 => U8, u16 => U16, f32 => F32);

impl Depth {
    /// The depth of a new view, if this build can read it.
    #[inline(always)]
    pub(crate) fn of<S: Sample>() -> Result<Self, Error> {
        if DEEP_SAMPLES || S::DEPTH == Self::U8 { Ok(S::DEPTH) } else { Err(Error::FormatMismatch) }
    }

    pub(crate) const fn bytes(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::F32 => 4,
        }
    }

    /// The sample that stands for 1.
    pub(crate) const fn white(self) -> f32 {
        match self {
            Self::U8 => 255.0,
            Self::U16 => 65535.0,
            Self::F32 => 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Format {
    pub(crate) depth: Depth,
    pub(crate) layout: Layout,
    pub(crate) premultiplied: bool,
}

impl Format {
    /// The size of the largest pixel.
    pub(crate) const MAX_BYTES: usize = 16;

    /// The format of a new view, if this build can paint it.
    #[inline(always)]
    pub(crate) fn straight<S: Sample>(layout: Layout) -> Result<Self, Error> {
        if !OTHER_LAYOUTS && layout != Layout::Rgba {
            return Err(Error::FormatMismatch);
        }
        Ok(Self { depth: Depth::of::<S>()?, layout, premultiplied: false })
    }

    /// What every path but the float path needs.
    pub(crate) const fn straight_u8(layout: Layout) -> Self {
        Self { depth: Depth::U8, layout, premultiplied: false }
    }

    pub(crate) const fn is_premultiplied(self) -> bool {
        PREMULTIPLIED_ALPHA && self.premultiplied
    }

    pub(crate) const fn pixel_bytes(self) -> usize {
        self.depth.bytes() * self.layout.channels()
    }
}

/// Renderers write a glow as premultiplied floats with colour but no alpha. It has no straight
/// colour, so it is painted as if it had the least alpha that a half float holds.
pub(crate) const GLOW_ALPHA: f32 = 1.0 / (1 << 24) as f32;
