//! Streaming the simple formats, whose rows are stored one after another.

use std::ops::Range;

use crate::codec::Encoding;
use crate::error::{self, Result};
use crate::picture::{Band, Bitmap, Buffer, Demand, Raster, Stage, try_push};
use crate::source::Stream;
use crate::{Error, Source};

/// Rows that all take the same number of bytes.
#[derive(Clone, Copy)]
pub(super) struct StoredRows {
    pub(super) size: (usize, usize),
    /// Where the first lies in the file.
    pub(super) start: usize,
    pub(super) row_len: usize,
    /// How many bytes at the end of the last may be missing.
    pub(super) padding: usize,
    pub(super) is_bottom_up: bool,
}

impl StoredRows {
    pub(super) const fn end(self) -> usize {
        self.start.saturating_add(self.row_len.saturating_mul(self.size.1))
    }

    pub(super) fn raster(self, source: &Source, decode: impl Decode) -> Result<Raster> {
        if self.end() > source.len() + self.padding {
            return Err(error::truncated());
        }
        let place = move |row| self.start + row * self.row_len;
        let Self { size, is_bottom_up, .. } = self;
        Rows { source: source.clone(), size, is_bottom_up, place, decode }.raster()
    }
}

/// Run-length coded rows, each of which can be decoded without the others.
pub(super) struct PackedRows {
    size: (usize, usize),
    /// Where each starts in the file, and then where the last ends.
    places: Vec<usize>,
}

impl PackedRows {
    /// `skip_row` passes over one. If it gives `None`, so does this.
    pub(super) fn find(
        source: &Source,
        start: usize,
        size: (usize, usize),
        skip_row: impl Fn(&mut Stream) -> Option<()>,
    ) -> Result<Option<Self>> {
        let (mut stream, mut places) = (Stream::new(source, start..source.len()), vec![start]);
        for _ in 0..size.1 {
            if skip_row(&mut stream).is_none() {
                return Ok(None);
            }
            try_push(&mut places, stream.position())?;
        }
        Ok(Some(Self { size, places }))
    }

    pub(super) fn end(&self) -> usize {
        self.places[self.size.1]
    }

    pub(super) fn raster(
        self,
        source: &Source,
        is_bottom_up: bool,
        decode: impl Decode,
    ) -> Result<Raster> {
        let place = move |row| self.places[row];
        Rows { source: source.clone(), size: self.size, is_bottom_up, place, decode }.raster()
    }
}

/// Takes the bytes of some rows, and their number. With a header for so many they are a file of their
/// own, which is how a decoder of whole images is made to stream.
pub(super) trait Decode: Fn(&[u8], usize) -> Result<Bitmap> + Send + Sync + 'static {}

impl<T: Fn(&[u8], usize) -> Result<Bitmap> + Send + Sync + 'static> Decode for T {}

/// The stage that decodes either kind. Any band can be read without those above it.
struct Rows<P, D> {
    source: Source,
    size: (usize, usize),
    is_bottom_up: bool,
    /// Tells where a row starts, counting in the file's order.
    place: P,
    decode: D,
}

impl<P: Fn(usize) -> usize + Send + Sync + 'static, D: Decode> Rows<P, D> {
    fn raster(self) -> Result<Raster> {
        Ok(Raster::new(self.size, self.read(0..1)?.pixel, self))
    }

    fn read(&self, rows: Range<usize>) -> Result<Bitmap> {
        let first = if self.is_bottom_up { self.size.1 - rows.end } else { rows.start };
        let (start, end) = ((self.place)(first), (self.place)(first + rows.len()));
        let mut bytes = self.source.read_up_to(start, end - start)?;
        if bytes.len() < end - start {
            bytes.to_mut().resize(end - start, 0);
        }
        (self.decode)(&bytes, rows.len())
    }
}

impl<P: Fn(usize) -> usize + Send + Sync + 'static, D: Decode> Stage for Rows<P, D> {
    type Progress = ();
    type Fetched = ();

    fn start(&self) -> Result<()> {
        Ok(())
    }

    fn fetch(&self, (): &mut (), _: Range<usize>) -> Result<()> {
        Ok(())
    }

    fn finish(&self, (): (), Demand { rows, .. }: Demand) -> Result<Band> {
        Ok(Band::new(rows.start, self.read(rows)?))
    }
}

/// Where the bytes of each band go.
#[derive(Clone, Copy)]
pub(super) enum Order {
    TopDown,
    /// With the length of every row, if they have one. If not, all wait in memory for the last.
    BottomUp(Option<usize>),
}

/// `store` gives the bytes of a band, with its own rows already in `order`.
pub(super) fn write(
    raster: &Raster,
    order: Order,
    encoding: &mut Encoding<'_>,
    store: impl Fn(Bitmap) -> Result<Vec<u8>> + Sync,
) -> Result<()> {
    let (pass, mut waiting) = (raster.pass(1, encoding.workers), Vec::new());
    if let Order::BottomUp(Some(row_len)) = order {
        encoding.skip(row_len * raster.size.1)?;
    }
    let mut at = encoding.position();
    let put = |bytes: Vec<u8>| match order {
        Order::TopDown => encoding.write(&[&bytes]),
        Order::BottomUp(Some(_)) => {
            at -= bytes.len();
            encoding.overwrite(at, &bytes)
        }
        Order::BottomUp(None) => {
            waiting.push(Buffer::copy_of(&bytes)?);
            Ok(())
        }
    };
    raster.each_band(pass, |band| store(band.bitmap), put)?;
    waiting.iter().rev().try_for_each(|bytes| encoding.write(&[bytes]))
}
