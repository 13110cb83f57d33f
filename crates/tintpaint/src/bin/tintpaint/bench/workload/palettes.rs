//! The ordinary loops of the filters that take a list of colours.

use std::array::from_fn;

use tintpaint::Layout;
use tintpaint::scalar::{Oklab, Rgb, Swap, Theme};

use super::loops::{Loop, Number, each_pixel, max, min, on_bytes};

/// A search through the old colours, and a table in which no two of them share a slot.
pub fn swap<S: Number>(layout: Layout, swap: &Swap) -> Vec<Loop<S>> {
    const SLOTS: usize = 256;
    let key = |pixel: [S; 3]| {
        let [r, g, b] = pixel.map(|sample| match bytemuck::bytes_of(&sample) {
            &[code] => code,
            _ => u8::nearest(sample.into() * (255.0 / S::WHITE)),
        });
        u32::from_le_bytes([r, g, b, 0])
    };
    let pairs = Vec::from_iter(swap.pairs.iter().map(|&(from, to)| {
        let [from, to] = [from, to].map(|paint| paint.rgb().to_u8().map(S::from_code));
        (key(from), to)
    }));

    let slot =
        |key: u32, factor: u32| (key.wrapping_mul(factor) >> (u32::BITS - SLOTS.ilog2())) as usize;
    let table_for = |factor: u32| {
        let mut table = [(u32::MAX, [S::default(); 3]); SLOTS];
        let is_perfect = pairs
            .iter()
            .all(|&pair| std::mem::replace(&mut table[slot(pair.0, factor)], pair).0 == u32::MAX);
        is_perfect.then_some((factor, table))
    };
    // Multiples of 2^32 over the golden ratio scatter well.
    let hashed =
        (1..=u32::from(u16::MAX)).find_map(|times| table_for(times.wrapping_mul(0x9E37_79B9)));

    let mut loops = vec![each_pixel(layout, move |pixel, _| {
        let key = key(pixel);
        pairs.iter().find(|pair| pair.0 == key).map_or(pixel, |pair| pair.1)
    })];
    if let Some((factor, table)) = hashed {
        loops.push(each_pixel(layout, move |pixel, _| {
            let (old, new) = &table[slot(key(pixel), factor)];
            if *old == key(pixel) { *new } else { pixel }
        }));
        loops.push(each_pixel(layout, move |pixel, _| {
            let (old, new) = table[slot(key(pixel), factor)];
            std::hint::select_unpredictable(old == key(pixel), new, pixel)
        }));
        if size_of::<S>() == 1 {
            let flips = table.map(|(old, new)| [old, old ^ key(new)]);
            loops.extend(on_words(layout, move |color| {
                let [old, flips] = flips[slot(color, factor)];
                std::hint::select_unpredictable(old == color, flips, 0)
            }));
        }
    }
    loops
}

/// Each 8-bit pixel as one integer, for a function that gives the bits to flip. There is a loop that
/// writes every pixel, and one that writes only those that change.
fn on_words<S: Number>(
    layout: Layout,
    flips: impl Fn(u32) -> u32 + Copy + 'static,
) -> [Loop<S>; 2] {
    fn run<const N: usize, const SKIPS: bool>(bytes: &mut [u8], flips: impl Fn(u32) -> u32) {
        for pixel in bytes.as_chunks_mut::<N>().0 {
            let color =
                u32::from(u16::from_le_bytes([pixel[0], pixel[1]])) | u32::from(pixel[2]) << 16;
            let flips = flips(color);
            if !SKIPS || flips != 0 {
                pixel[..3].copy_from_slice(&(color ^ flips).to_le_bytes()[..3]);
            }
        }
    }
    let turn = |word: u32| word.swap_bytes() >> 8;
    let turned = move |color| turn(flips(turn(color)));
    [false, true].map(|skips| {
        on_bytes(Box::new(move |bytes, _| match (layout, skips) {
            (Layout::Rgb, false) => run::<3, false>(bytes, flips),
            (Layout::Rgb, true) => run::<3, true>(bytes, flips),
            (Layout::Rgba, false) => run::<4, false>(bytes, flips),
            (Layout::Rgba, true) => run::<4, true>(bytes, flips),
            (Layout::Bgr, _) => run::<3, false>(bytes, turned),
            _ => run::<4, false>(bytes, turned),
        }))
    })
}

