//! Asking the CPU for a back end, and running work on it.

use tintpaint_scalar::capabilities::SCALAR_BACKEND;

use crate::lanes::{Lanes, portable::Portable};
#[cfg(target_arch = "x86_64")]
use crate::lanes::{avx2::Avx2, avx512::Avx512};
use crate::{Backend, Error};

/// A back end that this CPU is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Scalar,
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

/// Work that any back end can do.
pub(crate) trait Task {
    fn run_scalar(self);
    fn run_lanes<L: Lanes>(self, lanes: L);
}

impl Engine {
    pub(crate) fn fastest() -> Self {
        Backend::Avx512.detect().or_else(|| Backend::Avx2.detect()).unwrap_or(Self::Portable)
    }

    pub(crate) fn run(self, task: impl Task) {
        match self {
            Self::Scalar if SCALAR_BACKEND => task.run_scalar(),
            Self::Scalar | Self::Portable => task.run_lanes(Portable),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(lanes) => task.run_lanes(lanes),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(lanes) => task.run_lanes(lanes),
        }
    }
}

impl Backend {
    /// The back ends that this CPU has, slowest first, without [`Auto`](Self::Auto).
    pub fn available() -> impl Iterator<Item = Self> {
        let named = Self::ALL.iter().copied().filter(|backend| *backend != Self::Auto);
        named.filter(|backend| backend.detect().is_some())
    }

    pub(crate) fn engine(self) -> Result<Engine, Error> {
        self.detect().ok_or(Error::BackendUnavailable(self))
    }

    fn detect(self) -> Option<Engine> {
        match self {
            Self::Auto => Some(Engine::fastest()),
            Self::Scalar => SCALAR_BACKEND.then_some(Engine::Scalar),
            Self::Portable => Some(Engine::Portable),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => Avx2::detect().map(Engine::Avx2),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => Avx512::detect().map(Engine::Avx512),
            #[cfg(not(target_arch = "x86_64"))]
            Self::Avx2 | Self::Avx512 => None,
        }
    }
}
