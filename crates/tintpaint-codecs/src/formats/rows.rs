//! Streaming the simple formats, whose rows are stored one after another.

use crate::codec::Encoding;
use crate::picture::{Band, Bitmap, Buffer, Demand, RandomAccess, Raster, try_push};
use crate::source::Stream;
use crate::{Result, Source, error};

/// A file's rows, each of which can be decoded without the others.
pub(super) struct StoredRows {
    source: Source,
    size: (usize, usize),
    places: Places,
}

enum Places {
    Even {
        start: usize,
        row_len: usize,
    },
    /// Where each row starts, and then where the last ends.
    Listed(Vec<usize>),
}

impl StoredRows {
    /// Rows of `row_len` bytes each, from `start` on. The last may lack its `padding`.
    pub(super) fn plain(
        source: &Source,
        start: usize,
        size: (usize, usize),
        row_len: usize,
        padding: usize,
    ) -> Result<Self> {
        let rows = Self { source: source.clone(), size, places: Places::Even { start, row_len } };
        if rows.end() > source.len() + padding { Err(error::truncated()) } else { Ok(rows) }
    }

    /// Run-length coded rows. `skip_row` passes over one. If it gives `None`, so does this.
    pub(super) fn packed(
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
        Ok(Some(Self { source: source.clone(), size, places: Places::Listed(places) }))
    }

    /// Rows are counted in the file's order.
    fn start_of(&self, row: usize) -> usize {
        match &self.places {
            Places::Even { start, row_len } => start.saturating_add(row_len.saturating_mul(row)),
            Places::Listed(places) => places[row],
        }
    }

    pub(super) fn end(&self) -> usize {
        self.start_of(self.size.1)
    }

    /// The pixels, and where they end.
    ///
    /// `decode` takes the bytes of some rows, and their number. With a header for so many they are a
    /// file of their own, which is how a decoder of whole images is made to stream.
    pub(super) fn raster(
        self,
        is_bottom_up: bool,
        decode: impl Fn(&[u8], usize) -> Result<Bitmap> + Send + Sync + 'static,
    ) -> Result<(Raster, usize)> {
        let (size, end) = (self.size, self.end());
        let decoder = RowDecoder { stored: self, is_bottom_up, decode };
        let first = decoder.band(Demand { rows: 0..1, reach: 0..size.0, wants_origin: false })?;
        Ok((Raster::new(size, first.bitmap.pixel, decoder), end))
    }
}

struct RowDecoder<D> {
    stored: StoredRows,
    is_bottom_up: bool,
    decode: D,
}

impl<D: Fn(&[u8], usize) -> Result<Bitmap> + Send + Sync + 'static> RandomAccess for RowDecoder<D> {
    fn band(&self, Demand { rows, .. }: Demand) -> Result<Band> {
        let first = if self.is_bottom_up { self.stored.size.1 - rows.end } else { rows.start };
        let (start, end) = (self.stored.start_of(first), self.stored.start_of(first + rows.len()));
        let mut bytes = self.stored.source.read_up_to(start, end - start)?;
        if bytes.len() < end - start {
            bytes.to_mut().resize(end - start, 0);
        }
        Ok(Band::new(rows.start, (self.decode)(&bytes, rows.len())?))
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
