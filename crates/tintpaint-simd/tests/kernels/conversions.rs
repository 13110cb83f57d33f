//! Whole-buffer conversions against the scalar models.

use rayon::prelude::*;
use tintpaint_scalar::{Hsv, Hue, Rgb};
use tintpaint_simd::{
    Backend, Channels, ChannelsMut, Converter, Error, Layout, Model, Pixels, PixelsMut, Threads,
};

use crate::support::*;

const MODELS: [Model; 3] = [Model::Hsv, Model::Hwb, Model::Hsl];

fn on(backend: Backend) -> Converter {
    Converter::new().with_backend(backend).unwrap()
}

fn coordinates<S: Level>(
    converter: Converter,
    model: Model,
    samples: &[S],
    layout: Layout,
) -> Vec<f32> {
    let width = samples.len() / layout.channels();
    let mut channels = vec![0.0; 3 * width];
    let target = ChannelsMut::interleaved(model, &mut channels, width, 1).unwrap();
    converter.to_channels(Pixels::new(samples, width, 1, layout).unwrap(), target).unwrap();
    channels
}

/// Over a copy of `canvas`, which gives the alpha.
fn colors<S: Level>(
    converter: Converter,
    model: Model,
    channels: &[f32],
    canvas: &[S],
    layout: Layout,
) -> Vec<S> {
    let (width, mut samples) = (channels.len() / 3, canvas.to_vec());
    let target = PixelsMut::new(&mut samples, width, 1, layout).unwrap();
    converter.to_pixels(Channels::interleaved(model, channels, width, 1).unwrap(), target).unwrap();
    samples
}

fn between(converter: Converter, from: Model, to: Model, channels: &[f32]) -> Vec<f32> {
    let (width, mut converted) = (channels.len() / 3, vec![0.0; channels.len()]);
    let target = ChannelsMut::interleaved(to, &mut converted, width, 1).unwrap();
    converter.between(Channels::interleaved(from, channels, width, 1).unwrap(), target).unwrap();
    converted
}

#[test]
fn every_color_survives_every_model() {
    (0..=255).into_par_iter().for_each(|red| {
        let (original, black) = (colors_with_red(red), vec![0; 3 << 16]);
        for converter in Backend::available().map(on) {
            for model in MODELS {
                let channels = coordinates(converter, model, &original, Layout::Rgb);
                assert!(
                    colors(converter, model, &channels, &black, Layout::Rgb) == original,
                    "{converter:?} {model:?}"
                );
            }
            let hwb = between(
                converter,
                Model::Hsv,
                Model::Hwb,
                &coordinates(converter, Model::Hsv, &original, Layout::Rgb),
            );
            let hsv = between(converter, Model::Hwb, Model::Hsv, &hwb);
            assert!(
                colors(converter, Model::Hsv, &hsv, &black, Layout::Rgb) == original,
                "{converter:?}"
            );
        }
    });
}

#[track_caller]
fn assert_close(actual: &[f32], expected: &[f32], context: &str) {
    for (actual, expected) in actual.chunks(3).zip(expected.chunks(3)) {
        let turn = (actual[0] - expected[0]).abs() / 360.0;
        let hue_fits = if expected[0].is_nan() {
            actual[0].is_nan()
        } else {
            (0.0..360.0).contains(&actual[0]) && turn.min(1.0 - turn) < 1e-5
        };
        assert!(
            hue_fits && (1..3).all(|i| (actual[i] - expected[i]).abs() < 1e-5),
            "{actual:?} for {expected:?}: {context}"
        );
    }
}

