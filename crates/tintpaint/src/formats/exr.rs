//! OpenEXR. Every part, layer and level is recoloured; other channels and attributes are copied.

use std::io;

use exr::meta::{MetaData, mip_map_levels, rip_map_levels};
use exr::prelude::{
    AnyChannel, AnyChannels, AnyImage, FlatSamples, Image, Layer, LayerAttributes, Levels,
    ReadChannels, ReadLayers, Text, Vec2, WritableImage, f16, read,
};

use super::codec::{
    Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, blank, from_encoder,
};
use crate::Error;
use crate::error::Result;
use crate::metadata::{Coding, Metadata};
use crate::picture::{Bitmap, Depth, Headroom, Picture, PixelType, Role};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Exr>,
    holds: Holds { depths: &[Depth::F32], alpha: Alpha::Premultiplied, ..Holds::PLAIN },
};

type Part = Layer<AnyChannels<Levels<FlatSamples>>>;

#[derive(Default)]
struct Exr {
    /// The file, with its colour channels emptied.
    image: Option<AnyImage>,
    /// Where each picture came from.
    sources: Vec<Source>,
}

struct Source {
    part: usize,
    level: usize,
    /// What the names of the layer's channels start with.
    prefix: String,
}

fn from_exr(error: exr::error::Error) -> Error {
    match error {
        exr::error::Error::NotSupported(what) => {
            Error::unsupported(format!("OpenEXR files like this one ({what})"))
        }
        other => Error::damaged(other),
    }
}

fn decode(file: Vec<u8>, decoding: &mut Decoding) -> Result<Decoded> {
    let mut sample_bytes = 0usize;
    for header in MetaData::read_from_buffered(&file[..], false).map_err(from_exr)?.headers {
        decoding.admit(header.layer_size.into(), 1)?;
        let levels = if header.blocks.has_tiles() { 4 } else { 1 };
        sample_bytes = sample_bytes.saturating_add(
            header.layer_size.area().saturating_mul(levels * header.channels.bytes_per_pixel),
        );
    }
    let scratch = Headroom::new(sample_bytes)?;
    let reader =
        read().no_deep_data().all_resolution_levels().all_channels().all_layers().all_attributes();
    let mut image = reader.non_parallel().from_buffered(io::Cursor::new(file)).map_err(from_exr)?;
    drop(scratch);

    let primaries = image
        .attributes
        .chromaticities
        .map(|c| [c.red, c.green, c.blue, c.white].map(|xy| [xy.0, xy.1]));
    let metadata = Metadata { coding: Coding::Linear(primaries), ..Metadata::default() };
    let (mut pictures, mut sources) = (Vec::new(), Vec::new());
    for (index, part) in image.layer_data.iter_mut().enumerate() {
        if part.attributes.preview.take().is_some() {
            decoding.notes.dropped_thumbnail();
        }
        for (prefix, colors) in layers(part) {
            let name =
                format!("{}.{prefix}", part.attributes.layer_name.clone().unwrap_or_default());
            if holds_data(&name) {
                decoding.notes.add(format!(
                    "left the layer {:?} as it is, since its name says data",
                    name.trim_matches('.')
                ));
                continue;
            }
            for (level, size) in level_sizes(part).into_iter().enumerate() {
                let picture = Picture::still(
                    take_bitmap(part, &prefix, colors, level, size.into())?,
                    metadata.clone(),
                );
                pictures.push(Picture {
                    role: if level == 0 { Role::Page } else { Role::Reduced },
                    ..picture
                });
                sources.push(Source { part: index, level, prefix: prefix.clone() });
            }
        }
    }
    if pictures.is_empty() {
        return Err(Error::unsupported("OpenEXR files with no R, G and B or Y channels"));
    }
    Ok((pictures, Box::new(Exr { image: Some(image), sources })))
}

fn find(part: &Part, prefix: &str, name: &str) -> Option<usize> {
    let name = format!("{prefix}{name}");
    part.channel_data.list.iter().position(|channel| channel.name == *name)
}

