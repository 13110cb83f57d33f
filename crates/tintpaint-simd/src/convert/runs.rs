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
        let Self { lanes, contents, source, mut target } = self;
        match contents {
            (Content::Pixels(format), Content::Coordinates(model)) => {
                format.give_storage(FromPixels { lanes, format, model, source, target });
            }
            (Content::Coordinates(model), Content::Pixels(format)) => {
                format.give_storage(ToPixels { lanes, format, model, source, target });
            }
            (Content::Coordinates(from), Content::Coordinates(to)) => staggered(
                lanes,
                source.pixels(),
                #[inline(always)]
                move |first| as_measured(lanes, from, source.coordinates(lanes, first)),
                #[inline(always)]
                move |first, bars| target.set(lanes, first, to_coordinates(lanes, to, 1.0, bars)),
            ),
            (Content::Pixels(_), Content::Pixels(_)) => {
                unreachable!("no method converts pixels to pixels")
            }
        }
    }
}

/// Takes each vector through `begin` and `finish`, which get the index of its first pixel.
///
/// The next vector is begun before this one is finished. In one go, the chain of dependent
/// instructions is too long for the CPU to overlap with the next vector's.
fn staggered<L: Lanes>(
    lanes: L,
    pixels: usize,
    begin: impl Fn(usize) -> Color<L>,
    mut finish: impl FnMut(usize, Color<L>),
) {
    let Some(last) = pixels.checked_sub(L::WIDTH) else { return };
    lanes.enter(
        #[inline(always)]
        move || {
            let (mut first, mut begun) = (0, begin(0));
            while first < last {
                let next = begin(first + L::WIDTH);
                finish(first, begun);
                (first, begun) = (first + L::WIDTH, next);
            }
            finish(last, begun);
        },
    );
}

struct FromPixels<'a, L> {
    lanes: L,
    format: Format,
    model: Model,
    source: Run<&'a [u8]>,
    target: Run<&'a mut [u8]>,
}

impl<L: Lanes> StorageUser for FromPixels<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, model, source, mut target } = self;
        for_model!(model, MODEL => staggered(
            lanes,
            source.pixels(),
            #[inline(always)]
            move |first| {
                let vector = &source.slices[0][first * S::PIXEL_BYTES..][..L::WIDTH * S::PIXEL_BYTES];
                prefetch_past(vector);
                let (mut color, alpha) = S::read(lanes, vector);
                if S::HAS_ALPHA && format.premultiplied {
                    let (zero, white) = (lanes.splat(0.0), lanes.splat(S::DEPTH.white()));
                    let scale = zero.if_below(alpha, white / alpha, zero);
                    color = per_channel!(|i| color[i] * scale);
                }
                measure(lanes, format.layout.reorder(color))
            },
            #[inline(always)]
            move |first, bars| {
                target.set(lanes, first, to_coordinates(lanes, MODEL, S::DEPTH.white(), bars));
            },
        ));
    }
}

struct ToPixels<'a, L> {
    lanes: L,
    format: Format,
    model: Model,
    source: Run<&'a [u8]>,
    target: Run<&'a mut [u8]>,
}

impl<L: Lanes> StorageUser for ToPixels<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, model, source, target: Run { slices: [bytes, ..], .. } } = self;
        for_model!(model, MODEL => staggered(
            lanes,
            source.pixels(),
            #[inline(always)]
            move |first| from_coordinates(lanes, MODEL, source.coordinates(lanes, first)),
            #[inline(always)]
            move |first, begun| {
                let vector = &mut bytes[first * S::PIXEL_BYTES..][..L::WIDTH * S::PIXEL_BYTES];
                let (mut color, white) = (to_color(lanes, begun), lanes.splat(S::DEPTH.white()));
                let premultiplied = S::HAS_ALPHA && format.premultiplied;
                let scale = if premultiplied { S::read(lanes, vector).1 } else { white };
                if S::DEPTH != Depth::F32 {
                    color = per_channel!(|i| (color[i] * scale).clamp(lanes.splat(0.0), white));
                } else if premultiplied {
                    color = per_channel!(|i| color[i] * scale);
                }
                S::write(lanes, format.layout.reorder(color), vector);
            },
        ));
    }
}

type Interleaved = Wide<4, 3>;

impl Run<&[u8]> {
    /// One vector of coordinates, from pixel `first` on.
    #[inline(always)]
    fn coordinates<L: Lanes>(&self, lanes: L, first: usize) -> Color<L> {
        if self.is_planar() {
            per_channel!(|i| lanes.load(&self.slices[i][4 * first..]).as_floats())
        } else {
            Interleaved::read(lanes, &self.slices[0][12 * first..][..3 * L::BYTES]).0
        }
    }
}

impl Run<&mut [u8]> {
    #[inline(always)]
    fn set<L: Lanes>(&mut self, lanes: L, first: usize, coordinates: Color<L>) {
        if self.is_planar() {
            per_channel!(|i| coordinates[i].as_bits().store(&mut self.slices[i][4 * first..]));
        } else {
            Interleaved::write(
                lanes,
                coordinates,
                &mut self.slices[0][12 * first..][..3 * L::BYTES],
            );
        }
    }
}
