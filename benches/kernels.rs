//! Filter × layout × back end × size, conversions, and the brush, each on one thread.
//!
//! Pixels are noise, which is the worst case for `replace` and for the scalar back end. Pick cases
//! by name: `cargo bench -p tintpaint-benches -- 'tint/rgb8/avx2'`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use tintpaint::scalar::{Chain, Coverage, Filter, Light, Recolor};
use tintpaint::simd::{Channels, ChannelsMut, Converter, Model, Sample};
use tintpaint::{Backend, Brush, Color, Layout, Mask, Painter, Pixels, PixelsMut, Recipe, Threads};

const SIZES: [usize; 3] = [1024, 65_536, 24_000_000];

fn painters() -> Vec<(&'static str, Painter)> {
    let (red, blue) = (Color::from([200, 55, 50]), Color::from([51, 153, 255]));
    let new = Recipe::new;
    let recipes = [
        ("tint", new().tint(blue)),
        ("whiten", new().whiten(0.15)),
        ("blacken", new().blacken(0.15)),
        ("add-whiteness", new().add_whiteness(0.1)),
        ("add-blackness", new().add_blackness(0.1)),
        ("shift-hue", new().shift_hue(40.0)),
        ("tint-luma", new().tint_luma(blue)),
        ("replace", new().replace(red, blue)),
        ("fill", new().fill(blue)),
        ("duotone", new().duotone(red, blue)),
        ("masked-chain", new().shift_hue(40.0).whiten(0.15).blacken(0.1)),
        ("linear-tint", new().tint(blue).linear(true)),
    ];
    let shading = [Filter::Recolor(Recolor::new(red.rgb(), blue.rgb()))];
    let recolor = Painter::new(Chain::new(shading, Coverage::default(), Light::Stored).unwrap());
    let prepared = recipes.map(|(name, recipe)| (name, recipe.prepare().unwrap()));
    prepared.into_iter().chain([("recolor", recolor)]).collect()
}

fn noise<S>(len: usize, from_code: fn(u8) -> S) -> Vec<S> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..len).map(|_| from_code(rng.u8(..))).collect()
}

fn filters_on<S: Sample>(
    criterion: &mut Criterion,
    name: &str,
    layout: Layout,
    from_code: fn(u8) -> S,
) {
    for (filter, painter) in painters() {
        let mut group = criterion.benchmark_group(format!("{filter}/{name}"));
        group.sampling_mode(SamplingMode::Flat);
        for (backend, pixels) in
            Backend::available().flat_map(|backend| SIZES.map(|pixels| (backend, pixels)))
        {
            let painter =
                painter.clone().with_backend(backend).unwrap().with_threads(Threads::Calling);
            let mut buffers = None;
            group.throughput(Throughput::Elements(pixels as u64));
            group.bench_function(BenchmarkId::new(backend.name(), pixels), |bencher| {
                let (source, image, levels) = buffers.get_or_insert_with(|| {
                    let source = noise(pixels * layout.channels(), from_code);
                    (source.clone(), source, noise(pixels, |code| code))
                });
                // Painting the same pixels again and again would soon leave one flat colour.
                let mut once = || {
                    image.copy_from_slice(source);
                    let (view, start) =
                        (PixelsMut::new(image, pixels, 1, layout).unwrap(), Instant::now());
                    match filter {
                        "masked-chain" => painter
                            .apply_masked(view, Mask::new(levels, pixels, 1).unwrap())
                            .unwrap(),
                        _ => painter.apply(view),
                    }
                    start.elapsed()
                };
                bencher.iter_custom(|runs| (0..runs).map(|_| once()).sum());
            });
        }
    }
}

fn conversions(criterion: &mut Criterion) {
    const PIXELS: usize = 16_384;
    let mut group = criterion.benchmark_group("convert/rgb32f");
    group.throughput(Throughput::Elements(PIXELS as u64));
    let (colors, mut back) =
        (noise(3 * PIXELS, |code| f32::from(code) / 255.0), vec![0f32; 3 * PIXELS]);
    for (backend, model) in Backend::available()
        .flat_map(|backend| [Model::Hsv, Model::Hwb, Model::Hsl].map(|model| (backend, model)))
    {
        let converter =
            Converter::new().with_backend(backend).unwrap().with_threads(Threads::Calling);
        let forward = |channels: &mut [f32]| {
            let source = Pixels::new(&colors, PIXELS, 1, Layout::Rgb).unwrap();
            converter
                .to_channels(source, ChannelsMut::interleaved(model, channels, PIXELS, 1).unwrap())
                .unwrap();
        };
        let mut channels = vec![0.0; 3 * PIXELS];
        forward(&mut channels);
        group.bench_function(format!("{backend}/to {model:?}"), |bencher| {
            bencher.iter(|| forward(black_box(&mut back)))
        });
        group.bench_function(format!("{backend}/from {model:?}"), |bencher| {
            let source = Channels::interleaved(model, &channels, PIXELS, 1).unwrap();
            bencher.iter(|| {
                converter.to_pixels(
                    source,
                    PixelsMut::new(black_box(&mut back), PIXELS, 1, Layout::Rgb).unwrap(),
                )
            });
        });
    }
}

fn dabs(criterion: &mut Criterion) {
    let (painter, brush) =
        (painters().remove(0).1.with_threads(Threads::Calling), Brush::soft(64.0).unwrap());
    for (width, height) in [(120, 80), (6000, 4000)] {
        let mut image = noise(4 * width * height, |code| code);
        criterion.bench_function(&format!("dab/{width}x{height}"), |bencher| {
            bencher.iter(|| {
                brush.stamp(
                    &painter,
                    PixelsMut::new(&mut image, width, height, Layout::Rgba).unwrap(),
                    (60.0, 40.0),
                )
            });
        });
    }
}

fn main() {
    let brief = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    let criterion = &mut brief.sample_size(10).configure_from_args();
    filters_on(criterion, "rgb8", Layout::Rgb, |code| code);
    filters_on(criterion, "rgba8", Layout::Rgba, |code| code);
    filters_on(criterion, "rgba16", Layout::Rgba, |code| u16::from(code) * 257);
    filters_on(criterion, "rgb32f", Layout::Rgb, |code| f32::from(code) / 255.0);
    conversions(criterion);
    dabs(criterion);
    criterion.final_summary();
}
