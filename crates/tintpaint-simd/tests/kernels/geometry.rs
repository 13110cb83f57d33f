//! Width, offset, stride and a second buffer never change a pixel's result.

use tintpaint_scalar::{Chain, Coverage, Filter, HueRange, Light};
use tintpaint_simd::{Backend, Layout, Mask, Pixels, PixelsMut, Rect};

use crate::support::*;

/// One chain for each path: lines of the value and of the channel, words alone and under ranges,
/// tables, and floats.
fn paths() -> [Chain; 6] {
    let tint = || Filter::Tint(paint(0x3399ee));
    [
        chain([tint()]),
        chain([Filter::Whiten(0.15)]),
        chain([Filter::ShiftHue(33.0), Filter::Whiten(0.1)]),
        covered(tint(), |coverage| coverage.hue = Some(HueRange::new(300.0, 100.0))),
        Chain::new([tint()], Coverage::default(), Light::Linear).unwrap(),
        chain([Filter::ShiftHue(33.0), Filter::AddBlackness(0.1)]),
    ]
}

fn check_widths<S: Level>() {
    const HEIGHT: usize = 3;
    for (chain, layout) in paths().iter().flat_map(|chain| LAYOUTS.map(|layout| (chain, layout))) {
        let channels = layout.channels();
        let colors = S::random(130 * HEIGHT * channels, 7);
        let expected = painted(&painter(chain, Backend::Portable), &colors, layout);
        for (backend, width) in
            vector_backends().flat_map(|backend| (1..=130).map(move |width| (backend, width)))
        {
            let painter = painter(chain, backend);
            let (row, offset) = (width * channels, width % 7);
            let stride = row + [0, 1, 5][width % 3];
            let lay_out = |samples: &[S]| {
                let mut buffer = vec![S::from_unit(0.25); offset + HEIGHT * stride + 9];
                for y in 0..HEIGHT {
                    buffer[offset + y * stride..][..row]
                        .copy_from_slice(&samples[y * row..][..row]);
                }
                buffer
            };
            let (mut in_place, mut second) =
                (lay_out(&colors), lay_out(&vec![S::from_unit(0.0); colors.len()]));
            let view = |buffer| {
                PixelsMut::new(buffer, width, HEIGHT, layout).unwrap().with_stride(stride).unwrap()
            };
            painter.apply(view(&mut in_place[offset..]));
            painter
                .apply_into(
                    Pixels::new(&colors, width, HEIGHT, layout).unwrap(),
                    view(&mut second[offset..]),
                )
                .unwrap();
            let expected = lay_out(&expected);
            assert!(
                bits(&in_place) == bits(&expected),
                "{backend} {layout:?} width {width}: {chain:?}"
            );
            assert!(
                bits(&second) == bits(&expected),
                "{backend} {layout:?} width {width}: {chain:?}"
            );
        }
    }
}

#[test]
fn widths_1_to_130_at_odd_offsets_leave_padding_untouched() {
    check_widths::<u8>();
    check_widths::<u16>();
    check_widths::<f32>();
}

#[test]
fn long_rows_give_the_same_bytes_at_every_alignment() {
    for chain in paths() {
        for layout in [Layout::Rgb, Layout::Bgra] {
            let colors = u8::random(9001 * layout.channels(), 8);
            let portable = painter(&chain, Backend::Portable);
            let one_by_one: Vec<u8> = colors
                .chunks(layout.channels())
                .flat_map(|pixel| painted(&portable, pixel, layout))
                .collect();
            for (backend, offset) in
                vector_backends().flat_map(|backend| (0..64).map(move |offset| (backend, offset)))
            {
                let mut buffer = [&vec![9; offset], &colors[..], &[9; 3]].concat();
                painter(&chain, backend)
                    .apply(PixelsMut::new(&mut buffer[offset..], 9001, 1, layout).unwrap());
                assert!(
                    buffer == [&vec![9; offset], &one_by_one[..], &[9; 3]].concat(),
                    "{backend} +{offset}"
                );
                buffer[offset..][..colors.len()].fill(0);
                let target = PixelsMut::new(&mut buffer[offset..], 9001, 1, layout).unwrap();
                let source = Pixels::new(&colors, 9001, 1, layout).unwrap();
                painter(&chain, backend).apply_into(source, target).unwrap();
                assert!(buffer[offset..][..colors.len()] == one_by_one, "{backend} into +{offset}");
            }
        }
    }
}