pub fn theme<S: Number>(layout: Layout, theme: &Theme) -> Loop<S> {
    let anchors = Vec::from_iter(
        theme.anchors().iter().map(|at| [at.lightness, at.a, at.b].map(|axis| axis as f32)),
    );
    let linear_codes: [f32; 256] =
        from_fn(|code| Rgb::grey(code as f64 / 255.0).to_linear().r as f32);
    let weighed =
        |rows: [[f64; 2]; 3], x: f32, y: f32| rows.map(|[a, b]| a as f32 * x + b as f32 * y);
    each_pixel(layout, move |pixel: [S; 3], _| {
        let [r, g, b] =
            pixel.map(|sample| match (bytemuck::bytes_of(&sample), sample.into() / S::WHITE) {
                (&[code], _) => linear_codes[usize::from(code)],
                (_, level @ ..=0.04045) => level / 12.92,
                (_, level) => ((level + 0.055) / 1.055).powf(2.4),
            });
        let [l, m, s] = weighed(Oklab::CONES, r - g, b - g).map(|offset| (g + offset).cbrt());
        let [rise, a, b] = weighed(Oklab::AXES, l - m, s - m);
        let [lightness, a, b] = toward(&anchors, [m + rise, a, b]);

        let [l, m, s] = weighed(Oklab::ROOTS, a, b).map(|offset| (lightness + offset).powi(3));
        let grey = min(max(lightness.powi(3), 0.0), 1.0);
        let offsets = weighed(Oklab::CHANNELS, l - m, s - m).map(|offset| m - grey + offset);
        let room = |offset: f32| if offset < 0.0 { grey } else { 1.0 - grey } / offset.abs();
        let share = offsets.into_iter().fold(1.0, |share, offset| min(room(offset), share));
        offsets.map(|offset| {
            let level = min(max(grey + share * offset, 0.0), 1.0);
            let curved = if level <= 0.04045 / 12.92 {
                12.92 * level
            } else {
                1.055 * level.powf(1.0 / 2.4) - 0.055
            };
            S::nearest(curved * S::WHITE)
        })
    })
}

fn toward(anchors: &[[f32; 3]], [lightness, a, b]: [f32; 3]) -> [f32; 3] {
    let [slope, overshoot, blend, contact] =
        [Theme::SLOPE, Theme::OVERSHOOT, Theme::BLEND.powi(2), Theme::CONTACT.powi(2)]
            .map(|number| number as f32);
    let inside = min(max(lightness, anchors[0][0]), anchors[anchors.len() - 1][0]);
    let [total, sum_a, sum_b] = anchors.iter().fold([0.0; 3], |[total, sum_a, sum_b], at| {
        let squared =
            (inside - at[0]).powi(2) + (a - at[1]).powi(2) + (b - at[2]).powi(2) + contact;
        let weight = 1.0 / (squared.sqrt() * (squared + blend).powi(4));
        [total + weight, sum_a + weight * at[1], sum_b + weight * at[2]]
    });
    let above = anchors.partition_point(|at| at[0] < inside);
    let (down, up) = (inside - anchors[above.saturating_sub(1)][0], anchors[above][0] - inside);
    let (along, beyond) = (down / max(down + up, f32::MIN_POSITIVE), slope * (lightness - inside));
    let bend = (1.0 - slope) * along * (1.0 - along) * (down - up);
    [inside + bend + beyond / (1.0 + beyond.abs() / overshoot), sum_a / total, sum_b / total]
}
