//! Reading and writing single pixels.

use tintpaint_simd::{Layout, Mask, Pixels, PixelsMut};

#[test]
fn every_code_comes_back_in_every_layout() {
    for layout in [Layout::Rgb, Layout::Bgr, Layout::Rgba, Layout::Bgra] {
        let channels = layout.channels();
        let samples: Vec<u8> =
            (0..256 * channels).map(|index| (index / channels + 85 * index) as u8).collect();
        let mut levels = vec![[9.0; 4]; 257];
        Pixels::new(&samples, 256, 1, layout).unwrap().read(0, 0, &mut levels);
        assert_eq!(levels[256], [9.0; 4], "past the end of the row");
        let red = usize::from(matches!(layout, Layout::Bgr | Layout::Bgra)) * 2;
        for (level, pixel) in levels.iter().zip(samples.chunks(channels)) {
            let codes = [pixel[red], pixel[1], pixel[2 - red], *pixel.get(3).unwrap_or(&255)];
            assert!((0..4).all(|i| (level[i] - f32::from(codes[i]) / 255.0).abs() < 1e-7));
        }
        let mut copy = vec![7u8; samples.len()];
        PixelsMut::new(&mut copy, 256, 1, layout).unwrap().write(0, 0, &levels);
        for (new, old) in copy.chunks(channels).zip(samples.chunks(channels)) {
            assert!(new[..3] == old[..3] && new[3..].iter().all(|&alpha| alpha == 7));
        }
    }
}

#[test]
fn premultiplied_pixels_are_read_and_written_straight() {
    let mut samples = [0u16, 0, 0, 0, 16384, 8192, 0, 32768];
    let mut pixels = PixelsMut::new(&mut samples, 1, 2, Layout::Rgba).unwrap().premultiplied();
    let mut level = [[0.0; 4]];
    pixels.as_pixels().read(0, 1, &mut level);
    assert!(
        level[0]
            .iter()
            .zip([0.5, 0.25, 0.0, 0.5])
            .all(|(read, straight)| (read - straight).abs() < 1e-4)
    );
    pixels.write(0, 1, &[[1.0, 0.5, 0.25, 1.0]]);
    assert_eq!(samples, [0, 0, 0, 0, 32768, 16384, 8192, 32768]);
}

#[test]
fn a_masks_levels_are_clamped_and_its_ends_exact() {
    let mut levels = [9.0; 4];
    Mask::new(&[f32::NAN, -1.0, 0.25, 7.0], 4, 1).unwrap().read(0, 0, &mut levels);
    assert_eq!(levels, [0.0, 0.0, 0.25, 1.0]);
    Mask::new(&[9u8, 0, 255], 3, 1).unwrap().read(1, 0, &mut levels);
    assert_eq!(levels[..2], [0.0, 1.0]);
}
