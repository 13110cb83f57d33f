//! The named blocks that Samsung's phones append, such as the country code of the mobile network.
//!
//! A directory follows them: `SEFH`, a version, a count and the entries. An entry has a kind, and the
//! distance back to its block and that one's length. A block has its kind, a name, and the data.

use std::ops::Range;

use super::{Search, names};
use crate::cursor::Cursor;

const COUNT: Range<usize> = 8..12;
const ENTRY: usize = 12;
const KIND: usize = 4;

pub(super) fn erase(bytes: &mut [u8], search: &mut Search) {
    for at in Vec::from_iter(memchr::memmem::find_iter(bytes, b"SEFH")) {
        let (blocks, directory) = bytes.split_at_mut(at);
        erase_listed(blocks, directory, search);
    }
}

fn erase_listed(blocks: &mut [u8], directory: &mut [u8], search: &mut Search) -> Option<()> {
    let (header, entries) = directory.split_at_mut_checked(COUNT.end)?;
    let count = Cursor::new(&header[COUNT]).little(4).ok()?;
    let entries = entries.get_mut(..count.checked_mul(ENTRY)?)?;
    search.spend(entries.len()).then_some(())?;
    let mut kept = 0;
    for at in (0..entries.len()).step_by(ENTRY) {
        if let Some(block) = place_block(&entries[at..], blocks) {
            search.spend(block.len()).then_some(())?;
            blocks[block].fill(0);
            search.found();
        } else {
            entries.copy_within(at..at + ENTRY, kept * ENTRY);
            kept += 1;
        }
    }
    entries[kept * ENTRY..].fill(0);
    header[COUNT].copy_from_slice(&(kept as u32).to_le_bytes());
    Some(())
}

/// Where the block of `entry` lies, if its name says that it holds a place.
fn place_block(entry: &[u8], blocks: &[u8]) -> Option<Range<usize>> {
    const MAX_NAME: usize = 128;
    let mut fields = Cursor::at(entry, KIND).ok()?;
    let start = blocks.len().checked_sub(fields.little(4).ok()?)?;
    let place = start..start.checked_add(fields.little(4).ok()?)?;
    let mut block = Cursor::at(blocks.get(place.clone())?, KIND).ok()?;
    let name_len = block.little(4).ok()?.min(MAX_NAME);
    let mut words = str::from_utf8(block.take(name_len).ok()?).ok()?.split('_');
    words.any(|word| word == "MCC" || names::is_place_key(word)).then_some(place)
}
