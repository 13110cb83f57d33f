//! Dabs and strokes. White on black shows the coverage itself.

use tintpaint_scalar::Filter;
use tintpaint_simd::{Brush, Error, Layout, Mask, Painter, PixelsMut, Rect};

use crate::support::*;

const SIDE: usize = 40;

/// The coverage of each pixel, and the rectangle, which is checked to hold all of it.
fn stroke(brush: &Brush, amount: f64, points: &[(f64, f64)]) -> (Vec<u8>, Rect) {
    let mut image = vec![0u8; SIDE * SIDE * 3];
    let pixels = PixelsMut::new(&mut image, SIDE, SIDE, Layout::Rgb).unwrap();
    let rect =
        brush.stroke(&Painter::new(chain([Filter::Whiten(amount)])), pixels, points).unwrap();
    let levels: Vec<u8> = image.into_iter().step_by(3).collect();
    let inside = |index: usize| {
        (rect.x..rect.x + rect.width).contains(&(index % SIDE))
            && (rect.y..rect.y + rect.height).contains(&(index / SIDE))
    };
    assert!(
        (0..levels.len()).all(|index| levels[index] == 0 || inside(index))
            && rect.x + rect.width <= SIDE
            && rect.y + rect.height <= SIDE
    );
    (levels, rect)
}

fn area(levels: &[u8]) -> f64 {
    levels.iter().map(|&level| f64::from(level) / 255.0).sum()
}

#[test]
fn a_hard_dab_is_a_disc_and_a_soft_one_fades() {
    let (hard, rect) = stroke(&Brush::hard(20.0).unwrap(), 1.0, &[(20.0, 15.0)]);
    assert_eq!(rect, Rect { x: 10, y: 5, width: 20, height: 20 });
    assert!((area(&hard) - 100.0 * std::f64::consts::PI).abs() < 1.0);
    let (soft, _) = stroke(&Brush::soft(20.0).unwrap(), 1.0, &[(20.5, 15.5)]);
    let radius = &soft[15 * SIDE + 20..][..11];
    assert!(
        radius[0] == 255
            && radius[5] == 128
            && radius[10] == 0
            && radius.is_sorted_by(|a, b| a > b),
        "{radius:?}"
    );
}

#[test]
fn a_stroke_has_no_gaps_and_does_not_build_up() {
    let there_and_back = [(5.0, 5.0), (35.0, 35.0), (5.0, 5.0), (35.0, 35.0)];
    let shape = [255u8; 9];
    for brush in [
        Brush::hard(4.0).unwrap(),
        Brush::soft(9.0).unwrap(),
        Brush::from_mask(Mask::new(&shape, 3, 3).unwrap()),
    ] {
        let (levels, _) = stroke(&brush, 0.4, &there_and_back);
        assert_eq!(levels.iter().max(), Some(&102));
        assert!((5..35).all(|i| levels[i * SIDE + i] == 102), "{brush:?}");
    }
}

#[test]
fn a_shaped_tip_is_clipped_at_every_edge() {
    let shape: [u8; 8] = [10, 20, 30, 99, 40, 50, 60, 99];
    let brush = Brush::from_mask(Mask::new(&shape, 3, 2).unwrap().with_stride(4).unwrap());
    let (levels, rect) = stroke(&brush, 1.0, &[(0.5, 0.0)]);
    assert_eq!((&levels[..3], rect), (&[50, 60, 0][..], Rect { x: 0, y: 0, width: 2, height: 1 }));
    let (levels, rect) = stroke(&brush, 1.0, &[(39.5, 40.0)]);
    assert_eq!(
        (&levels[SIDE * SIDE - 3..], rect),
        (&[0, 10, 20][..], Rect { x: 38, y: 39, width: 2, height: 1 })
    );
}

#[test]
fn strokes_may_miss_the_image_or_come_from_far_away() {
    let brush = Brush::hard(6.0).unwrap();
    for points in [&[][..], &[(-50.0, 5.0)], &[(-1e300, -9.0), (1e300, -9.0)]] {
        assert_eq!(stroke(&brush, 1.0, points).1, Rect::default());
    }
    let (levels, rect) = stroke(&brush, 1.0, &[(-1e12, 20.0), (1e12, 20.0)]);
    assert_eq!((area(&levels), rect), (240.0, Rect { x: 0, y: 17, width: 40, height: 6 }));
}

#[test]
fn bad_sizes_and_points_are_errors() {
    assert!(
        [0.0, -1.0, f64::NAN, f64::INFINITY]
            .into_iter()
            .all(|size| matches!(Brush::soft(size), Err(Error::BadStroke(_))))
    );
    let mut image = [0u8; 3];
    let pixels = PixelsMut::new(&mut image, 1, 1, Layout::Rgb).unwrap();
    assert!(
        Brush::hard(1.0).unwrap().stamp(&Painter::new(chain([])), pixels, (f64::NAN, 0.0)).is_err()
    );
}

#[test]
fn a_stroke_along_an_endless_empty_view_ends() {
    let pixels = PixelsMut::new(&mut [0u8; 0], 0, usize::MAX, Layout::Rgb).unwrap();
    let (brush, painter) = (Brush::soft(1.0).unwrap(), Painter::new(chain([Filter::Whiten(1.0)])));
    assert_eq!(brush.stroke(&painter, pixels, &[(0.0, 0.0), (0.0, 1e200)]), Ok(Rect::default()));
}
