//! JPEG. The quantisation tables, the subsampling and the application segments are carried over.

mod attached;
mod bands;
mod compress;
mod huffman;
mod metadata;
mod pixels;
mod scan;
mod segment;
mod settings;
mod stream;

pub(super) use pixels::ycc_to_rgb;
use segment::{APP0, APP2, APP11, APP14, START, Segment, Segments};
use settings::Settings;
pub(super) use stream::Stream;

use super::codec::{Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds};
use crate::error::Result;
use crate::file::Notes;
use crate::file::cmyk;
use crate::metadata::{Field, Metadata, xmp};
use crate::picture::Picture;

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: || Box::new(Jpeg { images: vec![Image::default()], trailer: Vec::new() }),
    holds: Holds {
        grey: true,
        alpha: Alpha::None,
        longest_side: 65500,
        metadata: Field::ALL,
        orientation: true,
        ..Holds::PLAIN
    },
};

struct Jpeg {
    /// More than one for a stereo pair.
    images: Vec<Image>,
    /// What else follows them, such as a motion photo's video.
    trailer: Vec<u8>,
}

#[derive(Default)]
struct Image {
    settings: Settings,
    /// The application and comment segments, with the field that each went into.
    segments: Vec<(Segment, Option<Field>)>,
    metadata: Metadata,
}

fn decode(file: Vec<u8>, decoding: &mut Decoding) -> Result<Decoded> {
    // The size is judged first, so that a huge image is named as such whatever else is wrong.
    let mut header = Settings::default();
    if let Some(frame) = Segments::new(&file).map_while(Result::ok).find(Segment::is_frame) {
        header.read(&frame)?;
        decoding.admit(header.size, 1)?;
    }
    let (first, end) = Stream::new(&file)?;
    let attached = attached::find(&file, end);
    let has_views = !attached.is_empty() && attached.iter().all(|image| image.is_view);
    let mut streams = vec![(first, &file[..end])];
    for view in attached.iter().filter(|_| has_views).map(|view| &file[view.range.clone()]) {
        let (stream, _) = Stream::new(view)?;
        decoding.admit(stream.size(), 1)?;
        streams.push((stream, view));
    }

    let gap_starts = std::iter::once(end).chain(attached.iter().map(|image| image.range.end));
    let gap_ends = attached.iter().map(|image| image.range.start).chain([file.len()]);
    let gaps = gap_starts.zip(gap_ends).map(|(start, end)| &file[start..end]);
    let trailer: Vec<u8> = gaps
        .filter(|gap| gap.iter().any(|byte| !matches!(byte, 0 | 0xFF)))
        .flatten()
        .copied()
        .collect();

    let images: Vec<Image> = streams
        .iter()
        .map(|(stream, bytes)| {
            Image::new(bytes, stream.settings.clone(), has_views, &mut decoding.notes)
        })
        .collect();
    let streams: Vec<Stream> = streams.into_iter().map(|(stream, _)| stream).collect();
    // The decoder can use this memory without faulting more in.
    drop(file);
    let mut pictures = streams
        .into_iter()
        .zip(&images)
        .map(|(stream, image)| read_picture(stream, image.metadata.clone(), decoding))
        .collect::<Result<Vec<_>>>()?;
    if !has_views {
        pictures[0].metadata.xmp.iter_mut().for_each(xmp::forget_attached_images);
        if !attached.is_empty() {
            decoding
                .notes
                .add("dropped the attached gain map or preview, which belonged to the old colours");
        }
    }
    Ok((pictures, Box::new(Jpeg { images, trailer })))
}

fn read_picture(
    stream: Stream,
    mut metadata: Metadata,
    decoding: &mut Decoding,
) -> Result<Picture> {
    let ycc = stream.is_ycc();
    let mut bitmap = stream.decode(ycc, decoding.threads)?;
    if bitmap.pixel.channels == 4 {
        // JPEG stores inks inverted, and YCCK inverts the first three once more.
        let flips = if ycc { [0, 0, 0, 0xFF] } else { [0xFF; 4] };
        bitmap.bytes.iter_mut().zip(flips.iter().cycle()).for_each(|(ink, flip)| *ink ^= flip);
        bitmap = cmyk::to_srgb(&bitmap, &mut metadata, &mut decoding.notes)?;
    }
    Ok(Picture::still(bitmap, metadata))
}

