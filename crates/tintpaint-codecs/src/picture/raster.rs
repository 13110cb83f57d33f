//! Rows of pixels that are read a band at a time, so that no image need be held whole.
//!
//! A band goes through three stages. Its [`Reader`] does what must be done in order, such as
//! entropy decoding. One thread then takes it through the rest of decoding, the caller's changes and
//! compression, while it is in that thread's cache. Last, bands are written in order.
//!
//! The writer chooses the height of bands from the image alone, so the bytes are the same on any
//! number of threads.

use std::ops::Range;
use std::sync::Arc;

use super::band::{Band, Origin, Pending, Reader, Stored};
use super::{Bitmap, Headroom, PixelType};
use crate::error::Result;
use crate::parallel;

/// How to go through a raster.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    pub(crate) band_rows: usize,
    pub(crate) workers: usize,
    /// Whether bands should have their [`Origin`], where the source can give it.
    pub(crate) wants_origin: bool,
}

/// An image that can be read any number of times. It is cheap to clone.
#[derive(Clone)]
pub struct Raster {
    pub size: (usize, usize),
    pub pixel: PixelType,
    /// The most bytes that a pixel takes at any stage on its way here.
    widest_pixel: usize,
    /// Takes [`Pass::wants_origin`].
    open: Arc<dyn Fn(bool) -> Result<Reader> + Send + Sync>,
    /// The pixels, if they are in memory just as they are read.
    held: Option<Arc<Bitmap>>,
}

/// A band of about this size stays in the second-level cache, with what it is made from and into.
/// A fuzzer has time only for tiny images.
const BAND_BYTES: usize = if cfg!(fuzzing) { 512 } else { 384 << 10 };
/// No codec has more than this many times a band in hand, counting all its stages.
const BAND_COPIES: usize = 8;

impl Raster {
    /// `open` starts a pass, and takes [`Pass::wants_origin`].
    pub(crate) fn new(
        size: (usize, usize),
        pixel: PixelType,
        open: impl Fn(bool) -> Result<Reader> + Send + Sync + 'static,
    ) -> Self {
        Self { size, pixel, widest_pixel: pixel.bytes(), open: Arc::new(open), held: None }
    }

    /// `stored` is in order, and may be empty.
    pub(super) fn held(whole: Arc<Bitmap>, stored: Vec<Arc<dyn Stored>>) -> Self {
        let stored = Arc::<[_]>::from(stored);
        let held = Some(whole.clone());
        let raster = Self::new(whole.size(), whole.pixel, move |wants_origin| {
            let (whole, stored) = (whole.clone(), stored.clone());
            Ok(Box::new(move |rows: Range<usize>| {
                let (whole, stored) = (whole.clone(), stored.clone());
                Ok(Box::new(move |reach| {
                    let first = stored.partition_point(|part| part.rows().end <= rows.start);
                    let end = stored.partition_point(|part| part.rows().start < rows.end);
                    let mut band = Band::new(rows.start, whole.copy_rows(rows)?);
                    if wants_origin && first < end {
                        band.origin = Some(Origin {
                            reach,
                            pixels: whole,
                            corner: (0, 0),
                            stored: stored[first..end].to_vec(),
                        });
                    }
                    Ok(band)
                }) as Pending)
            }))
        });
        Self { held, ..raster }
    }

    /// The size of all its pixels.
    pub const fn bytes(&self) -> usize {
        self.size.0.saturating_mul(self.size.1).saturating_mul(self.pixel.bytes())
    }

    /// Each band passes through `change`, which treats every row alike and keeps the size.
    pub fn map(
        self,
        change: impl Fn(Bitmap) -> Result<Bitmap> + Send + Sync + 'static,
    ) -> Result<Self> {
        let pixel = change(Bitmap::new((self.size.0, 0), self.pixel)?)?.pixel;
        let change = move |band: Band, _| Ok(Band { bitmap: change(band.bitmap)?, ..band });
        Ok(Self { pixel, ..self.zip_bands(None, |_, reach| reach, change) })
    }

