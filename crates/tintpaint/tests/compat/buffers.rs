//! The painter, views and brushes of `tintpaint-simd`.

use tintpaint_scalar::{Chain, Coverage, Filter, Light, ParameterError, Rgb};
use tintpaint_simd::{
    Backend, Brush, Error, Layout, Mask, Painter, Pixels, PixelsMut, Rect, Threads, invert_memory,
};

use crate::support::{GREEN, ORANGE, TINTED, assert_near};

fn chain() -> Chain {
    let tint = Filter::Tint(Rgb::from_u8(ORANGE).into());
    Chain::new([tint], Coverage::default(), Light::Stored).unwrap()
}

#[test]
fn every_layout_and_sample() -> Result<(), Error> {
    let painter = Painter::new(chain());
    assert_eq!(painter.chain(), &chain());
    let cases: [(Layout, &[u8], &[u8]); 4] = [
        (Layout::Rgb, &GREEN, &TINTED),
        (Layout::Rgba, &[10, 200, 90, 77], &[200, 100, 0, 77]),
        (Layout::Bgr, &[90, 200, 10], &[0, 100, 200]),
        (Layout::Bgra, &[90, 200, 10, 77], &[0, 100, 200, 77]),
    ];
    for (layout, before, after) in cases {
        assert_eq!(layout.channels(), before.len());
        let mut pixel = before.to_vec();
        let () = painter.apply(PixelsMut::new(&mut pixel, 1usize, 1usize, layout)?);
        assert_eq!(pixel, after);
    }
    let (mut words, mut floats) = ([0, 65535, 0], [0.0, 1.0, 0.0]);
    painter.apply(PixelsMut::new::<u16>(&mut words, 1, 1, Layout::Rgb)?);
    painter.apply(PixelsMut::new::<f32>(&mut floats, 1, 1, Layout::Rgb)?);
    assert_eq!(words, [65535, 32896, 0]);
    assert_near(floats.map(f64::from), [1.0, 128.0 / 255.0, 0.0], 1e-5);
    Ok(())
}

#[test]
fn back_ends_and_threads() -> Result<(), Error> {
    let all: &'static [Backend] = const { Backend::ALL };
    let available: Vec<Backend> = Backend::available().collect();
    assert!(available.starts_with(&[Backend::Scalar, Backend::Portable]));
    assert_eq!((Backend::default(), Threads::default()), (Backend::Auto, Threads::Pool));
    let named = [
        (Backend::Auto, "auto"),
        (Backend::Scalar, "scalar"),
        (Backend::Portable, "portable"),
        (Backend::Avx2, "avx2"),
        (Backend::Avx512, "avx512"),
    ];
    for (backend, name) in named {
        assert!(all.contains(&backend) && backend.name() == name && backend.to_string() == name);
        let painter = Painter::new(chain()).with_backend(backend);
        if backend != Backend::Auto && !available.contains(&backend) {
            assert_eq!(painter.unwrap_err(), Error::BackendUnavailable(backend));
            continue;
        }
        for threads in [Threads::Pool, Threads::Calling] {
            let mut pixel = GREEN;
            let view = PixelsMut::new(&mut pixel, 1, 1, Layout::Rgb)?;
            painter.clone()?.with_threads(threads).apply(view);
            assert_eq!(pixel, TINTED);
        }
    }
    Ok(())
}

#[test]
fn strides_crops_and_masks() -> Result<(), Error> {
    let painter = Painter::new(chain());
    let right = Rect { x: 1usize, y: 0usize, width: 1usize, height: 9usize };
    let Rect { x, y, width, height } = Rect::default();
    assert_eq!([x, y, width, height], [0; 4]);

    // Rows of two pixels and one of padding.
    let mut image = [GREEN; 6];
    let pixels = PixelsMut::new(image.as_flattened_mut(), 2, 2, Layout::Rgb)?;
    let pixels = pixels.with_stride(9usize)?.crop(right);
    let mask = Mask::new::<u8>(&[255, 0, 255, 0, 255], 2, 2)?.with_stride(3usize)?.crop(right);
    assert_eq!([pixels.size(), mask.size()], [(1usize, 2usize); 2]);
    let () = painter.apply_masked(pixels, mask)?;
    assert_eq!(image, [GREEN, GREEN, GREEN, GREEN, TINTED, GREEN]);

    let source = Pixels::new::<u8>(image.as_flattened(), 2, 2, Layout::Rgb)?;
    let source = source.with_stride(9usize)?.crop(right);
    assert_eq!(source.size(), (1usize, 2usize));
    let mut copy = [[0u8; 3]; 2];
    let destination = PixelsMut::new(copy.as_flattened_mut(), 1, 2, Layout::Rgb)?;
    let () = painter.apply_into(source, destination)?;
    assert_eq!(copy, [TINTED; 2]);

    for half in [Mask::new(&[32768u16], 1, 1)?, Mask::new(&[0.5f32], 1, 1)?] {
        let mut pixel = GREEN;
        painter.apply_masked(PixelsMut::new(&mut pixel, 1, 1, Layout::Rgb)?, half)?;
        assert_eq!(pixel, [105, 150, 45]);
    }
    Ok(())
}

