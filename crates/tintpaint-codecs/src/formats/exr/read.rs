//! From a file's parts to a picture for each layer and level.

use std::io;

use exr::compression::Compression;
use exr::meta::{MetaData, mip_map_levels, rip_map_levels};
use exr::prelude::{AnyChannel, FlatSamples, Levels, ReadChannels, ReadLayers, Vec2, read};

use super::layers::{self, Channels};
use super::write::{BLOCK_COPIES, Exr, Place, Subimage, find, refill};
use crate::codec::{Decoded, Decoding, require_stored};
use crate::formats::trailer;
use crate::metadata::{Coding, Metadata};
use crate::picture::{Bitmap, Depth, Headroom, Picture, PixelType, Role};
use crate::{Error, NoteCode, Result, Source, error};

pub(super) fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let file = &*source.whole()?;
    let scratch = Headroom::new(admit(file, decoding)?)?;
    let mut unread = io::Cursor::new(file);
    let reader =
        read().no_deep_data().all_resolution_levels().all_channels().all_layers().all_attributes();
    let mut image = reader.non_parallel().from_buffered(&mut unread).map_err(from_exr)?;
    // Blocks are read in the order that they lie in, so the reader stops after the last.
    let trailer = source.read_up_to(unread.position() as usize, usize::MAX)?.into_owned();
    drop(scratch);

    let chromaticities = image.attributes.chromaticities;
    let primaries =
        chromaticities.map(|c| [c.red, c.green, c.blue, c.white].map(|xy| [xy.0, xy.1]));
    let metadata = Metadata { coding: Coding::Linear(primaries), ..Metadata::default() };
    let (mut pictures, mut places, mut has_data) = (Vec::new(), Vec::new(), false);
    for (index, part) in image.layer_data.iter_mut().enumerate() {
        if part.attributes.preview.take().is_some() {
            decoding.notes.dropped_thumbnail();
        }
        for channels in layers::group(&float_channels(part)) {
            let part_name = part.attributes.layer_name.clone().unwrap_or_default();
            let name = format!("{part_name}.{}", channels.prefix);
            if layers::holds_data(&name) {
                has_data = true;
                let name = name.trim_matches('.');
                let words = format!("left the layer {name:?} as it is, since its name says data");
                decoding.notes.add(NoteCode::DataLeft, words);
                continue;
            }
            let has_main =
                places.first().is_some_and(|first: &Place| first.channels.prefix.is_empty());
            let role =
                if has_main && !channels.prefix.is_empty() { Role::Layer } else { Role::Page };
            for (level, size) in level_sizes(part).into_iter().enumerate() {
                let bitmap = take_bitmap(part, &channels, level, size.into())?;
                let role = if level == 0 { role } else { Role::Reduced };
                pictures.push(Picture { role, ..Picture::still(bitmap, metadata.clone()) });
                places.push(Place { part: index, level, channels: channels.clone() });
            }
        }
    }
    if pictures.is_empty() {
        return Err(error::unsupported(if has_data {
            "OpenEXR files whose every layer is named as data, such as normals or depth,"
        } else {
            "OpenEXR files with no R, G and B or Y channels"
        }));
    }
    Ok((pictures, trailer::unmarked(Exr { image: Some(image), places }, trailer)))
}

/// Checks the headers, and gives the most bytes that the samples can take, with a block in hand.
fn admit(file: &[u8], decoding: &mut Decoding) -> Result<usize> {
    let (mut sample_bytes, mut block_bytes, mut min_stored) = (0usize, 0, 0usize);
    for header in MetaData::read_from_buffered(file, false).map_err(from_exr)?.headers {
        decoding.admit(header.layer_size.into(), 1)?;
        if matches!(header.compression, Compression::HTJ2K32 | Compression::HTJ2K256) {
            return Err(error::unsupported("OpenEXR files with HTJ2K compression"));
        }
        if header.deep {
            return Err(error::unsupported("deep OpenEXR files"));
        }
        // The levels of a rip map add up to twice the width by twice the height.
        let levels = if header.blocks.has_tiles() { 4 } else { 1 };
        let (size, pixel_bytes) = (header.layer_size, header.channels.bytes_per_pixel);
        let bytes = size.area().saturating_mul(pixel_bytes);
        let is_subsampled = header.channels.list.iter().any(|channel| channel.sampling.area() > 1);
        if !is_subsampled {
            min_stored = min_stored.saturating_add(bytes / best_ratio(header.compression));
            require_stored(size.into(), min_stored, file.len())?;
        }
        sample_bytes = sample_bytes.saturating_add(bytes.saturating_mul(levels));
        let block = header.max_block_pixel_size().min(size).area();
        block_bytes = block.saturating_mul(pixel_bytes).max(block_bytes);
    }
    Ok(sample_bytes.saturating_add(block_bytes.saturating_mul(BLOCK_COPIES)))
}

/// No byte of a file gives more bytes of samples than this.
const fn best_ratio(compression: Compression) -> usize {
    const RUNS: usize = 64;
    const DEFLATE: usize = 1032;
    match compression {
        Compression::Uncompressed => 1,
        Compression::RLE | Compression::B44 | Compression::B44A => RUNS,
        // Runs, or a block of floats as two numbers, and then Deflate.
        Compression::DWAA(_) | Compression::DWAB(_) => 2 * RUNS * DEFLATE,
        // PXR24 first drops a quarter, and PIZ has shorter runs than Deflate.
        _ => 2 * DEFLATE,
    }
}

pub(super) fn from_exr(error: exr::error::Error) -> Error {
    match error {
        exr::error::Error::NotSupported(what) => {
            error::unsupported(format!("OpenEXR files like this one ({what})"))
        }
        other => Error::damaged(other),
    }
}

fn float_channels(part: &Subimage) -> Vec<String> {
    let is_float = |channel: &&AnyChannel<Levels<FlatSamples>>| {
        !matches!(channel.sample_data.levels_as_slice()[0], FlatSamples::U32(_))
    };
    part.channel_data.list.iter().filter(is_float).map(|channel| channel.name.to_string()).collect()
}

fn level_sizes(part: &Subimage) -> Vec<Vec2<usize>> {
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
    part: &mut Subimage,
    Channels { colors, alpha, .. }: &Channels,
    level: usize,
    size: (usize, usize),
) -> Result<Bitmap> {
    let channels: Vec<usize> =
        colors.iter().chain(alpha).filter_map(|name| find(part, name)).collect();
    let pixel = PixelType::new(Depth::F32, channels.len());
    let mut bitmap = Bitmap::new(size, PixelType { premultiplied: alpha.is_some(), ..pixel })?;
    for (slot, &channel) in channels.iter().enumerate() {
        let samples = &mut part.channel_data.list[channel].sample_data.levels_as_slice_mut()[level];
        let floats = bytemuck::cast_slice_mut::<u8, f32>(&mut bitmap.bytes);
        let slots = floats[slot..].iter_mut().step_by(channels.len());
        slots.zip(samples.values_as_f32()).for_each(|(slot, sample)| *slot = sample);
        if slot < colors.len() {
            refill(samples, std::iter::empty());
        }
    }
    Ok(bitmap)
}