    /// The same, with the same rows of `beside`, which has its size.
    pub(crate) fn zip(
        self,
        beside: Self,
        change: impl Fn(Bitmap, &Bitmap) -> Result<Bitmap> + Send + Sync + 'static,
    ) -> Result<Self> {
        let [own, other] =
            [self.pixel, beside.pixel].map(|pixel| Bitmap::new((self.size.0, 0), pixel));
        let pixel = change(own?, &other?)?.pixel;
        let change = move |band: Band, beside: Option<Bitmap>| {
            Ok(Band { bitmap: beside.iter().try_fold(band.bitmap, &change)?, ..band })
        };
        Ok(Self { pixel, ..self.zip_bands(Some(beside), |_, reach| reach, change) })
    }

    /// Each band is changed in place. If there is a `mask`, of the same size, `change` gets the same
    /// rows of it, and must leave alone the pixels where that is zero. So must any later change.
    pub fn edit(
        self,
        mask: Option<Self>,
        change: impl Fn(&mut Band, Option<&Bitmap>) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        let narrow = |mask: Option<&Bitmap>, reach| mask.map_or(reach, Bitmap::nonzero_columns);
        self.zip_bands(mask, narrow, move |mut band, mask| {
            change(&mut band, mask.as_ref()).and(Ok(band))
        })
    }

    /// `narrow` gives the reach for a band, from the rows beside it and the reach of later changes.
    fn zip_bands(
        self,
        beside: Option<Self>,
        narrow: fn(Option<&Bitmap>, Range<usize>) -> Range<usize>,
        change: impl Fn(Band, Option<Bitmap>) -> Result<Band> + Send + Sync + 'static,
    ) -> Self {
        let change = Arc::new(change);
        let widest_pixel = self.widest_pixel().max(beside.as_ref().map_or(0, Self::widest_pixel));
        let zipped = Self::new(self.size, self.pixel, move |wants_origin| {
            let (mut read, change) = ((self.open)(wants_origin)?, change.clone());
            let mut read_beside = beside.as_ref().map(|beside| (beside.open)(false)).transpose()?;
            Ok(Box::new(move |rows: Range<usize>| {
                let (band, change) = (read(rows.clone())?, change.clone());
                let beside = read_beside.as_mut().map(|read| read(rows)).transpose()?;
                Ok(Box::new(move |reach: Range<usize>| {
                    let beside = beside
                        .map(|finish| finish(reach.clone()))
                        .transpose()?
                        .map(|band| band.bitmap);
                    change(band(narrow(beside.as_ref(), reach))?, beside)
                }) as Pending)
            }))
        });
        Self { widest_pixel, ..zipped }
    }

    /// Every error in reading it passes through `restate`.
    pub fn map_errors(
        self,
        restate: impl Fn(crate::Error) -> crate::Error + Send + Sync + 'static,
    ) -> Self {
        let (restate, widest_pixel) = (Arc::new(restate), self.widest_pixel);
        let restated = Self::new(self.size, self.pixel, move |wants_origin| {
            let (mut read, restate) =
                ((self.open)(wants_origin).map_err(&*restate)?, restate.clone());
            Ok(Box::new(move |rows| {
                let (band, restate) = (read(rows).map_err(&*restate)?, restate.clone());
                Ok(Box::new(move |reach| band(reach).map_err(&*restate)) as Pending)
            }))
        });
        Self { widest_pixel, ..restated }
    }

    fn widest_pixel(&self) -> usize {
        self.widest_pixel.max(self.pixel.bytes())
    }

    /// A pass in bands that suit the cache, and are a multiple of `step` rows.
    pub(crate) fn pass(&self, step: usize, workers: usize) -> Pass {
        let rows = BAND_BYTES / self.size.0.saturating_mul(self.pixel.bytes()).max(1);
        Pass { band_rows: rows.max(1).next_multiple_of(step), workers, wants_origin: false }
    }

