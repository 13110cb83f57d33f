//! The application and comment segments of one JPEG image.
//!
//! A segment that must go is overwritten with fill bytes, which may stand before any marker (T.81,
//! B.1.1.2).

use std::collections::BTreeMap;
use std::ops::Range;

use memchr::memmem::find_iter;

use super::{Eraser, Search, iptc, xmp};
use crate::cursor::Cursor;
use crate::edits::{is_blank, joined};
use crate::formats::jpeg_names::{
    APP0, APP1, APP11, APP13, APP15, COM, EXTENDED_XMP, GUID_LEN, PHOTOSHOP, XMP,
};
use crate::metadata::exif::PREFIX as EXIF;
use crate::metadata::ifd;

pub(crate) const FILL: u8 = 0xFF;
/// A marker and a length.
const HEADER: usize = 4;

/// Makers' segments that repeat the photo's position in a layout of their own.
const REPEATERS: [(&[u8], &str); 3] = [
    (b"FLIR\0", "the thermal camera's data"),
    (b"GoPro\0", "the GoPro data"),
    (b"RMETA\0", "the Ricoh data"),
];

/// Whether a segment with this marker and data is worth searching.
pub(crate) fn may_hold_place(marker: u8, data: &[u8]) -> bool {
    let harmless: [&[u8]; 3] = [b"JFIF\0", b"ICC_PROFILE\0", b"MPF\0"];
    matches!(marker, APP0..=APP15 | COM)
        && !data.is_empty()
        && !harmless.iter().any(|prefix| data.starts_with(prefix))
}

/// Metadata that may be cut over several segments.
struct Block<'a> {
    erase: Eraser,
    /// Each segment, and how many of its bytes come before its piece of the block.
    segments: Vec<(&'a Range<usize>, usize)>,
}

impl Block<'_> {
    fn pieces(&self) -> Vec<Range<usize>> {
        let segments = self.segments.iter();
        segments.map(|(segment, skipped)| segment.start + skipped..segment.end).collect()
    }

    fn remove(&self, bytes: &mut [u8]) {
        self.segments.iter().for_each(|&(segment, _)| bytes[segment.clone()].fill(FILL));
    }

    /// Says whether anything changed. A block of which only zeros are left goes.
    fn run(&self, bytes: &mut [u8], search: &mut Search) -> bool {
        let pieces = self.pieces();
        let is_changed = search.run_joined(bytes, &pieces, self.erase);
        if is_changed && pieces.into_iter().all(|piece| is_blank(&bytes[piece])) {
            self.remove(bytes);
        }
        is_changed
    }
}

