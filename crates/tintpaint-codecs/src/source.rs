//! The bytes of a file, which are fetched as they are needed unless they are few.

use std::borrow::Cow;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use crate::cursor::Cursor;
use crate::error::{Error, Result};

/// A handle that is cheap to clone.
///
/// A file is read rather than mapped: a mapping counts as memory once it is touched, and kills the
/// process if the file shrinks or its disk goes away.
#[derive(Clone)]
pub struct Source {
    store: Store,
    len: usize,
}

#[derive(Clone)]
enum Store {
    Memory(Arc<Vec<u8>>),
    Disk(Arc<Mutex<File>>),
}

impl Source {
    /// How much to fetch at once when going through a file: enough to repay the call, and little
    /// enough to stay in the second-level cache.
    pub(crate) const WINDOW: usize = 64 << 10;

    /// `file` is a regular file of `len` bytes.
    pub fn of_file(file: File, len: usize) -> Result<Self> {
        // Up to here, one call for all of it is the cheaper way.
        const HELD_BYTES: usize = 1 << 20;
        let source = Self { store: Store::Disk(Arc::new(Mutex::new(file))), len };
        Ok(if len <= HELD_BYTES { source.whole()?.into_owned().into() } else { source })
    }

    #[expect(clippy::len_without_is_empty, reason = "an empty file is refused by its first bytes")]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// A `range` that reaches past the end is damage.
    pub fn read(&self, range: Range<usize>) -> Result<Cow<'_, [u8]>> {
        let file = match &self.store {
            Store::Memory(bytes) => {
                return Ok(Cursor::at(bytes, range.start)?.take(range.len())?.into());
            }
            Store::Disk(_) if range.end > self.len => {
                return Err(Error::damaged("it ends too early"));
            }
            Store::Disk(file) => file,
        };
        let (mut bytes, len) = (Vec::new(), range.len());
        bytes.try_reserve_exact(len).map_err(|_| Error::out_of_memory(len))?;
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(range.start as u64)).map_err(Error::reading)?;
        (&*file).take(len as u64).read_to_end(&mut bytes).map_err(Error::reading)?;
        if bytes.len() < len {
            return Err(Error::damaged("it shrank while it was read"));
        }
        Ok(bytes.into())
    }

    /// As many of `len` bytes from `start` on as there are.
    pub fn read_up_to(&self, start: usize, len: usize) -> Result<Cow<'_, [u8]>> {
        self.read(start.min(self.len)..start.saturating_add(len).min(self.len))
    }

    pub fn whole(&self) -> Result<Cow<'_, [u8]>> {
        self.read(0..self.len)
    }

    /// `range`, a little at a time.
    pub fn windows(&self, range: Range<usize>) -> impl Iterator<Item = Result<Cow<'_, [u8]>>> {
        let end = range.end;
        range.step_by(Self::WINDOW).map(move |at| self.read(at..end.min(at + Self::WINDOW)))
    }
}

impl From<Arc<Vec<u8>>> for Source {
    fn from(bytes: Arc<Vec<u8>>) -> Self {
        Self { len: bytes.len(), store: Store::Memory(bytes) }
    }
}

impl From<Vec<u8>> for Source {
    fn from(bytes: Vec<u8>) -> Self {
        Arc::new(bytes).into()
    }
}
