//! A recipe on pixels in memory.

use tintpaint_codecs::metadata::Orientation;
use tintpaint_simd::{Mask, Painter, Pixels, PixelsMut, Threads};

use crate::canvas::require_mask_size;
use crate::selection::{Covered, Finder, Scope};
use crate::views::{Views, paint_view};
use crate::{Canvas, Error, ErrorKind, NoteCode, Recipe, Selection};

impl Recipe {
    /// Recolours an `image` buffer or a `DynamicImage` in place.
    ///
    /// # Errors
    /// A bad setting, a point outside the image, or a selection that is empty. To learn of a doubtful
    /// one, use [`apply_pixels`](Self::apply_pixels).
    pub fn apply(&self, image: &mut impl Canvas) -> Result<(), Error> {
        let painter = self.prepare_unmeasured()?;
        if self.request(false).is_none() {
            return image.paint(&painter, None);
        }
        let apply = |pixels: PixelsMut<'_>| {
            let selection = self.apply_prepared(&painter, self.thread_choice(), pixels, None)?;
            match selection.as_ref().and_then(Selection::note) {
                Some((NoteCode::SelectionEmpty, words)) => Err(Error::selection(words)),
                _ => Ok(()),
            }
        };
        image.with_pixels(painter.chain().adds_color(), &apply)
    }

    /// Recolours sRGB pixels in place, as far as `mask` covers them. Unlike a
    /// [`Painter`](crate::Painter), it can select and [`recolor`](Self::recolor), and then it says
    /// what it covered.
    ///
    /// ```
    /// # use tintpaint_core as tintpaint;
    /// use tintpaint::{Layout, PixelsMut, Point, Recipe};
    ///
    /// // Each row is red on the left, and white on the right.
    /// let mut samples = [[[200u8, 30, 30]; 8], [[255; 3]; 8]].concat().repeat(16).concat();
    /// let recipe = Recipe::new().at(Point::pixel(2, 8)).recolor("navy".parse()?);
    /// let selection = recipe.apply_pixels(PixelsMut::new(&mut samples, 16, 16, Layout::Rgb)?, None)?;
    /// assert_eq!(selection.map(|selection| selection.share), Some(0.5));
    /// assert_eq!(samples[21..27], [0, 0, 128, 255, 255, 255]);
    /// # Ok::<(), tintpaint::Error>(())
    /// ```
    ///
    /// # Errors
    /// A bad setting, a point outside the image, or a mask of another size.
    pub fn apply_pixels(
        &self,
        pixels: PixelsMut<'_>,
        mask: Option<Mask<'_>>,
    ) -> Result<Option<Selection>, Error> {
        self.apply_prepared(&self.prepare_unmeasured()?, self.thread_choice(), pixels, mask)
    }

    /// `unmeasured` is this recipe's painter, on those `threads`.
    pub(crate) fn apply_prepared(
        &self,
        unmeasured: &Painter,
        threads: Threads,
        mut pixels: PixelsMut<'_>,
        mask: Option<Mask<'_>>,
    ) -> Result<Option<Selection>, Error> {
        mask.iter().try_for_each(|mask| require_mask_size(mask.size(), pixels.size()))?;
        let Some(request) = self.request(mask.is_some()) else {
            paint_view(unmeasured, pixels, mask)?;
            return Ok(None);
        };
        let mut finder = Finder::new(&request, Orientation::UPRIGHT, threads);
        let Covered { mask: selected, edges } = finder.cover(&pixels.as_pixels(), mask)?;
        let (typical, selection) = finder.result(|_| {});
        if typical.is_some() {
            let painter = self.prepare_in(|paint| paint, false, typical)?.with_threads(threads);
            let mask = selected.as_ref().map(|mask| mask.as_mask()).transpose()?.or(mask);
            let rows = 0..pixels.size().1;
            match edges.zip(mask) {
                Some((edges, mask)) => edges.paint(&mut pixels, rows, &painter, mask)?,
                None => painter.apply(pixels),
            }
        }
        Ok(Some(selection))
    }

    /// Selects in sRGB pixels, and paints nothing. With no [`at`](Self::at) or [`like`](Self::like),
    /// it selects the product.
    ///
    /// The mask has a level from 0 to 255 for each pixel, row by row.
    ///
    /// # Errors
    /// A bad setting, or a point outside the image.
    pub fn select(&self, pixels: Pixels<'_>) -> Result<(Selection, Vec<u8>), Error> {
        self.prepare_unmeasured()?;
        let request = self.request_for(Scope::Parts);
        let mut finder = Finder::new(&request, Orientation::UPRIGHT, self.thread_choice());
        let mask = finder.select(&pixels)?;
        let mut levels = Vec::new();
        levels.try_reserve_exact(mask.bytes.len()).map_err(|_| {
            Error::new(ErrorKind::TooLarge, "not enough memory for the mask; free some")
        })?;
        levels.extend_from_slice(&mask.bytes);
        Ok((finder.result(|_| {}).1, levels))
    }
}
