//! The shapes of an ordinary loop over pixels: safe code with no vector types, built with default
//! flags. The compiler is free to vectorise them, and they are written so that it can.

use std::array::from_fn;

use tintpaint::scalar::{Chain, Rgb};
use tintpaint::{Layout, Sample};

/// Paints samples in place. It is also given a mask, which most ignore.
pub type Loop<S> = Box<dyn Fn(&mut [S], &[u8])>;

/// A closed form: from red, green and blue on 0..=1, and the mask's level, to the same.
pub trait Form: Fn([f32; 3], f32) -> [f32; 3] + Copy + 'static {}
impl<F: Fn([f32; 3], f32) -> [f32; 3] + Copy + 'static> Form for F {}

pub trait Number: Sample + bytemuck::Pod + Into<f32> {
    const WHITE: f32;
    /// How far apart two right answers can be.
    const TOLERANCE: f32;

    /// The nearest sample to a number from 0 to `WHITE`.
    fn nearest(number: f32) -> Self;

    fn from_code(code: u8) -> Self {
        Self::nearest(f32::from(code) * Self::WHITE / 255.0)
    }
}

/// Adding this leaves a rounded integer in the low bits. A cast would saturate, which is slow.
const ROUNDER: f32 = (1 << 23) as f32;

macro_rules! integers {
    ($($sample:ty),+) => {$(
        impl Number for $sample {
            const WHITE: f32 = Self::MAX as f32;
            const TOLERANCE: f32 = 1.0;

            #[inline]
            fn nearest(number: f32) -> Self {
                (number + ROUNDER).to_bits() as Self
            }
        }
    )+};
}
integers!(u8, u16);

impl Number for f32 {
    const WHITE: f32 = 1.0;
    const TOLERANCE: f32 = 1e-5;

    #[inline]
    fn nearest(number: f32) -> Self {
        number
    }
}

/// One instruction each, unlike the standard ones, which look for NaN.
#[inline]
pub fn max<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

#[inline]
pub fn min<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

fn is_blue_first(layout: Layout) -> bool {
    matches!(layout, Layout::Bgr | Layout::Bgra)
}

#[inline]
fn reorder<T>(blue_first: bool, [a, b, c]: [T; 3]) -> [T; 3] {
    if blue_first { [c, b, a] } else { [a, b, c] }
}

/// One pixel at a time.
pub fn each_pixel<S: Number>(
    layout: Layout,
    paint: impl Fn([S; 3], u8) -> [S; 3] + 'static,
) -> Loop<S> {
    fn run<S: Copy, const N: usize>(
        samples: &mut [S],
        mask: &[u8],
        blue_first: bool,
        paint: &impl Fn([S; 3], u8) -> [S; 3],
    ) {
        for (pixel, &level) in samples.as_chunks_mut::<N>().0.iter_mut().zip(mask) {
            let painted = paint(reorder(blue_first, [pixel[0], pixel[1], pixel[2]]), level);
            [pixel[0], pixel[1], pixel[2]] = reorder(blue_first, painted);
        }
    }
    Box::new(move |samples, mask| match layout.channels() {
        3 => run::<S, 3>(samples, mask, is_blue_first(layout), &paint),
        _ => run::<S, 4>(samples, mask, is_blue_first(layout), &paint),
    })
}

/// The closed form one pixel at a time, and in the shape that is easiest to vectorise.
pub fn closed_form<S: Number>(layout: Layout, form: impl Form) -> Vec<Loop<S>> {
    #[inline(always)]
    fn on_samples<S: Number>(form: &impl Form, pixel: [f32; 3], level: u8) -> [f32; 3] {
        let pixel = pixel.map(|sample| sample * (1.0 / S::WHITE));
        form(pixel, f32::from(level) * (1.0 / 255.0)).map(|channel| channel * S::WHITE)
    }
    // A large form is not inlined unasked, and then its loop is not vectorised.
    let in_blocks = if size_of::<S>() == 1 {
        on_bytes(packed(
            layout,
            #[inline(always)]
            move |codes, level| {
                let painted = on_samples::<S>(&form, codes.map(|code| code as f32), level);
                painted.map(|number| (number + ROUNDER).to_bits() as i32 & 0xFF)
            },
        ))
    } else {
        planes(
            layout,
            #[inline(always)]
            move |pixel, level| on_samples::<S>(&form, pixel, level),
        )
    };
    let paint = move |pixel: [S; 3], level| {
        on_samples::<S>(&form, pixel.map(S::into), level).map(S::nearest)
    };
    vec![each_pixel(layout, paint), in_blocks]
}

/// Pixels in a block that stays in the first-level cache.
const BLOCK: usize = 256;

/// Each 8-bit pixel as one integer. Pixels of three bytes are first copied into a block of those.
fn packed(layout: Layout, paint: impl Fn([i32; 3], u8) -> [i32; 3] + 'static) -> Loop<u8> {
    let shifts = reorder(is_blue_first(layout), [0, 8, 16]);
    let paint_all = move |pixels: &mut [[u8; 4]], mask: &[u8]| {
        for (pixel, &level) in pixels.iter_mut().zip(mask) {
            let old = i32::from_le_bytes(*pixel);
            let [r, g, b] = paint(shifts.map(|shift| (old >> shift) & 0xFF), level);
            *pixel = ((old & (0xFF << 24)) | (r << shifts[0]) | (g << 8) | (b << shifts[2]))
                .to_le_bytes();
        }
    };
    Box::new(move |bytes, mask| {
        if layout.channels() == 4 {
            return paint_all(bytes.as_chunks_mut().0, mask);
        }
        let mut block = [[0; 4]; BLOCK];
        for (pixels, mask) in bytes.as_chunks_mut::<3>().0.chunks_mut(BLOCK).zip(mask.chunks(BLOCK))
        {
            for (wide, &[a, b, c]) in block.iter_mut().zip(&*pixels) {
                *wide = [a, b, c, 0];
            }
            paint_all(&mut block, mask);
            for (pixel, wide) in pixels.iter_mut().zip(&block) {
                pixel.copy_from_slice(&wide[..3]);
            }
        }
    })
}

