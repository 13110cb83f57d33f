//! Edits to XMP packets.
//!
//! They work on the text so that every other byte stays; parsing and printing would reformat it.

use std::ops::Range;

use memchr::memmem::{find, find_iter, rfind};

/// A namespace's usual prefix, and its name.
type Namespace = (&'static str, &'static str);

const BASIC: Namespace = ("xmp", "http://ns.adobe.com/xap/1.0/");
const THUMBNAIL: Namespace = ("xmpGImg", "http://ns.adobe.com/xap/1.0/g/img/");
const GOOGLE_IMAGE: Namespace = ("GImage", "http://ns.google.com/photos/1.0/image/");
const CONTAINER: Namespace = ("Container", "http://ns.google.com/photos/1.0/container/");
const ITEM: Namespace = ("Item", "http://ns.google.com/photos/1.0/container/item/");

const EXTENSION_POINTER: &str = "xmpNote:HasExtendedXMP";

/// Removes a property, whether written as an attribute or as an element. Says whether it was there.
pub(crate) fn remove_property(packet: &mut Vec<u8>, name: &str) -> bool {
    let before = packet.len();
    let mut from = 0;
    while let Some(at) = find(&packet[from..], name.as_bytes()).map(|at| from + at) {
        from = match property_at(packet, at, name) {
            Some(property) => {
                packet.drain(property.clone());
                property.start
            }
            None => at + 1,
        };
    }
    packet.len() != before
}

/// The whole attribute or element, if `name` at `at` starts one.
fn property_at(packet: &[u8], at: usize, name: &str) -> Option<Range<usize>> {
    let (before, after) = (*packet.get(at.checked_sub(1)?)?, &packet[at + name.len()..]);
    let rest = if before.is_ascii_whitespace() {
        let (quote, value) =
            after.trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start().split_first()?;
        &value[memchr::memchr(*quote, value)? + 1..]
    } else if before == b'<'
        && after.first().is_some_and(|c| c.is_ascii_whitespace() || b"/>".contains(c))
    {
        let tag_end = memchr::memchr(b'>', after)?;
        let closing = format!("</{name}>");
        if after[..tag_end].ends_with(b"/") {
            &after[tag_end + 1..]
        } else {
            &after[find(after, closing.as_bytes())? + closing.len()..]
        }
    } else {
        return None;
    };
    Some(at - 1..packet.len() - rest.len())
}

/// A property's name under the prefix that `packet` gives its namespace.
fn qualified(packet: &[u8], (usual, namespace): Namespace, name: &str) -> String {
    let declared = find_iter(packet, namespace).find_map(|at| {
        packet.get(at + namespace.len()).filter(|quote| b"\"'".contains(quote))?;
        let before = packet[..at.checked_sub(1)?].trim_ascii_end().strip_suffix(b"=")?;
        let attribute = before.trim_ascii_end().rsplit(u8::is_ascii_whitespace).next()?;
        str::from_utf8(attribute.strip_prefix(b"xmlns:")?).ok()
    });
    format!("{}:{name}", declared.unwrap_or(usual))
}

fn first_property(packet: &[u8], name: &str) -> Option<Range<usize>> {
    find_iter(packet, name).find_map(|at| property_at(packet, at, name))
}

/// Where the text of a simple property lies.
fn value(packet: &[u8], name: &str) -> Option<Range<usize>> {
    let property = first_property(packet, name)?;
    let is_edge = |byte: &u8| b"\"'<>".contains(byte);
    let start =
        property.start + 2 + packet[property.start + 1..property.end].iter().position(is_edge)?;
    Some(start..start + packet[start..property.end].iter().position(is_edge)?)
}

/// Removes a phone's unedited original. Says whether there was one.
pub(crate) fn drop_original(packet: &mut Vec<u8>) -> bool {
    let name = qualified(packet, GOOGLE_IMAGE, "Data");
    remove_property(packet, &name)
}

