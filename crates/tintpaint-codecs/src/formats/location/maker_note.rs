//! Makers' notes. Cameras with a gazetteer write the names of places there.

use std::ops::Range;

use super::Search;
use crate::metadata::ifd;

struct Maker {
    /// What its notes start with. If that is nothing, the name in the `Make` tag decides.
    signature: &'static [u8],
    make: &'static [u8],
    table_at: usize,
    place_tags: &'static [u16],
}

/// A place's name and country, and a barometer's altitude.
const NIKON: &[u16] = &[0x39, 0xC3];
/// Location, country, state, city, landmark, and a second city.
const PANASONIC: &[u16] = &[0x67, 0x69, 0x6B, 0x6D, 0x6F, 0x80];
/// A place's name in two languages.
const SAMSUNG: &[u16] = &[0x30, 0x31];

/// Nikon's newer notes have a TIFF header of their own here, and their offsets count from it.
const NIKON_HEADER: usize = 10;

const MAKERS: [Maker; 6] = [
    Maker { signature: b"Nikon\0\x02", make: b"", table_at: NIKON_HEADER + 8, place_tags: NIKON },
    Maker { signature: b"Panasonic\0", make: b"", table_at: 12, place_tags: PANASONIC },
    Maker { signature: b"LEICA\0\0\0", make: b"", table_at: 8, place_tags: PANASONIC },
    Maker { signature: b"LEICA CAMERA AG\0", make: b"", table_at: 18, place_tags: PANASONIC },
    Maker { signature: b"", make: b"NIKON", table_at: 0, place_tags: NIKON },
    Maker { signature: b"", make: b"SAMSUNG", table_at: 0, place_tags: SAMSUNG },
];

/// `origin` is where the note lies in its TIFF structure.
pub(super) fn erase(note: &mut [u8], origin: usize, make: &[u8], search: &mut Search) {
    let make = make.to_ascii_uppercase();
    let is_it = |maker: &&Maker| note.starts_with(maker.signature) && make.starts_with(maker.make);
    let places = MAKERS.iter().find(is_it).map_or(Some(Vec::new()), |it| it.places(note, origin));
    let Some(places) = places else { return drop_whole(note, search) };
    for place in places {
        // A camera that does not know the place writes dashes.
        if search.spend(place.len()) && note[place.clone()].iter().any(|b| !b"\0 -".contains(b)) {
            note[place].fill(0);
            search.found();
        }
    }
    (search.nested.unknown)(note, search);
}

pub(super) fn drop_whole(note: &mut [u8], search: &mut Search) {
    note.fill(0);
    search.dropped("the maker note");
}

impl Maker {
    /// Where the values of its place tags lie. `None` if it has some, but an editor has moved the
    /// note and left its offsets wrong.
    fn places(&self, note: &[u8], origin: usize) -> Option<Vec<Range<usize>>> {
        const ENTRY: usize = ifd::entry_bytes(4);
        /// Between a table and its first value, makers leave at most a link and some padding.
        const MAX_SLACK: usize = 16;
        let Some((count, entries)) = note.get(self.table_at..).and_then(<[u8]>::split_first_chunk)
        else {
            return Some(Vec::new());
        };
        // A note need not have the byte order of its EXIF, but it has few entries.
        let big_endian = u16::from_be_bytes(*count) < u16::from_le_bytes(*count);
        let number = |bytes: &[u8]| ifd::parse_number(bytes, big_endian);
        let (mut places, mut pointed, mut first_value) = (Vec::new(), Vec::new(), usize::MAX);
        let mut end = self.table_at + count.len();
        for entry in entries.chunks_exact(ENTRY).take(number(count)) {
            end += ENTRY;
            let size = ifd::value_bytes(number(&entry[2..4]) as u16).unwrap_or(0);
            let len = number(&entry[4..8]).saturating_mul(size);
            let is_place = self.place_tags.contains(&(number(&entry[..2]) as u16));
            if len <= 4 {
                places.extend(is_place.then_some(end - 4..end));
            } else if let offset @ 1.. = number(&entry[8..]) {
                first_value = first_value.min(offset);
                pointed.extend(is_place.then_some((offset, len)));
            }
        }
        // Offsets count from the start of the EXIF, of the note, or of a header inside it.
        let bases = [(0, origin), (0, 0), (NIKON_HEADER, 0)];
        let locate = |offset: usize, (on, back)| offset.checked_add(on)?.checked_sub(back);
        let base = bases.into_iter().find(|&base| {
            locate(first_value, base).is_some_and(|at| (end..=end + MAX_SLACK).contains(&at))
        });
        let base = if self.signature.starts_with(b"Nikon") { Some(bases[2]) } else { base };
        for (offset, len) in pointed {
            let start = locate(offset, base?)?;
            places.push(start..start.checked_add(len).filter(|&end| end <= note.len())?);
        }
        Some(places)
    }
}
