//! Selecting and measuring in the frames of one picture.

use std::sync::Arc;

use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::{Bitmap, Depth, Headroom, PixelType};
use tintpaint_scalar::Rgb;
use tintpaint_select::{ColorSampler, Downsampled, Edges, Levels, RoughMask, Segmenter, Source};
use tintpaint_simd::{Mask, Threads};

use super::advice::{self, Candidate};
use super::crop::Crop;
use super::paint::Views;
use super::request::{Request, Scope};
use super::selection::Selection;
use crate::{Color, Error, NoteCode, Notes, Point, Result};

const DEFAULT_SEGMENTER: &dyn Segmenter = &tintpaint_select::RegionGrowing;

/// Segments the first frame that has the part, tracks it through the rest, and measures them together.
pub struct Selector<'a> {
    pub(super) request: &'a Request,
    pub(super) segmenter: &'a dyn Segmenter,
    pub(super) orientation: Orientation,
    pub(super) threads: Threads,
    /// The latest part that was not empty, if there is one.
    pub(super) latest: Option<RoughMask>,
    /// Whether the hints are spent, or were meant for another picture.
    pub(super) only_tracks: bool,
    pub(super) finds_edges: bool,
    /// The request's box, from the first frame on.
    crop: Option<Crop>,
    pub(super) sampler: ColorSampler,
    /// `None` unless the product is in doubt.
    candidates: Option<Vec<Candidate>>,
}

/// Where one frame is painted.
#[derive(Clone, Default)]
pub struct Matte {
    /// The selection times any given mask. `None` if that mask is all there is.
    pub mask: Option<Arc<Bitmap>>,
    /// `None` if there is no mask of either kind.
    pub edges: Option<Edges>,
}

/// Selecting allocates as it goes, and would abort where memory ran out.
pub(crate) fn room_to_select(size: (usize, usize), threads: Threads) -> Result<Option<Headroom>> {
    // WebAssembly cannot ask ahead, and the npm package turns its abort into an error.
    if !tintpaint_scalar::capabilities::MEMORY_PROBES {
        return Ok(None);
    }
    let (usual, worst) = Downsampled::bytes_needed(size, threads).into_inner();
    Ok(Some(Headroom::up_to(usual, worst)?))
}

/// The colours on both sides of any `mask`, with which painting leaves no rim.
pub fn edges_of(source: &dyn Source, mask: Mask<'_>, threads: Threads) -> Edges {
    Downsampled::new(source, threads).edges(mask)
}

impl<'a> Selector<'a> {
    pub fn new(request: &'a Request, orientation: Orientation, threads: Threads) -> Self {
        Self {
            request,
            segmenter: DEFAULT_SEGMENTER,
            orientation,
            threads,
            latest: None,
            only_tracks: false,
            finds_edges: true,
            crop: None,
            sampler: ColorSampler::default(),
            candidates: None,
        }
    }

    /// For masks that are not about to be painted.
    #[must_use]
    pub fn without_edges(self) -> Self {
        Self { finds_edges: false, ..self }
    }

    /// One that finds the same part in a smaller copy of the picture.
    pub(crate) fn for_copy(&self) -> Self {
        let fresh = Self::new(self.request, self.orientation, self.threads);
        let (segmenter, latest) = (self.segmenter, self.latest.clone());
        Self { segmenter, latest, crop: self.crop, only_tracks: true, ..fresh }
    }