/// Removes thumbnails and page previews. Says whether there were any.
pub(crate) fn drop_thumbnails(packet: &mut Vec<u8>) -> bool {
    let pictures = [(BASIC, "Thumbnails"), (THUMBNAIL, "image")];
    let names = pictures.map(|(namespace, name)| qualified(packet, namespace, name));
    names.map(|name| remove_property(packet, &name)).contains(&true)
}

/// Removes what describes a gain map.
pub(crate) fn forget_gain_map(packet: &mut Vec<u8>) {
    for prefix in ["hdrgm:", "HDRGainMap:"] {
        let name_at = |at: usize| {
            let len = packet[at..]
                .iter()
                .take_while(|&&c| c.is_ascii_alphanumeric() || c == b':')
                .count();
            String::from_utf8_lossy(&packet[at..at + len]).into_owned()
        };
        // The format has a dozen properties; the limit is for files that make up more.
        let names: Vec<String> = find_iter(packet, prefix).take(64).map(name_at).collect();
        for name in names {
            remove_property(packet, &name);
        }
    }
}

/// An entry of Google's container directory, which lists a picture and all that follows it.
pub(crate) struct Item {
    /// Where it lies in the packet.
    place: Range<usize>,
    /// Such as `Primary`, `GainMap` or `Depth`.
    pub(crate) semantic: String,
    pub(crate) len: usize,
    /// The bytes between it and the next.
    pub(crate) padding: usize,
}

pub(crate) fn container_items(packet: &[u8]) -> Vec<Item> {
    let mut rest =
        first_property(packet, &qualified(packet, CONTAINER, "Directory")).unwrap_or(0..0);
    let names = ["Semantic", "Length", "Padding"].map(|name| qualified(packet, ITEM, name));
    let items = std::iter::from_fn(|| {
        let found = first_property(&packet[rest.clone()], "rdf:li")?;
        let place = rest.start + found.start..rest.start + found.end;
        rest.start = place.end;
        let item = &packet[place.clone()];
        let [semantic, len, padding] = names.each_ref().map(|name| {
            String::from_utf8_lossy(item[value(item, name).unwrap_or(0..0)].trim_ascii())
                .into_owned()
        });
        Some(Item {
            place,
            semantic,
            len: len.parse().unwrap_or(0),
            padding: padding.parse().unwrap_or(0),
        })
    });
    items.collect()
}

/// Strikes some of its [`container_items`] from a packet, and the directory if only one is left.
pub(crate) fn forget_items(packet: &mut Vec<u8>, items: &[&Item]) {
    items.iter().rev().for_each(|item| drop(packet.drain(item.place.clone())));
    if !items.is_empty() && container_items(packet).len() == 1 {
        forget_container(packet);
    }
}

pub(crate) fn forget_container(packet: &mut Vec<u8>) {
    let name = qualified(packet, CONTAINER, "Directory");
    remove_property(packet, &name);
}

/// Makes a packet's pointer, if it has one, name the extended packet with this digest.
pub(crate) fn point_at(packet: &mut Vec<u8>, guid: &str) {
    if let Some(old) = value(packet, EXTENSION_POINTER).filter(|old| old.len() == guid.len()) {
        packet.splice(old, guid.bytes());
    }
}

/// Joins JPEG's two packets into the one that other formats hold.
pub(crate) fn merge(standard: &mut Vec<u8>, extended: &[u8]) -> Option<()> {
    let descriptions =
        extended.get(find(extended, b"<rdf:Description")?..rfind(extended, b"</rdf:RDF>")?)?;
    let end = rfind(standard, b"</rdf:RDF>")?;
    standard.splice(end..end, descriptions.iter().copied());
    remove_property(standard, EXTENSION_POINTER);
    Some(())
}

/// A packet that only points at an extended one.
pub(crate) fn pointer_to(guid: &str) -> Vec<u8> {
    format!(
        "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\
         <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\
         <rdf:Description rdf:about=\"\" xmlns:xmpNote=\"http://ns.adobe.com/xmp/note/\" \
         {EXTENSION_POINTER}=\"{guid}\"/></rdf:RDF></x:xmpmeta>"
    )
    .into_bytes()
}
