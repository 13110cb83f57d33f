//! Chunks, segments, blocks and tags of whole files.

#![no_main]

/// Random changes would otherwise all stop at the first checksum.
fn mend_png(file: &mut [u8]) -> Option<()> {
    let mut at = 8;
    loop {
        let end = at + 8 + u32::from_be_bytes(*file.get(at..)?.first_chunk()?) as usize;
        let checksum = crc32fast::hash(file.get(at + 4..end)?);
        *file.get_mut(end..)?.first_chunk_mut()? = checksum.to_be_bytes();
        at = end + 4;
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut file = data.to_vec();
    if file.starts_with(b"\x89PNG") {
        mend_png(&mut file);
    }
    tintpaint_fuzz::check(&file, crc32fast::hash(data) as u8);
});
