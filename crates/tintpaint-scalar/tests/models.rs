//! The colour models, and the papers' claims about them.

use rayon::prelude::*;
use tintpaint_scalar::{Filter, Hsl, Hsv, Hue, Hwb, Rgb, Triangle, TriangleModel, Yiq};

/// Seeded colours, each with an amount between 0 and 1.
fn samples() -> impl Iterator<Item = (Rgb, f64)> {
    let mut rng = fastrand::Rng::with_seed(1978);
    (0..20_000).map(move |_| (Rgb::new(rng.f64(), rng.f64(), rng.f64()), 0.99 * rng.f64()))
}

#[track_caller]
fn assert_near<const N: usize>(actual: [f64; N], expected: [f64; N], tolerance: f64) {
    assert!(
        (0..N).all(|i| (actual[i] - expected[i]).abs() <= tolerance),
        "{actual:?} is not {expected:?}"
    );
}

fn degrees(hue: Option<Hue>) -> f64 {
    hue.unwrap().degrees()
}

#[test]
fn every_color_survives_every_model() {
    let triangles = [TriangleModel::unbiased(), TriangleModel::ntsc()];
    (0..1u32 << 24).into_par_iter().for_each(|number| {
        let [_, r, g, b] = number.to_be_bytes();
        let rgb = Rgb::from_u8([r, g, b]);
        let [unbiased, ntsc] = triangles.map(|model| model.color(model.coordinates(rgb)).unwrap());
        let there_and_back = Hsv::from(Hwb::from(Hsv::from(rgb)));
        let trips = [
            Hsv::from(rgb).into(),
            Hwb::from(rgb).into(),
            Hsl::from(rgb).into(),
            Yiq::from(rgb).into(),
            there_and_back.into(),
            unbiased,
            ntsc,
        ];
        assert_eq!(trips.map(Rgb::to_u8), [[r, g, b]; 7]);
    });
}

#[test]
fn hues_run_from_red_at_zero_and_greys_have_none() {
    let circle = [
        [4, 0, 0],
        [4, 2, 0],
        [4, 4, 0],
        [2, 4, 0],
        [0, 4, 0],
        [0, 4, 2],
        [0, 4, 4],
        [0, 2, 4],
        [0, 0, 4],
        [2, 0, 4],
        [4, 0, 4],
        [4, 0, 2],
    ];
    for (step, codes) in (0..).zip(circle) {
        assert_near([degrees(Hsv::from(Rgb::from_u8(codes)).hue)], [30.0 * f64::from(step)], 1e-9);
    }
    assert_eq!(Hwb::from(Rgb::grey(0.3)).hue, None);
    assert_eq!(
        [-120.0, 600.0, 360.0, -1e-20].map(|angle| Hue::from_degrees(angle).degrees()),
        [240.0, 240.0, 0.0, 0.0]
    );
}

#[test]
fn whiteness_and_blackness_over_one_make_a_grey() {
    let color = Hwb { hue: Some(Hue::from_degrees(219.0)), whiteness: 0.31, blackness: 0.84 };
    assert_eq!(Rgb::from(color).to_u8(), [69; 3]);
    assert_eq!(Rgb::from(Hsv::from(color)).to_u8(), [69; 3]);
}

#[test]
fn the_ntsc_angles_are_the_papers() {
    assert_near(TriangleModel::ntsc().sectors(), [156.58, 115.68], 0.005);
    assert_near(TriangleModel::ntsc().tilts(), [-21.60, 14.98, 10.65], 0.005);
    assert_near(TriangleModel::new([5.0; 3]).unwrap().tilts(), [0.0; 3], 1e-12);
    assert_eq!(TriangleModel::unbiased().sectors(), [120.0; 2]);
}

#[test]
fn any_positive_weights_make_a_model() {
    for ((color, _), (weights, _)) in samples().zip(samples().skip(1)) {
        let model = TriangleModel::new(weights.to_array().map(|weight| weight + 0.01)).unwrap();
        assert_near(
            model.color(model.coordinates(color)).unwrap().to_array(),
            color.to_array(),
            1e-9,
        );
    }
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(TriangleModel::new([1.0, bad, 1.0]).is_err(), "{bad}");
    }
}

#[test]
fn the_triangle_says_when_a_color_is_out_of_gamut() {
    let bright_red =
        Triangle { hue: Some(Hue::from_degrees(0.0)), saturation: 1.0, brightness: 0.5 };
    assert_near(
        TriangleModel::unbiased().color(bright_red).unwrap_err().color.to_array(),
        [1.5, 0.0, 0.0],
        1e-12,
    );
}

#[test]
fn yiq_has_the_papers_matrix() {
    let columns = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
        .map(|primary| Yiq::from(Rgb::from(primary)));
    assert_near(columns.map(|column| column.y), [0.30, 0.59, 0.11], 1e-12);
    assert_near(columns.map(|column| column.i), [0.60, -0.28, -0.32], 1e-12);
    assert_near(columns.map(|column| column.q), [0.21, -0.52, 0.31], 1e-12);
}

#[test]
fn whiteness_is_the_shortest_channel() {
    for (color, _) in samples() {
        assert_near(
            [Hwb::from(Hsv::from(color)).whiteness],
            [color.r.min(color.g).min(color.b)],
            1e-12,
        );
    }
}

#[test]
fn whitening_keeps_the_hue_and_the_shade() {
    for (color, amount) in samples() {
        let whitened = Filter::Whiten(amount).apply(color);
        let (before, after) = (Hwb::from(color), Hwb::from(whitened));
        assert_near(
            [degrees(after.hue), after.shade()],
            [degrees(before.hue), before.shade()],
            1e-8,
        );
        assert_near(
            whitened.to_array(),
            color.to_array().map(|channel| channel + amount * (1.0 - channel)),
            1e-12,
        );
    }
}

#[test]
fn blackening_keeps_the_hue_and_the_saturation() {
    for (color, amount) in samples() {
        let (before, after) = (Hsv::from(color), Hsv::from(Filter::Blacken(amount).apply(color)));
        let expected = [degrees(before.hue), before.saturation, before.value * (1.0 - amount)];
        assert_near([degrees(after.hue), after.saturation, after.value], expected, 1e-8);
    }
}

#[test]
fn tint_paint_keeps_the_value_and_luma_tint_the_luma() {
    for ((color, _), (paint, _)) in samples().zip(samples().skip(1)) {
        let (tinted, wanted) =
            (Hsv::from(Filter::Tint(paint.into()).apply(color)), Hsv::from(paint));
        let expected = [degrees(wanted.hue), wanted.saturation, Hsv::from(color).value];
        assert_near([degrees(tinted.hue), tinted.saturation, tinted.value], expected, 1e-8);

        let tinted = Filter::TintLuma(paint.into()).apply(color);
        let [got, wanted] = [tinted, paint].map(|color| TriangleModel::ntsc().coordinates(color));
        assert_near([degrees(got.hue), got.brightness], [degrees(wanted.hue), color.luma()], 1e-8);
        let lowered_just_enough =
            got.saturation < wanted.saturation && (Hsv::from(tinted).value - 1.0).abs() < 1e-9;
        assert!(lowered_just_enough || (got.saturation - wanted.saturation).abs() < 1e-9);
    }
}
