//! Carrying a request out on the frames of one picture.

use std::sync::Arc;

use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::{Bitmap, Depth, Headroom, PixelType};
use tintpaint_scalar::Rgb;
use tintpaint_select::{Edges, Hints, Levels, Part, Side, Source, Survey, Tally};
use tintpaint_simd::{Mask, Threads};

use super::{Point, Request, Scope, Selection};
use crate::error::Result;
use crate::terms::{AT, NOT_AT, ONLY_RANGES, PALETTE, REACH};
use crate::views::Views;
use crate::{Color, Error, LEAN, NoteCode};

/// Selects in the first frame that has the part, follows it through the rest, and measures one
/// typical colour for them all.
pub(crate) struct Finder<'a> {
    pub(super) request: &'a Request,
    pub(super) orientation: Orientation,
    pub(super) threads: Threads,
    /// The latest part that was not empty, if there is one.
    pub(super) known: Option<Part>,
    /// Whether the hints are spent, or were meant for another picture.
    pub(super) only_follows: bool,
    pub(super) tally: Tally,
    /// A point on each part that the product might be, in words, if that is in doubt.
    candidates: Option<Vec<String>>,
}

/// Where one frame is painted.
#[derive(Clone, Default)]
pub(crate) struct Covered {
    /// The selection times any given mask. `None` if that mask is all there is.
    pub(crate) mask: Option<Arc<Bitmap>>,
    /// `None` if there is no mask of either kind.
    pub(crate) edges: Option<Edges>,
}

/// Selecting allocates as it goes, and would abort where memory ran out.
pub(crate) fn room_to_select(size: (usize, usize), threads: Threads) -> Result<Option<Headroom>> {
    // WebAssembly cannot ask ahead, and the npm package turns its abort into an error.
    if LEAN {
        return Ok(None);
    }
    let (usual, worst) = Survey::bytes_needed(size, threads).into_inner();
    Ok(Some(Headroom::up_to(usual, worst)?))
}

impl<'a> Finder<'a> {
    pub(crate) fn new(request: &'a Request, orientation: Orientation, threads: Threads) -> Self {
        let tally = Tally::default();
        Self {
            request,
            orientation,
            threads,
            known: None,
            only_follows: false,
            tally,
            candidates: None,
        }
    }

    /// For a smaller copy of the picture.
    pub(crate) fn follower(&self) -> Self {
        let known = self.known.clone();
        Self {
            known,
            only_follows: true,
            ..Self::new(self.request, self.orientation, self.threads)
        }
    }

    /// `given` has the size of `source`.
    pub(crate) fn cover(
        &mut self,
        source: &dyn Source,
        given: Option<Mask<'_>>,
    ) -> Result<Covered> {
        let _room = room_to_select(source.size(), self.threads)?;
        if self.request.scope == Scope::All {
            return Ok(self.measure(source, given));
        }
        let survey = Survey::new(source, self.threads);
        let mask = self.select_in(&survey, source, given)?;
        Ok(Covered { edges: Some(survey.edges(mask.as_mask()?)), mask: Some(Arc::new(mask)) })
    }

    /// The mask alone.
    pub(crate) fn select(&mut self, source: &dyn Source) -> Result<Bitmap> {
        let _room = room_to_select(source.size(), self.threads)?;
        self.select_in(&Survey::new(source, self.threads), source, None)
    }

    fn select_in(
        &mut self,
        survey: &Survey<'_>,
        source: &dyn Source,
        given: Option<Mask<'_>>,
    ) -> Result<Bitmap> {
        let part = self.find(survey, source)?;
        let mask = self.mask_of(&part, survey, source.size(), given)?;
        if !part.is_empty() || self.known.is_none() {
            self.known = Some(part);
        }
        self.tally.add(source, Some(mask.as_mask()?), &self.request.ranges);
        Ok(mask)
    }

    /// `size` is that of the `survey`, and of what is `given`.
    pub(super) fn mask_of(
        &self,
        part: &Part,
        survey: &Survey<'_>,
        size: (usize, usize),
        given: Option<Mask<'_>>,
    ) -> Result<Bitmap> {
        let mut mask = Bitmap::new(size, PixelType::new(Depth::U8, 1))?;
        survey.write_mask(part, &mut mask.bytes);
        if self.request.scope == Scope::Rest {
            mask.bytes.iter_mut().for_each(|code| *code = !*code);
        }
        if let Some(given) = given {
            multiply(&mut mask, given);
        }
        Ok(mask)
    }

    /// Takes `mask` as it is.
    pub(crate) fn measure(&mut self, source: &dyn Source, mask: Option<Mask<'_>>) -> Covered {
        self.tally.add(source, mask, &self.request.ranges);
        Covered {
            mask: None,
            edges: mask.map(|mask| Survey::new(source, self.threads).edges(mask)),
        }
    }