fn check_formats<S: Level>() {
    for (layout, model) in
        LAYOUTS.into_iter().flat_map(|layout| MODELS.map(|model| (layout, model)))
    {
        let samples = S::random(2003 * layout.channels(), 20);
        let blank: Vec<S> = samples
            .iter()
            .enumerate()
            .map(|(i, &s)| if i % layout.channels() == 3 { s } else { S::from_unit(0.0) })
            .collect();
        let portable = coordinates(on(Backend::Portable), model, &samples, layout);
        let back = colors(on(Backend::Portable), model, &portable, &blank, layout);
        assert_close(
            &portable,
            &coordinates(on(Backend::Scalar), model, &samples, layout),
            &format!("{model:?} {layout:?}"),
        );
        assert!(
            back.iter().zip(&samples).all(|(a, b)| (a.to_unit() - b.to_unit()).abs() < 1e-6),
            "{model:?} {layout:?}"
        );
        for converter in vector_backends().map(on) {
            assert!(
                bits(&coordinates(converter, model, &samples, layout)) == bits(&portable),
                "{converter:?}"
            );
            assert!(
                bits(&colors(converter, model, &portable, &blank, layout)) == bits(&back),
                "{converter:?}"
            );
        }
    }
}

#[test]
fn every_format_matches_the_scalar_models_on_every_back_end() {
    check_formats::<u8>();
    check_formats::<u16>();
    check_formats::<f32>();
}

/// Any hues, and levels that need not come from a colour.
fn edited_channels() -> Vec<f32> {
    let mut channels = f32::random(3 * 5000, 21);
    channels
        .iter_mut()
        .step_by(3)
        .enumerate()
        .for_each(|(i, hue)| *hue = if i % 50 == 0 { f32::NAN } else { 1440.0 * *hue - 720.0 });
    channels
}

#[test]
fn the_branch_free_inverse_equals_the_six_case_one() {
    let (channels, blank) = (edited_channels(), vec![0f32; 3 * 5000]);
    for (model, converter) in MODELS
        .into_iter()
        .flat_map(|model| vector_backends().map(move |backend| (model, on(backend))))
    {
        let [vector, scalar] = [converter, on(Backend::Scalar)]
            .map(|converter| colors(converter, model, &channels, &blank, Layout::Rgb));
        assert!(
            vector.iter().zip(scalar).all(|(a, b)| (a - b).abs() < 1e-5),
            "{model:?} {converter:?}"
        );
    }
    let six_case =
        Rgb::from(Hsv { hue: Some(Hue::from_degrees(-100.0)), saturation: 0.5, value: 0.8 });
    assert_eq!(
        colors(Converter::new(), Model::Hsv, &[-100.0, 0.5, 0.8], &[0u8; 3], Layout::Rgb),
        six_case.to_u8()
    );
}

#[test]
fn a_change_of_model_keeps_the_color() {
    let (channels, blank) = (edited_channels(), vec![0f32; 3 * 5000]);
    for (from, to) in MODELS.into_iter().flat_map(|from| MODELS.map(|to| (from, to))) {
        let expected = colors(on(Backend::Scalar), from, &channels, &blank, Layout::Rgb);
        for converter in Backend::available().map(on) {
            let converted = between(converter, from, to, &channels);
            assert!(
                converted.iter().step_by(3).all(|hue| hue.is_nan() || (0.0..360.0).contains(hue))
            );
            let actual = colors(on(Backend::Scalar), to, &converted, &blank, Layout::Rgb);
            assert!(
                actual.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-5),
                "{from:?} {to:?} {converter:?}"
            );
        }
    }
}

#[test]
fn greys_among_colors_come_back_exactly() {
    let pixels = [0.0f32, 0.0, 0.0, 0.5, 0.5, 0.5, 1.0, 1.0, 1.0, 1.0, 0.5, 0.0];
    for converter in Backend::available().map(on) {
        let hsv = coordinates(converter, Model::Hsv, &pixels, Layout::Rgb);
        assert_close(
            &hsv,
            &[f32::NAN, 0.0, 0.0, f32::NAN, 0.0, 0.5, f32::NAN, 0.0, 1.0, 30.0, 1.0, 1.0],
            "",
        );
        assert_eq!(colors(converter, Model::Hsv, &hsv, &[9.0; 12], Layout::Rgb), pixels);
    }
}

