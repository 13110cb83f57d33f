//! IPTC's records (IIM 4.2), and Photoshop's resources, which hold those and may hold EXIF and XMP.

use super::names::{self, IPTC_PLACES};
use super::{Eraser, Search, xmp};
use crate::cursor::Cursor;
use crate::metadata::photoshop::{self, IPTC_MARKER as MARKER};

const APPLICATION_RECORD: u8 = 2;
const KEYWORD: u8 = 25;

/// For either, as PNG's text chunks and TIFF's tags are not strict about which they hold.
pub(crate) fn erase(bytes: &mut [u8], search: &mut Search) {
    if photoshop::is_swapped(bytes) {
        photoshop::swap_words(bytes);
        erase(bytes, search);
        return photoshop::swap_words(bytes);
    }
    let erase_start = if bytes.first() == Some(&MARKER) { erase_records } else { erase_resources };
    let end = erase_start(bytes, search);
    let rest = &mut bytes[end..];
    if IPTC_PLACES.iter().any(|&number| {
        memchr::memmem::find(rest, &[MARKER, APPLICATION_RECORD, number, 0]).is_some()
    }) {
        rest.fill(0);
        search.dropped("some damaged IPTC data");
    }
    search.run(rest, search.nested.unknown);
}

/// Returns the length of the resources that `bytes` starts with.
pub(super) fn erase_resources(bytes: &mut [u8], search: &mut Search) -> usize {
    let (mut places, mut end) = (Vec::new(), 0);
    // A signature is four letters or digits, and mostly `8BIM`.
    let is_signed = |whole: &[u8]| whole[..4].iter().all(u8::is_ascii_alphanumeric);
    for resource in photoshop::resources(bytes).take_while(|resource| is_signed(resource.whole)) {
        let start = end + resource.header_len;
        places.push((resource.id, start..start + resource.data.len()));
        end += resource.whole.len();
    }
    for (id, place) in places {
        let eraser: Eraser = match id {
            photoshop::IPTC => erase,
            photoshop::EXIF => search.nested.exif,
            photoshop::XMP => xmp::erase,
            _ => search.nested.unknown,
        };
        search.run(&mut bytes[place], eraser);
    }
    end
}

/// For bytes that start as the application record does. Returns its length, unless that was chance.
pub(super) fn erase_at_start(bytes: &mut [u8], search: &mut Search) -> Option<usize> {
    const MAX_FIRST_LEN: usize = 256;
    let (len, _) = dataset(bytes).filter(|&(len, _)| len <= MAX_FIRST_LEN)?;
    let has_second = bytes[len..].starts_with(&[MARKER, APPLICATION_RECORD]);
    has_second.then(|| erase_records(bytes, search))
}

/// Returns the length of the datasets that `bytes` starts with. Those that stay close ranks, and
/// zeros follow them, which readers take for padding.
fn erase_records(bytes: &mut [u8], search: &mut Search) -> usize {
    let (mut read, mut written) = (0, 0);
    while let Some((len, is_place)) = dataset(&bytes[read..]) {
        if is_place {
            search.found();
        } else {
            bytes.copy_within(read..read + len, written);
            written += len;
        }
        read += len;
    }
    bytes[written..read].fill(0);
    read
}

/// The length of the dataset that `bytes` starts with, and whether it names a place.
fn dataset(bytes: &[u8]) -> Option<(usize, bool)> {
    /// With this bit, the rest of a length counts the bytes of the real one.
    const EXTENDED: usize = 0x8000;
    let mut fields = Cursor::new(bytes);
    let [MARKER, record, number] = fields.array().ok()? else { return None };
    let len = match fields.big(2).ok()? {
        len @ ..EXTENDED => len,
        count => fields.big(count - EXTENDED).ok()?,
    };
    let value = fields.take(len).ok()?;
    let is_place = IPTC_PLACES.contains(&number) && !value.is_empty()
        || number == KEYWORD && names::is_geotag(value);
    Some((bytes.len() - fields.rest.len(), record == APPLICATION_RECORD && is_place))
}