    fn find(&mut self, survey: &Survey<'_>, source: &dyn Source) -> Result<Part> {
        if let Some(known) =
            self.known.as_ref().filter(|known| self.only_follows || !known.is_empty())
        {
            return Ok(survey.follow(known));
        }
        let part = survey.select(&self.hints(source.size())?).map_err(Error::mismatch)?;
        let describe = |&(x, y): &(usize, usize)| {
            let mut pixel = [[0.0; 4]];
            source.read(x, y, &mut pixel);
            source.to_srgb(&mut pixel);
            let (x, y) = self.orientation.displayed_place((x, y), source.size());
            format!("{} ({})", AT.with(&[&Point::pixel(x, y)]), color_of(pixel[0]))
        };
        self.candidates = part.doubts().map(|points| points.iter().map(describe).collect());
        Ok(part)
    }

    fn hints(&self, size: (usize, usize)) -> Result<Hints> {
        let (pointing, orientation) = (&self.request.pointing, self.orientation);
        let stored = |points: &[Point]| -> Result<Vec<_>> {
            let displayed =
                points.iter().map(|point| point.locate(orientation.displayed_size(size)));
            displayed.map(|place| Ok(orientation.stored_place(place?, size))).collect()
        };
        let mut hints = Hints::default();
        (hints.at, hints.not_at) = (stored(&pointing.at)?, stored(&pointing.not_at)?);
        if self.request.scope == Scope::Rest {
            std::mem::swap(&mut hints.at, &mut hints.not_at);
        }
        hints.like = pointing.like.iter().map(|color| color.rgb()).collect();
        hints.reach = pointing.reach.unwrap_or(hints.reach);
        // Where the middle of the top row of a square of nine is stored.
        hints.top = match orientation.stored_place((1, 0), (3, 3)) {
            (_, 0) => Side::Top,
            (_, 2) => Side::Bottom,
            (0, _) => Side::Left,
            _ => Side::Right,
        };
        Ok(hints)
    }

    /// The typical colour as stored, and all that there is to tell.
    pub(crate) fn result(&self, to_srgb: impl Fn(&mut [Levels])) -> (Option<Rgb>, Selection) {
        let typical = self.tally.color();
        let color = typical.map(|typical| shown_color(typical, to_srgb));
        let note = match (typical, self.candidates.as_deref()) {
            (None, candidates) => Some((NoteCode::SelectionEmpty, self.why_empty(candidates))),
            (_, Some([taken, others @ ..])) => {
                Some((NoteCode::SelectionDoubtful, doubt(taken, others)))
            }
            _ => None,
        };
        (typical, Selection { color, share: self.tally.share(), sure: note.is_none(), note })
    }

    fn why_empty(&self, candidates: Option<&[String]>) -> String {
        let pointing = &self.request.pointing;
        let advice = match (&self.known, candidates) {
            (Some(part), _) if !part.is_empty() && self.request.scope == Scope::Parts => {
                format!("the mask or {ONLY_RANGES} leave none of the part")
            }
            (_, Some([])) if pointing.reach.is_some_and(|reach| reach < 0.5) => {
                format!("no product stands out; raise {REACH}, or point at the part with {AT}")
            }
            (_, Some([])) => format!("no product stands out; point at the part with {AT}"),
            (_, Some(candidates)) => {
                format!(
                    "what stands out may be skin or hair; point at the part, as in {}",
                    candidates.join(" or ")
                )
            }
            _ if !pointing.like.is_empty() && !pointing.not_at.is_empty() => {
                format!(
                    "no part of that colour is left; to divide one part, use {AT} with {NOT_AT}"
                )
            }
            _ if !pointing.like.is_empty() => {
                format!(
                    "no part has that colour; {PALETTE} lists those there are, or raise {REACH}"
                )
            }
            _ if !pointing.at.is_empty() => {
                format!("the point is on a clear pixel, or is also a {NOT_AT}")
            }
            _ => format!("check the mask, {ONLY_RANGES} and any {NOT_AT}"),
        };
        format!("selected nothing: {advice}")
    }
}

fn doubt(taken: &str, others: &[String]) -> String {
    if others.is_empty() {
        return format!(
            "the product's outline is not clear: took the part {taken}; look at the result, and mend it with {AT} or {NOT_AT}"
        );
    }
    format!(
        "not sure of the product: took the part {taken}; look at the result, and for another use {}",
        others.join(" or ")
    )
}

/// A `stored` colour in 8-bit sRGB.
pub(crate) fn shown_color(Rgb { r, g, b }: Rgb, to_srgb: impl Fn(&mut [Levels])) -> Color {
    let mut levels = [[r, g, b, 1.0].map(|level| level as f32)];
    to_srgb(&mut levels);
    color_of(levels[0])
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
