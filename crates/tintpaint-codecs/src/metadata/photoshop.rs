//! Photoshop's image resources: numbered blocks, of which IPTC is one.

use crate::cursor::Cursor;

pub(crate) const IPTC: usize = 0x0404;
pub(crate) const EXIF: usize = 0x0422;
pub(crate) const XMP: usize = 0x0424;
const THUMBNAILS: [usize; 2] = [0x0409, 0x040C];

pub(crate) struct Resource<'a> {
    pub(crate) id: usize,
    pub(crate) header_len: usize,
    pub(crate) data: &'a [u8],
    /// With its header and padding.
    pub(crate) whole: &'a [u8],
}

/// The resources up to the first that does not parse.
pub(crate) fn resources(mut rest: &[u8]) -> impl Iterator<Item = Resource<'_>> {
    std::iter::from_fn(move || {
        let mut cursor = Cursor::at(rest, 4).ok()?;
        let id = cursor.big(2).ok()?;
        let name_len = cursor.big(1).ok()?;
        cursor.take(name_len | 1).ok()?;
        let len = cursor.big(4).ok()?;
        let header_len = rest.len() - cursor.rest.len();
        let data = cursor.take(len).ok()?;
        let end = (header_len + len + len % 2).min(rest.len());
        Some(Resource { id, header_len, data, whole: rest.split_off(..end)? })
    })
}

/// Says whether there were any.
pub(crate) fn drop_thumbnails(bytes: &mut Vec<u8>) -> bool {
    let parsed: usize = resources(bytes).map(|resource| resource.whole.len()).sum();
    let others = resources(bytes).filter(|resource| !THUMBNAILS.contains(&resource.id));
    let pieces = others.map(|resource| resource.whole).chain([&bytes[parsed..]]);
    let kept = Vec::from_iter(pieces).concat();
    std::mem::replace(bytes, kept).len() != bytes.len()
}

pub(crate) fn iptc(bytes: &[u8]) -> Option<&[u8]> {
    resources(bytes).find(|resource| resource.id == IPTC).map(|resource| resource.data)
}

/// What each of IPTC's datasets starts with.
pub(crate) const IPTC_MARKER: u8 = 0x1C;

/// TIFF gives IPTC's bytes the type of a number, so a change of byte order turns each four round.
pub(crate) fn is_swapped(records: &[u8]) -> bool {
    matches!(*records, [first, _, _, IPTC_MARKER, ..] if first != IPTC_MARKER)
}

pub(crate) fn swap_words(records: &mut [u8]) {
    records.chunks_exact_mut(4).for_each(<[u8]>::reverse);
}

/// The resource that holds these IPTC records.
pub(crate) fn from_iptc(records: &[u8]) -> Vec<u8> {
    let header =
        [*b"8BIM", ((IPTC as u32) << 16).to_be_bytes(), (records.len() as u32).to_be_bytes()];
    [header.as_flattened(), records, &[0][..records.len() % 2]].concat()
}
