//! An output that is held in memory until it is whole.

use std::io::{self, Seek, SeekFrom, Write};

use tintpaint_codecs::codec::Output;

use super::writing::Draft;
use crate::Result;

/// A `Vec` that fails, where it would abort, if it cannot grow.
struct Memory(io::Cursor<Vec<u8>>);

impl Write for Memory {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let beyond = (self.0.position() as usize).saturating_sub(self.0.get_ref().len());
        tintpaint_codecs::picture::try_grow(self.0.get_mut(), beyond + bytes.len())
            .map_err(|_| io::ErrorKind::OutOfMemory)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Memory {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.0.seek(place)
    }
}

/// Empty if the draft is discarded.
pub(super) fn in_memory(fill: impl FnOnce(&mut dyn Output) -> Result<Draft>) -> Result<Vec<u8>> {
    let mut memory = Memory(io::Cursor::default());
    Ok(if fill(&mut memory)? == Draft::Keep { memory.0.into_inner() } else { Vec::new() })
}
