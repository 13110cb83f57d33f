//! Conversions on the `scalar` back end.

use tintpaint_scalar::{Hsl, Hsv, Hue, Hwb, Rgb};

use super::Model;
use super::runs::{Content, Contents, Run};
use crate::format::Depth;
use crate::reference::{read_color, read_level, read_multiplier, write_color};

pub(super) fn convert((from, to): Contents, source: &Run<&[u8]>, target: &mut Run<&mut [u8]>) {
    // The slice and the sample that hold one coordinate of one pixel.
    let place = |planar: bool, pixel: usize, channel: usize| {
        if planar { (channel, pixel) } else { (0, 3 * pixel + channel) }
    };
    let scaled = |color: Rgb, by: f64| Rgb::from(color.to_array().map(|channel| channel * by));
    for index in 0..source.pixels() {
        let color = match from {
            Content::Pixels(format) => {
                let pixel = &source.slices[0][index * source.step..];
                let alpha = read_multiplier(format, pixel);
                scaled(read_color(format, pixel), if alpha > 0.0 { 1.0 / alpha } else { 0.0 })
            }
            Content::Coordinates(model) => {
                let places = [0, 1, 2].map(|channel| place(source.is_planar(), index, channel));
                let read =
                    |(slice, at): (usize, usize)| read_level(Depth::F32, source.slices[slice], at);
                to_color(model, places.map(read))
            }
        };
        match to {
            Content::Pixels(format) => {
                let pixel = &mut target.slices[0][index * target.step..];
                let alpha = read_multiplier(format, pixel);
                write_color(format, scaled(color, alpha), pixel);
            }
            Content::Coordinates(model) => {
                for (channel, coordinate) in to_coordinates(model, color).into_iter().enumerate() {
                    let (slice, sample) = place(target.is_planar(), index, channel);
                    target.slices[slice][4 * sample..][..4]
                        .copy_from_slice(&coordinate.to_ne_bytes());
                }
            }
        }
    }
}

fn to_color(model: Model, [degrees, first, second]: [f64; 3]) -> Rgb {
    let hue = degrees.is_finite().then(|| Hue::from_degrees(degrees));
    match model {
        Model::Hsv => Hsv { hue, saturation: first, value: second }.into(),
        Model::Hwb => Hwb { hue, whiteness: first, blackness: second }.into(),
        Model::Hsl => Hsl { hue, saturation: first, lightness: second }.into(),
    }
}

fn to_coordinates(model: Model, color: Rgb) -> [f32; 3] {
    let (hue, first, second) = match model {
        Model::Hsv => {
            let Hsv { hue, saturation, value } = color.into();
            (hue, saturation, value)
        }
        Model::Hwb => {
            let Hwb { hue, whiteness, blackness } = color.into();
            (hue, whiteness, blackness)
        }
        Model::Hsl => {
            let Hsl { hue, saturation, lightness } = color.into();
            (hue, saturation, lightness)
        }
    };
    let degrees = hue.map_or(f32::NAN, |hue| (hue.degrees() as f32).min(360f32.next_down()));
    [degrees, first as f32, second as f32]
}
