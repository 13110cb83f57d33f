//! The loops of a conversion, over whole vectors.

use super::Model;
use super::kernel::{as_measured, from_coordinates, measure, to_color, to_coordinates};
use super::runs::{Content, Contents, Run};
use crate::floats::storage::{F32Pixels, Storage, StorageUser};
use crate::format::{Depth, Format};
use crate::lanes::{Bits, Color, Floats, Lanes, enter, per_channel, prefetch_past};
use crate::steps::MAX_STEP_BYTES;

/// Repeats `body` for each model, as the constant `name`, so that each gets loops of its own.
macro_rules! for_model {
    ($model:expr, $name:ident => $body:expr) => {
        for_model!($model, $name => $body; Hsv, Hwb, Hsl)
    };
    ($model:expr, $name:ident => $body:expr; $($variant:ident),+) => {
        match $model {$(
            Model::$variant => {
                const $name: Model = Model::$variant;
                $body
            }
        )+}
    };
}

/// Repeats `body` for planar and for interleaved coordinates, with `name` as their vectors.
macro_rules! for_arrangement {
    ($run:expr, $chunks:ident, $name:ident => $body:expr) => {{
        let (is_planar, [a, b, c]) = ($run.is_planar(), $run.slices);
        if is_planar {
            let $name = a.$chunks(L::BYTES).zip(b.$chunks(L::BYTES)).zip(c.$chunks(L::BYTES));
            $body
        } else {
            let $name = a.$chunks(3 * L::BYTES);
            $body
        }
    }};
}

pub(super) fn convert<L: Lanes>(
    lanes: L,
    contents: Contents,
    source: Run<&[u8]>,
    target: Run<&mut [u8]>,
) {
    let whole = source.pixels() / L::WIDTH * L::WIDTH;
    let ((source, source_tail), (target, target_tail)) = (source.split(whole), target.split(whole));
    convert_whole(lanes, contents, source, target);
    if source_tail.pixels() > 0 {
        let [mut source_room, mut target_room] = [[[0; MAX_STEP_BYTES]; 3]; 2];
        let Run { slices, step } = source_tail.padded(L::WIDTH, &mut source_room);
        let source = Run { slices: slices.map(|slice| &*slice), step };
        convert_whole(lanes, contents, source, target_tail.padded(L::WIDTH, &mut target_room));
        for (slice, room) in target_tail.slices.into_iter().zip(&target_room) {
            slice.copy_from_slice(&room[..slice.len()]);
        }
    }
}

fn convert_whole<L: Lanes>(
    lanes: L,
    contents: Contents,
    source: Run<&[u8]>,
    target: Run<&mut [u8]>,
) {
    match contents {
        (Content::Pixels(format), Content::Coordinates(model)) => {
            let [pixels, ..] = source.slices;
            format.give_storage(FromPixels { lanes, format, model, pixels, target });
        }
        (Content::Coordinates(model), Content::Pixels(format)) => {
            let [pixels, ..] = target.slices;
            format.give_storage(ToPixels { lanes, format, model, source, pixels });
        }
        (Content::Coordinates(from), Content::Coordinates(to)) => {
            for_arrangement!(source, chunks_exact, sources => {
                for_arrangement!(target, chunks_exact_mut, targets => {
                    between(lanes, (from, to), sources.zip(targets));
                });
            });
        }
        (Content::Pixels(_), Content::Pixels(_)) => unreachable!("no method asks for this"),
    }
}

fn between<L: Lanes>(
    lanes: L,
    (from, to): (Model, Model),
    vectors: impl Iterator<Item = (impl Source, impl Target)>,
) {
    staggered(
        lanes,
        vectors,
        #[inline(always)]
        move |source| as_measured(lanes, from, source.read(lanes)),
        #[inline(always)]
        move |target, extremes| target.write(lanes, to_coordinates(lanes, to, 1.0, extremes)),
    );
}

/// The next vector is begun before this one is finished. In one go, the chain of dependent
/// instructions is too long for the CPU to overlap with the next vector's.
fn staggered<L: Lanes, S, T>(
    lanes: L,
    mut vectors: impl Iterator<Item = (S, T)>,
    begin: impl Fn(S) -> Color<L>,
    finish: impl Fn(T, Color<L>),
) {
    enter!(lanes, {
        let Some((source, mut target)) = vectors.next() else { return };
        let mut begun = begin(source);
        for (source, next_target) in vectors {
            let next = begin(source);
            finish(target, begun);
            (target, begun) = (next_target, next);
        }
        finish(target, begun);
    });
}

