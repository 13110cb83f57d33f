//! Selecting and measuring all the parts of a recipe, in the frames of one picture.

use std::sync::Arc;

use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::{Bitmap, Headroom};
use tintpaint_select::{ColorSampler, Downsampled, Edges, Levels, RoughMask, Source};
use tintpaint_simd::{Mask, Threads};

use super::classes::mask_of_classes;
use super::matte::{Matte, blank_mask, multiply, narrow, without_ranges};
use super::paint::Views;
use super::request::{Request, Scope};
use super::select::PartSelector;
use super::selection::Selection;
use crate::{Point, Result};

/// Finds each part in each frame, splits what they share, and measures the frames together.
pub struct Selector<'a> {
    pub(super) parts: Vec<PartSelector<'a>>,
    /// The first material of each part, and then the others as they were found.
    pub(super) layers: Vec<Layer>,
    pub(super) threads: Threads,
    /// Whether a part takes all classes of the given mask but its own.
    pub(crate) inverts_classes: bool,
    finds_edges: bool,
    /// What another picture has selected for this one.
    fixed: Option<&'a Matte>,
}

#[derive(Clone, Default)]
pub(super) struct Layer {
    part: usize,
    material: usize,
    pub(super) sampler: ColorSampler,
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
    /// There is at least one of the `requests`.
    pub fn new(requests: &'a [Request], orientation: Orientation, threads: Threads) -> Self {
        let (mut parts, mut layers) = (Vec::new(), Vec::new());
        for (part, request) in requests.iter().enumerate() {
            parts.push(PartSelector::new(request, orientation));
            layers.push(Layer { part, ..Layer::default() });
        }
        Self { parts, layers, threads, inverts_classes: false, finds_edges: true, fixed: None }
    }

    /// If the points are `shared` by many pictures, they may have missed in this one.
    pub(crate) fn with_shared_points(mut self, shared: bool) -> Self {
        self.parts.iter_mut().for_each(|part| part.is_shared = shared);
        self
    }

    /// For masks that are not about to be painted.
    #[must_use]
    pub fn without_edges(self) -> Self {
        Self { finds_edges: false, ..self }
    }

    /// One that finds the same parts in a smaller copy of the picture, or that only measures another
    /// picture under a `fixed` matte.
    pub(crate) fn for_copy(&self, fixed: Option<&'a Matte>) -> Self {
        let unmeasured = |layer: &Layer| Layer { sampler: ColorSampler::default(), ..*layer };
        let layers = self.layers.iter().map(unmeasured).collect();
        Self {
            parts: self.parts.iter().map(PartSelector::for_copy).collect(),
            layers,
            fixed,
            ..*self
        }
    }

    /// Selects in the next frame, within any `given` mask of its size, and measures what is covered.
    pub fn run(&mut self, source: &dyn Source, given: Option<Mask<'_>>) -> Result<Matte> {
        let _room = room_to_select(source.size(), self.threads)?;
        let is_all = matches!(&self.parts[..], [part] if !part.request.makes_mask());
        let mut matte = Matte::default();
        if !is_all || given.is_some() && self.finds_edges {
            let image = Downsampled::new(source, self.threads);
            matte = match self.fixed {
                Some(fixed) if fixed.layers.is_empty() => fixed.clone(),
                Some(Matte { layers, .. }) => {
                    Matte::of_layers(&image, layers.iter().map(|own| own.mask.clone()).collect())?
                }
                None => self.select(&image, given)?,
            };
            self.find_edges(&mut matte, &image, given)?;
        }
        for index in 0..matte.layers.len().max(1) {
            let mut sampler = std::mem::take(&mut self.layers[index].sampler);
            self.sample(&mut sampler, index, source, &matte, given)?;
            self.layers[index].sampler = sampler;
        }
        Ok(matte)
    }

    fn select(&mut self, image: &Downsampled<'_>, given: Option<Mask<'_>>) -> Result<Matte> {
        let mut found = Vec::new();
        for (part, selector) in self.parts.iter_mut().enumerate() {
            found.push(selector.find(image, given)?);
            let known = self.layers.iter().filter(|layer| layer.part == part).count();
            for material in known..selector.materials.count() {
                // The first material has seen nothing yet either, in as many frames.
                self.layers.push(Layer { material, ..self.layers[part].clone() });
            }
        }
        let matte = self.matte_of(&found, image, given, (0, 0))?;
        self.parts.iter_mut().zip(found).for_each(|(part, found)| part.remember(found));
        Ok(matte)
    }

    /// From what was `found` of each part, and with no edges yet. The `corner` of the `image` is at that
    /// pixel of the picture.
    pub(super) fn matte_of(
        &self,
        found: &[Option<RoughMask>],
        image: &Downsampled<'_>,
        given: Option<Mask<'_>>,
        corner: (usize, usize),
    ) -> Result<Matte> {
        let within_given = |(mut mask, layer): (Bitmap, &Layer)| {
            let prompts = &self.parts[layer.part].request.prompts;
            if let Some(given) = given.filter(|_| !prompts.reads_mask()) {
                multiply(&mut mask, given);
            }
            Arc::new(mask)
        };
        if self.layers.len() > 1 {
            let masks = self.layer_masks(found, image, given, corner)?.into_iter();
            return Matte::of_layers(image, masks.zip(&self.layers).map(within_given).collect());
        }
        let part = &self.parts[0];
        if !part.request.makes_mask() {
            return Ok(Matte::default());
        }
        let mut mask = part.alpha_of(found[0].as_ref(), image, corner)?;
        self.keep_own_mask(&mut mask, part.request, image, given)?;
        Ok(Matte { mask: Some(within_given((mask, &self.layers[0]))), ..Matte::default() })
    }

