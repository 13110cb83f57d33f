//! Walking a conversion along one run of pixels.

use super::Model;
use super::channels::Planes;
use super::kernel::Slice;
use crate::floats::storage::{Storage, StorageUser, Wide};
use crate::format::{Depth, Format};
use crate::grid::{Bytes, Grid};
use crate::lanes::{Bits, Color, Floats, Lanes, MAX_WIDTH, per_channel, prefetch_ahead};

/// What one end of a conversion holds.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Pixels(Format),
    Coordinates(Model),
}

/// Up to three slices of one run, and the bytes that a pixel takes in each. Unused ones are empty.
pub(super) struct Run<B> {
    pub(super) slices: [B; 3],
    pub(super) step: usize,
}

impl<B: Bytes + Default> From<Planes<B>> for Run<B> {
    fn from(Planes(first, others): Planes<B>) -> Self {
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

    #[inline(always)]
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
    contents: (Content, Content),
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

/// A run of whole vectors.
struct Vectors<'a, L> {
    lanes: L,
    contents: (Content, Content),
    source: Run<&'a [u8]>,
    target: Run<&'a mut [u8]>,
}

impl<L: Lanes> Vectors<'_, L> {
    fn convert(self) {
        let Self { lanes, contents, .. } = self;
        match contents {
            (Content::Pixels(format), _) | (_, Content::Pixels(format)) => {
                format.give_storage(self)
            }
            (Content::Coordinates(from), Content::Coordinates(to)) => {
                let Self { source, mut target, .. } = self;
                lanes.enter(
                    #[inline(always)]
                    move || {
                        for index in 0..source.pixels() / L::WIDTH {
                            let slice =
                                Slice::from_coordinates(lanes, from, read(lanes, &source, index));
                            write(
                                lanes,
                                slice.normalized(lanes).to_coordinates(lanes, to),
                                &mut target,
                                index,
                            );
                        }
                    },
                );
            }
        }
    }
}

impl<L: Lanes> StorageUser for Vectors<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, contents, source, mut target } = self;
        match contents {
            (Content::Pixels(format), Content::Coordinates(model)) => lanes.enter(
                #[inline(always)]
                move || {
                    let white = format.depth.white();
                    for (index, bytes) in
                        source.slices[0].chunks_exact(L::WIDTH * S::PIXEL_BYTES).enumerate()
                    {
                        prefetch_ahead(bytes);
                        let (mut color, alpha) = S::read(lanes, bytes);
                        if S::HAS_ALPHA && format.premultiplied {
                            let scale = lanes.splat(0.0).if_below(
                                alpha,
                                lanes.splat(white) / alpha,
                                lanes.splat(0.0),
                            );
                            color = per_channel!(|i| color[i] * scale);
                        }
                        let slice = Slice::from_color(lanes, white, format.layout.reorder(color));
                        write(lanes, slice.to_coordinates(lanes, model), &mut target, index);
                    }
                },
            ),
            (Content::Coordinates(model), Content::Pixels(format)) => lanes.enter(
                #[inline(always)]
                move || {
                    let white = lanes.splat(format.depth.white());
                    for (index, bytes) in
                        target.slices[0].chunks_exact_mut(L::WIDTH * S::PIXEL_BYTES).enumerate()
                    {
                        let mut color =
                            Slice::from_coordinates(lanes, model, read(lanes, &source, index))
                                .to_color(lanes);
                        let scale = if S::HAS_ALPHA && format.premultiplied {
                            S::read(lanes, bytes).1
                        } else {
                            white
                        };
                        if S::DEPTH != Depth::F32 {
                            color =
                                per_channel!(|i| (color[i] * scale).clamp(lanes.splat(0.0), white));
                        } else if S::HAS_ALPHA {
                            color = per_channel!(|i| color[i] * scale);
                        }
                        S::write(lanes, format.layout.reorder(color), bytes);
                    }
                },
            ),
            _ => unreachable!("a storage is chosen only when exactly one end holds pixels"),
        }
    }
}

type Interleaved = Wide<4, 3>;

#[inline(always)]
fn read<L: Lanes>(lanes: L, run: &Run<&[u8]>, index: usize) -> Color<L> {
    if run.is_planar() {
        per_channel!(|i| lanes.load(&run.slices[i][index * L::BYTES..]).as_floats())
    } else {
        Interleaved::read(lanes, &run.slices[0][3 * index * L::BYTES..][..3 * L::BYTES]).0
    }
}

#[inline(always)]
fn write<L: Lanes>(lanes: L, coordinates: Color<L>, run: &mut Run<&mut [u8]>, index: usize) {
    if run.is_planar() {
        per_channel!(|i| coordinates[i].as_bits().store(&mut run.slices[i][index * L::BYTES..]));
    } else {
        Interleaved::write(
            lanes,
            coordinates,
            &mut run.slices[0][3 * index * L::BYTES..][..3 * L::BYTES],
        );
    }
}
