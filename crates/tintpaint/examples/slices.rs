//! Draws a slice of one hue through each colour model: `cargo run --example slices FOLDER`.

use std::path::PathBuf;

use tintpaint::image::{Rgba, RgbaImage};
use tintpaint::scalar::{Hsl, Hsv, Hwb, Rgb, Triangle, TriangleModel, Yiq};

const SIDE: u32 = 360;

/// The colour at a place across and up, each from 0 to 1, if there is one.
type Slice<'a> = &'a dyn Fn(f64, f64) -> Option<Rgb>;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("give a folder to write to")?);
    let (pigment, ntsc) = (Rgb::new(0.0, 0.5, 1.0), TriangleModel::ntsc());
    let (hue, angle, Yiq { i, q, .. }) =
        (Hsv::from(pigment).hue, ntsc.coordinates(pigment).hue, Yiq::from(pigment));
    let in_cube =
        |color: &Rgb| color.to_array().iter().all(|channel| (0.0..=1.0).contains(channel));

    let slices: [(&str, Slice<'_>); 5] = [
        ("hsv", &|saturation, value| Some(Hsv { hue, saturation, value }.into())),
        ("hwb", &|whiteness, up| {
            (whiteness <= up).then(|| Hwb { hue, whiteness, blackness: 1.0 - up }.into())
        }),
        ("hsl", &|saturation, lightness| Some(Hsl { hue, saturation, lightness }.into())),
        ("triangle", &|saturation, brightness| {
            ntsc.color(Triangle { hue: angle, saturation, brightness }).ok()
        }),
        ("yiq", &|chroma, y| Some(Yiq { y, i: chroma * i, q: chroma * q }.into()).filter(in_cube)),
    ];
    let along = |pixel: u32| (f64::from(pixel) + 0.5) / f64::from(SIDE);
    for (name, slice) in slices {
        let pixel = |x, y| {
            slice(along(x), 1.0 - along(y))
                .map(Rgb::to_u8)
                .map_or(Rgba([0; 4]), |[r, g, b]| Rgba([r, g, b, 255]))
        };
        RgbaImage::from_fn(SIDE, SIDE, pixel).save(folder.join(format!("{name}.png")))?;
    }
    Ok(())
}
