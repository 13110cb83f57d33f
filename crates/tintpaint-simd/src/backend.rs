//! The instruction sets that can do the work.

use std::fmt;

/// A set of instructions to run kernels on. All vector back ends give the same bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The fastest that this CPU has.
    #[default]
    Auto,
    /// The specification, `tintpaint-scalar`, one pixel at a time.
    Scalar,
    /// 128-bit vectors, which every CPU of the target has: SSE2, NEON or WebAssembly SIMD.
    Portable,
    /// 256-bit vectors on x86-64.
    Avx2,
    /// 512-bit vectors on x86-64 (AVX-512 F and BW).
    Avx512,
}

impl Backend {
    /// Every back end, slowest first, after [`Auto`](Self::Auto).
    pub const ALL: &[Self] = &[Self::Auto, Self::Scalar, Self::Portable, Self::Avx2, Self::Avx512];

    /// The name in lower case, such as `avx2`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Scalar => "scalar",
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
