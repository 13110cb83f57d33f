//! Tiles on any number of threads give the bytes of one thread.

use tintpaint_scalar::Filter;
use tintpaint_simd::{Backend, Layout, Mask, Painter, PixelsMut, Threads};

use crate::support::*;

#[test]
fn thread_count_changes_no_byte() {
    let (width, height) = (2101, 2003);
    let (colors, mask) =
        (u8::random(width * height * 3 + 5 * height, 10), u8::random(width * height, 11));
    for (stride, masked) in
        [(width * 3, false), (width * 3 + 5, false), (width * 3, true), (width * 3 + 5, true)]
    {
        let painter = painter(&chain([Filter::Tint(paint(0x3399ee))]), Backend::Auto);
        let run = |painter: &Painter| {
            let mut output = colors.clone();
            let pixels = PixelsMut::new(&mut output, width, height, Layout::Rgb)
                .unwrap()
                .with_stride(stride)
                .unwrap();
            if masked {
                painter.apply_masked(pixels, Mask::new(&mask, width, height).unwrap()).unwrap();
            } else {
                painter.apply(pixels);
            }
            output
        };
        let expected = run(&painter.clone().with_threads(Threads::Calling));
        assert!(expected != colors);
        for threads in [1, 2, 7] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert!(
                pool.install(|| run(&painter)) == expected,
                "{threads} threads, stride {stride}"
            );
        }
    }
}
