//! How tintpaint knows its own outputs.
//!
//! A draft gets its record before it gets its name, so no kill can part the two. The record is an
//! extended attribute, or a line in a journal where the disk has none. It counts only while the
//! file has the bytes that it was made for.

mod entry;
mod journal;

use std::collections::HashMap;
use std::fs::File;
use std::io;
use std::path::Path;

use super::digest::{self, Digest};
use entry::Entry;
pub(crate) use entry::{Earlier, Kind, Record};
use journal::Journals;

#[cfg(unix)]
pub(super) const ATTRIBUTE: &str = "user.tintpaint";

/// Whose a file is.
#[derive(Clone, Copy)]
pub(crate) enum Maker {
    Stranger,
    /// It was ours, and has other bytes now.
    Edited,
    Us(Record),
}

impl Maker {
    /// The record of a file that is still as we wrote it.
    pub(crate) const fn own(self) -> Option<Record> {
        if let Self::Us(record) = self { Some(record) } else { None }
    }
}

/// Reads and writes records.
#[derive(Default)]
pub(crate) struct Records(Journals);

impl Records {
    /// Gives a record to the `draft` that is about to be called `path`. If it is `durable`, the
    /// record is on the disk once the draft is.
    #[cfg_attr(not(unix), expect(unused_variables, reason = "only Unix has such attributes"))]
    pub(super) fn keep(
        &self,
        draft: &File,
        path: &Path,
        record: Record,
        content: Digest,
        durable: bool,
    ) -> io::Result<()> {
        let entry = Entry { record, content };
        #[cfg(unix)]
        if xattr::FileExt::set_xattr(draft, ATTRIBUTE, &entry.to_bytes()).is_ok() {
            return Ok(());
        }
        self.0.append(&[(path, entry)], durable)
    }

    /// Gives records to links that are about to be made, each with its text. Linux allows a link no
    /// attribute. One whose record cannot be kept is merely someone else's.
    pub(crate) fn keep_links<'a>(&self, links: impl Iterator<Item = (&'a Path, &'a Path, Record)>) {
        let mut by_folder = HashMap::<_, Vec<_>>::new();
        for (path, text, record) in links {
            let entry = Entry { record, content: digest::of_link(text) };
            by_folder.entry(path.parent()).or_default().push((path, entry));
        }
        for entries in by_folder.values() {
            let _ = self.0.append(entries, false);
        }
    }

    /// Of a link itself, and not of what it leads to.
    pub(crate) fn maker_of(&self, path: &Path) -> Maker {
        self.maker_among(path, |_| true)
    }

    /// The same, for a caller to whom only some records matter. No other file is read.
    pub(crate) fn maker_among(&self, path: &Path, matters: impl Fn(&Record) -> bool) -> Maker {
        let mut content = None;
        let mut judge = |entries: Vec<Entry>| {
            entries.iter().find(|entry| matters(&entry.record))?;
            let content = *content.get_or_insert_with(|| {
                path.read_link()
                    .map_or_else(|_| digest::of_file(path), |text| Some(digest::of_link(&text)))
            });
            Some(match entries.iter().rfind(|entry| Some(entry.content) == content) {
                Some(entry) if matters(&entry.record) => Maker::Us(entry.record),
                Some(_) => Maker::Stranger,
                None => Maker::Edited,
            })
        };
        let attached = judge(Vec::from_iter(attached_to(path)));
        if let Some(own @ Maker::Us(_)) = attached {
            return own;
        }
        judge(self.0.entries_of(path)).or(attached).unwrap_or(Maker::Stranger)
    }
}

#[cfg(unix)]
fn attached_to(path: &Path) -> Option<Entry> {
    Entry::from_bytes(&xattr::get(path, ATTRIBUTE).ok()??)
}

#[cfg(not(unix))]
const fn attached_to(_path: &Path) -> Option<Entry> {
    None
}
