//! How tintpaint knows its own outputs.
//!
//! A draft gets its record before it gets its name, so no kill can part the two. The record is an
//! extended attribute, or a line in a journal where the disk has none. It counts only while the
//! file has the bytes that it was made for.

mod journal;

use std::collections::HashMap;
use std::fs::File;
use std::io;
use std::path::Path;

use super::digest::{self, Digest};
use journal::Journals;

#[cfg(unix)]
pub(super) const ATTRIBUTE: &str = "user.tintpaint";
const VERSION: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A file that was made from another, or copied.
    Output = 1,
    /// An original that was replaced.
    InPlace = 2,
    Mask = 3,
}

/// Where a file came from. It holds only digests, so it tells a stranger no name and no setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub(crate) kind: Kind,
    /// The flags, without what their lists and masks hold.
    pub(crate) command: Digest,
    /// The way from the output folder to the input folder.
    pub(crate) root: Digest,
    /// The way on to the input.
    pub(crate) source: Digest,
    /// All that decides the bytes. `None` if some of it came through a pipe.
    pub(crate) ingredients: Option<Digest>,
    pub(crate) earlier: Earlier,
}

/// The commands that painted a file in place before the last one did, latest first. So a script of
/// several can be run again. Each is the low half of its digest, and zero is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Earlier([u32; 16]);

impl Earlier {
    /// For the record that is to follow `last`.
    pub(crate) fn after(last: &Record) -> Self {
        let mut commands = last.earlier.0;
        commands.rotate_right(1);
        commands[0] = last.command as u32;
        Self(commands)
    }

    pub(crate) fn has(&self, command: Digest) -> bool {
        self.0.contains(&(command as u32))
    }
}

impl Record {
    /// Whether making `other` would give this file again.
    pub(crate) fn is_made_as(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self.ingredients.is_some()
            && self.ingredients == other.ingredients
    }
}

/// A record, with the digest of the file that it was made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Entry {
    record: Record,
    content: Digest,
}

impl Entry {
    /// The version, the kind, five words and any earlier commands, all little-endian. The usual 42
    /// bytes fit inside an inode of ext4, where over 60 would take a block of their own.
    fn to_bytes(self) -> Vec<u8> {
        let Record { kind, command, root, source, ingredients, earlier } = self.record;
        let words = [command, root, source, ingredients.unwrap_or(0), self.content];
        let earlier = earlier.0.into_iter().filter(|&command| command != 0);
        let mut bytes = vec![VERSION, kind as u8];
        bytes.extend(words.into_iter().flat_map(u64::to_le_bytes));
        bytes.extend(earlier.flat_map(u32::to_le_bytes));
        bytes
    }

    fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let [VERSION, code, words @ ..] = bytes else { return None };
        let kind = [Kind::Output, Kind::InPlace, Kind::Mask]
            .into_iter()
            .find(|&kind| kind as u8 == *code)?;
        let (words, rest) = words.split_at_checked(5 * size_of::<Digest>())?;
        let mut earlier = Earlier::default();
        for (command, bytes) in earlier.0.iter_mut().zip(rest.as_chunks().0) {
            *command = u32::from_le_bytes(*bytes);
        }
        let [command, root, source, ingredients, content] =
            <[_; 5]>::try_from(words.as_chunks().0).ok()?.map(u64::from_le_bytes);
        let ingredients = (ingredients != 0).then_some(ingredients);
        Some(Self { record: Record { kind, command, root, source, ingredients, earlier }, content })
    }
}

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
        (record, content): (Record, Digest),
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
