//! What a record holds, and its bytes.

use crate::disk::digest::Digest;

const VERSION: u8 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A file that was made from another, or copied.
    #[default]
    Output = 1,
    /// An original that was replaced.
    InPlace = 2,
    Mask = 3,
}

/// Where a file came from. It holds only digests, so it tells a stranger no name and no setting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
pub(super) struct Entry {
    pub(super) record: Record,
    pub(super) content: Digest,
}

impl Entry {
    /// The version, the kind, five words and any earlier commands, all little-endian. The usual 42
    /// bytes fit inside an inode of ext4, where over 60 would take a block of their own.
    pub(super) fn to_bytes(self) -> Vec<u8> {
        let Record { kind, command, root, source, ingredients, earlier } = self.record;
        let words = [command, root, source, ingredients.unwrap_or(0), self.content];
        let earlier = earlier.0.into_iter().filter(|&command| command != 0);
        let mut bytes = vec![VERSION, kind as u8];
        bytes.extend(words.into_iter().flat_map(u64::to_le_bytes));
        bytes.extend(earlier.flat_map(u32::to_le_bytes));
        bytes
    }

    pub(super) fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let [VERSION, code, words @ ..] = bytes else { return None };
        let kinds = [Kind::Output, Kind::InPlace, Kind::Mask];
        let kind = kinds.into_iter().find(|&kind| kind as u8 == *code)?;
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
