//! JPEG. The quantisation tables, the subsampling and the application segments are carried over.

mod attached;
mod bands;
mod compress;
mod edges;
mod huffman;
mod measure;
mod metadata;
mod pixels;
mod scan;
mod segment;
mod settings;
mod stream;

use std::borrow::Cow;

use attached::{Attached, Kind};
pub(super) use pixels::ycc_to_rgb;
use segment::{APP0, APP2, APP11, APP14, START, Segment, Segments};
use settings::Settings;
pub(super) use stream::Stream;

use crate::codec::{Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, trailer_name};
use crate::error::Result;
use crate::metadata::{Field, Metadata, xmp};
use crate::notes::{Notes, Remark};
use crate::picture::{Picture, Role};
use crate::{Source, cmyk};

pub(super) const CODEC: Codec = Codec {
    decode,
    blank: || Box::new(Jpeg { images: vec![Image::default()], tail: Vec::new() }),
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
    /// What follows the first of them.
    tail: Vec<Part>,
}

/// Each image comes with its number in the index, if it is listed there.
enum Part {
    /// The next of the images.
    View(Option<usize>),
    Data(Vec<u8>, Option<usize>),
    /// Whatever else there is, such as a motion photo's video.
    Unknown(Vec<u8>),
}

#[derive(Default)]
struct Image {
    settings: Settings,
    /// The application and comment segments, with the field that each went into.
    segments: Vec<(Segment, Option<Field>)>,
    metadata: Metadata,
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let file = &*source.whole()?;
    // The size is judged first, so that a huge image is named as such whatever else is wrong.
    let mut header = Settings::default();
    if let Some(frame) = Segments::new(file).map_while(Result::ok).find(Segment::is_frame) {
        header.read(&frame)?;
        decoding.admit(header.size, 1)?;
    }
    let stream = Stream::new(file)?;
    let end = stream.end;
    if !stream.has_end_marker {
        decoding.notes.repaired("had no end marker");
    }
    let first = Image::new(&file[..end], stream.settings.clone(), &mut decoding.notes);
    let mut metadata = first.metadata.clone();
    let attached = attached::find(file, end, metadata.xmp.as_mut());
    if let Some(packet) = metadata.xmp.as_mut().filter(|_| !decoding.keeps_format) {
        xmp::forget_container(packet);
    }
    if attached.iter().any(|image| image.kind == Kind::Stale) {
        let words = "dropped the attached gain map or preview, which belonged to the old colours";
        decoding.notes.add(Remark::AttachmentDropped, words);
    }

    let (mut images, mut pictures) = (vec![first], vec![read_picture(stream, metadata, decoding)?]);
    for view in attached.iter().filter(|image| image.kind == Kind::View) {
        let stream = Stream::new(&file[view.range.clone()])?;
        decoding.admit(stream.size(), 1)?;
        let bytes = &file[view.range.start..][..stream.end];
        let image = Image::new(bytes, stream.settings.clone(), &mut decoding.notes);
        let role = if stream.size() == pictures[0].size { Role::Page } else { Role::Reduced };
        pictures.push(Picture { role, ..read_picture(stream, image.metadata.clone(), decoding)? });
        images.push(image);
    }
    Ok((pictures, Box::new(Jpeg { images, tail: split_tail(file, end, attached) })))
}

fn split_tail(file: &[u8], mut end: usize, attached: Vec<Attached>) -> Vec<Part> {
    let mut tail = Vec::new();
    for Attached { range, kind, entry } in attached {
        tail.push(Part::Unknown(file[end..range.start].to_vec()));
        end = range.end;
        match kind {
            Kind::View => tail.push(Part::View(entry)),
            Kind::Data => tail.push(Part::Data(file[range].to_vec(), entry)),
            Kind::Stale => {}
        }
    }
    tail.push(Part::Unknown(file[end..].to_vec()));
    // Padding stays only before something, whose place a directory may count on.
    while tail.pop_if(|part| matches!(part, Part::Unknown(bytes) if is_padding(bytes))).is_some() {}
    tail
}

fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(byte, 0 | 0xFF))
}

