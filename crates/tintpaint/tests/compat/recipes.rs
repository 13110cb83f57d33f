//! Recipes on images in memory, and as lookup tables.

use std::fs;

use tintpaint::image::{ColorType, DynamicImage, GrayImage, Luma, Rgb, RgbImage, Rgba, RgbaImage};
use tintpaint::scalar::ParameterError;
use tintpaint::{
    Backend, Canvas, Color, Error, ErrorKind, Layout, Mask, Painter, PixelsMut, Recipe, Threads,
    simd,
};

use crate::support::{GREEN, ORANGE, TINTED, assert_near, orange};

fn painted(recipe: &Recipe, color: [u8; 3]) -> [u8; 3] {
    let mut image = RgbImage::from_pixel(1, 1, Rgb(color));
    let () = recipe.apply(&mut image).unwrap();
    image[(0, 0)].0
}

#[test]
fn every_filter() {
    assert_eq!(Recipe::new(), Recipe::default());
    let (new, paint) = (Recipe::new, Color::from(ORANGE));
    let cases: [(Recipe, [u8; 3]); 15] = [
        (new().tint(paint), TINTED),
        (new().whiten(0.2f64), [59, 211, 123]),
        (new().blacken(0.2f64), [8, 160, 72]),
        (new().add_whiteness(0.2f64), [61, 200, 120]),
        (new().add_blackness(0.4f64), [10, 98, 47]),
        (new().shift_hue(120f64), [90, 10, 200]),
        (new().tint_luma(paint), [220, 110, 0]),
        (new().replace(GREEN.into(), paint), ORANGE),
        (new().replace(GREEN.into(), paint).replace(paint, GREEN.into()), ORANGE),
        (new().fill(paint), ORANGE),
        (new().duotone([0; 3].into(), paint), [131, 66, 0]),
        (new().fill(paint).blacken(0.2), [204, 102, 0]),
        (orange().strength(0.5f64), [105, 150, 45]),
        (new().fill([255; 3].into()).blacken(0.5).linear(true), [188; 3]),
        (orange().linear(false).backend(Backend::Scalar).threads(Threads::Calling), TINTED),
    ];
    for (recipe, expected) in cases {
        assert_eq!(painted(&recipe, GREEN), expected, "{recipe:?}");
    }
}

#[test]
fn every_way_to_select() {
    let to_black = || Recipe::new().replace([0, 255, 0].into(), [0; 3].into());
    // Each changes the first colour and spares the second.
    let cases = [
        (orange().only_hue(120f64, 160f64), GREEN, [0, 0, 255]),
        (orange().only_hue(120.0, 146.0).feather(0f64), GREEN, [0, 200, 100]),
        (orange().only_saturation(0.9f64..=1.0), GREEN, [100, 200, 100]),
        (orange().only_value(0.7f64..=0.9), GREEN, [0, 100, 0]),
        (to_black().tolerance(60f64), [0, 255, 255], [0, 0, 255]),
    ];
    for (recipe, inside, outside) in cases {
        assert_ne!(painted(&recipe, inside), inside, "{recipe:?}");
        assert_eq!(painted(&recipe, outside), outside, "{recipe:?}");
    }
}

#[test]
fn painters_and_canvases() -> Result<(), Error> {
    let painter: Painter = orange().prepare()?;
    let mut pixel = GREEN;
    painter.apply(PixelsMut::new(&mut pixel, 1, 1, Layout::Rgb)?);
    assert_eq!(pixel, TINTED);

    let mut image = RgbaImage::from_pixel(2, 1, Rgba([10, 200, 90, 77]));
    let canvas: &mut dyn Canvas = &mut image;
    let () = canvas.paint(&painter, Some(Mask::new(&[0u8, 255], 2, 1)?))?;
    let small = canvas.paint(&painter, Some(Mask::new(&[255u8], 1, 1)?));
    assert_eq!(small.unwrap_err().kind(), ErrorKind::Mismatch);
    assert_eq!(image.into_raw(), [10, 200, 90, 77, 200, 100, 0, 77]);

    let mut grey = DynamicImage::from(GrayImage::from_pixel(1, 1, Luma([250])));
    Recipe::new().blacken(0.2).apply(&mut grey)?;
    assert_eq!((grey.color(), grey.as_bytes()), (ColorType::L8, &[200][..]));
    Canvas::paint(&mut grey, &painter, None)?;
    assert_eq!((grey.color(), grey.as_bytes()), (ColorType::Rgb8, &TINTED[..]));
    Ok(())
}

#[test]
fn bad_settings_are_usage_errors() {
    let errors = [
        Recipe::new().whiten(2.0).prepare().unwrap_err(),
        Error::from(ParameterError::GreyReplaced),
        Error::from(simd::Error::FormatMismatch),
    ];
    for error in errors {
        assert_eq!((error.kind(), error.path()), (ErrorKind::Usage, None));
        assert!(!error.to_string().is_empty());
    }
}

#[test]
fn lookup_tables() -> Result<(), Error> {
    let folder = tempfile::tempdir().unwrap();
    let (path, recipe) = (folder.path().join("dark.cube"), Recipe::new().blacken(0.5));
    let () = recipe.save_cube(&path, 2usize)?;
    let table = fs::read_to_string(&path).unwrap();
    assert!(table.lines().any(|line| line == "LUT_3D_SIZE 2"));
    let point = |line: &str| line.split_whitespace().map(|word| word.parse().ok()).collect();
    let points: Vec<Vec<f64>> = table.lines().filter_map(point).collect();
    assert_eq!(points.len(), 8);
    assert_near(points[1][..].try_into().unwrap(), [0.5, 0.0, 0.0], 1e-6);
    assert_eq!(recipe.save_cube(path.to_str().unwrap(), 1).unwrap_err().kind(), ErrorKind::Usage);
    Ok(())
}
