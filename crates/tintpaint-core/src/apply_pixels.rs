//! A recipe on pixels in memory.

use tintpaint_codecs::metadata::Orientation;
use tintpaint_simd::{Mask, Painter, Pixels, PixelsMut, Threads};

use crate::pipeline::{Request, Selector, Views, measurement_of, paint, require_mask_size};
use crate::{Canvas, Error, ErrorKind, Notes, Recipe, Selection};

impl Recipe {
    /// Recolours an `image` buffer or a `DynamicImage` in place.
    ///
    /// # Errors
    /// A bad setting, a point outside the image, or a selection that is empty. To learn of a doubtful
    /// one, use [`apply_pixels`](Self::apply_pixels).
    pub fn apply(&self, image: &mut impl Canvas) -> Result<(), Error> {
        let painter = self.prepare_unmeasured()?;
        if Request::of(self, false).is_none() {
            return image.paint(&painter, None);
        }
        let apply = |pixels: PixelsMut<'_>| {
            let selection = self.apply_prepared(&painter, self.threads, pixels, None)?;
            if let Some(empty) = selection.filter(|selection| selection.color.is_none()) {
                let Notes(notes) = empty.as_ref();
                return Err(Error::new(ErrorKind::Selection, notes[0].message.clone()));
            }
            Ok(())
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
        self.apply_prepared(&self.prepare_unmeasured()?, self.threads, pixels, mask)
    }

    /// `unmeasured` is this recipe's painter, on those `threads`.
    pub(crate) fn apply_prepared(
        &self,
        unmeasured: &Painter,
        threads: Threads,
        mut pixels: PixelsMut<'_>,
        mask: Option<Mask<'_>>,
    ) -> Result<Option<Selection>, Error> {
        require_mask_size(mask, pixels.size())?;
        let rows = 0..pixels.size().1;
        let Some(request) = Request::of(self, mask.is_some()) else {
            paint(&mut pixels, rows, unmeasured, mask, None)?;
            return Ok(None);
        };
        let mut selector = Selector::new(&request, Orientation::UPRIGHT, threads);
        let matte = selector.run(&pixels.as_pixels(), mask)?;
        let selection = selector.finish(|_| {});
        if let Some(measurement) = measurement_of(&selection) {
            let painter = self.painter(&|paint| paint, false, Some(measurement))?;
            let mask = matte.mask.as_deref().map(Views::as_mask).transpose()?.or(mask);
            paint(&mut pixels, rows, &painter.with_threads(threads), mask, matte.edges.as_ref())?;
        }
        Ok(Some(selection))
    }

    /// Selects in sRGB pixels, and paints nothing. With no [`at`](Self::at), [`like`](Self::like) or
    /// [`everywhere`](Self::everywhere), it selects the product.
    ///
    /// The mask has a level from 0 to 255 for each pixel, row by row.
    ///
    /// # Errors
    /// A bad setting, or a point outside the image.
    pub fn select(&self, pixels: Pixels<'_>) -> Result<(Selection, Vec<u8>), Error> {
        self.prepare_unmeasured()?;
        let request = Request::to_select(self);
        let mut selector =
            Selector::new(&request, Orientation::UPRIGHT, self.threads).without_edges();
        let matte = selector.run(&pixels, None)?;
        let (mut levels, (width, height)) = (Vec::new(), pixels.size());
        levels.try_reserve_exact(width * height).map_err(|_| {
            Error::new(ErrorKind::TooLarge, "not enough memory for the mask; free some")
        })?;
        match matte.mask {
            Some(mask) => levels.extend_from_slice(&mask.bytes),
            None => levels.resize(width * height, u8::MAX),
        }
        Ok((selector.finish(|_| {}), levels))
    }
}