    /// Hands each band to `work` on any thread, and the results to `write` in order.
    pub(crate) fn each_band<T: Send>(
        &self,
        pass: Pass,
        work: impl Fn(Band) -> Result<T> + Sync,
        write: impl FnMut(T) -> Result<()> + Send,
    ) -> Result<()> {
        let bands = self.bands(pass)?;
        parallel::in_order(
            self.workers_for(pass),
            bands,
            |(band, _room)| work(band(0..self.size.0)?),
            write,
        )
    }

    fn workers_for(&self, pass: Pass) -> usize {
        pass.workers.min(self.size.1.div_ceil(pass.band_rows))
    }

    /// Each with the room to decode, change and encode it.
    fn bands(
        &self,
        pass: Pass,
    ) -> Result<impl Iterator<Item = Result<(Pending, Headroom)>> + Send + use<>> {
        let (width, height) = self.size;
        let band_bytes =
            width.saturating_mul(self.widest_pixel()).saturating_mul(pass.band_rows.min(height));
        let new_room = move || Headroom::new(band_bytes.saturating_mul(BAND_COPIES));
        let mut read = new_room().and_then(|_room| (self.open)(pass.wants_origin))?;
        Ok((0..height).step_by(pass.band_rows).map(move |top| {
            let room = new_room()?;
            Ok((read(top..height.min(top + pass.band_rows))?, room))
        }))
    }

    /// Reads until `test` holds for a band.
    pub fn any(&self, test: impl Fn(&Bitmap) -> bool) -> Result<bool> {
        for band in self.bands(self.pass(1, 1))? {
            let (band, _room) = band?;
            if test(&band(0..self.size.0)?.bitmap) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// All the pixels, for work that needs them at once.
    pub fn whole(&self, workers: usize) -> Result<Arc<Bitmap>> {
        self.held.clone().map_or_else(|| Ok(Arc::new(self.load(workers, false)?.0)), Ok)
    }

    /// All the pixels, with no copy if nothing else has them.
    pub(crate) fn into_bitmap(self, workers: usize) -> Result<Bitmap> {
        let whole = self.whole(workers)?;
        drop(self);
        Arc::try_unwrap(whole).or_else(|shared| shared.duplicate())
    }

    /// A copy of all the pixels, and what their origins have stored if that is wanted.
    pub(super) fn load(
        &self,
        workers: usize,
        wants_origin: bool,
    ) -> Result<(Bitmap, Vec<Arc<dyn Stored>>)> {
        // JPEG's MCUs are nearly always a divisor of this in height.
        const STEP: usize = 16;
        let pass = Pass { wants_origin, ..self.pass(STEP, workers) };
        let (mut whole, mut kept) = (Bitmap::new(self.size, self.pixel)?, Vec::new());
        let band_bytes = (pass.band_rows * whole.row_bytes()).max(1);
        let places = self.bands(pass)?.zip(whole.bytes.chunks_mut(band_bytes));
        parallel::in_order(
            self.workers_for(pass),
            places.map(|(band, place)| Ok((band?, place))),
            |((band, _room), place)| {
                let Band { top, bitmap, origin } = band(0..self.size.0)?;
                place.copy_from_slice(&bitmap.bytes);
                let stored = origin.iter().flat_map(|origin| &origin.stored);
                let own = stored.filter(|part| part.rows().start >= top);
                Ok(own.map(|part| part.clone().compacted()).collect::<Vec<_>>())
            },
            |stored| {
                kept.extend(stored);
                Ok(())
            },
        )?;
        Ok((whole, kept))
    }
}

impl From<Bitmap> for Raster {
    fn from(bitmap: Bitmap) -> Self {
        Arc::new(bitmap).into()
    }
}

impl From<Arc<Bitmap>> for Raster {
    fn from(bitmap: Arc<Bitmap>) -> Self {
        Self::held(bitmap, Vec::new())
    }
}