impl Image {
    fn new(bytes: &[u8], settings: Settings, keeps_index: bool, notes: &mut Notes) -> Self {
        const JFIF_FIELDS: usize = 12;
        let mut segments = Vec::new();
        for segment in Segments::new(bytes).map_while(Result::ok).filter(Segment::is_metadata) {
            let has = |marker, prefix: &[u8]| segment.payload(marker, prefix).is_some();
            let mut data = segment.data.to_vec();
            if has(APP0, b"JFXX\0") {
                notes.dropped_thumbnail();
                continue;
            } else if has(APP0, metadata::JFIF)
                && data.len() > JFIF_FIELDS + 2
                && data[JFIF_FIELDS] != 0
            {
                notes.dropped_thumbnail();
                data.splice(JFIF_FIELDS.., [0, 0]);
            } else if has(APP11, b"JP") {
                notes.add("dropped the content credentials, which were signed for the old pixels");
                continue;
            }
            // The output is always YCbCr or grey, whatever transform the source named.
            let other_transform = has(APP14, b"Adobe")
                && (data.get(11) != Some(&1) || settings.components.len() != 3);
            if !(other_transform
                || has(APP2, attached::GAIN_MAP)
                || has(APP2, attached::PREFIX) && !keeps_index)
            {
                segments.push(Segment { marker: segment.marker, data });
            }
        }
        let (metadata, fields) = metadata::collect(&segments);
        Self { settings, segments: segments.into_iter().zip(fields).collect(), metadata }
    }

    /// The whole image, in pieces.
    fn encode(&self, mut picture: Picture, encoding: &mut Encoding<'_>) -> Result<Vec<Vec<u8>>> {
        let changed = |field: Field| !self.metadata.agrees(&picture.metadata, field);
        let mut segments = self.segments.clone();
        segments.retain(|(segment, field)| {
            field.is_some() || !encoding.strip || segment.payload(APP2, attached::PREFIX).is_some()
        });
        let is_new = self.settings.components.is_empty();
        for &field in Field::ALL.iter().filter(|&&field| changed(field) || is_new) {
            let at = segments
                .iter()
                .position(|(_, held)| *held == Some(field))
                .unwrap_or(segments.len());
            segments.retain(|(_, held)| *held != Some(field));
            let new = metadata::to_segments(&picture.metadata, field, encoding.notes);
            segments.splice(at..at, new.into_iter().map(|segment| (segment, Some(field))));
        }
        let mut head = vec![0xFF, START];
        segments.iter().for_each(|(segment, _)| segment.append_to(&mut head));

        let mut pieces = compress::compress(picture.take_bitmap()?, &self.settings, encoding)?;
        pieces.insert(0, head);
        Ok(pieces)
    }
}

impl Container for Jpeg {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let images = self
            .images
            .iter()
            .zip(pictures)
            .map(|(image, picture)| image.encode(picture, encoding));
        let mut images = images.collect::<Result<Vec<_>>>()?;
        let mut pieces = if images.len() == 1 {
            images.swap_remove(0)
        } else {
            images.iter().map(|pieces| pieces.concat()).collect()
        };
        if self.images.len() > 1 {
            attached::update_index(&mut pieces);
        }
        pieces.iter().try_for_each(|piece| encoding.write(&[piece]))?;
        encoding.write_trailer(&self.trailer)
    }

    fn extras(&self) -> Vec<String> {
        let own = self.images[0]
            .segments
            .iter()
            .filter(|(segment, field)| field.is_none() && segment.marker != APP14);
        let segments = own.map(|(segment, _)| format!("APP{} segment", segment.marker & 15));
        segments
            .chain((!self.trailer.is_empty()).then(|| "data after the image".to_owned()))
            .collect()
    }
}
