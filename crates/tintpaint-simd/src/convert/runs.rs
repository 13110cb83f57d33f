//! One run of pixels at each end of a conversion.

use super::Model;
use super::channels::Planes;
use crate::format::Format;
use crate::grid::Bytes;
use crate::steps::MAX_STEP_BYTES;

/// What one end of a conversion holds.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Pixels(Format),
    Coordinates(Model),
}

/// Those of the source and of the target.
pub(super) type Contents = (Content, Content);

/// Up to three slices of one run, and the bytes that a pixel takes in each. Unused ones are empty.
pub(super) struct Run<B> {
    pub(super) slices: [B; 3],
    pub(super) step: usize,
}

impl<B: Bytes + Default> From<Planes<B>> for Run<B> {
    fn from(Planes { first, others }: Planes<B>) -> Self {
        let (second, third) = others.map(|(b, c)| (b.bytes, c.bytes)).unwrap_or_default();
        Self { step: first.pixel_bytes(), slices: [first.bytes, second, third] }
    }
}

impl<B: Bytes> Run<B> {
    pub(super) fn pixels(&self) -> usize {
        self.slices[0].len() / self.step
    }

    pub(super) fn is_planar(&self) -> bool {
        !self.slices[1].is_empty()
    }

    pub(super) fn split(self, pixels: usize) -> (Self, Self) {
        let Self { slices, step } = self;
        let [a, b, c] = slices.map(|slice| slice.cut(pixels * step));
        (Self { slices: [a.0, b.0, c.0], step }, Self { slices: [a.1, b.1, c.1], step })
    }

    /// A copy that is one vector long.
    pub(super) fn padded<'a>(
        &self,
        width: usize,
        room: &'a mut [[u8; MAX_STEP_BYTES]; 3],
    ) -> Run<&'a mut [u8]> {
        let mut sources = self.slices.iter();
        let slices = room.each_mut().map(|room| {
            let source = sources.next().map_or(&[][..], |slice| slice);
            room[..source.len()].copy_from_slice(source);
            &mut room[..if source.is_empty() { 0 } else { width * self.step }]
        });
        Run { slices, step: self.step }
    }
}
