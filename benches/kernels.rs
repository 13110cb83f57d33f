//! Filter × layout × back end × size, conversions, and the brush, each on one thread.
//!
//! Pixels are noise, which is the worst case for `replace` and for the scalar back end. Pick cases
//! by name: `cargo bench -p tintpaint-benches -- 'tint/rgb8/avx2'`. Each of a filter's ordinary
//! loops is timed, as `plain-1` and so on; `tintpaint bench` shows the quickest.

#[path = "../crates/tintpaint/src/bin/tintpaint/bench/workload/mod.rs"]
mod workload;

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use tintpaint::simd::{Channels, ChannelsMut, Converter, Model};
use tintpaint::{Backend, Brush, Color, Layout, Pixels, PixelsMut, Recipe, Threads};
use workload::{Loop, Number, Workload, agree, plain_loops};

const SIZES: [usize; 3] = [1024, 65_536, 24_000_000];

fn noise<S>(len: usize, from_code: fn(u8) -> S) -> Vec<S> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..len).map(|_| from_code(rng.u8(..))).collect()
}

fn check<S: Number>(paint: &Loop<S>, scalar: &Loop<S>, layout: Layout) {
    const PIXELS: usize = 4096;
    let [actual, expected] = [paint, scalar].map(|paint| {
        let mut image = noise(PIXELS * layout.channels(), S::from_code);
        paint(&mut image, &noise(PIXELS, |code| code));
        image
    });
    assert!(agree(&actual, &expected), "the result differs from the scalar one");
}

fn filters_on<S: Number>(criterion: &mut Criterion, name: &str, layout: Layout) {
    for (filter, workload) in Workload::all() {
        let mut group = criterion.benchmark_group(format!("{filter}/{name}"));
        group.sampling_mode(SamplingMode::Flat);
        let painting = |backend| workload.painting::<S>(layout, backend, Threads::Calling);
        let backends = Backend::available().map(|backend| (backend.to_string(), painting(backend)));
        let plain =
            (1..).map(|number| format!("plain-{number}")).zip(plain_loops(&workload, layout));
        for (contender, paint) in backends.chain(plain) {
            for pixels in SIZES {
                let mut buffers = None;
                group.throughput(Throughput::Elements(pixels as u64));
                group.bench_function(BenchmarkId::new(&contender, pixels), |bencher| {
                    let (source, image, mask) = buffers.get_or_insert_with(|| {
                        check(&paint, &painting(Backend::Scalar), layout);
                        let source = noise(pixels * layout.channels(), S::from_code);
                        (source.clone(), source, noise(pixels, |code| code))
                    });
                    // Painting the same pixels again and again would soon leave one flat colour.
                    let mut once = || {
                        image.copy_from_slice(source);
                        let start = Instant::now();
                        paint(image, mask);
                        start.elapsed()
                    };
                    bencher.iter_custom(|runs| (0..runs).map(|_| once()).sum());
                });
            }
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
            let target = ChannelsMut::interleaved(model, channels, PIXELS, 1).unwrap();
            converter.to_channels(source, target).unwrap();
        };
        let mut channels = vec![0.0; 3 * PIXELS];
        forward(&mut channels);
        group.bench_function(format!("{backend}/to {model:?}"), |bencher| {
            bencher.iter(|| forward(black_box(&mut back)))
        });
        group.bench_function(format!("{backend}/from {model:?}"), |bencher| {
            let source = Channels::interleaved(model, &channels, PIXELS, 1).unwrap();
            bencher.iter(|| {
                let target = PixelsMut::new(black_box(&mut back), PIXELS, 1, Layout::Rgb).unwrap();
                converter.to_pixels(source, target)
            });
        });
    }
}

fn dabs(criterion: &mut Criterion) {
    let tint = Recipe::new().tint(Color::from([51, 153, 255])).threads(Threads::Calling);
    let (painter, brush) = (tint.prepare().unwrap(), Brush::soft(64.0).unwrap());
    for (width, height) in [(120, 80), (6000, 4000)] {
        let mut image = noise(4 * width * height, |code| code);
        criterion.bench_function(&format!("dab/{width}x{height}"), |bencher| {
            bencher.iter(|| {
                let pixels = PixelsMut::new(&mut image, width, height, Layout::Rgba).unwrap();
                brush.stamp(&painter, pixels, (60.0, 40.0))
            });
        });
    }
}

fn main() {
    let brief = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    let criterion = &mut brief.sample_size(10).configure_from_args();
    filters_on::<u8>(criterion, "rgb8", Layout::Rgb);
    filters_on::<u8>(criterion, "rgba8", Layout::Rgba);
    filters_on::<u16>(criterion, "rgba16", Layout::Rgba);
    filters_on::<f32>(criterion, "rgb32f", Layout::Rgb);
    conversions(criterion);
    dabs(criterion);
    criterion.final_summary();
}
