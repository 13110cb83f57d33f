//! JPEG. The quantisation tables, the subsampling and the application segments are carried over.
//!
//! Terms and section numbers are those of ITU-T T.81.
//!
//! | Module | Job |
//! |---|---|
//! | `segment`, `header` | Markers, and the frames, scans and tables that they define |
//! | `survey` | Where an image's scans lie, and where it ends |
//! | `decode`, `coefficients`, `encode` | From scans to coefficients to pixels, and back |
//! | `metadata`, `attached` | Application segments, and the images after the first |
//! | `location` | The place where the photo was taken, in any of those |

mod attached;
mod coefficients;
mod decode;
mod encode;
mod header;
pub(super) mod location;
mod metadata;
mod segment;
mod survey;

use attached::{Attached, Kind};
pub(super) use decode::ycc_to_rgb;
use header::Frame;
use segment::{ADOBE, APP0, APP2, APP11, APP14, SOI, Segment};
use survey::{Survey, peek_frame};

use crate::codec::{
    Alpha, Codec, Container, Decoded, Decoding, Encoding, Holds, require_stored, trailer_name,
};
use crate::error::Result;
use crate::metadata::{Field, Metadata, xmp};
use crate::picture::{Bitmap, Picture, Role};
use crate::{Error, Notes, Source, cmyk};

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
    frame: Frame,
    /// The application and comment segments, with the field that each went into.
    segments: Vec<(Segment, Option<Field>)>,
    metadata: Metadata,
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let survey = admit(source, decoding)?;
    decoding.was.lossy = true;
    if !survey.has_eoi {
        decoding.notes.repaired("had no end marker");
    }
    let first = Image::new(&survey, &mut decoding.notes);
    let mut metadata = first.metadata.clone();
    let (head, tail) =
        (source.read(0..survey.scans[0].start)?, source.read(survey.end..source.len())?);
    let attached = attached::find(&head, survey.end, &tail, metadata.xmp.as_mut());
    if let Some(packet) = metadata.xmp.as_mut().filter(|_| !decoding.keeps_format) {
        xmp::forget_container(packet);
    }
    for image in &attached {
        match image.kind {
            Kind::Preview => decoding.notes.dropped_preview(),
            Kind::GainMap => decoding.notes.dropped_gain_map(),
            Kind::Original => decoding.notes.dropped_original(),
            Kind::View | Kind::Data => {}
        }
    }

    let (mut images, mut pictures) =
        (vec![first], vec![read_picture(source, survey, metadata, decoding)?]);
    for view in attached.iter().filter(|image| image.kind == Kind::View) {
        let source = tail[view.range.clone()].to_vec().into();
        let survey = admit(&source, decoding)?;
        let image = Image::new(&survey, &mut decoding.notes);
        let role = if image.frame.size == pictures[0].size { Role::Page } else { Role::Reduced };
        pictures.push(Picture {
            role,
            ..read_picture(&source, survey, image.metadata.clone(), decoding)?
        });
        images.push(image);
    }
    Ok((pictures, Box::new(Jpeg { images, tail: split_tail(&tail, attached) })))
}

fn admit(source: &Source, decoding: &mut Decoding) -> Result<Survey> {
    /// A block of 64 takes a bit at least, and some component has one for every four of luma.
    const MOST_PIXELS_IN_A_BYTE: usize = 64 * 8 * 4;
    if let Some(Frame { size, .. }) = peek_frame(source).transpose()? {
        decoding.admit(size, 1)?;
        require_stored(size, size.0 * size.1 / MOST_PIXELS_IN_A_BYTE, source.len())?;
    }
    Survey::new(source)
}

/// The samples of a TIFF's strip or tile, which is `at_most` this size. With `ycc`, the first three
/// are turned into RGB.
pub(super) fn decode_piece(file: Vec<u8>, at_most: (usize, usize), ycc: bool) -> Result<Bitmap> {
    let source = file.into();
    if peek_frame(&source)
        .transpose()?
        .is_some_and(|Frame { size, .. }| size.0 > at_most.0 || size.1 > at_most.1)
    {
        return Err(Error::damaged("a JPEG piece is larger than its place"));
    }
    let Survey { frame, scans, .. } = Survey::new(&source)?;
    decode::raster(source, frame, scans, ycc).into_bitmap(1)
}

