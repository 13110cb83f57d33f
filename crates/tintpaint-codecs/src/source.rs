//! The bytes of a file, which are fetched as they are needed unless they are few.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use crate::cursor::Cursor;
use crate::edits::{Edits, PieceTable};
use crate::picture::{Headroom, make_room};
use crate::{Error, Result, error};

/// A handle that is cheap to clone.
///
/// A file is read rather than mapped: a mapping counts as memory once it is touched, and kills the
/// process if the file shrinks or its disk goes away.
#[derive(Clone)]
pub struct Source {
    store: Store,
    len: usize,
    kept: Arc<Mutex<Kept>>,
}

/// What [`Source::keep`] has counted.
#[derive(Default)]
struct Kept {
    /// The bytes for which there is no room yet.
    pending: usize,
    rooms: Vec<Headroom>,
}

#[derive(Clone)]
enum Store {
    Memory(Arc<Vec<u8>>),
    /// `None` once it is closed.
    Disk(Arc<Mutex<Option<File>>>),
    /// A file on disk, seen through some edits.
    Edited(Arc<(Source, PieceTable)>),
}

impl Source {
    /// How much to fetch at once when going through a file: enough to repay the call, and little
    /// enough to stay in the second-level cache. A fuzzer has time only for tiny files.
    pub(crate) const WINDOW: usize = if cfg!(fuzzing) { 128 } else { 64 << 10 };

    /// `file` is a regular file of `len` bytes.
    pub fn of_file(file: File, len: usize) -> Result<Self> {
        // Up to here, one call for all of it is the cheaper way.
        const HELD_BYTES: usize = 1 << 20;
        let store = Store::Disk(Arc::new(Mutex::new(Some(file))));
        let source = Self { store, len, kept: Arc::default() };
        if len <= HELD_BYTES { source.held() } else { Ok(source) }
    }

    /// The same bytes, all in memory.
    pub fn held(self) -> Result<Self> {
        if self.is_held() { Ok(self) } else { Ok(self.whole()?.into_owned().into()) }
    }

    const fn is_held(&self) -> bool {
        matches!(self.store, Store::Memory(_))
    }

    pub(crate) fn edited(&self, edits: Edits) -> Result<Self> {
        let table = PieceTable::new(edits, self.len);
        let edited = Self {
            len: table.len(),
            store: Store::Edited(Arc::new((self.clone(), table))),
            kept: self.kept.clone(),
        };
        if self.is_held() { edited.held() } else { Ok(edited) }
    }

    #[expect(clippy::len_without_is_empty, reason = "an empty file is refused by its first bytes")]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// For every clone. Windows and some network disks refuse to replace a file that is open.
    pub fn close(&self) {
        match &self.store {
            Store::Disk(file) => *file.lock().unwrap_or_else(PoisonError::into_inner) = None,
            Store::Edited(edited) => edited.0.close(),
            Store::Memory(_) => {}
        }
    }

