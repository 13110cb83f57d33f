//! Blocks of metadata that say where a photo was taken, and by whom.

use std::ops::ControlFlow;

use tintpaint::{Batch, Destination, Error, FileOptions, Recipe, Status};

use crate::common::contains;

pub const PLACE: &[u8] = b"Atlantis";
pub const CREDIT: &[u8] = b"The Cat";
/// The seconds of the latitude, as a fraction.
const SECONDS: [u32; 2] = [30_240_517, 1_000_000];

pub fn tells_place(file: &[u8]) -> bool {
    contains(file, PLACE) || contains(file, &SECONDS[0].to_le_bytes())
}

/// The file after it was replaced. A refusal must leave it as it was, and nothing beside it.
#[track_caller]
pub fn in_place(
    recipe: &Recipe,
    file: &[u8],
    set: impl FnOnce(&mut FileOptions),
) -> Result<Vec<u8>, Error> {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), FileOptions::default());
    let path = folder.path().join("original");
    std::fs::write(&path, file).unwrap();
    set(&mut options);
    let batch = Batch::new(recipe.clone(), Destination::InPlace).options(options);
    let mut failure = None;
    batch.input(path.as_path()).plan()?.run(|outcome| {
        if let Status::Failed(error) = outcome.status {
            failure = Some(error);
        }
        ControlFlow::Continue(())
    });
    let now = std::fs::read(path).unwrap();
    let Some(error) = failure else { return Ok(now) };
    assert!(now == file && std::fs::read_dir(folder.path()).unwrap().count() == 1);
    Err(error)
}

pub fn entry(tag: u16, kind: u16, count: usize, value: usize) -> Vec<u8> {
    let [count, value] = [count, value].map(|number| (number as u32).to_le_bytes());
    [&tag.to_le_bytes()[..], &kind.to_le_bytes(), &count, &value].concat()
}

/// A tag, its field type and its value.
type Field = (u16, u16, Vec<u8>);

fn directory(fields: &[Field], start: usize) -> Vec<u8> {
    let (mut table, mut values) = (vec![fields.len() as u8, 0], Vec::<u8>::new());
    for (tag, kind, value) in fields {
        let count = value.len() / [1, 1, 1, 2, 4, 8, 1, 1][usize::from(*kind)];
        let mut entry = entry(*tag, *kind, count, start + 6 + 12 * fields.len() + values.len());
        if value.len() <= 4 {
            entry.splice(8.., value.iter().copied().chain([0; 4]).take(4));
        } else {
            values.extend(value);
        }
        table.extend(entry);
    }
    [table, vec![0; 4], values].concat()
}

/// Little-endian EXIF, with a GPS directory unless that would be empty.
pub fn structure(main: &[Field], gps: &[Field]) -> Vec<u8> {
    let with_pointer = |place: usize| {
        let pointer = (34853, 4, (place as u32).to_le_bytes().to_vec());
        directory(&[main, &[pointer][..gps.len().min(1)]].concat(), 8)
    };
    let place = 8 + with_pointer(0).len();
    [b"II*\0\x08\0\0\0".to_vec(), with_pointer(place), directory(gps, place)].concat()
}

pub fn exif_with_gps() -> Vec<u8> {
    let angle = [[48, 1], [51, 1], SECONDS]
        .as_flattened()
        .iter()
        .flat_map(|n| n.to_le_bytes())
        .collect::<Vec<_>>();
    let gps =
        [(1, 2, b"N\0".to_vec()), (2, 5, angle.clone()), (3, 2, b"E\0".to_vec()), (4, 5, angle)];
    structure(&[(315, 2, [CREDIT, &[0]].concat())], &gps)
}

pub fn rdf(attributes: &str, elements: &str) -> String {
    format!(
        r#"<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
        <rdf:Description {attributes}>{elements}</rdf:Description></rdf:RDF></x:xmpmeta>"#
    )
}

pub fn xmp() -> String {
    rdf(
        r#"exif:GPSLatitude="Atlantis" photoshop:Credit="The Cat""#,
        "<photoshop:City>Atlantis</photoshop:City>",
    )
}

/// A version, a city, a by-line and a country.
pub fn iptc() -> Vec<u8> {
    let datasets = [(0, &[0, 4][..]), (90, PLACE), (80, CREDIT), (101, PLACE)];
    datasets
        .map(|(number, value)| [&[0x1C, 2, number, 0, value.len() as u8], value].concat())
        .concat()
}

pub fn resource(id: u16, data: &[u8]) -> Vec<u8> {
    let len = (data.len() as u32).to_be_bytes();
    [b"8BIM", &id.to_be_bytes()[..], &[0, 0], &len, data, &[0][..data.len() % 2]].concat()
}

pub fn resources() -> Vec<u8> {
    resource(0x0404, &iptc())
}

pub fn boxed(kind: &[u8; 4], parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&(body.len() as u32 + 8).to_be_bytes()[..], kind, &body].concat()
}

/// An MP4 with its place in user data, in a keyed item, in XMP and in the samples of a track.
pub fn video() -> Vec<u8> {
    let numbers = |kind, numbers: &[u32]| {
        boxed(kind, &[&Vec::from_iter(numbers.iter().flat_map(|number| number.to_be_bytes()))])
    };
    let brands = boxed(b"ftyp", &[b"mp42\0\0\0\0"]);
    let first = brands.len() as u32 + 8;
    let samples = boxed(b"mdat", &[PLACE, b"the frames", PLACE, PLACE]);
    let tables = [
        numbers(b"stsc", &[0, 2, 1, 1, 1, 2, 2, 1]),
        numbers(b"stsz", &[0, 0, 3, 8, 8, 8]),
        numbers(b"stco", &[0, 2, first, first + 18]),
    ];
    let media = boxed(b"minf", &[&boxed(b"stbl", &[&tables.concat()])]);
    let track = boxed(b"trak", &[&boxed(b"mdia", &[&boxed(b"hdlr", &[&[0; 8], b"camm"]), &media])]);
    let user_data = [b"\xA9xyz", b"loci"].map(|kind| boxed(kind, &[PLACE])).concat();
    let keys = ["com.apple.quicktime.model", "com.apple.quicktime.location.ISO6709"]
        .map(|name| boxed(b"mdta", &[name.as_bytes()]));
    let items = [boxed(&[0, 0, 0, 1], &[b"a phone's model"]), boxed(&[0, 0, 0, 2], &[PLACE])];
    let keys = boxed(b"keys", &[&[0, 0, 0, 0, 0, 0, 0, 2], &keys.concat()]);
    let meta = boxed(b"meta", &[&keys, &boxed(b"ilst", &[&items.concat()])]);
    let movie = boxed(b"moov", &[&track, &boxed(b"udta", &[&user_data]), &meta]);
    [brands, samples, movie, boxed(b"uuid", &[&[7; 16], xmp().as_bytes()])].concat()
}