/// From 16 MiB, the second buffer is written past the cache if it can be aligned.
#[test]
fn a_huge_second_buffer_gets_the_same_bytes_at_any_offset() {
    const WIDTH: usize = 6_000_011;
    let colors: Vec<u8> = u8::random(100_003, 10).into_iter().cycle().take(4 * WIDTH).collect();
    let cases = paths().into_iter().zip([Layout::Rgb, Layout::Bgra]);
    for ((chain, layout), backend) in
        cases.flat_map(|case| vector_backends().map(move |backend| (case.clone(), backend)))
    {
        let (painter, colors) = (painter(&chain, backend), &colors[..WIDTH * layout.channels()]);
        let expected = painted(&painter, colors, layout);
        for offset in [1, 4] {
            let mut buffer = vec![9; offset + colors.len() + 70];
            let target = PixelsMut::new(&mut buffer[offset..], WIDTH, 1, layout).unwrap();
            painter.apply_into(Pixels::new(colors, WIDTH, 1, layout).unwrap(), target).unwrap();
            assert!(
                buffer == [&vec![9; offset], &expected[..], &[9; 70]].concat(),
                "{backend} {layout:?}"
            );
        }
    }
}

#[test]
fn a_cropped_image_and_a_strided_mask_stay_in_step() {
    for backend in Backend::available() {
        let mut image = vec![0u8; 40 * 6 * 3];
        let mask: Vec<u8> = (0..50 * 4).map(|index| index as u8).collect();
        let window = Rect { x: 3, y: 2, width: 999, height: 999 };
        let pixels = PixelsMut::new(&mut image, 40, 6, Layout::Rgb).unwrap().crop(window);
        let levels = Mask::new(&mask, 37, 4).unwrap().with_stride(50).unwrap();
        painter(&chain([Filter::Whiten(1.0)]), backend).apply_masked(pixels, levels).unwrap();
        for (index, pixel) in image.chunks(3).enumerate() {
            let (x, y) = (index % 40, index / 40);
            let expected = if x < 3 || y < 2 { 0 } else { mask[(y - 2) * 50 + x - 3] };
            assert_eq!(pixel, [expected; 3], "{backend} at {x},{y}");
        }
    }
}

#[test]
fn empty_views_change_nothing() {
    let painter = painter(&chain([Filter::Whiten(1.0)]), Backend::Auto);
    let mut image = [0u8; 12];
    painter.apply(PixelsMut::new(&mut image, 0, usize::MAX, Layout::Rgb).unwrap());
    painter.apply(PixelsMut::new(&mut image, usize::MAX, 0, Layout::Rgb).unwrap());
    let outside = Rect { x: usize::MAX, y: usize::MAX, width: 1, height: 1 };
    painter.apply(PixelsMut::new(&mut image, 2, 2, Layout::Rgb).unwrap().crop(outside));
    assert_eq!(image, [0; 12]);
}

#[test]
fn the_memory_yardstick_rewrites_every_byte() {
    let bytes = u8::random(2000, 9);
    for offset in 0..70 {
        for (backend, prefetch) in Backend::available().flat_map(|b| [(b, false), (b, true)]) {
            let mut inverted = bytes.clone();
            tintpaint_simd::invert_bytes(&mut inverted[offset..], backend, prefetch).unwrap();
            let is_right = |i: usize| inverted[i] == if i < offset { bytes[i] } else { !bytes[i] };
            assert!((0..bytes.len()).all(is_right), "{backend}");
        }
    }
}
