//! XMP. A property that is a place is overwritten with spaces, and every other byte stays.

use std::collections::HashSet;
use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use memchr::memmem::find;

use super::{Search, clues, names};
use crate::metadata::xml::{self, Event, Property};

/// How JPEG and PNG start in base64.
const PICTURES: [&str; 2] = ["/9j/", "iVBORw0K"];

pub(crate) fn erase(packet: &mut [u8], search: &mut Search) {
    const EMPTY: &[u8] = b"<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"/>";
    let units = Units::of(packet);
    let text = xml::to_ascii(units.narrow(packet));
    if !may_hold_place(&text) {
        return;
    }
    match find_places(&text, xml::read_packet(&text), true, search) {
        Some(places) => places.into_iter().for_each(|place| units.blank(packet, place)),
        None => {
            packet.fill(b' ');
            if let Some(start) = packet.get_mut(..EMPTY.len()) {
                start.copy_from_slice(EMPTY);
            }
            search.dropped("some malformed XMP");
        }
    }
}

/// The places in the RDF that an XML document has inside it, in order.
pub(crate) fn in_document(text: &str, search: &mut Search) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let rdf = find(bytes, b"RDF").zip(memchr::memmem::rfind(bytes, b"RDF"));
    let rdf = rdf.filter(|&(first, last)| may_hold_place(&text[first..last]));
    rdf.and_then(|_| find_places(text, xml::read(text, text.into()), false, search))
        .unwrap_or_default()
}

/// XMP may be in UTF-8, UTF-16 or UTF-32, and its markup is ASCII in all of them.
struct Units {
    width: usize,
    /// Which byte of a unit holds an ASCII character.
    low_byte: usize,
}

impl Units {
    fn of(packet: &[u8]) -> Self {
        let first = memchr::memchr(b'<', packet).unwrap_or(0);
        let width = match packet[first..] {
            [_, 0, 0, 0, ..] => 4,
            [_, 0, ..] => 2,
            _ => 1,
        };
        Self { width, low_byte: first % width }
    }

    /// One byte for each unit, which is 0 for a character that needs more.
    fn narrow(&self, packet: &[u8]) -> impl Iterator<Item = u8> {
        let is_narrow = |unit: &[u8]| unit.iter().filter(|&&byte| byte != 0).count() == 1;
        let units = packet.chunks_exact(self.width);
        units.map(move |unit| if is_narrow(unit) { unit[self.low_byte] } else { 0 })
    }

    fn blank(&self, packet: &mut [u8], place: Range<usize>) {
        for unit in packet[place.start * self.width..place.end * self.width].chunks_mut(self.width)
        {
            unit.fill(0);
            unit[self.low_byte] = b' ';
        }
    }
}

/// A quick look, which errs only towards yes, and needs no well-formed XML.
fn may_hold_place(text: &str) -> bool {
    let name_after = |at: usize| {
        let mut words = text[at + 1..].split(|c: char| !c.is_alphanumeric() && !"_-".contains(c));
        words.next().unwrap_or_default()
    };
    let mut names = memchr::memchr2_iter(b':', b'<', text.as_bytes()).map(name_after);
    names.any(|name| name != "Alt" && names::is_place(name, |_| true))
        || PICTURES
            .iter()
            .chain(&clues::LATITUDES)
            .any(|word| find(text.as_bytes(), word.as_bytes()).is_some())
}

/// An element whose end has not been reached.
#[derive(Clone, Copy, Default)]
struct Open {
    is_place: bool,
    has_value: bool,
    /// These hold for all inside it too.
    is_metadata: bool,
    is_credit: bool,
}

