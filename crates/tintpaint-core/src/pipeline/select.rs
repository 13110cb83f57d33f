//! Selecting one part in the frames of one picture.

use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::Bitmap;
use tintpaint_scalar::Rgb;
use tintpaint_select::{Cause, ColorSampler, Downsampled, Levels, Materials, RoughMask, Segmenter};
use tintpaint_simd::Mask;

use super::advice::{self, Place};
use super::crop::Crop;
use super::matte::blank_mask;
use super::request::{Request, Scope};
use super::selection::Selection;
use crate::{Color, Error, Message, NoteCode, Notes, Point, Result};

const DEFAULT_SEGMENTER: &dyn Segmenter = &tintpaint_select::RegionGrowing;

/// Segments the first frame that has the part, and tracks it through the rest.
pub(super) struct PartSelector<'a> {
    pub(super) request: &'a Request,
    pub(super) segmenter: &'a dyn Segmenter,
    pub(super) orientation: Orientation,
    /// The latest part that was not empty, if there is one.
    pub(super) latest: Option<RoughMask>,
    /// Whether the hints are spent, or were meant for another picture.
    pub(super) only_tracks: bool,
    /// The request's box, from the first frame on.
    crop: Option<Crop>,
    /// As they were when it was first found.
    pub(super) materials: Materials,
    /// Whether its points were given for other pictures too.
    pub(super) is_shared: bool,
    /// As [`RoughMask::candidates`].
    candidates: Option<Vec<Place>>,
    doubts: Vec<Message>,
}

impl<'a> PartSelector<'a> {
    pub(super) fn new(request: &'a Request, orientation: Orientation) -> Self {
        Self {
            request,
            segmenter: DEFAULT_SEGMENTER,
            orientation,
            latest: None,
            only_tracks: false,
            crop: None,
            materials: Materials::default(),
            is_shared: false,
            candidates: None,
            doubts: Vec::new(),
        }
    }

    /// One that finds the same part in a smaller copy of the picture.
    pub(super) fn for_copy(&self) -> Self {
        let fresh = Self::new(self.request, self.orientation);
        let (latest, materials) = (self.latest.clone(), self.materials.clone());
        Self {
            segmenter: self.segmenter,
            latest,
            materials,
            crop: self.crop,
            only_tracks: true,
            ..fresh
        }
    }

    /// The part in the next frame. `None` if it is everything.
    pub(super) fn find(
        &mut self,
        image: &Downsampled<'_>,
        given: Option<Mask<'_>>,
    ) -> Result<Option<RoughMask>> {
        let size = image.source().size();
        self.crop = match (self.crop, self.request.prompts.bounds) {
            (None, Some(bounds)) => Some(Crop::new(bounds, size, self.orientation)?),
            (crop, _) => crop.map(|crop| crop.scaled_to(size)),
        };
        if self.request.scope == Scope::All {
            return Ok(None);
        }
        let part = self.segment(image, given)?;
        if self.request.splits_materials && !self.has_found_part() && !part.is_empty() {
            self.materials = Materials::of(&part);
        }
        Ok(Some(part))
    }

    /// Keeps what was found, to track it.
    pub(super) fn remember(&mut self, part: Option<RoughMask>) {
        if self.latest.is_none() || part.as_ref().is_some_and(|part| !part.is_empty()) {
            self.latest = part;
        }
    }

    fn segment(&mut self, image: &Downsampled<'_>, given: Option<Mask<'_>>) -> Result<RoughMask> {
        if let Some(latest) = &self.latest
            && (self.only_tracks || !latest.is_empty())
        {
            return Ok(self.segmenter.track(image, latest));
        }
        let source = image.source();
        let mut hints = self.request.hints(source.size(), self.orientation)?;
        // A part that is to be left out may reach into the box from anywhere.
        hints.within =
            self.crop.filter(|_| self.request.scope == Scope::Parts).map(|crop| crop.rect);
        hints.is_shared = self.is_shared;
        let part = self.segmenter.segment(image, &hints).map_err(Error::mismatch)?;
        let place = |&(x, y): &(usize, usize)| {
            let mut pixel = [[0.0; 4]];
            source.read(x, y, &mut pixel);
            source.to_srgb(&mut pixel);
            let (x, y) = self.orientation.displayed_place((x, y), source.size());
            Place(Point::pixel(x, y), color_of(pixel[0]))
        };
        self.candidates = part.candidates.as_ref().map(|points| points.iter().map(place).collect());
        self.doubts.clear();
        // Doubts speak of what is painted, and a mask has settled all that lies outside it.
        for doubt in part.doubts.iter().filter(|_| self.request.scope == Scope::Parts) {
            let mut level = [1.0];
            if let Some(mask) = given.filter(|_| doubt.cause != Cause::Product) {
                mask.read(doubt.at.0, doubt.at.1, &mut level);
            }
            if level[0] > 0.0 {
                let candidates = self.candidates.as_deref().unwrap_or_default();
                self.doubts.push(advice::for_doubt(doubt.cause, &place(&doubt.at), candidates));
            }
        }
        Ok(part)
    }

    /// The full-size mask of what was found, or of one material of it. The `corner` of the `image` is
    /// at that pixel of the picture.
    pub(super) fn alpha_of(
        &self,
        part: Option<&RoughMask>,
        image: &Downsampled<'_>,
        corner: (usize, usize),
    ) -> Result<Bitmap> {
        let mut mask = blank_mask(image)?;
        if let Some(part) = part {
            image.write_matte(part, &mut mask.bytes);
        }
        if self.request.scope != Scope::Parts {
            mask.bytes.iter_mut().for_each(|code| *code = !*code);
        }
        if let Some(crop) = self.crop {
            crop.cut(&mut mask, corner);
        }
        Ok(mask)
    }

    pub(super) fn has_found_part(&self) -> bool {
        self.latest.as_ref().is_some_and(|part| !part.is_empty())
    }

    /// What it covered: this `share` of the frames, and mostly what `sampler` has seen.
    pub(super) fn finish(
        &self,
        sampler: &ColorSampler,
        share: f64,
        to_srgb: &dyn Fn(&mut [Levels]),
    ) -> Selection {
        let measurement = sampler.measurement();
        let color = measurement.as_ref().map(|measurement| {
            let Rgb { r, g, b } = measurement.typical;
            let mut levels = [[r, g, b, 1.0].map(|level| level as f32)];
            to_srgb(&mut levels);
            color_of(levels[0])
        });
        let mut notes = Notes::default();
        if color.is_none() {
            let advice =
                advice::for_empty(self.request, self.has_found_part(), self.candidates.as_deref());
            notes.add(NoteCode::SelectionEmpty, advice);
        }
        for doubt in self.doubts.iter().filter(|_| color.is_some()) {
            notes.add(NoteCode::SelectionDoubtful, doubt.clone());
        }
        let sure = notes.0.is_empty();
        let layers = vec![(0, measurement)];
        Selection { color, share, sure, parts: Vec::new(), layers, clipped: Vec::new(), notes }
    }
}

fn color_of([r, g, b, _]: Levels) -> Color {
    Rgb::from([r, g, b].map(f64::from)).to_u8().into()
}
