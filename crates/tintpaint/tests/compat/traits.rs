//! Trait impls, re-exports and const-ness, which the compiler checks.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use tintpaint::image::{DynamicImage, ImageBuffer, Rgb as RgbPixel, Rgba};
use tintpaint::scalar::{
    Chain, Coverage, Filter, Hsl, Hsv, Hue, HueRange, Hwb, Light, OutOfGamut, Paint,
    ParameterError, Replace, Rgb, Triangle, TriangleModel, Yiq,
};
use tintpaint::simd::{self, Channels, ChannelsMut, Converter, Model};
use tintpaint::{
    Backend, Batch, Brush, Canvas, Color, Destination, Error, ErrorKind, Existing, FileOptions,
    Format, Layout, Mask, NamedColor, Outcome, Painter, Pixels, PixelsMut, Plan, Recipe, Rect,
    Report, Sample, Status, Summary, Threads,
};

/// Every type named also has `Debug`, `Send`, `Sync` and `Unpin`.
macro_rules! implement {
    ([$($bounds:tt)*] for $($name:ty),+) => {
        const _: () = {
            const fn holds<T: Debug + Send + Sync + Unpin + $($bounds)*>() {}
            $(holds::<$name>();)+
        };
    };
}

/// What all but the holders of an `Error` or of a `&mut` have.
trait Value: Clone + UnwindSafe + RefUnwindSafe {}
impl<T: Clone + UnwindSafe + RefUnwindSafe> Value for T {}

implement!([Value + Copy + PartialEq] for Hsl, Hsv, Hue, HueRange, Hwb, Paint, Triangle, TriangleModel);
implement!([Value + Copy + PartialEq + Default] for Rgb, Yiq);
implement!([Value + Copy + Eq + Default] for Light);
implement!([Value + Copy + PartialEq + StdError] for OutOfGamut, ParameterError);
implement!([Value + PartialEq] for Chain, Filter, Replace);
implement!([Value + PartialEq + Default] for Coverage);

implement!([Value + Copy + Eq + Hash + Default + Display] for Backend);
implement!([Value + Copy + Eq + Hash + Default] for Rect);
implement!([Value + Copy + Eq + Hash] for Layout, Model);
implement!([Value + Copy + Eq + Default] for Threads);
implement!([Value + Copy + Default] for Converter);
implement!([Value + Copy] for Channels<'_>, Mask<'_>, Pixels<'_>);
implement!([Value] for Brush, Painter);
implement!([Value + PartialEq + StdError + From<ParameterError>] for simd::Error);
implement!([RefUnwindSafe] for ChannelsMut<'_>, PixelsMut<'_>);
implement!([Sample] for u8, u16, f32);

implement!([Value + Copy + PartialEq + Display + FromStr<Err = Error> + From<Rgb> + From<[u8; 3]>] for Color);
implement!([Value + Copy + Eq + Hash + Display + FromStr<Err = Error>] for Format);
implement!([Value + Copy + Eq + Hash] for ErrorKind);
implement!([Value + Copy + Eq + Default] for Existing, Summary);
implement!([Value + Eq] for Destination, Report);
implement!([Value + PartialEq + Default] for FileOptions, Recipe);
implement!([Value + PartialEq + FromStr<Err = Error>] for NamedColor);
implement!([Value] for Batch);
implement!([StdError + From<ParameterError> + From<simd::Error> + 'static] for Error);
implement!(['static] for Outcome, Plan, Status);
implement!([Canvas] for
    DynamicImage,
    ImageBuffer<RgbPixel<u8>, Vec<u8>>,
    ImageBuffer<RgbPixel<u16>, Vec<u16>>,
    ImageBuffer<RgbPixel<f32>, Vec<f32>>,
    ImageBuffer<Rgba<u8>, Vec<u8>>,
    ImageBuffer<Rgba<u16>, Vec<u16>>,
    ImageBuffer<Rgba<f32>, Vec<f32>>,
    ImageBuffer<RgbPixel<u8>, &mut [u8]>,
    ImageBuffer<Rgba<f32>, Box<[f32]>>
);

/// Each pair of paths names one type.
macro_rules! same {
    ($($one:ty = $other:ty;)+) => { $(const _: fn($one) -> $other = |value| value;)+ };
}

same! {
    Backend = tintpaint_simd::Backend;
    Brush = tintpaint_simd::Brush;
    Layout = tintpaint_simd::Layout;
    Mask<'_> = tintpaint_simd::Mask<'_>;
    Painter = tintpaint_simd::Painter;
    Pixels<'_> = tintpaint_simd::Pixels<'_>;
    PixelsMut<'_> = tintpaint_simd::PixelsMut<'_>;
    Rect = tintpaint_simd::Rect;
    Threads = tintpaint_simd::Threads;
    Converter = tintpaint_simd::Converter;
    Chain = tintpaint_scalar::Chain;
    DynamicImage = image::DynamicImage;
}

#[test]
fn generic_code_may_rely_on_what_a_sample_is() {
    fn black<S: Copy + Default + Send + Sync + 'static>() -> S {
        S::default()
    }
    fn of_the_engine<S: tintpaint_simd::Sample>() -> S {
        black()
    }
    fn of_the_library<S: Sample>() -> S {
        of_the_engine()
    }
    assert_eq!((of_the_library(), of_the_library(), of_the_library()), (0u8, 0u16, 0f32));
}

#[test]
fn constants_are_made_at_compile_time() {
    const CHANNELS: [f64; 3] = Rgb::new(0.1, 0.2, 0.3).to_array();
    const GREY: Rgb = Rgb::grey(0.5);
    const REDS: HueRange = HueRange::new(340.0, 20.0);
    const SAMPLES: usize = Layout::Bgra.channels();
    const NAMES: [&str; 3] =
        [Backend::Avx2.name(), Format::WebP.name(), Status::name(&Status::Skipped)];
    assert_eq!((CHANNELS, GREY.g, REDS.end, SAMPLES), ([0.1, 0.2, 0.3], 0.5, 20.0, 4));
    assert_eq!(NAMES, ["avx2", "webp", "skipped"]);
}

#[test]
fn getters_stay_const() {
    const fn of_colors(color: Color, paint: &Paint) -> [Rgb; 2] {
        [color.rgb(), paint.rgb()]
    }
    const fn of_angles(hue: Hue, model: &TriangleModel) -> (f64, [f64; 3]) {
        (hue.degrees(), model.tilts())
    }
    const fn of_painter(painter: &Painter) -> (&Coverage, Light) {
        (painter.chain().coverage(), painter.chain().light())
    }
    const fn of_error(error: &Error) -> ErrorKind {
        error.kind()
    }
    let grey = Rgb::grey(0.5);
    assert_eq!(of_colors(grey.into(), &grey.into()), [grey; 2]);
    assert_eq!(of_angles(Hue::from_degrees(30.0), &TriangleModel::unbiased()), (30.0, [0.0; 3]));
    let painter = Recipe::new().whiten(0.5).linear(true).prepare().unwrap();
    assert_eq!(of_painter(&painter), (&Coverage::default(), Light::Linear));
    assert_eq!(of_error(&"no colour".parse::<Color>().unwrap_err()), ErrorKind::Usage);
}