struct FromPixels<'a, L> {
    lanes: L,
    format: Format,
    model: Model,
    pixels: &'a [u8],
    target: Run<&'a mut [u8]>,
}

impl<L: Lanes> StorageUser for FromPixels<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, model, pixels, target } = self;
        for_model!(model, MODEL => for_arrangement!(target, chunks_exact_mut, targets => staggered(
            lanes,
            pixels.chunks_exact(L::WIDTH * S::PIXEL_BYTES).zip(targets),
            #[inline(always)]
            move |vector| measure(lanes, read_pixels::<L, S>(lanes, format, vector)),
            #[inline(always)]
            move |target, extremes| {
                Target::write(target, lanes, to_coordinates(lanes, MODEL, S::DEPTH.white(), extremes));
            },
        )));
    }
}

#[inline(always)]
fn read_pixels<L: Lanes, S: Storage>(lanes: L, format: Format, vector: &[u8]) -> Color<L> {
    let vector = &vector[..L::WIDTH * S::PIXEL_BYTES];
    prefetch_past(vector);
    let (mut color, alpha) = S::read(lanes, vector);
    if S::HAS_ALPHA && format.premultiplied {
        let (zero, white) = (lanes.splat(0.0), lanes.splat(S::DEPTH.white()));
        let scale = zero.if_below(alpha, white / alpha, zero);
        color = per_channel!(|i| color[i] * scale);
    }
    format.layout.reorder(color)
}

struct ToPixels<'a, L> {
    lanes: L,
    format: Format,
    model: Model,
    source: Run<&'a [u8]>,
    pixels: &'a mut [u8],
}

impl<L: Lanes> StorageUser for ToPixels<'_, L> {
    fn with<S: Storage>(self) {
        let Self { lanes, format, model, source, pixels } = self;
        for_model!(model, MODEL => for_arrangement!(source, chunks_exact, sources => staggered(
            lanes,
            sources.zip(pixels.chunks_exact_mut(L::WIDTH * S::PIXEL_BYTES)),
            #[inline(always)]
            move |source| from_coordinates(lanes, MODEL, Source::read(source, lanes)),
            #[inline(always)]
            move |vector, begun| write_pixels::<L, S>(lanes, format, to_color(lanes, begun), vector),
        )));
    }
}

#[inline(always)]
fn write_pixels<L: Lanes, S: Storage>(
    lanes: L,
    format: Format,
    mut color: Color<L>,
    vector: &mut [u8],
) {
    let (white, premultiplied) =
        (lanes.splat(S::DEPTH.white()), S::HAS_ALPHA && format.premultiplied);
    let scale = if premultiplied { S::read(lanes, vector).1 } else { white };
    if S::DEPTH != Depth::F32 {
        color = per_channel!(|i| (color[i] * scale).clamp(lanes.splat(0.0), white));
    } else if premultiplied {
        color = per_channel!(|i| color[i] * scale);
    }
    S::write(lanes, format.layout.reorder(color), vector);
}

/// The bytes of one vector of coordinates: interleaved, or in three planes.
trait Source {
    fn read<L: Lanes>(self, lanes: L) -> Color<L>;
}

trait Target {
    fn write<L: Lanes>(self, lanes: L, coordinates: Color<L>);
}

impl Source for &[u8] {
    #[inline(always)]
    fn read<L: Lanes>(self, lanes: L) -> Color<L> {
        F32Pixels::<3>::read(lanes, &self[..3 * L::BYTES]).0
    }
}

impl Target for &mut [u8] {
    #[inline(always)]
    fn write<L: Lanes>(self, lanes: L, coordinates: Color<L>) {
        F32Pixels::<3>::write(lanes, coordinates, &mut self[..3 * L::BYTES]);
    }
}

impl Source for ((&[u8], &[u8]), &[u8]) {
    #[inline(always)]
    fn read<L: Lanes>(self, lanes: L) -> Color<L> {
        let ((a, b), c) = self;
        per_channel!(|i| lanes.load([a, b, c][i]).as_floats())
    }
}

impl Target for ((&mut [u8], &mut [u8]), &mut [u8]) {
    #[inline(always)]
    fn write<L: Lanes>(self, _: L, coordinates: Color<L>) {
        let ((a, b), c) = self;
        let planes = [a, b, c];
        per_channel!(|i| coordinates[i].as_bits().store(planes[i]));
    }
}