#[test]
fn levels_out_of_range_saturate_in_integer_pixels() {
    for converter in Backend::available().map(on) {
        assert_eq!(
            colors(
                converter,
                Model::Hsv,
                &[0.0, 1.0, 1e30, 0.0, 0.0, -5.0],
                &[7u8; 6],
                Layout::Rgb
            ),
            [255, 0, 0, 0, 0, 0]
        );
    }
}

#[test]
fn planes_of_any_width_and_stride_hold_what_an_interleaved_buffer_does() {
    for (converter, width) in
        Backend::available().flat_map(|backend| (1..=40).map(move |width| (on(backend), width)))
    {
        let (samples, stride) = (u16::random(width * 3 * 4, 22), width + 3);
        let interleaved = coordinates(converter, Model::Hwb, &samples, Layout::Bgra);
        let mut planes = [(); 3].map(|()| vec![-1f32; 3 * stride]);
        let target = ChannelsMut::planar(
            Model::Hwb,
            planes.each_mut().map(|plane| &mut plane[..]),
            width,
            3,
        )
        .unwrap();
        converter
            .to_channels(
                Pixels::new(&samples, width, 3, Layout::Bgra).unwrap(),
                target.with_stride(stride).unwrap(),
            )
            .unwrap();
        for (channel, index) in
            (0..3).flat_map(|channel| (0..3 * stride).map(move |index| (channel, index)))
        {
            let (x, y) = (index % stride, index / stride);
            let expected =
                if x < width { interleaved[3 * (y * width + x) + channel] } else { -1.0 };
            assert_eq!(planes[channel][index].to_bits(), expected.to_bits());
        }

        let mut back: Vec<u16> = samples.chunks(4).flat_map(|pixel| [0, 0, 0, pixel[3]]).collect();
        let source =
            Channels::planar(Model::Hwb, planes.each_ref().map(|plane| &plane[..]), width, 3)
                .unwrap();
        converter
            .to_pixels(
                source.with_stride(stride).unwrap(),
                PixelsMut::new(&mut back, width, 3, Layout::Bgra).unwrap(),
            )
            .unwrap();
        assert_eq!(back, samples);
    }
}

#[test]
fn premultiplied_pixels_give_their_straight_color() {
    for converter in Backend::available().map(on) {
        let (mut pixel, mut hsv) = ([51u8, 0, 0, 102], [0.0; 3]);
        let source = Pixels::new(&pixel, 1, 1, Layout::Rgba).unwrap().premultiplied();
        converter
            .to_channels(source, ChannelsMut::interleaved(Model::Hsv, &mut hsv, 1, 1).unwrap())
            .unwrap();
        assert_close(&hsv, &[0.0, 1.0, 0.5], "");
        let target = PixelsMut::new(&mut pixel, 1, 1, Layout::Rgba).unwrap().premultiplied();
        converter
            .to_pixels(Channels::interleaved(Model::Hsv, &[120.0, 1.0, 1.0], 1, 1).unwrap(), target)
            .unwrap();
        assert_eq!(pixel, [0, 102, 0, 102]);
    }
}

#[test]
fn tiles_on_a_pool_give_the_bits_of_one_thread() {
    let samples = u8::random(3 * 1_000_003, 23);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let shared = pool.install(|| coordinates(Converter::new(), Model::Hsl, &samples, Layout::Rgb));
    assert!(
        bits(&shared)
            == bits(&coordinates(
                Converter::new().with_threads(Threads::Calling),
                Model::Hsl,
                &samples,
                Layout::Rgb
            ))
    );
}

#[test]
fn short_planes_and_other_sizes_are_refused() {
    assert!(matches!(
        Channels::planar(Model::Hsv, [&[0.0; 4], &[0.0; 4], &[0.0; 3]], 2, 2),
        Err(Error::BufferTooShort { .. })
    ));
    let mut channels = [0.0; 6];
    let target = ChannelsMut::interleaved(Model::Hsv, &mut channels, 1, 2).unwrap();
    let result =
        Converter::new().to_channels(Pixels::new(&[0u8; 6], 2, 1, Layout::Rgb).unwrap(), target);
    assert!(matches!(result, Err(Error::SizeMismatch { .. })));
}
