//! Edits to XMP packets, by the prefixes that writers conventionally use.
//!
//! They work on the text so that every other byte stays; parsing and printing would reformat it.

use std::ops::Range;

use memchr::memmem::{find, find_iter, rfind};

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

/// Removes what describes or points at a gain map, and at any other JPEG after the first.
pub(crate) fn forget_attached_images(packet: &mut Vec<u8>) {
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
    // Google's container lists everything that follows the picture, an item each.
    let item_around = |packet: &[u8], at: usize| {
        property_at(packet, rfind(&packet[..at], b"<rdf:li")? + 1, "rdf:li")
            .filter(|item| item.contains(&at))
    };
    while let Some(item) =
        find_iter(packet, "Item:Semantic").filter_map(|at| item_around(packet, at)).find(|item| {
            let text = &packet[item.clone()];
            find(text, b"Primary").is_none() && find(text, b"image/jpeg").is_some()
        })
    {
        packet.drain(item);
    }
    if find_iter(packet, "<Container:Item").count() == 1 {
        remove_property(packet, "Container:Directory");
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
