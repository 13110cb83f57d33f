//! Hashes that tell whether a file or a command has changed. Records hold them, so a later release
//! must give the same ones.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use tintpaint_codecs::Source;
use twox_hash::XxHash3_64;

use crate::Result;

/// XXH3. It guards against accidents, and not against forgery.
pub(crate) type Digest = u64;

/// Enough to repay a call to the system, and little enough to stay in the second-level cache.
pub(super) const BUFFER_BYTES: usize = 64 << 10;

pub(crate) fn of_bytes(bytes: &[u8]) -> Digest {
    XxHash3_64::oneshot(bytes)
}

pub(crate) fn of_source(source: &Source) -> Result<Digest> {
    if source.len() <= BUFFER_BYTES {
        return Ok(of_bytes(&source.whole()?));
    }
    let mut hasher = XxHash3_64::new();
    for window in source.windows(0..source.len()) {
        hasher.write(&window?);
    }
    Ok(hasher.finish())
}

/// Of a regular file only, as a pipe can be read just once.
pub(crate) fn of_file(path: &Path) -> Option<Digest> {
    path.is_file().then(|| File::open(path).and_then(of_reader).ok())?
}

pub(crate) fn of_link(text: &Path) -> Digest {
    Fields::default().bytes("link").path(text).digest()
}

fn of_reader(reader: impl Read) -> io::Result<Digest> {
    let mut sink = Digesting::new(io::sink());
    io::copy(&mut BufReader::with_capacity(BUFFER_BYTES, reader), &mut sink)?;
    Ok(sink.hasher.finish())
}

/// Values that are hashed together. Each has its length before it, so none runs into the next.
#[derive(Clone, Default)]
pub(crate) struct Fields(Vec<u8>);

impl Fields {
    pub(crate) fn bytes(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        let bytes = bytes.as_ref();
        self.0.extend((bytes.len() as u64).to_le_bytes());
        self.0.extend(bytes);
        self
    }

    pub(crate) fn word(&mut self, word: u64) -> &mut Self {
        self.bytes(word.to_le_bytes())
    }

    /// The same with either slash, and with or without `./`.
    pub(crate) fn path(&mut self, path: &Path) -> &mut Self {
        for name in path.iter().filter(|name| *name != ".") {
            self.bytes(name.as_encoded_bytes());
        }
        self
    }

    /// Adds nothing for no `numbers`, so that a new setting changes no digest until it is used.
    pub(crate) fn numbers(
        &mut self,
        name: &str,
        numbers: impl IntoIterator<Item = f64>,
    ) -> &mut Self {
        let bytes = Vec::from_iter(numbers.into_iter().flat_map(f64::to_le_bytes));
        if bytes.is_empty() { self } else { self.bytes(name).bytes(bytes) }
    }

    /// Adds nothing if it is off, for the same reason.
    pub(crate) fn switch(&mut self, name: &str, is_on: bool) -> &mut Self {
        if is_on { self.bytes(name) } else { self }
    }

    pub(crate) fn digest(&self) -> Digest {
        of_bytes(&self.0)
    }
}

/// Hashes what passes through it.
pub(super) struct Digesting<W> {
    inner: W,
    hasher: XxHash3_64,
    has_jumped: bool,
}

impl<W> Digesting<W> {
    pub(super) fn new(inner: W) -> Self {
        Self { inner, hasher: XxHash3_64::new(), has_jumped: false }
    }
}

impl Digesting<&File> {
    /// Of the whole file, which is read back if it was not written in order.
    pub(super) fn finish(mut self) -> io::Result<Digest> {
        if !self.has_jumped {
            return Ok(self.hasher.finish());
        }
        self.inner.rewind()?;
        of_reader(self.inner)
    }
}

impl<W: Write> Write for Digesting<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.inner.write(bytes)?;
        if !self.has_jumped {
            self.hasher.write(&bytes[..count]);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

impl<W: Seek> Seek for Digesting<W> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.has_jumped = true;
        self.inner.seek(place)
    }
}
