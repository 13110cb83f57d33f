//! The colour models of `tintpaint-scalar`.

use tintpaint_scalar::{
    Hsl, Hsv, Hue, Hwb, OutOfGamut, ParameterError, Rgb, Triangle, TriangleModel, Yiq,
};

use crate::support::assert_near;

const BLUE: Rgb = Rgb { r: 0.2, g: 0.4, b: 0.8 };
const EXACT: f64 = 1e-9;

fn degrees(hue: Option<Hue>) -> f64 {
    hue.unwrap().degrees()
}

#[test]
fn rgb() {
    let Rgb { r, g, b } = Rgb::new(0.2, 0.4, 0.8);
    assert_eq!([r, g, b], BLUE.to_array());
    assert_eq!(Rgb::from([0.2, 0.4, 0.8]), BLUE);
    assert_eq!(Rgb::default(), Rgb::grey(0.0));
    assert_eq!(Rgb::from_u8([51u8, 102, 204]), BLUE);
    assert_eq!(Rgb::from_u16([13107u16, 26214, 52428]), BLUE);
    assert_eq!(BLUE.to_u8(), [51u8, 102, 204]);
    assert_eq!(BLUE.to_u16(), [13107u16, 26214, 52428]);
    assert_eq!(Rgb::new(-1.0, 0.5, 2.0).to_u8(), [0, 128, 255]);
    assert_eq!(const { Rgb::LUMA_WEIGHTS }, [0.30f64, 0.59, 0.11]);
    assert_near([BLUE.luma()], [0.384], EXACT);
    assert_near(Rgb::grey(0.5).to_linear().to_array(), [0.214_041_140_5; 3], EXACT);
    assert_near(BLUE.to_linear().to_srgb().to_array(), BLUE.to_array(), EXACT);
}

#[test]
fn hues_wrap_and_greys_have_none() {
    assert_eq!(Hue::from_degrees(-120.0), Hue::from_degrees(600.0));
    assert_eq!(Hue::from_degrees(-120.0).degrees(), 240f64);
    let grey = Rgb::grey(0.5);
    assert_eq!([Hsv::from(grey).hue, Hwb::from(grey).hue, Hsl::from(grey).hue], [None; 3]);
}

#[test]
fn hsv_and_hwb() {
    let Hsv { hue, saturation, value } = Hsv::from(BLUE);
    assert_near([degrees(hue), saturation, value], [220.0, 0.75, 0.8], EXACT);
    let hsv = Hsv { hue, saturation, value };
    assert_near(Rgb::from(hsv).to_array(), BLUE.to_array(), EXACT);

    for Hwb { hue, whiteness, blackness } in [Hwb::from(BLUE), Hwb::from(hsv)] {
        assert_near([degrees(hue), whiteness, blackness], [220.0, 0.2, 0.2], EXACT);
        let hwb = Hwb { hue, whiteness, blackness };
        assert_near(Rgb::from(hwb).to_array(), BLUE.to_array(), EXACT);
        assert_near([Hsv::from(hwb).saturation, hwb.shade()], [0.75, 0.25], EXACT);
    }
}

#[test]
fn hsl() {
    let Hsl { hue, saturation, lightness } = Hsl::from(BLUE);
    assert_near([degrees(hue), saturation, lightness], [220.0, 0.6, 0.5], EXACT);
    assert_near(Rgb::from(Hsl { hue, saturation, lightness }).to_array(), BLUE.to_array(), EXACT);
}

#[test]
fn yiq() {
    let Yiq { y, i, q } = Yiq::from(BLUE);
    assert_near([y, i, q], [0.384, -0.248, 0.082], EXACT);
    assert_near(Rgb::from(Yiq { y, i, q }).to_array(), BLUE.to_array(), EXACT);
    assert_eq!(Yiq::default(), Yiq { y: 0.0, i: 0.0, q: 0.0 });
}

#[test]
fn triangle_models() {
    let (unbiased, ntsc) = (TriangleModel::unbiased(), TriangleModel::ntsc());
    assert_eq!((unbiased.tilts(), unbiased.sectors()), ([0.0; 3], [120.0; 2]));
    assert_near(ntsc.sectors(), [156.58, 115.68], 0.01);
    assert_near(TriangleModel::new([30.0, 59.0, 11.0]).unwrap().tilts(), ntsc.tilts(), EXACT);
    let weightless: Result<TriangleModel, ParameterError> = TriangleModel::new([1.0, 0.0, 1.0]);
    assert!(matches!(weightless, Err(ParameterError::OutOfRange { .. })));

    let Triangle { hue, saturation, brightness } = unbiased.coordinates(Rgb::new(0.3, 0.3, 0.9));
    assert_near([degrees(hue), saturation, brightness], [240.0, 0.4, 0.5], EXACT);
    assert_near(ntsc.color(ntsc.coordinates(BLUE)).unwrap().to_array(), BLUE.to_array(), EXACT);

    let outside = unbiased.color(Triangle { hue, saturation: 1.0, brightness }).unwrap_err();
    let OutOfGamut { color, .. } = outside;
    assert_near(Rgb::to_array(color), [0.0, 0.0, 1.5], EXACT);
    assert!(!outside.to_string().is_empty());
}
