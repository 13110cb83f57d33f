//! OpenEXR. Every part, layer and level is recoloured; other channels and attributes are copied.

mod layers;

use std::io;

use exr::compression::Compression;
use exr::meta::{MetaData, mip_map_levels, rip_map_levels};
use exr::prelude::{
    AnyChannel, AnyChannels, AnyImage, FlatSamples, Image, Layer, LayerAttributes, Levels,
    ReadChannels, ReadLayers, SampleType, Text, Vec2, WritableImage, f16, read,
};
use layers::Channels;

use crate::Error;
use crate::codec::{
    Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, blank, from_encoder, trailer_name,
};
use crate::error::Result;
use crate::metadata::{Coding, Metadata};
use crate::notes::Remark;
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
    trailer: Vec<u8>,
}

struct Source {
    part: usize,
    level: usize,
    channels: Channels,
}

fn from_exr(error: exr::error::Error) -> Error {
    match error {
        exr::error::Error::NotSupported(what) => {
            Error::unsupported(format!("OpenEXR files like this one ({what})"))
        }
        other => Error::damaged(other),
    }
}

fn decode(source: &crate::Source, decoding: &mut Decoding) -> Result<Decoded> {
    let file = &*source.whole()?;
    let mut sample_bytes = 0usize;
    for header in MetaData::read_from_buffered(file, false).map_err(from_exr)?.headers {
        decoding.admit(header.layer_size.into(), 1)?;
        if matches!(header.compression, Compression::HTJ2K32 | Compression::HTJ2K256) {
            return Err(Error::unsupported("OpenEXR files with HTJ2K compression"));
        }
        if header.deep {
            return Err(Error::unsupported("deep OpenEXR files"));
        }
        let levels = if header.blocks.has_tiles() { 4 } else { 1 };
        sample_bytes = sample_bytes.saturating_add(
            header.layer_size.area().saturating_mul(levels * header.channels.bytes_per_pixel),
        );
    }
    let scratch = Headroom::new(sample_bytes)?;
    let mut unread = io::Cursor::new(file);
    let reader =
        read().no_deep_data().all_resolution_levels().all_channels().all_layers().all_attributes();
    let mut image = reader.non_parallel().from_buffered(&mut unread).map_err(from_exr)?;
    // Blocks are read in the order that they lie in, so the reader stops after the last.
    let trailer = file.get(unread.position() as usize..).unwrap_or_default().to_vec();
    drop(scratch);

    let primaries = image
        .attributes
        .chromaticities
        .map(|c| [c.red, c.green, c.blue, c.white].map(|xy| [xy.0, xy.1]));
    let metadata = Metadata { coding: Coding::Linear(primaries), ..Metadata::default() };
    let (mut pictures, mut sources, mut has_data) = (Vec::new(), Vec::new(), false);
    for (index, part) in image.layer_data.iter_mut().enumerate() {
        if part.attributes.preview.take().is_some() {
            decoding.notes.dropped_thumbnail();
        }
        for channels in layers::group(&float_channels(part)) {
            let part_name = part.attributes.layer_name.clone().unwrap_or_default();
            let name = format!("{part_name}.{}", channels.prefix);
            if layers::holds_data(&name) {
                has_data = true;
                decoding.notes.add(
                    Remark::DataLeft,
                    format!(
                        "left the layer {:?} as it is, since its name says data",
                        name.trim_matches('.')
                    ),
                );
                continue;
            }
            let has_main =
                sources.first().is_some_and(|first: &Source| first.channels.prefix.is_empty());
            let role =
                if has_main && !channels.prefix.is_empty() { Role::Layer } else { Role::Page };
            for (level, size) in level_sizes(part).into_iter().enumerate() {
                let picture = Picture::still(
                    take_bitmap(part, &channels, level, size.into())?,
                    metadata.clone(),
                );
                pictures.push(Picture {
                    role: if level == 0 { role } else { Role::Reduced },
                    ..picture
                });
                sources.push(Source { part: index, level, channels: channels.clone() });
            }
        }
    }
    if pictures.is_empty() {
        return Err(Error::unsupported(if has_data {
            "OpenEXR files whose every layer is named as data, such as normals or depth,"
        } else {
            "OpenEXR files with no R, G and B or Y channels"
        }));
    }
    Ok((pictures, Box::new(Exr { image: Some(image), sources, trailer })))
}

