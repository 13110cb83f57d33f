//! EXIF, XMP, Photoshop and MPF edits, and the search for a location, inside a JPEG that is sound.

#![no_main]

use std::sync::LazyLock;

use tintpaint::{Format, Threads};

const KINDS: [(u8, &[u8]); 10] = [
    (0xE1, b"Exif\0\0"),
    (0xE1, b"Exif\0\0II*\0\x08\0\0\0"),
    (0xE1, b"http://ns.adobe.com/xap/1.0/\0"),
    (0xE1, b"http://ns.adobe.com/xmp/extension/\0"),
    (0xED, b"Photoshop 3.0\08BIM"),
    (0xE2, b"MPF\0MM\0*\0\0\0\x08"),
    (0xED, b"Photoshop 3.0\08BIM\x04\x04\0\0"),
    // A private segment is searched as a trailer is.
    (0xE5, b"\0\0\0\x08ftyp"),
    (0xE5, b"\xFF\xD8\xFF"),
    (0xE5, b""),
];

static JPEG: LazyLock<Vec<u8>> = LazyLock::new(|| {
    tintpaint_fuzz::recolor(b"P5 2 1 255\nab", Some(Format::Jpeg), false, Threads::Calling).unwrap()
});

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<(u8, &[u8])>)| {
    let mut file = JPEG[..2].to_vec();
    for (kind, data) in input.1 {
        let (marker, prefix) = KINDS[usize::from(kind) % KINDS.len()];
        let Ok(len) = u16::try_from(2 + prefix.len() + data.len()) else { return };
        file.extend([&[0xFF, marker], &len.to_be_bytes()[..], prefix, data].concat());
    }
    file.extend([&JPEG[2..], &JPEG].concat());
    tintpaint_fuzz::check(&file, input.0);
});
