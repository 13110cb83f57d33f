//! Radiance HDR. The header's lines are copied, exposure and primaries among them.

use image::Rgb;
use image::codecs::hdr::{HdrDecoder, HdrEncoder};
use memchr::memmem::find;

use super::codec::{
    Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, blank, from_encoder,
};
use crate::Error;
use crate::error::Result;
use crate::metadata::{Coding, Metadata};
use crate::picture::{Depth, Headroom, Picture};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Hdr>,
    holds: Holds { depths: &[Depth::F32], alpha: Alpha::None, ..Holds::PLAIN },
};

#[derive(Default)]
struct Hdr {
    header: Option<Vec<u8>>,
}

/// The lines before the blank one, and the rest.
fn split_header(file: &[u8]) -> Result<(&[u8], &[u8])> {
    Ok(file.split_at(find(file, b"\n\n").ok_or_else(|| Error::damaged("its header has no end"))?))
}

fn decode(file: Vec<u8>, decoding: &mut Decoding) -> Result<Decoded> {
    let (header, body) = split_header(&file)?;
    // The decoder knows only one of the two signatures, and none of the optional lines matter to it.
    let plain_header: &[u8] = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe";
    let text = String::from_utf8_lossy(header);
    if text.contains("32-bit_rle_xyze") {
        return Err(Error::unsupported("Radiance files of XYZ colours"));
    }
    let bitmap = decoding.read(HdrDecoder::new(std::io::Read::chain(plain_header, body)))?;
    let primaries = text.lines().find_map(|line| {
        let numbers: Vec<f32> = line
            .strip_prefix("PRIMARIES=")?
            .split_whitespace()
            .map_while(|word| word.parse().ok())
            .collect();
        numbers.as_chunks().0.try_into().ok()
    });
    let metadata = Metadata { coding: Coding::Linear(primaries), ..Metadata::default() };
    Ok((vec![Picture::still(bitmap, metadata)], Box::new(Hdr { header: Some(header.to_vec()) })))
}

impl Container for Hdr {
    fn encode(&self, mut pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let bitmap = pictures[0].take_bitmap()?;
        let _copies = Headroom::new(2 * bitmap.bytes.len())?;
        let pixels: Vec<Rgb<f32>> =
            bytemuck::cast_slice(&bitmap.bytes).iter().map(|&pixel| Rgb(rounded(pixel))).collect();
        let (width, height) = bitmap.size();
        drop(bitmap);
        let mut file = Vec::new();
        HdrEncoder::new(&mut file).encode(&pixels, width, height).map_err(from_encoder)?;
        let (new_header, body) = split_header(&file)?;
        let needed = |line: &&[u8]| {
            ["#?", "FORMAT=", "EXPOSURE=", "COLORCORR=", "PRIMARIES=", "PIXASPECT="]
                .iter()
                .any(|start| line.starts_with(start.as_bytes()))
        };
        let lines = self.header.as_deref().unwrap_or(new_header).split(|&byte| byte == b'\n');
        let header =
            lines.filter(|line| !encoding.strip || needed(line)).collect::<Vec<_>>().join(&b'\n');
        encoding.write(&[&header, body])
    }

    fn extras(&self) -> Vec<String> {
        let lines =
            self.header.iter().flat_map(|header| header.split(|&byte| byte == b'\n')).skip(1);
        lines
            .filter(|line| !line.starts_with(b"FORMAT="))
            .map(|_| "header lines".to_owned())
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
