//! Radiance HDR. The header's lines are copied, exposure and primaries among them.

use std::io::Read;

use image::Rgb;
use image::codecs::hdr::{HdrDecoder, HdrEncoder};
use memchr::memmem::find;

use super::rows::{self, Order};
use crate::codec::{
    Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, blank, from_encoder, trailer_name,
};
use crate::cursor::Cursor;
use crate::error::Result;
use crate::metadata::{Coding, Metadata, Orientation};
use crate::picture::{Depth, Picture};
use crate::{Error, Source};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Hdr>,
    holds: Holds { depths: &[Depth::F32], alpha: Alpha::None, ..Holds::PLAIN },
};

const PLAIN_HEADER: &str = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe";

/// The ways to order the pixels, as the resolution line gives them, by EXIF orientation from 1.
const SCAN_ORDERS: [[&str; 2]; 8] = [
    ["-Y", "+X"],
    ["-Y", "-X"],
    ["+Y", "-X"],
    ["+Y", "+X"],
    ["+X", "-Y"],
    ["-X", "-Y"],
    ["-X", "+Y"],
    ["+X", "+Y"],
];

#[derive(Default)]
struct Hdr {
    header: Option<Vec<u8>>,
    /// The place in [`SCAN_ORDERS`].
    order: usize,
    trailer: Vec<u8>,
}

/// The lines before the blank one, the resolution line, and the pixels.
fn split(file: &[u8]) -> Result<[&[u8]; 3]> {
    let end = find(file, b"\n\n").ok_or_else(|| Error::damaged("its header has no end"))?;
    let mut rest = Cursor(&file[end + 2..]);
    Ok([&file[..end], rest.until(b'\n')?, rest.0])
}

fn orientation(order: usize) -> Orientation {
    Orientation::from_exif(order as u64 + 1)
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let file = &*source.whole()?;
    let [header, resolution, mut rest] = split(file)?;
    let (text, resolution) = (String::from_utf8_lossy(header), String::from_utf8_lossy(resolution));
    if text.contains("32-bit_rle_xyze") {
        return Err(Error::unsupported("Radiance files of XYZ colours"));
    }
    let impossible = || Error::damaged("its resolution line is impossible");
    let [slow, rows, fast, columns] = resolution.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err(impossible());
    };
    let order = SCAN_ORDERS.iter().position(|axes| *axes == [slow, fast]).ok_or_else(impossible)?;
    // The decoder knows only one signature and one order, and no optional line matters to it.
    let plain = format!("{PLAIN_HEADER}\n\n-Y {rows} +X {columns}\n");
    let bitmap = decoding.read(HdrDecoder::new(plain.as_bytes().chain(&mut rest)))?;
    let bitmap = orientation(order).display(bitmap)?;
    let primaries = text.lines().find_map(|line| {
        let numbers: Vec<f32> = line
            .strip_prefix("PRIMARIES=")?
            .split_whitespace()
            .map_while(|word| word.parse().ok())
            .collect();
        numbers.as_chunks().0.try_into().ok()
    });
    let metadata = Metadata { coding: Coding::Linear(primaries), ..Metadata::default() };
    let container = Hdr { header: Some(header.to_vec()), order, trailer: rest.to_vec() };
    Ok((vec![Picture::still(bitmap, metadata)], Box::new(container)))
}

impl Container for Hdr {
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let (turn, mut raster) = (orientation(self.order).inverse(), pictures[0].take_raster()?);
        if turn != Orientation::UPRIGHT {
            raster = turn.display(raster.into_bitmap(encoding.workers)?)?.into();
        }
        let (width, height) = raster.size;
        let needed = |line: &&[u8]| {
            ["#?", "FORMAT=", "EXPOSURE=", "COLORCORR=", "PRIMARIES=", "PIXASPECT="]
                .iter()
                .any(|start| line.starts_with(start.as_bytes()))
        };
        let lines =
            self.header.as_deref().unwrap_or(PLAIN_HEADER.as_bytes()).split(|&byte| byte == b'\n');
        let header =
            lines.filter(|line| !encoding.strip || needed(line)).collect::<Vec<_>>().join(&b'\n');
        let [slow, fast] = SCAN_ORDERS[self.order];
        let resolution = format!("\n\n{slow} {height} {fast} {width}\n");
        encoding.write(&[&header, resolution.as_bytes()])?;
        rows::write(&raster, Order::TopDown, encoding, |band| {
            let pixels: Vec<Rgb<f32>> = bytemuck::cast_slice(&band.bytes)
                .iter()
                .map(|&pixel| Rgb(rounded(pixel)))
                .collect();
            let mut file = Vec::new();
            HdrEncoder::new(&mut file).encode(&pixels, width, band.height).map_err(from_encoder)?;
            Ok(split(&file)?[2].to_vec())
        })?;
        encoding.write_trailer(&self.trailer)
    }

    fn extras(&self) -> Vec<String> {
        let lines =
            self.header.iter().flat_map(|header| header.split(|&byte| byte == b'\n')).skip(1);
        lines
            .filter(|line| !line.starts_with(b"FORMAT="))
            .map(|_| "header lines".to_owned())
            .chain(trailer_name(&self.trailer))
            .collect()
    }
}

/// The nearest colour that has eight bits a channel under one exponent. The encoder truncates.
fn rounded(pixel: [f32; 3]) -> [f32; 3] {
    let pixel = pixel.map(|level| if level > 0.0 { level.min(1e38) } else { 0.0 });
    let brightest = pixel[0].max(pixel[1]).max(pixel[2]);
    let step = f32::from_bits(brightest.to_bits() & 0x7F80_0000) / 128.0;
    if step.is_normal() { pixel.map(|level| (level / step).round() * step) } else { [0.0; 3] }
}