fn split_tail(file: &[u8], attached: Vec<Attached>) -> Vec<Part> {
    let (mut tail, mut end) = (Vec::new(), 0);
    for Attached { range, kind, entry } in attached {
        tail.push(Part::Unknown(file[end..range.start].to_vec()));
        end = range.end;
        match kind {
            Kind::View => tail.push(Part::View(entry)),
            Kind::Data => tail.push(Part::Data(file[range].to_vec(), entry)),
            Kind::Preview | Kind::GainMap | Kind::Original => {}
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
    source: &Source,
    survey: Survey,
    mut metadata: Metadata,
    decoding: &mut Decoding,
) -> Result<Picture> {
    let ycc = survey.is_ycc();
    let mut raster = decode::raster(source.clone(), survey.frame, survey.scans, ycc);
    if raster.pixel.channels == 4 {
        // JPEG stores inks inverted, and YCCK inverts the first three once more.
        let flips = if ycc { [0, 0, 0, 0xFF] } else { [0xFF; 4] };
        let to_srgb = cmyk::to_srgb(&mut metadata, &mut decoding.notes);
        raster = raster.map(move |mut inks| {
            inks.bytes.iter_mut().zip(flips.iter().cycle()).for_each(|(ink, flip)| *ink ^= flip);
            to_srgb(&inks)
        })?;
    }
    Ok(Picture::streamed(raster, metadata))
}

impl Image {
    fn new(survey: &Survey, notes: &mut Notes) -> Self {
        /// The bytes before the width and the height of the thumbnail.
        const JFIF_FIELDS: usize = 12;
        const YCBCR: u8 = 1;
        let (frame, mut segments) = (survey.frame.clone(), Vec::new());
        for segment in &survey.segments {
            let has = |marker, prefix: &[u8]| segment.payload(marker, prefix).is_some();
            let mut data = segment.data.clone();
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
            let other_transform = has(APP14, ADOBE)
                && (segment.adobe_transform() != Some(YCBCR) || frame.components.len() != 3);
            if !(other_transform || has(APP2, attached::GAIN_MAP)) {
                segments.push(Segment { marker: segment.marker, data });
            }
        }
        let (metadata, fields) = metadata::collect(&segments);
        Self { frame, segments: segments.into_iter().zip(fields).collect(), metadata }
    }

    /// Returns what it wrote before the tables.
    fn encode(
        &self,
        picture: Picture,
        keeps_index: bool,
        encoding: &mut Encoding<'_>,
    ) -> Result<Vec<u8>> {
        let changed = |field: Field| !self.metadata.agrees(&picture.metadata, field);
        let mut segments = self.segments.clone();
        segments.retain(|(segment, field)| {
            let is_index = segment.payload(APP2, attached::PREFIX).is_some();
            if is_index { keeps_index } else { field.is_some() || !encoding.strip }
        });
        let is_new = self.frame.components.is_empty();
        for &field in Field::ALL.iter().filter(|&&field| changed(field) || is_new) {
            let at = segments
                .iter()
                .position(|(_, held)| *held == Some(field))
                .unwrap_or(segments.len());
            segments.retain(|(_, held)| *held != Some(field));
            let new = metadata::to_segments(&picture.metadata, field, encoding.notes);
            segments.splice(at..at, new.into_iter().map(|segment| (segment, Some(field))));
        }
        let mut head = vec![0xFF, SOI];
        segments.iter().for_each(|(segment, _)| segment.append_to(&mut head));

        encoding.write(&[&head])?;
        encode::encode(&picture.content.into_raster()?, &self.frame, encoding)?;
        Ok(head)
    }
}

impl Container for Jpeg {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let strip = encoding.strip;
        let tail = self.tail.iter().filter(|part| !strip || matches!(part, Part::View(_)));
        let keeps_index =
            tail.clone().any(|part| matches!(part, Part::View(Some(_)) | Part::Data(_, Some(_))));
        let mut images = self.images.iter().zip(pictures);
        let mut write_next = |encoding: &mut Encoding<'_>| {
            images.next().map_or(Ok(Vec::new()), |(image, picture)| {
                image.encode(picture, keeps_index, encoding)
            })
        };
        let mut head = write_next(encoding)?;
        let mut listed = vec![(0, 0..encoding.position())];
        for part in tail {
            let start = encoding.position();
            let entry = match part {
                Part::View(entry) => write_next(encoding).and(Ok(*entry))?,
                Part::Data(bytes, entry) => encoding.write(&[bytes]).and(Ok(*entry))?,
                Part::Unknown(bytes) if is_padding(bytes) => {
                    encoding.write(&[bytes]).and(Ok(None))?
                }
                Part::Unknown(bytes) => encoding.write_trailer(bytes).and(Ok(None))?,
            };
            listed.extend(entry.map(|entry| (entry, start..encoding.position())));
        }
        if keeps_index && attached::update_index(&mut head, &mut listed).is_some() {
            encoding.overwrite(0, &head)?;
        }
        Ok(())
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