    /// A `range` that reaches past the end is damage.
    pub fn read(&self, range: Range<usize>) -> Result<Cow<'_, [u8]>> {
        /// Metadata and trailers are read, kept by a container, and given to a picture.
        const COPIES: usize = 3;
        // A parser may take the failure of a small read for the end of the file.
        let len = range.len().min(self.len);
        let is_large = len > 2 * Self::WINDOW;
        let _room =
            is_large.then(|| Headroom::up_to(len, len.saturating_mul(COPIES))).transpose()?;
        self.fetch(range)
    }

    fn fetch(&self, range: Range<usize>) -> Result<Cow<'_, [u8]>> {
        let file = match &self.store {
            Store::Memory(bytes) => {
                return Ok(Cursor::at(bytes, range.start)?.take(range.len())?.into());
            }
            _ if range.end > self.len => return Err(error::truncated()),
            Store::Edited(edited) => return edited.1.read(range, |old| edited.0.read(old)),
            Store::Disk(file) => file,
        };
        let (mut bytes, len) = (Vec::new(), range.len());
        bytes.try_reserve_exact(len).map_err(|_| error::out_of_memory(len))?;
        let file = file.lock().unwrap_or_else(PoisonError::into_inner);
        let mut file =
            file.as_ref().ok_or_else(|| error::reading(io::Error::other("it is closed")))?;
        file.seek(SeekFrom::Start(range.start as u64)).map_err(error::reading)?;
        file.take(len as u64).read_to_end(&mut bytes).map_err(error::reading)?;
        if bytes.len() < len {
            return Err(Error::damaged("it shrank while it was read"));
        }
        Ok(bytes.into())
    }

    /// Counts `len` bytes of metadata, and holds room for their copies as long as the file is open.
    pub(crate) fn keep(&self, len: usize) -> Result<()> {
        /// They are joined, given to a container and to a picture, parsed, and cut up again.
        const COPIES: usize = 6;
        /// Even an empty segment has a record.
        const OVERHEAD: usize = 32;
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        kept.pending += len + OVERHEAD;
        if kept.pending > 2 * Self::WINDOW {
            let room = Headroom::up_to(0, kept.pending.saturating_mul(COPIES))?;
            kept.rooms.push(room);
            kept.pending = 0;
        }
        Ok(())
    }

    /// As many of `len` bytes from `start` on as there are.
    pub fn read_up_to(&self, start: usize, len: usize) -> Result<Cow<'_, [u8]>> {
        self.read(start.min(self.len)..start.saturating_add(len).min(self.len))
    }

    /// The caller makes room for any copies.
    pub fn whole(&self) -> Result<Cow<'_, [u8]>> {
        let _room = make_room(if self.is_held() { 0 } else { self.len })?;
        self.fetch(0..self.len)
    }

    /// `range`, a little at a time.
    pub fn windows(&self, range: Range<usize>) -> impl Iterator<Item = Result<Cow<'_, [u8]>>> {
        let end = range.end;
        range.step_by(Self::WINDOW).map(move |at| self.read(at..end.min(at + Self::WINDOW)))
    }
}

/// A range of a [`Source`], for a decoder that pulls its input.
pub(crate) struct Stream {
    source: Source,
    /// What has not been fetched.
    rest: Range<usize>,
    window: io::Cursor<Vec<u8>>,
    is_reversed: bool,
}

impl Stream {
    pub(crate) fn new(source: &Source, range: Range<usize>) -> Self {
        Self { source: source.clone(), rest: range, window: Default::default(), is_reversed: false }
    }

    /// Where the next byte lies in the source.
    pub(crate) fn position(&self) -> usize {
        self.rest.start - (self.window.get_ref().len() - self.window.position() as usize)
    }

    /// `None` at the end, or if the source fails.
    pub(crate) fn byte(&mut self) -> Option<u8> {
        let byte = *self.fill_buf().ok()?.first()?;
        self.consume(1);
        Some(byte)
    }

    pub(crate) fn skip(&mut self, mut count: usize) -> Option<()> {
        while count > 0 {
            let len = Some(self.fill_buf().ok()?.len().min(count)).filter(|&len| len > 0)?;
            self.consume(len);
            count -= len;
        }
        Some(())
    }

    /// With the bits of each byte in the other order.
    pub(crate) fn reversed(self) -> Self {
        Self { is_reversed: true, ..self }
    }
}

impl BufRead for Stream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.window.fill_buf()?.is_empty() && !self.rest.is_empty() {
            // Windows start small, as a header is often all that is wanted.
            let len = (4 * self.window.get_ref().len()).clamp(Source::WINDOW / 64, Source::WINDOW);
            let end = self.rest.end.min(self.rest.start + len);
            let mut bytes =
                self.source.read(self.rest.start..end).map_err(io::Error::other)?.into_owned();
            if self.is_reversed {
                bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
            }
            self.window = io::Cursor::new(bytes);
            self.rest.start = end;
        }
        self.window.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.window.consume(count);
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.window.read(buffer)
    }
}

impl From<Vec<u8>> for Source {
    fn from(bytes: Vec<u8>) -> Self {
        Self { len: bytes.len(), store: Store::Memory(Arc::new(bytes)), kept: Arc::default() }
    }
}