fn read_picture(
    stream: Stream<'_>,
    mut metadata: Metadata,
    decoding: &mut Decoding,
) -> Result<Picture> {
    let ycc = stream.is_ycc();
    let mut bitmap = stream.decode(ycc, 1)?;
    if bitmap.pixel.channels == 4 {
        // JPEG stores inks inverted, and YCCK inverts the first three once more.
        let flips = if ycc { [0, 0, 0, 0xFF] } else { [0xFF; 4] };
        bitmap.bytes.iter_mut().zip(flips.iter().cycle()).for_each(|(ink, flip)| *ink ^= flip);
        bitmap = cmyk::to_srgb(&bitmap, &mut metadata, &mut decoding.notes)?;
    }
    Ok(Picture::still(bitmap, metadata))
}

impl Image {
    fn new(bytes: &[u8], settings: Settings, notes: &mut Notes) -> Self {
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
                notes.dropped_credentials();
                continue;
            }
            // The output is always YCbCr or grey, whatever transform the source named.
            let other_transform = has(APP14, b"Adobe")
                && (data.get(11) != Some(&1) || settings.components.len() != 3);
            if !(other_transform || has(APP2, attached::GAIN_MAP)) {
                segments.push(Segment { marker: segment.marker, data });
            }
        }
        let (metadata, fields) = metadata::collect(&segments);
        Self { settings, segments: segments.into_iter().zip(fields).collect(), metadata }
    }

    /// The whole image, in pieces.
    fn encode(
        &self,
        mut picture: Picture,
        keeps_index: bool,
        encoding: &mut Encoding<'_>,
    ) -> Result<Vec<Vec<u8>>> {
        let changed = |field: Field| !self.metadata.agrees(&picture.metadata, field);
        let mut segments = self.segments.clone();
        segments.retain(|(segment, field)| {
            let is_index = segment.payload(APP2, attached::PREFIX).is_some();
            if is_index { keeps_index } else { field.is_some() || !encoding.strip }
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

        let mut pieces =
            compress::compress(picture.take_bitmap(encoding.workers)?, &self.settings, encoding)?;
        pieces.insert(0, head);
        Ok(pieces)
    }
}

impl Container for Jpeg {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let strip = encoding.strip;
        let tail = self.tail.iter().filter(|part| !strip || matches!(part, Part::View(_)));
        let keeps_index =
            tail.clone().any(|part| matches!(part, Part::View(Some(_)) | Part::Data(_, Some(_))));
        let images = self.images.iter().zip(pictures);
        let images = images.map(|(image, picture)| image.encode(picture, keeps_index, encoding));
        let mut images = images.collect::<Result<Vec<_>>>()?.into_iter();

        let mut first = images.next().unwrap_or_default();
        let mut end = first.iter().map(Vec::len).sum();
        let (mut listed, mut others) = (vec![(0, 0..end)], Vec::<Cow<'_, [u8]>>::new());
        for part in tail {
            let (bytes, entry): (Cow<'_, [u8]>, _) = match part {
                Part::View(entry) => (images.next().unwrap_or_default().concat().into(), *entry),
                Part::Data(bytes, entry) => (bytes.into(), *entry),
                Part::Unknown(bytes) if is_padding(bytes) => (bytes.into(), None),
                Part::Unknown(bytes) => {
                    encoding.notes.copied_trailer(bytes);
                    (bytes.into(), None)
                }
            };
            listed.extend(entry.map(|entry| (entry, end..end + bytes.len())));
            end += bytes.len();
            others.push(bytes);
        }
        attached::update_index(&mut first[0], &mut listed);
        first.iter().try_for_each(|piece| encoding.write(&[piece]))?;
        others.iter().try_for_each(|part| encoding.write(&[part]))
    }

    fn extras(&self) -> Vec<String> {
        let own = self.images[0].segments.iter().filter(|(segment, field)| {
            let is_structure =
                segment.marker == APP14 || segment.payload(APP2, attached::PREFIX).is_some();
            field.is_none() && !is_structure
        });
        let segments = own.map(|(segment, _)| format!("APP{} segment", segment.marker & 15));
        let parts = self.tail.iter().filter_map(|part| match part {
            Part::Data(..) => Some("attached depth map or matte".to_owned()),
            Part::Unknown(bytes) if !is_padding(bytes) => trailer_name(bytes),
            _ => None,
        });
        segments.chain(parts).collect()
    }
}
