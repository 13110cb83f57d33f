//! Whole buffers between colour models, in `tintpaint-simd`.

use tintpaint_simd::{
    Backend, Channels, ChannelsMut, Converter, Error, Layout, Model, Pixels, PixelsMut, Threads,
};

use crate::support::assert_near;

const BLUE: [u8; 3] = [51, 102, 204];

#[test]
fn every_model_there_and_back() -> Result<(), Error> {
    let forced = Converter::new().with_backend(Backend::Scalar)?.with_threads(Threads::Calling);
    let cases = [
        (Model::Hsv, [220.0, 0.75, 0.8]),
        (Model::Hwb, [220.0, 0.2, 0.2]),
        (Model::Hsl, [220.0, 0.6, 0.5]),
    ];
    for converter in [Converter::new(), Converter::default(), forced] {
        for (model, expected) in cases {
            let (mut coordinates, mut pixel) = ([0f32; 3], [0u8, 0, 0, 77]);
            let () = converter.to_channels(
                Pixels::new(&BLUE, 1, 1, Layout::Rgb)?,
                ChannelsMut::interleaved(model, &mut coordinates, 1usize, 1usize)?,
            )?;
            assert_near(coordinates.map(f64::from), expected, 1e-3);
            let () = converter.to_pixels(
                Channels::interleaved(model, &coordinates, 1usize, 1usize)?,
                PixelsMut::new(&mut pixel, 1, 1, Layout::Bgra)?,
            )?;
            assert_eq!(pixel, [204, 102, 51, 77]);
        }
    }
    Ok(())
}

#[test]
fn planes_with_strides_and_greys() -> Result<(), Error> {
    let hsv: [&[f32]; 3] = [&[220.0, 9.0, f32::NAN], &[0.75, 9.0, 0.0], &[0.8, 9.0, 0.25]];
    let [mut hue, mut whiteness, mut blackness] = [[7f32; 3]; 3];
    let hwb: [&mut [f32]; 3] = [&mut hue, &mut whiteness, &mut blackness];
    let () = Converter::new().between(
        Channels::planar(Model::Hsv, hsv, 1usize, 2usize)?.with_stride(2usize)?,
        ChannelsMut::planar(Model::Hwb, hwb, 1usize, 2usize)?.with_stride(2usize)?,
    )?;
    assert!((hue[0] - 220.0).abs() < 1e-3 && hue[2].is_nan());
    assert_near(whiteness.map(f64::from), [0.2, 7.0, 0.25], 1e-5);
    assert_near(blackness.map(f64::from), [0.2, 7.0, 0.75], 1e-5);
    Ok(())
}
