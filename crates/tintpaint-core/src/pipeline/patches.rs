//! Selecting in an animation of small patches, at a cost that follows those rather than the canvas.
//!
//! A frame gets either a *full pass*, as every frame of another animation does, or a pass over a
//! window around its patch. Only full passs count toward the typical colour.

use tintpaint_select::{ColorSampler, PriorCache, Source, Window};
use tintpaint_simd::{Mask, Rect};

use super::matte::Matte;
use super::request::{Scope, stored_place};
use super::select::PartSelector;
use super::selector::{Selector, room_to_select};
use crate::{Point, Result};

/// A window that has more of the canvas than one part in this many saves too little.
const MIN_CANVAS_PER_WINDOW: usize = 4;
/// A change to less than one part in this many makes no product stand out.
const MAX_CANVAS_PER_PRODUCT: usize = 1000;

/// What has happened since the last full pass.
#[derive(Default)]
pub(crate) struct Patches {
    /// The pixels of the patches, and of the windows around them.
    changed: usize,
    seen: usize,
    /// One for each part.
    priors: Vec<PriorCache>,
}

const fn area(rect: Rect) -> usize {
    rect.width * rect.height
}

impl Selector<'_> {
    /// As [`run`](Self::run), after a frame that changed only `patch`. The result is for the
    /// rectangle that comes with it.
    pub(crate) fn run_patch(
        &mut self,
        source: &dyn Source,
        given: Option<Mask<'_>>,
        patch: Rect,
        since: &mut Patches,
    ) -> Result<(Matte, Rect)> {
        let ((width, height), window) = (source.size(), Window::around(patch, source));
        let (whole, rect) = (Rect { x: 0, y: 0, width, height }, window.rect());
        since.changed += area(patch);
        since.seen += area(rect);
        // A full pass once the windows add up to the canvas at most doubles the work.
        let is_due = MIN_CANVAS_PER_WINDOW * area(rect) > area(whole) || since.seen > area(whole);
        since.priors.resize_with(self.parts.len(), PriorCache::default);
        if !is_due
            // A window shows too little of a mask to fit it.
            && !self.fits_mask()
            && !self.parts.iter_mut().any(|part| part.must_search(patch, since, source.size()))
            && let Some(matte) = self.run_window(&window, given, &since.priors)?
        {
            return Ok((matte, rect));
        }
        *since = Patches::default();
        Ok((self.run(source, given)?, whole))
    }

    /// `None` if it takes a full pass after all.
    fn run_window(
        &mut self,
        window: &Window<'_>,
        given: Option<Mask<'_>>,
        priors: &[PriorCache],
    ) -> Result<Option<Matte>> {
        let _room = room_to_select(window.size(), self.threads)?;
        let image = window.downsample(self.threads);
        let given = given.map(|given| given.crop(window.rect()));
        let mut found = Vec::new();
        for (part, prior) in self.parts.iter().zip(priors) {
            let track = |latest| part.segmenter.track_in_window(window, &image, latest, prior);
            let tracked = part.latest.as_ref().and_then(track);
            if tracked.is_none() && part.request.scope != Scope::All {
                return Ok(None);
            }
            found.push(tracked);
        }
        let mut matte = self.matte_of(&found, &image, given, (window.rect().x, window.rect().y))?;
        for index in (0..self.layers.len()).filter(|&at| self.layers[at].sampler.share() == 0.0) {
            // The first pixels that are covered must be measured.
            let mut trial = ColorSampler::default();
            self.sample(&mut trial, index, window, &matte, given)?;
            if trial.share() > 0.0 {
                return Ok(None);
            }
        }
        for (part, tracked) in self.parts.iter_mut().zip(found) {
            if let Some((tracked, latest)) = tracked.zip(part.latest.as_mut()) {
                window.put_back(tracked, latest);
            }
        }
        self.find_edges(&mut matte, &image, given)?;
        Ok(Some(matte))
    }
}

impl PartSelector<'_> {
    /// Whether the hints, having found nothing yet, may find something after this `patch`.
    fn must_search(&mut self, patch: Rect, since: &Patches, size: (usize, usize)) -> bool {
        let (scope, prompts) = (self.request.scope, &self.request.prompts);
        // Once found, a part is tracked even if it is out of sight for a while.
        self.only_tracks |= self.has_found_part();
        let is_in_patch = |point: &Point| {
            stored_place(point, size, self.orientation).is_ok_and(|(x, y)| {
                x.wrapping_sub(patch.x) < patch.width && y.wrapping_sub(patch.y) < patch.height
            })
        };
        match scope {
            _ if self.only_tracks => false,
            Scope::All => false,
            Scope::Rest => prompts.not_at.iter().any(is_in_patch),
            Scope::Parts if prompts.name_parts() => prompts.at.iter().any(is_in_patch),
            Scope::Parts => MAX_CANVAS_PER_PRODUCT * since.changed >= size.0 * size.1,
        }
    }
}
