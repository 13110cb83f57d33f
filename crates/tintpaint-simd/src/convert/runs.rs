//! Walking a conversion along one run of pixels.

use super::Model;
use super::channels::Planes;
use super::vectors::Vectors;
use crate::format::Format;
use crate::grid::{Bytes, Grid};
use crate::lanes::{Lanes, MAX_WIDTH};

/// What one end of a conversion holds.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Pixels(Format),
    Coordinates(Model),
}

#[derive(Clone, Copy)]
pub(super) struct Contents {
    pub(super) source: Content,
    pub(super) target: Content,
}

/// Up to three slices of one run, and the bytes that a pixel takes in each. Unused ones are empty.
pub(super) struct Run<B> {
    pub(super) slices: [B; 3],
    pub(super) step: usize,
}

impl<B: Bytes + Default> From<Planes<B>> for Run<B> {
    fn from(Planes { first, others }: Planes<B>) -> Self {
        let (second, third) = others
            .map_or_else(Default::default, |(second, third): (Grid<B>, Grid<B>)| {
                (second.bytes, third.bytes)
            });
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

    fn split(self, pixels: usize) -> (Self, Self) {
        let Self { slices, step } = self;
        let [a, b, c] = slices.map(|slice| slice.cut(pixels * step));
        (Self { slices: [a.0, b.0, c.0], step }, Self { slices: [a.1, b.1, c.1], step })
    }

    /// A copy that is one vector long.
    fn padded<'a>(
        &self,
        width: usize,
        room: &'a mut [[u8; MAX_WIDTH * Format::MAX_BYTES]; 3],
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

pub(super) fn convert<L: Lanes>(
    lanes: L,
    contents: Contents,
    source: Run<&[u8]>,
    target: Run<&mut [u8]>,
) {
    let whole = source.pixels() / L::WIDTH * L::WIDTH;
    let ((source, source_tail), (target, target_tail)) = (source.split(whole), target.split(whole));
    Vectors { lanes, contents, source, target }.convert();
    if source_tail.pixels() > 0 {
        let [mut source_room, mut target_room] = [[[0; MAX_WIDTH * Format::MAX_BYTES]; 3]; 2];
        let Run { slices, step } = source_tail.padded(L::WIDTH, &mut source_room);
        let source = Run { slices: slices.map(|slice| &*slice), step };
        Vectors { lanes, contents, source, target: target_tail.padded(L::WIDTH, &mut target_room) }
            .convert();
        for (slice, room) in target_tail.slices.into_iter().zip(&target_room) {
            slice.copy_from_slice(&room[..slice.len()]);
        }
    }
}
