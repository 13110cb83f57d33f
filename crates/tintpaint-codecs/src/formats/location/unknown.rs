//! Bytes of no known layout: a trailer, a private chunk, a maker's note.
//!
//! They are carved: whatever has a known signature is edited where it lies. A stretch between such
//! things is erased whole if it shows coordinates, and otherwise left.

use memchr::memmem::{find, find_iter};

use super::clues::{self, MIN_LEN};
use super::{Search, exif, iptc, samsung, segments, video, xmp};
use crate::metadata::ifd;

/// Edits the thing that the bytes start with, and returns its length if that is known.
type Carver = fn(&mut [u8], &mut Search) -> Option<usize>;

/// A signature, how far into its thing it lies, and what edits that.
const CARVERS: [(&[u8], usize, Carver); 8] = [
    (b"\xFF\xD8\xFF", 0, segments::erase_image),
    (b"\x89PNG\r\n\x1A\n", 0, png),
    (b"ftyp", 4, video::erase_at_start),
    (ifd::SIGNATURES[0], 0, tiff),
    (ifd::SIGNATURES[1], 0, tiff),
    (b"<rdf:RDF", 0, rdf),
    (b"8BIM\x04", 0, resources),
    (b"\x1C\x02", 0, iptc::erase_at_start),
];

pub(crate) fn erase(bytes: &mut [u8], search: &mut Search) {
    if bytes.len() < MIN_LEN {
        return;
    }
    samsung::erase(bytes, search);
    let mut starts = Vec::new();
    for (signature, offset, carve) in CARVERS {
        let found = find_iter(bytes, signature).filter_map(|at| at.checked_sub(offset));
        starts.extend(found.map(|start| (start, carve)));
    }
    starts.sort_by_key(|(start, _)| *start);
    let mut done = 0;
    for (start, carve) in starts {
        if start >= done
            && search.spend(MIN_LEN)
            && let Some(len @ 1..) = carve(&mut bytes[start..], search)
        {
            erase_if_telling(&mut bytes[done..start], search);
            done = start + len;
        }
    }
    erase_if_telling(&mut bytes[done..], search);
}

fn erase_if_telling(stretch: &mut [u8], search: &mut Search) {
    if stretch.len() >= MIN_LEN && clues::show_coordinates(stretch) {
        stretch.fill(0);
        search.dropped("some data of an unknown kind");
    }
}

/// The length up to the end of `mark`. Looking for it in vain counts as work.
fn through(bytes: &[u8], mark: &[u8], search: &mut Search) -> Option<usize> {
    let len = find(bytes, mark).map(|at| at + mark.len());
    search.spend(len.unwrap_or(bytes.len()));
    len
}

fn png(bytes: &mut [u8], search: &mut Search) -> Option<usize> {
    let len = through(bytes, b"IEND\xAE\x42\x60\x82", search)?;
    if let Some(new) = search.edited_file(&bytes[..len]) {
        bytes[..len].fill(0);
        match bytes[..len].get_mut(..new.len()) {
            Some(room) => room.copy_from_slice(&new),
            None => search.dropped("an attached image"),
        }
    }
    Some(len)
}

fn tiff(bytes: &mut [u8], search: &mut Search) -> Option<usize> {
    // Its work is counted as it is done, since most of these bytes are not its own.
    search.descend(0, |search| exif::erase_in(bytes, exif::Extent::Open, search));
    None
}

fn rdf(bytes: &mut [u8], search: &mut Search) -> Option<usize> {
    let len = through(bytes, b"</rdf:RDF>", search).unwrap_or(bytes.len());
    let len = memchr::memchr(0, &bytes[..len]).unwrap_or(len);
    search.run(&mut bytes[..len], xmp::erase);
    Some(len)
}

fn resources(bytes: &mut [u8], search: &mut Search) -> Option<usize> {
    Some(iptc::erase_resources(bytes, search))
}