#[test]
fn premultiplied_alpha() -> Result<(), Error> {
    let white = Chain::new([Filter::Whiten(1.0)], Coverage::default(), Light::Stored)?;
    let mut result = [0u8; 4];
    Painter::new(white).apply_into(
        Pixels::new(&[10u8, 20, 30, 100], 1, 1, Layout::Rgba)?.premultiplied(),
        PixelsMut::new(&mut result, 1, 1, Layout::Rgba)?.premultiplied(),
    )?;
    assert_eq!(result, [100; 4]);
    Ok(())
}

#[test]
fn brushes() -> Result<(), Error> {
    let painter = Painter::new(chain());
    let square = Brush::from_mask(Mask::new(&[255u8; 9], 3, 3)?);
    for brush in [Brush::hard(3f64)?, Brush::soft(3f64)?, square] {
        let mut image = [GREEN; 100];
        let pixels = PixelsMut::new(image.as_flattened_mut(), 10, 10, Layout::Rgb)?;
        let touched = brush.stamp(&painter, pixels, (2.5f64, 2.5f64))?;
        assert_eq!(touched, Rect { x: 1, y: 1, width: 3, height: 3 });
        let pixels = PixelsMut::new(image.as_flattened_mut(), 10, 10, Layout::Rgb)?;
        let points: Vec<(f64, f64)> = vec![(2.5, 7.5), (7.5, 7.5)];
        let touched = brush.stroke(&painter, pixels, &points)?;
        assert_eq!(touched, Rect { x: 1, y: 6, width: 8, height: 3 });
        assert_eq!([image[22], image[75], image[55]], [TINTED, TINTED, GREEN]);
    }
    Ok(())
}

#[test]
fn errors() -> Result<(), Error> {
    let short = Pixels::new(&[0u8; 5], 2, 1, Layout::Rgb).unwrap_err();
    assert!(matches!(short, Error::BufferTooShort { needed: 6usize, actual: 5usize, .. }));
    assert!(!short.to_string().is_empty());
    let source = Pixels::new(&[0u8; 6], 2, 1, Layout::Rgb)?;
    let overlap = source.with_stride(5).unwrap_err();
    assert!(matches!(overlap, Error::StrideTooShort { stride: 5usize, row: 6usize, .. }));

    let (painter, mut image) = (Painter::new(chain()), [0u8; 6]);
    let pixels = PixelsMut::new(&mut image, 2, 1, Layout::Rgb)?;
    let small = painter.apply_masked(pixels, Mask::new(&[0u8], 1, 1)?).unwrap_err();
    let Error::SizeMismatch { what, expected, actual, .. } = small else { panic!("{small}") };
    let what: &'static str = what;
    assert_eq!((what, [expected, actual]), ("mask", [(2usize, 1usize), (1, 1)]));
    let reversed = PixelsMut::new(&mut image, 2, 1, Layout::Bgr)?;
    assert_eq!(painter.apply_into(source, reversed), Err(Error::FormatMismatch));

    assert_eq!(Brush::hard(-1.0).unwrap_err(), Error::BadStroke(-1f64));
    let grey = ParameterError::GreyReplaced;
    assert_eq!(Error::from(grey), Error::Parameter(grey));
    Ok(())
}

#[test]
fn the_yardstick() {
    let mut bytes = vec![0x0Fu8; 1000];
    let () = invert_memory(&mut bytes);
    assert_eq!(bytes, [0xF0; 1000]);
}