    /// Selects in the next frame, within any `given` mask of its size, and measures what is covered.
    pub fn run(&mut self, source: &dyn Source, given: Option<Mask<'_>>) -> Result<Matte> {
        let _room = room_to_select(source.size(), self.threads)?;
        if !self.request.makes_mask() {
            self.sampler.add(source, given, &self.request.ranges);
            let mask = given.filter(|_| self.finds_edges);
            let edges = mask.map(|mask| edges_of(source, mask, self.threads));
            return Ok(Matte { mask: None, edges });
        }
        self.crop = match (self.crop, self.request.prompts.bounds) {
            (None, Some(bounds)) => Some(Crop::new(bounds, source.size(), self.orientation)?),
            (crop, _) => crop.map(|crop| crop.scaled_to(source.size())),
        };
        let image = Downsampled::new(source, self.threads);
        let part = (self.request.scope != Scope::All).then(|| self.segment(&image)).transpose()?;
        let mask = self.alpha_of(part.as_ref(), &image, given, (0, 0))?;
        if self.latest.is_none() || part.as_ref().is_some_and(|part| !part.is_empty()) {
            self.latest = part;
        }
        let alpha = mask.as_mask()?;
        self.sampler.add(source, Some(alpha), &self.request.ranges);
        let edges = self.finds_edges.then(|| image.edges(alpha));
        Ok(Matte { mask: Some(Arc::new(mask)), edges })
    }

    fn segment(&mut self, image: &Downsampled<'_>) -> Result<RoughMask> {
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
        let part = self.segmenter.segment(image, &hints).map_err(Error::mismatch)?;
        let candidate = |&(x, y): &(usize, usize)| {
            let mut pixel = [[0.0; 4]];
            source.read(x, y, &mut pixel);
            source.to_srgb(&mut pixel);
            let (x, y) = self.orientation.displayed_place((x, y), source.size());
            Candidate(Point::pixel(x, y), color_of(pixel[0]))
        };
        self.candidates = part.doubts.as_ref().map(|points| points.iter().map(candidate).collect());
        Ok(part)
    }

    /// With no `part`, it starts from everything. What is `given` has the size of the `image`, whose
    /// `corner` is at that pixel of the picture.
    pub(super) fn alpha_of(
        &self,
        part: Option<&RoughMask>,
        image: &Downsampled<'_>,
        given: Option<Mask<'_>>,
        corner: (usize, usize),
    ) -> Result<Bitmap> {
        let mut mask = Bitmap::new(image.source().size(), PixelType::new(Depth::U8, 1))?;
        match part {
            Some(part) => image.write_matte(part, &mut mask.bytes),
            None => mask.bytes.fill(u8::MAX),
        }
        if self.request.scope == Scope::Rest {
            mask.bytes.iter_mut().for_each(|code| *code = !*code);
        }
        if let Some(given) = given {
            multiply(&mut mask, given);
        }
        if let Some(crop) = self.crop {
            crop.cut(&mut mask, corner);
        }
        Ok(mask)
    }

    pub(super) fn has_found_part(&self) -> bool {
        self.latest.as_ref().is_some_and(|part| !part.is_empty())
    }

    /// What was covered in all the frames so far, whose colours `to_srgb` converts.
    pub fn finish(&self, to_srgb: impl Fn(&mut [Levels])) -> Selection {
        let measurement = self.sampler.measurement();
        let color = measurement.as_ref().map(|measurement| {
            let Rgb { r, g, b } = measurement.typical;
            let mut levels = [[r, g, b, 1.0].map(|level| level as f32)];
            to_srgb(&mut levels);
            color_of(levels[0])
        });
        let notes = match (color, self.candidates.as_deref()) {
            (None, candidates) => {
                let advice = advice::for_empty(self.request, self.has_found_part(), candidates);
                Notes::of(NoteCode::SelectionEmpty, advice)
            }
            (_, Some([taken, others @ ..])) => {
                Notes::of(NoteCode::SelectionDoubtful, advice::for_doubt(taken, others))
            }
            _ => Notes::default(),
        };
        let sure = notes.0.is_empty();
        Selection { color, share: self.sampler.share(), sure, measurement, notes }
    }
}

fn color_of([r, g, b, _]: Levels) -> Color {
    Rgb::from([r, g, b].map(f64::from)).to_u8().into()
}

fn multiply(mask: &mut Bitmap, given: Mask<'_>) {
    let mut shares = vec![0.0; mask.width];
    for (y, codes) in mask.rows_mut().enumerate() {
        given.read(0, y, &mut shares);
        for (code, share) in codes.iter_mut().zip(&shares) {
            *code = (f32::from(*code) * share + 0.5) as u8;
        }
    }
}