/// The prefix and the colour channels of each layer that has any.
fn layers(part: &Part) -> Vec<(String, &'static [&'static str])> {
    let has = |prefix: &str, name: &str| {
        find(part, prefix, name).is_some_and(|at| {
            !matches!(
                part.channel_data.list[at].sample_data.levels_as_slice()[0],
                FlatSamples::U32(_)
            )
        })
    };
    let names = part.channel_data.list.iter().map(|channel| channel.name.to_string());
    let mut layers: Vec<(String, &[&str])> = names
        .filter_map(|name| {
            let prefix = name
                .strip_suffix('R')
                .filter(|prefix| prefix.is_empty() || prefix.ends_with('.'))?;
            ["R", "G", "B"]
                .iter()
                .all(|name| has(prefix, name))
                .then(|| (prefix.to_owned(), &["R", "G", "B"][..]))
        })
        .collect();
    // In a named layer, or beside X, Y is a coordinate rather than luminance.
    if has("", "Y") && !["R", "G", "B", "X", "RY"].iter().any(|name| has("", name)) {
        layers.push((String::new(), &["Y"]));
    }
    layers.sort();
    layers
}

/// Renderers put directions, places and identifiers in channels named R, G and B too.
fn holds_data(layer: &str) -> bool {
    const WORDS: [&str; 14] = [
        "n", "p", "z", "uv", "id", "normal", "normals", "position", "vector", "velocity", "motion",
        "depth", "pref", "st",
    ];
    let layer = layer.to_lowercase();
    layer.contains("crypto")
        || layer.split(|c: char| !c.is_alphabetic()).any(|word| WORDS.contains(&word))
}

/// Keeps the attributes that say where and how a part is shown.
fn strip(image: &mut AnyImage) {
    image.attributes.other.clear();
    image.attributes.time_code = None;
    for Layer { attributes, .. } in &mut image.layer_data {
        let old = std::mem::take(attributes);
        *attributes = LayerAttributes {
            layer_name: old.layer_name,
            layer_position: old.layer_position,
            screen_window_center: old.screen_window_center,
            screen_window_width: old.screen_window_width,
            white_luminance: old.white_luminance,
            adopted_neutral: old.adopted_neutral,
            environment_map: old.environment_map,
            multi_view_names: old.multi_view_names,
            view_name: old.view_name,
            ..LayerAttributes::default()
        };
    }
}

fn level_sizes(part: &Part) -> Vec<Vec2<usize>> {
    match part.channel_data.list[0].sample_data {
        Levels::Singular(_) => vec![part.size],
        Levels::Mip { rounding_mode, .. } => {
            mip_map_levels(rounding_mode, part.size).map(|(_, size)| size).collect()
        }
        Levels::Rip { rounding_mode, .. } => {
            rip_map_levels(rounding_mode, part.size).map(|(_, size)| size).collect()
        }
    }
}

/// Moves one level of a layer's colours out of `part`, with a copy of its alpha.
fn take_bitmap(
    part: &mut Part,
    prefix: &str,
    colors: &[&str],
    level: usize,
    size: (usize, usize),
) -> Result<Bitmap> {
    let alpha = find(part, prefix, "A").or(find(part, "", "A"));
    let channels: Vec<usize> =
        colors.iter().filter_map(|name| find(part, prefix, name)).chain(alpha).collect();
    let mut bitmap = Bitmap::new(
        size,
        PixelType { depth: Depth::F32, channels: channels.len(), premultiplied: alpha.is_some() },
    )?;
    for (slot, &channel) in channels.iter().enumerate() {
        let samples = &mut part.channel_data.list[channel].sample_data.levels_as_slice_mut()[level];
        let slots = bytemuck::cast_slice_mut::<u8, f32>(&mut bitmap.bytes)[slot..]
            .iter_mut()
            .step_by(channels.len());
        slots.zip(samples.values_as_f32()).for_each(|(slot, sample)| *slot = sample);
        if slot < colors.len() {
            refill(samples, std::iter::empty());
        }
    }
    Ok(bitmap)
}