/// `segments` are places in `bytes`, each from its marker on.
pub(crate) fn erase(bytes: &mut [u8], segments: &[Range<usize>], search: &mut Search) {
    /// A piece of credentials starts with `JP` and two numbers.
    const CREDENTIALS_HEADER: usize = 8;
    let block = |erase| Block { erase, segments: Vec::new() };
    let (mut blocks, mut repeaters) = (Vec::<Block<'_>>::new(), Vec::new());
    let (mut resources, mut credentials) = (block(iptc::erase), block(search.nested.unknown));
    let (mut extended, mut last_exif) = (BTreeMap::<_, Vec<_>>::new(), None::<usize>);
    for segment in segments {
        let (marker, data) =
            (bytes[segment.start + 1], &bytes[segment.start + HEADER..segment.end]);
        let after = |prefix: &[u8]| (segment, HEADER + prefix.len());
        let single = |erase, prefix| Block { erase, segments: vec![after(prefix)] };
        if let (APP1, Some(tiff)) = (marker, data.strip_prefix(EXIF)) {
            // One with no header of its own goes on where the last one stopped.
            match last_exif.filter(|_| !ifd::has_signature(tiff)) {
                Some(last) => blocks[last].segments.push(after(EXIF)),
                None => {
                    last_exif = Some(blocks.len());
                    blocks.push(single(search.nested.exif, EXIF));
                }
            }
        } else if marker == APP1 && data.starts_with(XMP) {
            blocks.push(single(xmp::erase, XMP));
        } else if let Some((guid, offset, skipped)) = extension_header(data) {
            extended.entry(guid).or_default().push((offset, (segment, HEADER + skipped)));
        } else if marker == APP13 && data.starts_with(PHOTOSHOP) {
            resources.segments.push(after(PHOTOSHOP));
        } else if marker == APP11 && data.starts_with(b"JP") && data.len() >= CREDENTIALS_HEADER {
            credentials.segments.push(after(&data[..CREDENTIALS_HEADER]));
        } else {
            let repeater = REPEATERS.iter().find(|(prefix, _)| data.starts_with(prefix));
            repeaters.extend(repeater.map(|(_, name)| (segment, name)));
            blocks.push(single(search.nested.unknown, b""));
        }
    }
    for block in blocks.iter().chain([&resources]) {
        block.run(bytes, search);
    }
    for (guid, mut pieces) in extended {
        pieces.sort_by_key(|(offset, _)| *offset);
        let packet =
            Block { erase: xmp::erase, segments: pieces.iter().map(|piece| piece.1).collect() };
        if packet.run(bytes, search) {
            // Its name is its digest.
            let digest = format!("{:X}", md5::compute(joined(bytes, packet.pieces())));
            rename(bytes, segments, &guid, digest.as_bytes(), search);
        }
    }
    for (segment, name) in repeaters {
        if search.has_found() {
            bytes[segment.clone()].fill(FILL);
            search.dropped(name);
        }
    }
    let manifest = joined(bytes, credentials.pieces());
    if !credentials.segments.is_empty() && search.drops_credentials(&manifest) {
        credentials.remove(bytes);
    }
}

/// Of a piece of extended XMP: its packet's name, its place in that, and where its text starts.
fn extension_header(data: &[u8]) -> Option<([u8; GUID_LEN], usize, usize)> {
    let mut fields = Cursor::new(data.strip_prefix(EXTENDED_XMP)?);
    let (guid, _len, offset) = (fields.array().ok()?, fields.big(4).ok()?, fields.big(4).ok()?);
    Some((guid, offset, data.len() - fields.rest.len()))
}

fn rename(
    bytes: &mut [u8],
    segments: &[Range<usize>],
    old: &[u8],
    new: &[u8],
    search: &mut Search,
) {
    for segment in segments.iter().take_while(|segment| search.spend(segment.len())) {
        let data = &mut bytes[segment.start + HEADER..segment.end];
        if data.starts_with(XMP) || data.starts_with(EXTENDED_XMP) {
            for at in Vec::from_iter(find_iter(data, old)) {
                data[at..at + GUID_LEN].copy_from_slice(new);
            }
        }
    }
}

/// For bytes that start as a JPEG does. Returns the length of the image, unless that was chance.
pub(super) fn erase_image(bytes: &mut [u8], search: &mut Search) -> Option<usize> {
    const SOS: u8 = 0xDA;
    const EOI: u8 = 0xD9;
    let (mut segments, mut count, mut at) = (Vec::new(), 0, 2);
    // With no end marker, nothing says where the last scan ends.
    let mut len = at;
    loop {
        match bytes[at.min(bytes.len())..] {
            [FILL, FILL, ..] => at += 1,
            [FILL, EOI, ..] => {
                len = at + 2;
                break;
            }
            [FILL, marker @ (0xC0..=0xCF | SOS..=COM), high, low, ..] => {
                let end = at + 2 + usize::from(u16::from_be_bytes([high, low]));
                let Some(data) = bytes.get(at + HEADER..end) else { break };
                segments.extend(may_hold_place(marker, data).then_some(at..end));
                count += 1;
                len = end;
                at = if marker == SOS { end + scan_len(&bytes[end..]) } else { end };
            }
            _ => break,
        }
    }
    (count > 1).then(|| {
        search.run(&mut bytes[..len], |image, search| erase(image, &segments, search));
        len
    })
}

/// Entropy-coded data ends at the first marker that is neither stuffing nor a restart.
fn scan_len(bytes: &[u8]) -> usize {
    let is_marker = |&at: &usize| !matches!(bytes.get(at + 1), Some(0 | 0xD0..=0xD7));
    memchr::memchr_iter(FILL, bytes).find(is_marker).unwrap_or(bytes.len())
}