    /// Multiplies `mask` by what a `request` makes of the `given` one, if it makes anything of it.
    fn keep_own_mask(
        &self,
        mask: &mut Bitmap,
        Request { prompts, .. }: &Request,
        image: &Downsampled<'_>,
        given: Option<Mask<'_>>,
    ) -> Result<()> {
        let Some(given) = given.filter(|_| prompts.reads_mask()) else { return Ok(()) };
        let mut own = match &prompts.classes[..] {
            [] => {
                let mut copy = blank_mask(image)?;
                copy.bytes.fill(u8::MAX);
                multiply(&mut copy, given);
                copy
            }
            classes => mask_of_classes(given, classes, self.inverts_classes)?,
        };
        if prompts.fit_mask {
            image.fit_mask(&mut own.bytes);
        }
        multiply(mask, own.as_mask()?);
        Ok(())
    }

    pub(super) fn fits_mask(&self) -> bool {
        self.parts.iter().any(|part| part.request.prompts.fit_mask)
    }

    fn layer_masks(
        &self,
        found: &[Option<RoughMask>],
        image: &Downsampled<'_>,
        given: Option<Mask<'_>>,
        corner: (usize, usize),
    ) -> Result<Vec<Bitmap>> {
        let mut roughs = Vec::new();
        for &Layer { part, material, .. } in &self.layers {
            let (selector, found) = (&self.parts[part], found[part].as_ref());
            roughs.push((selector, found.map(|found| selector.materials.mask(found, material))));
        }
        // What is left of everything is no yarn.
        let yarns = roughs
            .iter_mut()
            .map(|(part, rough)| rough.as_mut().filter(|_| part.request.scope == Scope::Parts));
        let yarn_colors = image.weave(&mut Vec::from_iter(yarns));
        let mut masks = Vec::new();
        for (part, rough) in &roughs {
            let mut mask = part.alpha_of(rough.as_ref(), image, corner)?;
            self.keep_own_mask(&mut mask, part.request, image, given)?;
            // A part has no claim to a pixel outside its ranges.
            if self.parts.len() > 1 && part.request.ranges.has_ranges() {
                narrow(&mut mask, image.source(), &part.request.ranges);
            }
            masks.push(mask);
        }
        image.share(
            &mut Vec::from_iter(masks.iter_mut().map(|mask| &mut *mask.bytes)),
            &yarn_colors,
        );
        Ok(masks)
    }

    pub(super) fn find_edges(
        &self,
        matte: &mut Matte,
        image: &Downsampled<'_>,
        given: Option<Mask<'_>>,
    ) -> Result<()> {
        let mask = matte.mask.as_deref().map(Views::as_mask).transpose()?.or(given);
        matte.edges = mask.filter(|_| self.finds_edges).map(|mask| match &matte.mask {
            Some(fitted) if self.fits_mask() => image.fitted_edges(&fitted.bytes),
            _ => image.edges(mask),
        });
        Ok(())
    }

    /// Shows `sampler` what the layer at this `index` covers.
    pub(super) fn sample(
        &self,
        sampler: &mut ColorSampler,
        index: usize,
        source: &dyn Source,
        matte: &Matte,
        given: Option<Mask<'_>>,
    ) -> Result<()> {
        let mask = matte.layers.get(index).map(|layer| &layer.mask).or(matte.mask.as_ref());
        let mask = mask.map(|mask| mask.as_mask()).transpose()?.or(given);
        let ranges = &self.parts[self.layers[index].part].request.ranges;
        let rest = (self.parts.len() > 1).then(|| without_ranges(ranges));
        sampler.add(source, mask, rest.as_ref().unwrap_or(ranges));
        Ok(())
    }

    /// What was covered in all the frames so far, whose colours `to_srgb` converts.
    pub fn finish(&self, to_srgb: impl Fn(&mut [Levels])) -> Selection {
        let mut whole = Selection::of_no_part();
        for (index, part) in self.parts.iter().enumerate() {
            let (mut largest, mut share) = (&self.layers[index].sampler, 0.0);
            for Layer { sampler, .. } in self.layers.iter().filter(|layer| layer.part == index) {
                share += sampler.share();
                largest = if sampler.share() > largest.share() { sampler } else { largest };
            }
            let selection = part.finish(largest, share, &to_srgb);
            match &part.request.name {
                Some(name) => whole.add_part(name, &selection),
                None => whole = selection,
            }
        }
        // A lone layer without a name has just been measured.
        if whole.layers.len() != self.layers.len() {
            let measured = |layer: &Layer| (layer.part, layer.sampler.measurement());
            whole.layers = self.layers.iter().map(measured).collect();
        }
        for (part, measured) in &whole.layers {
            if let Some(clipping) = measured.as_ref().and_then(|measured| measured.clipping) {
                let orientation = self.parts[*part].orientation;
                let (x, y) = orientation.displayed_place(clipping.place, clipping.size);
                whole.clipped.push((*part, Point::pixel(x, y), clipping.is_white));
            }
        }
        whole
    }
}
