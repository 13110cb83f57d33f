//! Generated images, and reading results back with the `image` crate.

#![allow(dead_code, reason = "each test program uses a part")]

use std::io::Cursor;

use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::{AnimationDecoder, DynamicImage, ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};

/// Smooth in every channel, so that lossy formats stay close, and with no symmetry.
pub fn gradient(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| {
        Rgb([(250 * x / width) as u8, (200 * y / height) as u8, 60])
    })
}

pub fn translucent(width: u32, height: u32) -> RgbaImage {
    let colors = gradient(width, height);
    RgbaImage::from_fn(width, height, |x, y| {
        let Rgb([r, g, b]) = colors[(x, y)];
        Rgba([r, g, b, [255, 128, 1, 0][(x + y) as usize % 4]])
    })
}

pub fn noise(width: u32, height: u32) -> RgbImage {
    let mut image = RgbImage::new(width, height);
    fastrand::Rng::with_seed(1).fill(&mut image);
    image
}

pub fn encode(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

pub fn png(image: impl Into<DynamicImage>) -> Vec<u8> {
    encode(image, ImageFormat::Png)
}

pub fn solid(color: [u8; 3]) -> Vec<u8> {
    png(RgbImage::from_pixel(4, 4, Rgb(color)))
}

pub fn try_decode(file: &[u8]) -> image::ImageResult<DynamicImage> {
    image::load_from_memory_with_format(file, image::guess_format(file).unwrap_or(ImageFormat::Tga))
}

pub fn decode(file: &[u8]) -> DynamicImage {
    try_decode(file).unwrap()
}

/// Each frame as shown, with its milliseconds. Empty for a still.
pub fn animation(file: &[u8]) -> Vec<(RgbaImage, f64)> {
    let bytes = Cursor::new(file);
    let frames = match image::guess_format(file) {
        Ok(ImageFormat::Gif) => GifDecoder::new(bytes).unwrap().into_frames(),
        Ok(ImageFormat::WebP) => match WebPDecoder::new(bytes).unwrap() {
            decoder if decoder.has_animation() => decoder.into_frames(),
            _ => return Vec::new(),
        },
        Ok(ImageFormat::Png)
            if decode(file).color().bytes_per_pixel() == decode(file).color().channel_count() =>
        {
            PngDecoder::new(bytes).unwrap().apng().unwrap().into_frames()
        }
        _ => return Vec::new(),
    };
    let with_delay = |frame: image::Frame| {
        let (over, under) = frame.delay().numer_denom_ms();
        (frame.into_buffer(), f64::from(over) / f64::from(under))
    };
    frames.map(|frame| with_delay(frame.unwrap())).collect()
}

/// `--tint ff8000`, from its definition.
pub fn orange([r, g, b]: [u8; 3]) -> [u8; 3] {
    let value = r.max(g).max(b);
    [value, ((u32::from(value) * 128 + 127) / 255) as u8, 0]
}

/// The largest and the mean distance of `after` from the orange tint of `before`, in 8-bit codes,
/// where pixels show. Alpha must be the same.
pub fn tint_error(before: &DynamicImage, after: &DynamicImage, green: f32) -> (f32, f32) {
    assert_eq!((before.width(), before.height()), (after.width(), after.height()));
    let (before, after) = (before.to_rgba32f(), after.to_rgba32f());
    let (mut largest, mut sum) = (0f32, 0f64);
    for (&Rgba([r, g, b, alpha]), after) in before.pixels().zip(after.pixels()) {
        assert!((alpha - after[3]).abs() < 1e-6, "alpha {alpha} became {}", after[3]);
        let value = r.max(g).max(b);
        for (gain, level) in [1.0, green, 0.0].into_iter().zip(after.0).filter(|_| alpha > 0.0) {
            let error = 255.0 * (gain * value - level).abs() / value.max(1.0);
            largest = largest.max(error);
            sum += f64::from(error);
        }
    }
    (largest, (sum / f64::from(3 * before.width() * before.height())) as f32)
}

pub const ORANGE_GREEN: f32 = 128.0 / 255.0;

pub fn contains(file: &[u8], part: &[u8]) -> bool {
    memchr::memmem::find(file, part).is_some()
}

/// The photo in AVIF, HEIC or JPEG XL, as other encoders wrote it.
pub fn phone(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../fixtures/phone/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
