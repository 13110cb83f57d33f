//! Signs that bytes of no known layout hold a position. Each is too long to turn up by chance.

use memchr::memmem::{find, find_iter};

use crate::edits::is_blank;
use crate::metadata::ifd::entry_bytes;

/// No shorter stretch has room for a signature and a place.
pub(super) const MIN_LEN: usize = 12;

const MARKS: [&[u8]; 8] = [
    // The sentences of a receiver (NMEA 0183).
    b"$GPGGA,",
    b"$GPRMC,",
    b"$GNGGA,",
    b"$GNRMC,",
    // The header of a video that could not be followed, in its two versions.
    b"\0\0\0\x6Cmvhd",
    b"\0\0\0\x78mvhd",
    // GoPro's positions, and the end of Insta360's log.
    b"GPS5l\x14",
    b"8db42d694ccc418790edff439fe026bf",
];

/// Without their first letter, which may have either case.
pub(super) const LATITUDES: [&str; 3] = ["atitude", "ATITUDE", "\"lat\""];
const LONGITUDES: [&str; 4] = ["ongitude", "ONGITUDE", "\"lon\"", "\"lng\""];

pub(super) fn show_coordinates(bytes: &[u8]) -> bool {
    // In text a name may only be spoken of, but among binary data it has a value.
    let is_binary = || memchr::memchr(0, bytes).is_some_and(|at| !is_blank(&bytes[at..]));
    MARKS.iter().any(|mark| find(bytes, mark).is_some())
        || find(bytes, b"GPSLatitude").is_some() && is_binary()
        || has_gps_directory(bytes)
        || label_coordinates(bytes)
        || memchr::memchr_iter(b'/', bytes).any(|at| ends_in_iso_6709(&bytes[..at]))
}

pub(super) fn label_coordinates(text: &[u8]) -> bool {
    labels_a_number(text, &LATITUDES)
        && (labels_a_number(text, &LONGITUDES) || labels_a_number(text, &["GPSLatitude"]))
}

/// Content credentials repeat EXIF and IPTC under XMP's names, and may be compressed.
pub(super) fn in_credentials(manifest: &[u8]) -> bool {
    let marks = ["GPSLatitude", "LocationCreated", "LocationShown", ":City", "brobjumb"];
    marks.iter().any(|mark| find(manifest, mark.as_bytes()).is_some())
}

/// Its entry for the latitude is tag 2, with three fractions, and the next is tag 3 or 4.
fn has_gps_directory(bytes: &[u8]) -> bool {
    let entries: [(&[u8], [[u8; 4]; 2]); 2] = [
        (b"\x02\0\x05\0\x03\0\0\0", [[3, 0, 2, 0], [4, 0, 5, 0]]),
        (b"\0\x02\0\x05\0\0\0\x03", [[0, 3, 0, 2], [0, 4, 0, 5]]),
    ];
    entries.iter().any(|(latitude, next)| {
        let mut rests =
            find_iter(bytes, latitude).filter_map(|at| bytes.get(at + entry_bytes(4)..));
        rests.any(|rest| next.iter().any(|start| rest.starts_with(start)))
    })
}

/// As in `"latitude": -33.9`.
fn labels_a_number(bytes: &[u8], labels: &[&str]) -> bool {
    const MAX_PUNCTUATION: usize = 6;
    labels.iter().any(|label| {
        find_iter(bytes, label).any(|at| {
            let mut after = bytes[at + label.len()..].iter().take(MAX_PUNCTUATION + 1);
            after.find(|byte| byte.is_ascii_alphanumeric()).is_some_and(u8::is_ascii_digit)
        })
    })
}

/// As in `+48.8584+002.2945`, which an altitude may follow.
fn ends_in_iso_6709(bytes: &[u8]) -> bool {
    const MAX_LEN: usize = 64;
    let is_in_number = |byte: &&u8| byte.is_ascii_digit() || b"+-.".contains(byte);
    let len = bytes.iter().rev().take(MAX_LEN).take_while(is_in_number).count();
    let numbers = bytes[bytes.len() - len..].split(|byte| b"+-".contains(byte)).skip(1);
    let points = numbers.map(|number| number.iter().position(|&byte| byte == b'.'));
    points.take(2).eq([Some(2), Some(3)])
}
