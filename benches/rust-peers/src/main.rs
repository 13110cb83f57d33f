//! Reads RGB bytes on standard input, and prints `group, name, Mpx/s, largest error` as TSV.

use std::hint::black_box;
use std::io::Read;
use std::time::{Duration, Instant};

use colorutils_rs::{BufferStore::Borrowed, ImageBuffer, ImageBufferMut};
use palette::FromColor;
use tintpaint::scalar::{Filter, Hsv, Hwb, Rgb, Triangle, TriangleModel};
use tintpaint::{Backend, Brush, Layout, PixelsMut, Recipe, Threads};

const PAINT: [u8; 3] = [0x33, 0x99, 0xFF];
const SHIFT: f32 = 40.0;
const WIDTH: usize = 1024;

type Route<'a> = (&'a str, &'a dyn Fn(&mut [u8]));

fn largest_error(actual: &[u8], expected: &[u8]) -> u8 {
    actual.iter().zip(expected).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

/// Times the routes in turn, and checks each against `expected`.
fn race(group: &str, source: &[u8], channels: usize, expected: &[u8], routes: &[Route<'_>]) {
    let (mut best, mut errors) = (vec![Duration::MAX; routes.len()], vec![0; routes.len()]);
    let mut image = source.to_vec();
    for _ in 0..9 {
        for (index, (_, route)) in routes.iter().enumerate() {
            image.copy_from_slice(source);
            let start = Instant::now();
            route(&mut image);
            best[index] = best[index].min(start.elapsed());
            errors[index] = largest_error(&image, expected);
        }
    }
    for (((name, _), best), error) in routes.iter().zip(best).zip(errors) {
        let mpx_per_s = (source.len() / channels) as f64 / best.as_secs_f64() / 1e6;
        println!("{group}\t{name}\t{mpx_per_s}\t{error}");
    }
}

fn ours(recipe: &Recipe, layout: Layout) -> impl Fn(&mut [u8]) + use<> {
    let painter = recipe.clone().threads(Threads::Calling).prepare().unwrap();
    move |image| {
        painter.apply(PixelsMut::new(image, image.len() / layout.channels(), 1, layout).unwrap())
    }
}

fn reference(recipe: &Recipe, source: &[u8], layout: Layout) -> Vec<u8> {
    let mut image = source.to_vec();
    ours(&recipe.clone().backend(Backend::Scalar), layout)(&mut image);
    image
}

fn each_pixel(change: impl Fn([u8; 3]) -> [u8; 3]) -> impl Fn(&mut [u8]) {
    move |image| {
        image.as_chunks_mut().0.iter_mut().for_each(|pixel| *pixel = change(black_box(*pixel)))
    }
}

fn tint(source: &[u8]) {
    let recipe = Recipe::new().tint(PAINT.into());
    let paint = palette::Hsv::from_color(palette::Srgb::from(PAINT).into_format::<f32>());
    let with_palette = each_pixel(|pixel| {
        let value = palette::Hsv::from_color(palette::Srgb::from(pixel).into_format::<f32>()).value;
        palette::Srgb::from_color(palette::Hsv { value, ..paint }).into_format::<u8>().into()
    });
    // In strips that stay in the cache, which is its fastest.
    let with_colorutils = |image: &mut [u8]| {
        const SCALE: f32 = 255.0;
        let tint = [paint.hue.into_positive_degrees(), paint.saturation * SCALE]
            .map(|level| level.round() as u16);
        let mut hsv = vec![0u16; 3 * WIDTH * 8];
        for strip in image.chunks_exact_mut(hsv.len()) {
            let width = WIDTH as u32;
            let source = ImageBuffer::new(strip, width, 8, 3).unwrap();
            let mut target = ImageBufferMut::new(Borrowed(&mut hsv), width, 8, 3).unwrap();
            colorutils_rs::rgb_to_hsv(&source, &mut target, SCALE).unwrap();
            for pixel in hsv.as_chunks_mut::<3>().0 {
                pixel[..2].copy_from_slice(&tint);
            }
            let source = ImageBuffer::new(&hsv, width, 8, 3).unwrap();
            let mut target = ImageBufferMut::new(Borrowed(strip), width, 8, 3).unwrap();
            colorutils_rs::hsv_to_rgb(&source, &mut target, SCALE).unwrap();
        }
    };
    let routes: [Route<'_>; 3] = [
        ("tintpaint", &ours(&recipe, Layout::Rgb)),
        ("palette", &with_palette),
        ("colorutils-rs", &with_colorutils),
    ];
    race("tint", source, 3, &reference(&recipe, source, Layout::Rgb), &routes);
}

/// photon has no tint that keeps the value, so the work that both do is a shift of hue.
fn shift_hue(source: &[u8]) {
    let source: Vec<u8> =
        source.chunks(3).flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255]).collect();
    let recipe = Recipe::new().shift_hue(SHIFT.into());
    let with_photon = |image: &mut [u8]| {
        let height = image.len() / 4 / WIDTH;
        let mut photon = photon_rs::PhotonImage::new(image.to_vec(), WIDTH as u32, height as u32);
        photon_rs::colour_spaces::hue_rotate_hsv(&mut photon, SHIFT / 360.0);
        image.copy_from_slice(&photon.get_raw_pixels());
    };
    let routes: [Route<'_>; 2] =
        [("tintpaint", &ours(&recipe, Layout::Rgba)), ("photon-rs", &with_photon)];
    race("shift-hue", &source, 4, &reference(&recipe, &source, Layout::Rgba), &routes);
}

fn round_trips(source: &[u8]) {
    let ntsc = TriangleModel::ntsc();
    let through = |trip: fn(Rgb) -> Rgb| each_pixel(move |pixel| trip(Rgb::from_u8(pixel)).to_u8());
    let triangle = each_pixel(|pixel| {
        ntsc.color(black_box(ntsc.coordinates(Rgb::from_u8(pixel)))).unwrap().to_u8()
    });
    let hsv = through(|color| black_box(Hsv::from(color)).into());
    let hwb = through(|color| black_box(Hwb::from(color)).into());
    race("round trip", source, 3, source, &[("HSV", &hsv), ("HWB", &hwb), ("triangle", &triangle)]);

    // As the paper paints: the pixel goes into the model, takes the paint's tint, and comes back.
    let (paint, recipe) = (Rgb::from_u8(PAINT), Recipe::new().tint_luma(PAINT.into()));
    let (tint, filter) = (ntsc.coordinates(paint), Filter::TintLuma(paint.into()));
    let as_in_1978 = each_pixel(|pixel| {
        let brightness = black_box(ntsc.coordinates(Rgb::from_u8(pixel))).brightness;
        ntsc.color(Triangle { brightness, ..tint })
            .unwrap_or_else(|_| filter.apply(Rgb::from_u8(pixel)))
            .to_u8()
    });
    let routes: [Route<'_>; 2] =
        [("through the model", &as_in_1978), ("closed form", &ours(&recipe, Layout::Rgb))];
    race("triangle tint", source, 3, &reference(&recipe, source, Layout::Rgb), &routes);
}

/// Prints microseconds in place of a speed.
fn dabs() {
    let painter = Recipe::new().fill(PAINT.into()).prepare().unwrap();
    let brush = Brush::soft(64.0).unwrap();
    let mut images = [(120, 80), (6000, 4000)]
        .map(|(width, height)| (width, height, vec![1u8; 4 * width * height], Duration::MAX));
    for _ in 0..2000 {
        for (width, height, image, best) in &mut images {
            let start = Instant::now();
            let pixels = PixelsMut::new(image, *width, *height, Layout::Rgba).unwrap();
            brush.stamp(&painter, pixels, (60.5, 40.5)).unwrap();
            *best = start.elapsed().min(*best);
        }
    }
    for (width, height, image, best) in images {
        let error = largest_error(&image[4 * (40 * width + 60)..], &PAINT);
        println!("dab\t{width}×{height}\t{}\t{error}", best.as_secs_f64() * 1e6);
    }
}

fn main() {
    let mut source = Vec::new();
    std::io::stdin().read_to_end(&mut source).unwrap();
    source.truncate(source.len() / (3 * WIDTH * 8) * (3 * WIDTH * 8));
    tint(&source);
    shift_hue(&source);
    round_trips(&source);
    dabs();
}