/// `None` if the XML is malformed. Unless it `is_packet`, only what lies inside RDF counts.
fn find_places<'a>(
    text: &str,
    events: impl Iterator<Item = Event<'a>> + Clone,
    is_packet: bool,
    search: &mut Search,
) -> Option<Vec<Range<usize>>> {
    let schemas = schemas_of_prefixes(text, events.clone());
    let is_place = |around: &Open, prefix: &str, name: &str| {
        let is_in_schema = |schema| {
            schemas.contains(&(prefix, schema)) || names::schemas(prefix).any(|own| own == schema)
        };
        let is_syntax = name == "Alt" || prefix == "xmlns";
        around.is_metadata && !around.is_credit && !is_syntax && names::is_place(name, is_in_schema)
    };
    // Templates leave empty properties, and cameras with no fix write a version. Neither tells.
    let (mut places, mut tells) = (Vec::<Range<usize>>::new(), false);
    let mut add = |place: Range<usize>, name: &str, has_value: bool| {
        tells |= has_value && name != "GPSVersionID";
        while places.pop_if(|inner| inner.start >= place.start).is_some() {}
        places.push(place);
    };
    let mut current = Open { is_metadata: is_packet, ..Open::default() };
    let mut parents = Vec::new();
    for event in events {
        match event {
            Event::Start(prefix, name) => {
                parents.push(current);
                current = Open {
                    is_place: is_place(&current, prefix, name),
                    has_value: false,
                    is_metadata: current.is_metadata || name == "RDF",
                    is_credit: current.is_credit || names::is_credit(name),
                };
            }
            Event::Attribute(Property { prefix, name, place, value }) => {
                let value = &text[value];
                let has_value = !value.trim().is_empty();
                let is_syntax = [prefix, name].contains(&"xmlns") || name == "parseType";
                current.has_value |= has_value && !is_syntax;
                if is_place(&current, prefix, name)
                    || current.is_metadata && value_holds_place(value, search)
                {
                    add(place, name, has_value);
                }
            }
            // It has lost the start of its element.
            Event::Text(text) if parents.is_empty() && may_hold_place(text) => return None,
            Event::Text(text) => {
                current.has_value |= !text.trim().is_empty();
                current.is_place |= current.is_metadata && value_holds_place(text.trim(), search);
            }
            Event::Comment(comment) if current.is_metadata && may_hold_place(&comment) => {
                add(comment.range(), "", true);
            }
            Event::Comment(_) => {}
            Event::End(Property { name, place, .. }) => {
                let closed = std::mem::replace(&mut current, parents.pop()?);
                current.has_value |= closed.has_value;
                if closed.is_place {
                    add(place, name, closed.has_value);
                }
            }
            Event::Fault(doubtful) if may_hold_place(doubtful) => return None,
            Event::Fault(_) => break,
        }
    }
    if !parents.is_empty() || current.is_place {
        return None;
    }
    if tells {
        search.found();
    }
    Some(if tells { places } else { Vec::new() })
}

/// A prefix that is declared twice counts as both its schemas, which can only erase more.
fn schemas_of_prefixes<'a>(
    text: &str,
    events: impl Iterator<Item = Event<'a>>,
) -> HashSet<(&'a str, &'static str)> {
    let mut schemas = HashSet::new();
    for event in events {
        let Event::Attribute(Property { prefix, name, value, .. }) = event else { continue };
        let declared = match (prefix, name) {
            ("xmlns", declared) => declared,
            ("", "xmlns") => "",
            _ => continue,
        };
        schemas.extend(names::schemas(&text[value]).map(|schema| (declared, schema)));
    }
    schemas
}

/// Whether it is a geotag, spells out coordinates, or is a picture with a location of its own.
fn value_holds_place(value: &str, search: &mut Search) -> bool {
    if !PICTURES.iter().any(|start| value.starts_with(start)) {
        return names::is_geotag(value.as_bytes()) || clues::label_coordinates(value.as_bytes());
    }
    // Lines end in character references.
    let lines = value.split('&').map(|line| line.split_once(';').map_or(line, |(_, rest)| rest));
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || b"+/".contains(byte);
    let digits = Vec::from_iter(lines.flat_map(str::bytes).filter(is_digit));
    let picture = STANDARD_NO_PAD.decode(digits.as_chunks::<4>().0.as_flattened());
    picture.is_ok_and(|picture| search.edited_file(&picture).is_some())
}
