//! Knowing where all the bytes of a TIFF go, before it is rewritten.

use std::collections::HashSet;
use std::ops::Range;

use super::layout::piece_tags;
use super::tags;
use crate::edits::{gaps, is_blank};
use crate::metadata::ifd::{self, Reader, Table};
use crate::{Loss, Notes, Result, Source, error};

/// The bytes of a file that its tags account for.
pub(super) struct Ledger<'a> {
    reader: &'a Reader<'a>,
    ranges: Vec<Range<usize>>,
    tables: HashSet<usize>,
    /// Where each page's samples start.
    first_pieces: HashSet<usize>,
    /// The stored size of the largest page.
    largest: usize,
}

impl<'a> Ledger<'a> {
    pub(super) fn new(reader: &'a Reader<'a>) -> Self {
        let header = 0..2 * reader.word;
        let (tables, first_pieces) = (HashSet::new(), HashSet::new());
        Self { reader, ranges: Vec::from([header]), tables, first_pieces, largest: 0 }
    }

    pub(super) fn add_page(&mut self, table: &Table, pieces: &[Range<usize>]) {
        let reader = self.reader;
        self.largest = self.largest.max(pieces.iter().map(Range::len).sum());
        self.ranges.extend_from_slice(pieces);
        self.first_pieces.extend(pieces.first().map(|piece| piece.start));
        let mut pending = self.add_table(table);
        while let Some(offset) = pending.pop() {
            let is_new = offset != 0 && self.tables.insert(offset);
            let Some(table) = is_new.then(|| reader.table(offset).ok()).flatten() else { continue };
            pending.extend(self.add_table(&table));
            // A sub-image, which may link to another.
            let tags = reader.directory(&table).unwrap_or_default();
            let [offsets, lengths] = piece_tags(&tags).map(|tag| tags.numbers(tag));
            pending.extend(reader.number(table.link).ok().filter(|_| !offsets.is_empty()));
            for (at, len) in offsets.into_iter().zip(lengths) {
                self.ranges.push(at as usize..at.saturating_add(len) as usize);
            }
        }
    }

    /// Returns the places of the tables that this one points to.
    fn add_table(&mut self, table: &Table) -> Vec<usize> {
        self.ranges.push(table.start..table.link.end);
        self.ranges.extend(table.entries.iter().map(|entry| entry.value.clone()));
        let pointers = (table.entries.iter())
            .filter(|entry| entry.tag == tags::SUB_IMAGES || ifd::POINTERS.contains(&entry.tag));
        pointers.flat_map(|entry| self.reader.numbers(entry)).collect()
    }

    /// An editor that changes a tag leaves the page's old table behind, with its values.
    fn add_superseded(&mut self, gap: Range<usize>) -> Option<()> {
        let (reader, mut start) = (self.reader, gap.start);
        while start < gap.end {
            let table = reader.table(start.next_multiple_of(2)).ok()?;
            let offsets = table.find(tags::TILE_OFFSETS).or(table.find(tags::STRIP_OFFSETS))?;
            reader.numbers(offsets).first().filter(|first| self.first_pieces.contains(first))?;
            self.add_table(&table);
            let ends =
                table.entries.iter().map(|entry| entry.value.end).filter(|&end| end <= gap.end);
            start = ends.fold(table.link.end, usize::max);
        }
        Some(())
    }

    /// All else that is not padding, end to end. Enough to be another image counts as a loss.
    pub(super) fn remainder(mut self, file: &Source, notes: &mut Notes) -> Result<Vec<u8>> {
        // Writers leave room for tags to grow, a spare header for each page, or a tile's length.
        const MAX_FILLER: usize = 64;
        // Less than a page's worth, within these bounds, is a private header or an editor's litter.
        const LEFTOVERS: Range<usize> = 1 << 10..64 << 10;
        let unlisted = gaps(self.ranges.clone(), file.len());
        for gap in unlisted.into_iter().filter(|gap| gap.len() > MAX_FILLER) {
            self.add_superseded(gap);
        }
        let (mut remainder, mut longest) = (Vec::new(), 0);
        for gap in gaps(self.ranges, file.len()) {
            // A short ending is somebody's trailer, unless it only repeats some tags' values.
            let is_filler = gap.len() <= MAX_FILLER
                && (gap.end < file.len() || is_repeated(file, gap.clone())?);
            let mut windows = file.windows(gap.clone());
            if !is_filler && !windows.all(|bytes| bytes.is_ok_and(|bytes| is_blank(&bytes))) {
                remainder.try_reserve(gap.len()).map_err(|_| error::out_of_memory(gap.len()))?;
                longest = longest.max(gap.len());
                remainder.extend_from_slice(&file.read(gap)?);
            }
        }
        if longest >= self.largest.clamp(LEFTOVERS.start, LEFTOVERS.end) {
            let loss = Loss::UnlistedBytes(remainder.len());
            notes.lost(loss, loss.to_string());
        }
        Ok(remainder)
    }
}

/// Whether the few bytes of `ending` also stand before it.
fn is_repeated(file: &Source, ending: Range<usize>) -> Result<bool> {
    let bytes = file.read(ending.clone())?;
    for start in (0..ending.start).step_by(Source::WINDOW) {
        let window = file.read(start..ending.start.min(start + Source::WINDOW + bytes.len()))?;
        if memchr::memmem::find(&window, &bytes).is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}