/// Replaces the samples, at the precision that they had.
fn refill(samples: &mut FlatSamples, levels: impl Iterator<Item = f32>) {
    *samples = match samples {
        FlatSamples::F16(_) => FlatSamples::F16(levels.map(f16::from_f32).collect()),
        _ => FlatSamples::F32(levels.collect()),
    };
}

fn put_channel(
    part: &mut Part,
    Source { level, prefix, .. }: &Source,
    name: &str,
    bitmap: &Bitmap,
    slot: usize,
) {
    let levels = bytemuck::cast_slice::<u8, f32>(&bitmap.bytes)[slot..]
        .iter()
        .copied()
        .step_by(bitmap.pixel.channels);
    if let Some(channel) = find(part, prefix, name) {
        refill(
            &mut part.channel_data.list[channel].sample_data.levels_as_slice_mut()[*level],
            levels,
        );
    }
}

/// Turns the part's Y channel into R, G and B.
fn add_color_channels(part: &mut Part) {
    let Some(at) = find(part, "", "Y") else { return };
    let mut channels = std::mem::take(&mut part.channel_data.list);
    let luminance = channels.remove(at);
    channels.extend(
        ["R", "G", "B"].map(|name| AnyChannel { name: Text::from(name), ..luminance.clone() }),
    );
    part.channel_data = AnyChannels::sort(channels);
}

/// A file for one picture, with empty channels.
fn new_image(bitmap: &Bitmap) -> AnyImage {
    let channels = ["R", "G", "B", "A"][..bitmap.pixel.channels].iter().map(|&name| AnyChannel {
        name: Text::from(name),
        sample_data: Levels::Singular(FlatSamples::F32(Vec::new())),
        quantize_linearly: name == "A",
        sampling: Vec2(1, 1),
    });
    let encoding = exr::prelude::Encoding::SMALL_LOSSLESS;
    let part = Part {
        channel_data: AnyChannels::sort(channels.collect()),
        attributes: LayerAttributes::default(),
        size: bitmap.size().into(),
        encoding,
    };
    Image {
        attributes: exr::prelude::ImageAttributes::with_size(bitmap.size()),
        layer_data: [part].into_iter().collect(),
    }
}

impl Container for Exr {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let _copies = Headroom::new(
            pictures
                .iter()
                .flat_map(|picture| &picture.frames)
                .map(|frame| 2 * frame.bitmap.bytes.len())
                .sum(),
        )?;
        let mut image =
            self.image.clone().unwrap_or_else(|| new_image(&pictures[0].frames[0].bitmap));
        if encoding.strip {
            strip(&mut image);
        }
        let only = Source { part: 0, level: 0, prefix: String::new() };
        for (index, mut picture) in pictures.into_iter().enumerate() {
            let (source, bitmap) =
                (self.sources.get(index).unwrap_or(&only), picture.take_bitmap()?);
            let part = &mut image.layer_data[source.part];
            if !bitmap.pixel.is_grey() && find(part, &source.prefix, "R").is_none() {
                add_color_channels(part);
            }
            let colors: &[&str] = if bitmap.pixel.is_grey() { &["Y"] } else { &["R", "G", "B"] };
            let alpha = (self.image.is_none() && bitmap.pixel.has_alpha()).then_some(&"A");
            colors
                .iter()
                .chain(alpha)
                .enumerate()
                .for_each(|(slot, name)| put_channel(part, source, name, &bitmap, slot));
        }
        let mut file = io::Cursor::new(Vec::new());
        image.write().non_parallel().to_buffered(&mut file).map_err(from_encoder)?;
        encoding.write(&[file.get_ref()])
    }

    fn extras(&self) -> Vec<String> {
        self.image
            .iter()
            .map(|_| "display window, attributes and other channels".to_owned())
            .collect()
    }
}
