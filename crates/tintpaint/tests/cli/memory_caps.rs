//! Under any cap on memory, a file gives its result or its error.

use std::sync::LazyLock;

use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder, ImageFormat, Rgb, RgbImage};

use crate::common::*;
use crate::sandbox::{Run, Sandbox};

const MIB: usize = 1024;

/// `cap` is in KiB, as `ulimit` takes it. A run that spins is killed.
fn run_under(sandbox: &Sandbox, cap: usize, line: &str) -> Run {
    sandbox.run_after(&format!("ulimit -t 60 && ulimit -v {cap}"), line)
}

/// The smallest cap under which any code of ours runs.
static FLOOR: LazyLock<usize> = LazyLock::new(|| {
    let (sandbox, mut low, mut high) = (Sandbox::with(&[]), 0, 1024 * MIB);
    while high - low > 16 {
        let cap = low.midpoint(high);
        let run = run_under(&sandbox, cap, "--version");
        let starts = run.0.status.success() || run.stderr().contains("not enough memory to start");
        (low, high) = if starts { (low, cap) } else { (cap, high) };
    }
    // The stack starts at a random place, and so may take a few pages more.
    high + 64
});

/// Raises the cap by seeded steps until `job` succeeds, which it must do with the usual bytes.
fn sweep(sandbox: &Sandbox, job: &str, extension: &str, rng: &mut fastrand::Rng) {
    let line = |name: &str| format!("apply {job} --effort fast --overwrite -o {name}.{extension}");
    sandbox.run(&line("free")).exits(0);
    for threads in [1, 2] {
        let (line, mut above) = (format!("{} --threads {threads}", line("capped")), 0);
        loop {
            let run = run_under(sandbox, *FLOOR + above, &line);
            if run.0.status.success() {
                break;
            }
            let is_refused =
                run.0.status.code() == Some(1) && run.stderr().contains("not enough memory");
            assert!(is_refused, "{line} at {above} KiB: {}: {}", run.0.status, run.stderr());
            assert!(above < 1024 * MIB, "{line} never has enough");
            above += rng.usize(..5 * MIB + above / 2);
        }
        let [free, capped] = ["free", "capped"].map(|name| format!("{name}.{extension}"));
        assert!(sandbox.read(free) == sandbox.read(capped), "{line}");
    }
    assert!(sandbox.list("").iter().all(|name| !name.starts_with('.')), "{job} left a draft");
}

/// Converts `source.png`, and back, for each of the `extensions`.
fn sweep_formats(image: RgbImage, extensions: &[&str], seed: u64) {
    let sandbox = Sandbox::with(&[("source.png", &png(image))]);
    let mut rng = fastrand::Rng::with_seed(seed);
    for extension in extensions {
        sweep(&sandbox, "source.png --tint teal", extension, &mut rng);
        sandbox.write(format!("in.{extension}"), &sandbox.read(format!("free.{extension}")));
        sweep(&sandbox, &format!("in.{extension} --whiten 9%"), "ppm", &mut rng);
    }
}

#[test]
fn every_format_is_read_and_written_or_refused() {
    let extensions = [
        "png", "jpg", "webp", "gif", "tif", "bmp", "tga", "qoi", "pam", "ico", "exr", "hdr", "avif",
    ];
    sweep_formats(gradient(256, 200), &extensions, 1);
    let (sandbox, mut rng) = (Sandbox::with(&[]), fastrand::Rng::with_seed(2));
    for name in ["grid.heic", "turned.avif", "lossy.jxl"] {
        sandbox.write(name, &phone(name));
        sweep(&sandbox, &format!("{name} --tint teal"), "png", &mut rng);
    }
}

#[test]
fn so_are_very_wide_and_very_tall_images() {
    let flat = |width, height| RgbImage::from_pixel(width, height, Rgb([200, 40, 40]));
    sweep_formats(flat(1_000_000, 1), &["png", "tif", "qoi", "exr", "hdr"], 3);
    sweep_formats(flat(1, 400_000), &["png", "hdr"], 4);
}