/// Copies a block into one array of floats for each channel.
fn planes<S: Number>(
    layout: Layout,
    paint: impl Fn([f32; 3], u8) -> [f32; 3] + 'static,
) -> Loop<S> {
    let split = if layout.channels() == 3 { split::<S, 3> } else { split::<S, 4> };
    let join = if layout.channels() == 3 { join::<S, 3> } else { join::<S, 4> };
    Box::new(move |samples, mask| {
        let mut block = [[0.0; BLOCK]; 3];
        for (pixels, mask) in samples.chunks_mut(BLOCK * layout.channels()).zip(mask.chunks(BLOCK))
        {
            split(pixels, &mut block);
            let [r, g, b] = reorder(is_blue_first(layout), block.each_mut());
            for (i, &level) in mask.iter().enumerate().take(BLOCK) {
                [r[i], g[i], b[i]] = paint([r[i], g[i], b[i]], level);
            }
            join(&block, pixels);
        }
    })
}

type Planes = [[f32; BLOCK]; 3];

fn split<S: Number, const N: usize>(samples: &[S], [a, b, c]: &mut Planes) {
    let pixels = samples.as_chunks::<N>().0;
    for i in 0..pixels.len().min(BLOCK) {
        [a[i], b[i], c[i]] = [pixels[i][0], pixels[i][1], pixels[i][2]].map(S::into);
    }
}

fn join<S: Number, const N: usize>([a, b, c]: &Planes, samples: &mut [S]) {
    let pixels = samples.as_chunks_mut::<N>().0;
    for i in 0..pixels.len().min(BLOCK) {
        [pixels[i][0], pixels[i][1], pixels[i][2]] = [a[i], b[i], c[i]].map(S::nearest);
    }
}

/// `kept · sample + added`, over samples where they lie. On bytes it works in 16-bit integers.
pub fn mix<S: Number>(layout: Layout, kept: f64, added: [f64; 3]) -> Loop<S> {
    /// A whole number of pixels and of vectors.
    const PERIOD: usize = 48;
    let [a, b, c] = reorder(is_blue_first(layout), added);
    let channels = [(kept, a), (kept, b), (kept, c), (1.0, 0.0)];
    let kept: [f32; PERIOD] = from_fn(|i| channels[i % layout.channels()].0 as f32);
    let added: [f32; PERIOD] = from_fn(|i| channels[i % layout.channels()].1 as f32 * S::WHITE);
    fn run<S>(samples: &mut [S], map: impl Fn(&mut S, usize)) {
        let (periods, rest) = samples.as_chunks_mut::<PERIOD>();
        for period in periods {
            (0..PERIOD).for_each(|i| map(&mut period[i], i));
        }
        rest.iter_mut().zip(0..).for_each(|(sample, i)| map(sample, i));
    }
    if size_of::<S>() == 1 {
        // Rounding the factor down keeps the sum within 16 bits, and the result within one code.
        let kept = kept.map(|kept| (kept * 256.0) as u16);
        let added = added.map(|added| (added * 256.0) as u16 + 128);
        return on_bytes(Box::new(move |bytes, _| {
            run(bytes, |byte, i| *byte = ((u16::from(*byte) * kept[i] + added[i]) >> 8) as u8);
        }));
    }
    Box::new(move |samples, _| {
        run(samples, |sample, i| *sample = S::nearest((*sample).into() * kept[i] + added[i]));
    })
}

/// For `S` of one byte.
pub fn on_bytes<S: Number>(run: Loop<u8>) -> Loop<S> {
    Box::new(move |samples, mask| run(bytemuck::cast_slice_mut(samples), mask))
}

/// What `chain` makes of each of `N` greys, looked up by `key`.
pub fn table<const N: usize>(
    layout: Layout,
    chain: &Chain,
    white: usize,
    key: impl Fn([u8; 3]) -> usize + 'static,
) -> Loop<u8> {
    let blue_first = is_blue_first(layout);
    let entries: Box<[u32; N]> = Box::new(from_fn(|grey| {
        let color = chain.apply(Rgb::grey(grey.min(white) as f64 / white as f64));
        let [a, b, c] = reorder(blue_first, color.to_u8());
        u32::from_le_bytes([a, b, c, 0])
    }));
    Box::new(move |bytes, _| {
        let entry =
            |pixel: &[u8]| entries[key(reorder(blue_first, [pixel[0], pixel[1], pixel[2]])) % N];
        if layout.channels() == 3 {
            for pixel in bytes.as_chunks_mut::<3>().0 {
                let color = entry(pixel).to_le_bytes();
                pixel.copy_from_slice(&color[..3]);
            }
        } else {
            for pixel in bytes.as_chunks_mut::<4>().0 {
                *pixel = (entry(pixel) | u32::from(pixel[3]) << 24).to_le_bytes();
            }
        }
    })
}