/// The part's compression, if it changes any channel's samples.
fn lossy_compression(part: &Part) -> Option<Compression> {
    let compression = part.encoding.compression;
    let mut channels = part.channel_data.list.iter();
    let is_lossy = channels.any(|channel| {
        !compression.is_lossless_for(match channel.sample_data.levels_as_slice()[0] {
            FlatSamples::F16(_) => SampleType::F16,
            FlatSamples::F32(_) => SampleType::F32,
            FlatSamples::U32(_) => SampleType::U32,
        })
    });
    is_lossy.then_some(compression)
}

fn find(part: &Part, name: &str) -> Option<usize> {
    part.channel_data.list.iter().position(|channel| channel.name.to_string() == name)
}

fn float_channels(part: &Part) -> Vec<String> {
    let is_float = |channel: &&AnyChannel<Levels<FlatSamples>>| {
        !matches!(channel.sample_data.levels_as_slice()[0], FlatSamples::U32(_))
    };
    part.channel_data.list.iter().filter(is_float).map(|channel| channel.name.to_string()).collect()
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
    Channels { colors, alpha, .. }: &Channels,
    level: usize,
    size: (usize, usize),
) -> Result<Bitmap> {
    let channels: Vec<usize> =
        colors.iter().chain(alpha).filter_map(|name| find(part, name)).collect();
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

fn put_channel(part: &mut Part, name: &str, level: usize, bitmap: &Bitmap, slot: usize) {
    let levels = bytemuck::cast_slice::<u8, f32>(&bitmap.bytes)[slot..]
        .iter()
        .copied()
        .step_by(bitmap.pixel.channels);
    if let Some(channel) = find(part, name) {
        refill(
            &mut part.channel_data.list[channel].sample_data.levels_as_slice_mut()[level],
            levels,
        );
    }
}

/// Turns the part's Y channel into R, G and B.
fn add_color_channels(part: &mut Part) {
    let Some(at) = find(part, "Y") else { return };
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
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        pictures.iter_mut().try_for_each(|picture| picture.load(encoding.workers))?;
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
        for (index, mut picture) in pictures.into_iter().enumerate() {
            let bitmap = picture.take_bitmap(encoding.workers)?;
            let rgb = Channels::rgb(self.image.is_none() && bitmap.pixel.has_alpha());
            let (part, level, mut names) = match self.sources.get(index) {
                Some(Source { part, level, channels }) => (*part, *level, &channels.colors),
                None => (0, 0, &rgb.colors),
            };
            let part = &mut image.layer_data[part];
            if names.len() == 1 && !bitmap.pixel.is_grey() {
                add_color_channels(part);
                names = &rgb.colors;
            }
            for (slot, name) in names.iter().chain(&rgb.alpha).enumerate() {
                put_channel(part, name, level, &bitmap, slot);
            }
        }
        if let Some(compression) = image.layer_data.iter().find_map(lossy_compression) {
            let words =
                format!("its {compression} is lossy, and has been applied to every channel again");
            encoding.notes.add(Remark::LossyCompression, words);
        }
        let mut file = io::Cursor::new(Vec::new());
        image.write().non_parallel().to_buffered(&mut file).map_err(|cause| {
            // The reader lets through some attributes that the writer knows to be wrong.
            if self.image.is_some() { Error::damaged(cause) } else { from_encoder(cause) }
        })?;
        encoding.write(&[file.get_ref()])?;
        encoding.write_trailer(&self.trailer)
    }

    fn extras(&self) -> Vec<String> {
        self.image
            .iter()
            .map(|_| "display window, attributes and other channels".to_owned())
            .chain(trailer_name(&self.trailer))
            .collect()
    }
}