#[test]
fn so_are_selections() {
    let sandbox = Sandbox::with(&[
        ("noise.png", &png(noise(300, 300))),
        ("wide.png", &png(gradient(500_000, 1))),
    ]);
    let mut rng = fastrand::Rng::with_seed(5);
    for job in ["noise.png --at 9,9 --reach 1", "noise.png --mask noise.png", "wide.png --at 9,0"] {
        // Neither noise nor a ramp has an edge for a selection to stop at.
        sweep(&sandbox, &format!("{job} --recolor navy --accept-doubtful"), "png", &mut rng);
    }
}

#[test]
fn so_are_large_drawings() {
    let shapes = (0..60_000).map(|id| format!("<path id='p{id}' class='a' fill='red'/><stop/>"));
    let svg = format!("<svg><style>.a{{fill:blue}}</style>{}</svg>", String::from_iter(shapes));
    let sandbox = Sandbox::with(&[("in.svg", svg.as_bytes())]);
    sweep(&sandbox, "in.svg --whiten 50%", "svg", &mut fastrand::Rng::with_seed(6));
}

#[test]
fn so_is_large_metadata() {
    let (pixels, profile) = (gradient(8, 8), vec![0; 12 << 20]);
    let (mut jpeg, mut png) = (Vec::new(), Vec::new());
    fn write(mut encoder: impl ImageEncoder, pixels: &RgbImage, profile: &[u8]) {
        encoder.set_icc_profile(profile.to_vec()).unwrap();
        encoder.write_image(pixels, 8, 8, ExtendedColorType::Rgb8).unwrap();
    }
    write(JpegEncoder::new(&mut jpeg), &pixels, &profile);
    write(PngEncoder::new(&mut png), &pixels, &profile);
    let sandbox = Sandbox::with(&[("in.jpg", &jpeg), ("in.png", &png)]);
    let mut rng = fastrand::Rng::with_seed(7);
    sweep(&sandbox, "in.jpg --tint teal", "webp", &mut rng);
    sweep(&sandbox, "in.png --tint teal", "tif", &mut rng);
    sandbox.write("in.tif", &sandbox.read("free.tif"));
    sweep(&sandbox, "in.tif --whiten 9%", "jpg", &mut rng);
}

#[test]
fn threads_that_do_not_fit_are_done_without() {
    let sandbox = Sandbox::with(&[("in.bmp", &encode(noise(700, 700), ImageFormat::Bmp))]);
    let line = "apply in.bmp --tint teal --threads 200 -o";
    sandbox.run(&format!("{line} free.bmp")).exits(0);
    run_under(&sandbox, *FLOOR + 100 * MIB, &format!("{line} capped.bmp")).exits(0);
    assert!(sandbox.read("free.bmp") == sandbox.read("capped.bmp"));
}

#[test]
fn thousands_of_rules_for_thousands_of_elements_take_little_memory() {
    let kinds: [fn(usize) -> String; 4] = [
        |_| ".st0".into(),
        |id| format!("path:nth-child({id})"),
        |id| format!("[data-id='{id}']"),
        |id| format!("#s{id} path"),
    ];
    for selector in kinds {
        let symbols = (0..3000).map(|id| {
            let sheet = format!("<style>{}{{fill:#000}}</style>", selector(id));
            format!("<symbol id='s{id}'>{sheet}<path class='st0' data-id='{id}'/></symbol>")
        });
        let svg = format!("<svg><mask><path/></mask>{}</svg>", String::from_iter(symbols));
        let sandbox = Sandbox::with(&[("in.svg", svg.as_bytes())]);
        let line = "apply in.svg --whiten 100% --threads 1 -o out.svg";
        run_under(&sandbox, *FLOOR + 40 * MIB, line).exits(0);
        let painted = String::from_utf8(sandbox.read("out.svg")).unwrap();
        assert_eq!(painted.matches("{fill:#ffffff}").count(), 3000, "{}", selector(0));
    }
}
