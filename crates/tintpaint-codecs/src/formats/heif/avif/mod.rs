//! AVIF. Its pictures are encoded anew, upright and whole, and the items that describe them are copied.

mod encode;
mod room;
mod stream;
mod table;

use std::collections::BTreeMap;

use encode::Style;
use table::{Entry, Table};

use super::image::UNDERSTOOD;
use super::items::{Group, Id, Item, Items, Property};
use super::picture::{ALPHA, PictureItems};
use super::planes::Header;
use super::roles::{self, Roles};
use crate::codec::{Codec, Container, Decoded, Decoding, Encoding, Holds, blank};
use crate::formats::boxes::FourCc;
use crate::formats::trailer;
use crate::metadata::{Field, Metadata};
use crate::picture::{Depth, Picture};
use crate::{Error, Loss, Notes, Result, Source};

pub(crate) const CODEC: Codec = Codec {
    decode,
    blank: blank::<Avif>,
    holds: Holds {
        depths: &[Depth::U8, Depth::U16],
        grey: true,
        max_side: encode::MAX_SIDE,
        metadata: &[Field::Icc, Field::Exif, Field::Xmp],
        ..Holds::PLAIN
    },
};

#[derive(Default)]
struct Avif {
    /// For each picture.
    originals: Vec<Original>,
    copied: BTreeMap<Id, Entry>,
    groups: Vec<Group>,
    extras: Vec<String>,
}

struct Original {
    id: Id,
    header: Header,
    /// Its name, and the properties that are copied.
    item: Item,
}

fn decode(source: &Source, decoding: &mut Decoding) -> Result<Decoded> {
    let items = Items::read(source)?;
    let roles = Roles::assign(&items)?;
    let pictures = roles.read_pictures(&items, decoding)?;
    // Unknown boxes, and whatever follows them.
    let mut rest = Vec::new();
    let mut container = Avif { extras: roles.extras(&items), ..Avif::default() };
    if decoding.keeps_format {
        let original = |parts| Original::of(parts, &items, &mut decoding.notes);
        container.originals = roles.pictures.iter().map(original).collect();
        let mut bytes_left = source.len();
        for &id in &roles.copied {
            let data = items.locate(id)?;
            bytes_left = bytes_left
                .checked_sub(data.len())
                .ok_or_else(|| Error::damaged("its items overlap"))?;
            container.copied.insert(id, Entry { item: items.all[&id].clone(), data: data.read()? });
        }
        let boxes = roles::unknown_boxes(&items).map(|placed| placed.start..placed.body.end);
        for range in boxes.chain([roles::trailer(&items)]) {
            rest.extend_from_slice(&source.read(range)?);
        }
        container.groups = items.groups;
    }
    Ok((pictures, trailer::marked(container, rest)))
}

impl Original {
    fn of(parts: &PictureItems, items: &Items, notes: &mut Notes) -> Self {
        let (id, (width, height)) = (parts.id(), parts.color.size);
        // One row or column is only padding for the chroma.
        let (across, down) = parts.color.view.crop.size();
        if across + 1 < width || down + 1 < height {
            notes.lost(Loss::HiddenPixels, "dropped the pixels that its crop hides");
        }
        let Item { labels, mut properties, .. } = items.all[&id].clone();
        properties.retain(|property| !UNDERSTOOD.contains(&&property.kind));
        let item = Item { labels, properties, ..Item::default() };
        Self { id, header: parts.color.header, item }
    }
}

impl Container for Avif {
    fn encode(&self, pictures: Vec<Picture>, encoding: &mut Encoding<'_>) -> Result<()> {
        let (mut table, mut new_ids) = (Table::default(), BTreeMap::new());
        for (index, Picture { content, metadata, .. }) in pictures.into_iter().enumerate() {
            let original = self.originals.get(index);
            let raster = content.into_raster()?;
            let style =
                Style::choose(raster.pixel, original.map(|own| &own.header), &metadata, encoding);
            let premultiplied = raster.pixel.premultiplied;
            let (mut color, alpha) = encode::encode(raster, &style, encoding.workers)?;
            color.item.properties.extend(describe(&style, &metadata));
            if let Some(Original { item, .. }) = original.filter(|_| !encoding.strip) {
                color.item.properties.extend_from_slice(&item.properties);
                color.item.labels.clone_from(&item.labels);
            }
            let id = table.next_id();
            color.item.references.extend(premultiplied.then(|| (*b"prem", vec![id + 1])));
            table.entries.push(color);
            if let Some(alpha) = alpha {
                add_alpha(&mut table, id, alpha);
            }
            add_metadata(&mut table, id, metadata);
            new_ids.extend(original.map(|original| (original.id, id)));
        }

        let copied = if encoding.strip { &BTreeMap::new() } else { &self.copied };
        new_ids.extend(copied.keys().copied().zip(table.next_id()..));
        let renumber =
            |ids: &[Id]| Vec::from_iter(ids.iter().filter_map(|id| new_ids.get(id).copied()));
        for Entry { item, data } in copied.values() {
            let references = item.references.iter().map(|(kind, to)| (*kind, renumber(to)));
            let references = references.filter(|(_, to)| !to.is_empty()).collect();
            let item = Item { references, ..item.clone() };
            table.entries.push(Entry { item, data: data.clone() });
        }
        let groups = self.groups.iter().filter_map(|Group { kind, members: old }| {
            let members = renumber(old);
            (members.len() == old.len()).then_some(Group { kind: *kind, members })
        });
        table.write(&Vec::from_iter(groups), encoding)
    }

    fn extras(&self) -> Vec<String> {
        self.extras.clone()
    }
}

fn property(kind: &FourCc, parts: &[&[u8]]) -> Property {
    Property { kind: *kind, body: parts.concat().into(), is_essential: false }
}

/// The properties that say what the samples mean.
fn describe(style: &Style, metadata: &Metadata) -> Vec<Property> {
    const FULL_RANGE: u8 = 0x80;
    let codes = [0, style.cicp.primaries, 0, style.cicp.curve, 0, style.cicp.matrix, FULL_RANGE];
    let profile = metadata.icc.iter().map(|icc| property(b"colr", &[b"prof", icc]));
    let shape = metadata.resolution.iter().map(|resolution| {
        let [across, down] = resolution.per_meter().map(u32::to_be_bytes);
        property(b"pasp", &[&down, &across])
    });
    profile.chain([property(b"colr", &[b"nclx", &codes])]).chain(shape).collect()
}

/// For the colours in item `subject`.
fn add_alpha(table: &mut Table, subject: Id, mut alpha: Entry) {
    alpha.item.properties.push(property(b"auxC", &[&[0; 4], ALPHA[0], &[0]]));
    alpha.item.references.push((*b"auxl", vec![subject]));
    table.entries.push(alpha);
}

fn add_metadata(table: &mut Table, subject: Id, metadata: Metadata) {
    let mut add = |kind: &FourCc, labels: &[u8], data| {
        let references = vec![(*b"cdsc", vec![subject])];
        let item = Item { kind: *kind, labels: labels.to_vec(), references, ..Item::default() };
        table.entries.push(Entry { item, data });
    };
    if let Some(tiff) = metadata.exif {
        // The distance to the TIFF structure comes first.
        add(b"Exif", b"Exif\0", [&[0; 4], &tiff[..]].concat());
    }
    if let Some(packet) = metadata.xmp {
        add(b"mime", b"XMP\0application/rdf+xml\0", packet);
    }
}
