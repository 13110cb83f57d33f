//! Walking a conversion along one run of pixels.

use super::Model;
use super::channels::Planes;
use super::kernel::{as_measured, from_coordinates, measure, to_color, to_coordinates};
use crate::floats::storage::{Storage, StorageUser, Wide};
use crate::format::{Depth, Format};
use crate::grid::{Bytes, Grid};
use crate::lanes::{Bits, Color, Floats, Lanes, MAX_WIDTH, per_channel, prefetch_past};

/// Repeats `body` for each model, as the constant `name`, so that each gets loops of its own.
macro_rules! for_model {
    ($model:expr, $name:ident => $body:expr) => {
        match $model {
            Model::Hsv => {
                const $name: Model = Model::Hsv;
                $body
            }
            Model::Hwb => {
                const $name: Model = Model::Hwb;
                $body
            }
            Model::Hsl => {
                const $name: Model = Model::Hsl;
                $body
            }
        }
    };
}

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

/// Vectors per block. A conversion is two passes over a block: in one go, its chain of dependent
/// instructions is too long for the CPU to overlap with the next vector's.
const BLOCK: usize = 64;

impl<L: Lanes> Vectors<'_, L> {
    fn convert(mut self) {
        let Self { lanes, contents, .. } = self;
        let total = self.source.pixels() / L::WIDTH;
        let mut block = [[lanes.splat(0.0); 3]; BLOCK];
        for first in (0..total).step_by(BLOCK) {
            let block = &mut block[..BLOCK.min(total - first)];
            let source =
                self.source.slices.map(|slice| slice.cut(first * L::WIDTH * self.source.step).1);
            let target = self
                .target
                .slices
                .each_mut()
                .map(|slice| (&mut **slice).cut(first * L::WIDTH * self.target.step).1);
            match contents {
                (Content::Pixels(format), Content::Coordinates(model)) => {
                    format.give_storage(ReadPixels { lanes, format, bytes: source[0], block });
                    let white = format.depth.white();
                    for_model!(model, MODEL => write(lanes, block, target, #[inline(always)] move |bars| to_coordinates(lanes, MODEL, white, bars)));
                }
                (Content::Coordinates(model), Content::Pixels(format)) => {
                    for_model!(model, MODEL => read(lanes, source, block, #[inline(always)] move |coordinates| from_coordinates(lanes, MODEL, coordinates)));
                    format.give_storage(WritePixels { lanes, format, bytes: target[0], block });
                }
                (Content::Coordinates(from), Content::Coordinates(to)) => {
                    for_model!(from, MODEL => read(lanes, source, block, #[inline(always)] move |coordinates| as_measured(lanes, MODEL, coordinates)));
                    for_model!(to, MODEL => write(lanes, block, target, #[inline(always)] move |bars| to_coordinates(lanes, MODEL, 1.0, bars)));
                }
                (Content::Pixels(_), Content::Pixels(_)) => {
                    unreachable!("no method converts pixels to pixels")
                }
            }
        }
    }
}

struct ReadPixels<'a, L: Lanes> {
    lanes: L,
    format: Format,
    bytes: &'a [u8],
    block: &'a mut [Color<L>],
}

impl<L: Lanes> StorageUser for ReadPixels<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, bytes, block } = self;
        lanes.enter(
            #[inline(always)]
            move || {
                let (zero, white) = (lanes.splat(0.0), lanes.splat(S::DEPTH.white()));
                for (slot, vector) in
                    block.iter_mut().zip(bytes.chunks_exact(L::WIDTH * S::PIXEL_BYTES))
                {
                    prefetch_past(vector);
                    let (mut color, alpha) = S::read(lanes, vector);
                    if S::HAS_ALPHA && format.premultiplied {
                        let scale = zero.if_below(alpha, white / alpha, zero);
                        color = per_channel!(|i| color[i] * scale);
                    }
                    *slot = measure(lanes, format.layout.reorder(color));
                }
            },
        );
    }
}

struct WritePixels<'a, L: Lanes> {
    lanes: L,
    format: Format,
    bytes: &'a mut [u8],
    block: &'a [Color<L>],
}

impl<L: Lanes> StorageUser for WritePixels<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, bytes, block } = self;
        lanes.enter(
            #[inline(always)]
            move || {
                let white = lanes.splat(S::DEPTH.white());
                for (&slot, vector) in
                    block.iter().zip(bytes.chunks_exact_mut(L::WIDTH * S::PIXEL_BYTES))
                {
                    let mut color = to_color(lanes, slot);
                    let scale = if S::HAS_ALPHA && format.premultiplied {
                        S::read(lanes, vector).1
                    } else {
                        white
                    };
                    if S::DEPTH != Depth::F32 {
                        color = per_channel!(|i| (color[i] * scale).clamp(lanes.splat(0.0), white));
                    } else if S::HAS_ALPHA {
                        color = per_channel!(|i| color[i] * scale);
                    }
                    S::write(lanes, format.layout.reorder(color), vector);
                }
            },
        );
    }
}

type Interleaved = Wide<4, 3>;

/// Fills `block` from coordinates, through `change`.
fn read<L: Lanes>(
    lanes: L,
    [a, b, c]: [&[u8]; 3],
    block: &mut [Color<L>],
    change: impl Fn(Color<L>) -> Color<L>,
) {
    lanes.enter(
        #[inline(always)]
        move || {
            if b.is_empty() {
                for (slot, vector) in block.iter_mut().zip(a.chunks_exact(3 * L::BYTES)) {
                    *slot = change(Interleaved::read(lanes, vector).0);
                }
            } else {
                let planes = a
                    .chunks_exact(L::BYTES)
                    .zip(b.chunks_exact(L::BYTES))
                    .zip(c.chunks_exact(L::BYTES));
                for (slot, ((a, b), c)) in block.iter_mut().zip(planes) {
                    *slot = change(per_channel!(|i| lanes.load([a, b, c][i]).as_floats()));
                }
            }
        },
    );
}

/// Empties `block` into coordinates, through `change`.
fn write<L: Lanes>(
    lanes: L,
    block: &[Color<L>],
    [a, b, c]: [&mut [u8]; 3],
    change: impl Fn(Color<L>) -> Color<L>,
) {
    lanes.enter(
        #[inline(always)]
        move || {
            if b.is_empty() {
                for (&slot, vector) in block.iter().zip(a.chunks_exact_mut(3 * L::BYTES)) {
                    Interleaved::write(lanes, change(slot), vector);
                }
            } else {
                let planes = a
                    .chunks_exact_mut(L::BYTES)
                    .zip(b.chunks_exact_mut(L::BYTES))
                    .zip(c.chunks_exact_mut(L::BYTES));
                for (&slot, ((a, b), c)) in block.iter().zip(planes) {
                    let (coordinates, planes) = (change(slot), [a, b, c]);
                    per_channel!(|i| coordinates[i].as_bits().store(planes[i]));
                }
            }
        },
    );
}
