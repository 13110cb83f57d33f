//! Reading fields out of untrusted bytes.

use crate::{Error, Result, error};

/// Running out of bytes is an error, never a panic.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    /// What is left to read.
    pub(crate) rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub(crate) const fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes }
    }

    pub(crate) fn at(bytes: &'a [u8], offset: usize) -> Result<Self> {
        let mut cursor = Self::new(bytes);
        cursor.take(offset)?;
        Ok(cursor)
    }

    pub(crate) fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(error::truncated)
    }

    pub(crate) fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(self.take(N)?);
        Ok(array)
    }

    pub(crate) fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    /// A big-endian number of up to four bytes.
    pub(crate) fn big(&mut self, bytes: usize) -> Result<usize> {
        Ok(self.take(bytes)?.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    /// A little-endian number of up to four bytes.
    pub(crate) fn little(&mut self, bytes: usize) -> Result<usize> {
        Ok(self.take(bytes)?.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    /// The bytes before the next `terminator`, which is passed over.
    pub(crate) fn until(&mut self, terminator: u8) -> Result<&'a [u8]> {
        let field = self.take(memchr::memchr(terminator, self.rest).unwrap_or(self.rest.len()))?;
        self.take(1)?;
        Ok(field)
    }
}
