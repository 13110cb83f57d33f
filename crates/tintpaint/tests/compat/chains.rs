//! The filters, coverage and chains of `tintpaint-scalar`.

use tintpaint_scalar::{
    Chain, Coverage, Filter, Hue, HueRange, Light, Paint, ParameterError, Replace, Rgb,
};

use crate::support::{GREEN, ORANGE, TINTED, assert_near};

fn paint(codes: [u8; 3]) -> Paint {
    Paint::from(Rgb::from_u8(codes))
}

#[test]
fn every_filter() {
    let (green, orange) = (Rgb::from_u8(GREEN), Rgb::from_u8(ORANGE));
    let cases = [
        (Filter::Tint(paint(ORANGE)), TINTED),
        (Filter::Whiten(0.2f64), [59, 211, 123]),
        (Filter::Blacken(0.2f64), [8, 160, 72]),
        (Filter::AddWhiteness(0.2f64), [61, 200, 120]),
        (Filter::AddBlackness(0.2f64), [10, 149, 69]),
        (Filter::ShiftHue(120f64), [90, 10, 200]),
        (Filter::TintLuma(paint(ORANGE)), [220, 110, 0]),
        (Filter::Replace(Replace::new(green, orange)), ORANGE),
        (Filter::Fill(paint(ORANGE)), ORANGE),
        (Filter::Duotone(paint([0; 3]), paint(ORANGE)), [131, 66, 0]),
    ];
    for (filter, expected) in cases {
        assert_eq!(filter.apply(green).to_u8(), expected, "{filter:?}");
    }
}

#[test]
fn paints_are_mapped_in_order() {
    let mut seen = Vec::new();
    let mapped: Filter = Filter::Duotone(paint(GREEN), paint(ORANGE)).map_paints(|color: Rgb| {
        seen.push(color.to_u8());
        Rgb::grey(1.0)
    });
    assert_eq!(mapped, Filter::Duotone(paint([255; 3]), paint([255; 3])));
    assert_eq!(seen, [GREEN, ORANGE]);
    assert_eq!(paint(GREEN).rgb(), Rgb::from_u8(GREEN));
}

#[test]
fn replace_has_open_fields() {
    let mut replace = Replace::new(Rgb::from_u8(GREEN), Rgb::from_u8(ORANGE));
    let Replace { pairs, tolerance, feather, .. } = replace.clone();
    assert_eq!((pairs, tolerance, feather), (vec![(paint(GREEN), paint(ORANGE))], 15f64, 15f64));
    replace.pairs.push((paint(ORANGE), paint(GREEN)));
    (replace.tolerance, replace.feather) = (5.0, 0.0);
    let swap = Filter::Replace(replace);
    assert_eq!(swap.apply(Rgb::from_u8(ORANGE)).to_u8(), GREEN);
    assert_eq!(swap.apply(Rgb::from_u8([255, 85, 0])).to_u8(), [255, 85, 0]);
}

#[test]
fn coverage() {
    let mut coverage = Coverage::default();
    let Coverage { strength, hue, saturation, value, .. } = coverage.clone();
    assert_eq!((strength, hue, saturation, value), (1f64, None, None, None));
    assert!(coverage.is_full());
    assert_eq!(const { (Coverage::SOFT_EDGE, Coverage::CHROMA_RAMP) }, (0.05f64, [0.02f64, 0.06]));

    let mut reds = HueRange::new(340.0, 20.0);
    let HueRange { start, end, feather, .. } = reds;
    assert_eq!([start, end, feather], [340f64, 20.0, 15.0]);
    assert_eq!(reds.center_and_radius(), (Hue::from_degrees(0.0), 20f64));
    reds.feather = 80.0;
    coverage.strength = 0.5;
    coverage.hue = Some(reds);
    coverage.saturation = Some(0.5f64..=1.0);
    coverage.value = Some(0.5f64..=1.0);
    assert!(!coverage.is_full());
    let red_yellow_pale_dark = [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 0.8, 0.8], [0.2, 0.0, 0.0]];
    let covered = red_yellow_pale_dark.map(|color| coverage.of(color.into()));
    assert_near(covered, [0.5, 0.25, 0.0, 0.0], 1e-9);
}

#[test]
fn chains() -> Result<(), ParameterError> {
    let filters = [Filter::ShiftHue(120.0), Filter::Blacken(0.5)];
    let chain = Chain::new(filters.clone(), Coverage::default(), Light::Stored)?;
    let kept: &[Filter] = chain.filters();
    assert_eq!(kept, filters);
    assert_eq!((chain.coverage(), chain.light()), (&Coverage::default(), Light::default()));
    assert_eq!(chain.apply(Rgb::new(1.0, 0.0, 0.0)).to_u8(), [0, 128, 0]);
    assert_eq!(chain.apply_masked(Rgb::new(1.0, 0.0, 0.0), 0.5).to_u8(), [128, 64, 0]);
    assert!(!chain.adds_color());

    let linear = Chain::new(vec![Filter::Blacken(0.5)], Coverage::default(), Light::Linear)?;
    assert_eq!(linear.apply(Rgb::grey(1.0)).to_u8(), [188; 3]);
    let tint = std::iter::once(Filter::Tint(paint(ORANGE)));
    assert!(Chain::new(tint, Coverage::default(), Light::Stored)?.adds_color());
    Ok(())
}

#[test]
fn bad_settings() {
    let refuse = |filter| Chain::new([filter], Coverage::default(), Light::Stored).unwrap_err();
    let error = refuse(Filter::Whiten(2.0));
    let ParameterError::OutOfRange { name, value, expected, .. } = error else { panic!("{error}") };
    let [name, expected]: [&'static str; 2] = [name, expected];
    assert_eq!((name, value), ("whiten", 2f64));
    assert!(error.to_string().contains(expected));
    let grey = Replace::new(Rgb::grey(0.5), Rgb::from_u8(ORANGE));
    assert_eq!(refuse(Filter::Replace(grey)), ParameterError::GreyReplaced);
}
