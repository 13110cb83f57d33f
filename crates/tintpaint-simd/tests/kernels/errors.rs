//! Bad buffers and back ends are typed errors.

use tintpaint_scalar::Filter;
use tintpaint_simd::{Backend, Error, Layout, Mask, Painter, Pixels, PixelsMut};

use crate::support::*;

#[test]
fn a_short_buffer_or_stride_is_refused() {
    let samples = [0u16; 28];
    let view = |width, height| Pixels::new(&samples, width, height, Layout::Rgba);
    assert!(matches!(view(4, 2), Err(Error::BufferTooShort { needed: 32, actual: 28, .. })));
    assert!(matches!(view(usize::MAX, 2), Err(Error::BufferTooShort { .. })));
    assert!(matches!(view(2, usize::MAX), Err(Error::BufferTooShort { .. })));
    let strided = |stride| view(3, 2).unwrap().with_stride(stride);
    assert!(matches!(strided(11), Err(Error::StrideTooShort { stride: 11, row: 12, .. })));
    assert!(strided(16).is_ok(), "the last row needs no padding");
    assert!(matches!(strided(17), Err(Error::BufferTooShort { needed: 29, .. })));
    assert!(matches!(strided(usize::MAX), Err(Error::BufferTooShort { .. })));
}

#[test]
fn buffers_that_do_not_match_are_refused_untouched() {
    let painter = Painter::new(chain([Filter::Whiten(1.0)]));
    let (source, mut target) = ([1u8; 12], [0u8; 12]);
    let mut copy = |width, layout| {
        let source = Pixels::new(&source, width, 1, layout).unwrap();
        painter.apply_into(source, PixelsMut::new(&mut target, 4, 1, Layout::Rgb).unwrap())
    };
    assert!(matches!(copy(3, Layout::Rgb), Err(Error::SizeMismatch { .. })));
    assert_eq!(copy(4, Layout::Bgr), Err(Error::FormatMismatch));
    let pixels = PixelsMut::new(&mut target, 4, 1, Layout::Rgb).unwrap();
    let error = painter.apply_masked(pixels, Mask::new(&source, 2, 2).unwrap()).unwrap_err();
    assert_eq!(error.to_string(), "the mask is 2x2, and must be 4x1 like the image");
    assert_eq!(target, [0; 12]);
}

#[test]
fn a_back_end_can_be_forced_exactly_when_it_is_available() {
    for &backend in &Backend::ALL[1..] {
        let expected = Backend::available()
            .all(|other| other != backend)
            .then_some(Error::BackendUnavailable(backend));
        assert_eq!(Painter::new(chain([])).with_backend(backend).err(), expected);
    }
}
