//! What to do to an image's colours.

mod filters;
mod fingerprint;
mod size;

use std::ops::RangeInclusive;

use tintpaint_scalar::{Chain, Coverage, Filter, HueRange, Light, Replace, Rgb, Swap};
use tintpaint_simd::{Backend, Painter, Threads};

use crate::notes::Notes;
use crate::selection::{Pointing, Request, Scope};
use crate::terms::{
    AT, FEATHER, LIKE, NOT_AT, ONLY_HUE, REACH, RECOLOR, REPLACE, SWAP, TOLERANCE, WITHIN,
};
use crate::{Color, Error, LEAN, NoteCode, Point, advice};
pub(crate) use size::MOST_STEPS;
pub use size::Size;

/// Filters in the order they were added, and where they land.
///
/// All of them run in one pass and round once. Settings are checked when the recipe is used.
///
/// ```
/// # use tintpaint_core as tintpaint;
/// use tintpaint::Recipe;
/// use tintpaint::image::{Rgba, RgbaImage};
///
/// let mut image = RgbaImage::from_pixel(64, 64, Rgba([200, 30, 90, 128]));
/// Recipe::new().tint("teal".parse()?).whiten(0.2).apply(&mut image)?;
/// assert_eq!(image[(0, 0)], Rgba([51, 211, 211, 128]));
/// # Ok::<(), tintpaint::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Recipe {
    filters: Vec<Filter>,
    coverage: Coverage,
    pointing: Pointing,
    tolerance: Option<f64>,
    feather: Option<f64>,
    within: Option<u8>,
    light: Light,
    backend: Backend,
    threads: Threads,
}

impl Recipe {
    /// The recipe that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// How far from its `from` hue each [`replace`](Self::replace) acts fully: 15° unless set.
    pub fn tolerance(self, degrees: f64) -> Self {
        Self { tolerance: Some(degrees), ..self }
    }

    /// How far [`replace`](Self::replace) and [`only_hue`](Self::only_hue) fade out: 15° unless set.
    pub fn feather(self, degrees: f64) -> Self {
        Self { feather: Some(degrees), ..self }
    }

    /// By how many 8-bit codes each channel may differ from the `from` of a [`swap`](Self::swap): 0
    /// unless set. A pixel takes the nearest `from`.
    pub fn within(self, codes: u8) -> Self {
        Self { within: Some(codes), ..self }
    }

    /// Leaves this exact colour as it is, such as a sprite's magenta key. Each call adds a colour.
    pub fn keep(mut self, color: Color) -> Self {
        self.coverage.kept.push(color.rgb());
        self
    }

    /// Blends this fraction of the whole result, 0 to 1, with the original.
    pub fn strength(mut self, amount: f64) -> Self {
        self.coverage.strength = amount;
        self
    }

    /// Changes only the part at `point`, through light and shade. Each call adds a part.
    pub fn at(mut self, point: Point) -> Self {
        self.pointing.at.push(point);
        self
    }

    /// Keeps the part at `point` out. Each call adds a part.
    pub fn not_at(mut self, point: Point) -> Self {
        self.pointing.not_at.push(point);
        self
    }

    /// Changes only the parts of this colour, wherever they are. Each call adds a colour.
    pub fn like(mut self, color: Color) -> Self {
        self.pointing.like.push(color);
        self
    }

    /// How far a selection grows: one flat colour at 0, and all that it touches at 1. Unless set it
    /// is 0.5, where the colours beside the part decide.
    pub fn reach(mut self, amount: f64) -> Self {
        self.pointing.reach = Some(amount);
        self
    }

    /// Changes only the hues from `start` up to `end` degrees: 340 to 20 crosses red.
    pub fn only_hue(mut self, start: f64, end: f64) -> Self {
        self.coverage.hue = Some(HueRange::new(start, end));
        self
    }

    /// Changes only pixels with an HSV saturation in `range`.
    pub fn only_saturation(mut self, range: RangeInclusive<f64>) -> Self {
        self.coverage.saturation = Some(range);
        self
    }

    /// Changes only pixels with an HSV value in `range`.
    pub fn only_value(mut self, range: RangeInclusive<f64>) -> Self {
        self.coverage.value = Some(range);
        self
    }

    /// Whether the filters and the blend work in linear light rather than on stored sRGB samples.
    pub fn linear(self, linear: bool) -> Self {
        Self { light: if linear { Light::Linear } else { Light::Stored }, ..self }
    }

    /// Forces a back end.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Says which threads do the work, decoding and encoding included.
    pub fn threads(self, threads: Threads) -> Self {
        Self { threads, ..self }
    }

    /// The parts of the recipe that can do nothing on any image, each with its likely fix.
    ///
    /// A file's [`Report`](crate::Report) has these too.
    pub fn notes(&self) -> Vec<(NoteCode, String)> {
        let mut notes = Notes::default();
        for filter in &self.filters {
            match filter {
                Filter::Replace(replace) => advice::note_shadowed_pairs(replace, &mut notes),
                Filter::Swap(swap) => advice::note_repeated_pairs(swap, &mut notes),
                _ => {}
            }
        }
        let replaces = self.filters.iter().any(|filter| matches!(filter, Filter::Replace(_)));
        if self.within.is_some()
            && !self.filters.iter().any(|filter| matches!(filter, Filter::Swap(_)))
        {
            notes.add(NoteCode::OptionUnused, format!("{WITHIN} does nothing without {SWAP}"));
        }
        if self.tolerance.is_some() && !replaces {
            notes
                .add(NoteCode::OptionUnused, format!("{TOLERANCE} does nothing without {REPLACE}"));
        }
        if self.feather.is_some() && !replaces && self.coverage.hue.is_none() {
            let words = format!(
                "{FEATHER} does nothing without {REPLACE} or {ONLY_HUE}; blur a mask to soften it"
            );
            notes.add(NoteCode::OptionUnused, words);
        }
        if self.pointing.reach.is_some()
            && self.request(false).is_none_or(|request| request.scope == Scope::All)
        {
            notes.add(
                NoteCode::OptionUnused,
                format!("{REACH} does nothing without {AT}, {LIKE} or {NOT_AT}"),
            );
        }
        notes.0
    }

    /// Checks the settings and works out the constants, once for any number of buffers.
    ///
    /// # Errors
    /// A setting that is NaN or out of range, a back end that this CPU lacks, or a recipe that
    /// selects or has a [`recolor`](Self::recolor): that needs [`apply_pixels`](Self::apply_pixels).
    pub fn prepare(&self) -> Result<Painter, Error> {
        if self.request(false).is_some() {
            return Err(Error::usage(format!(
                "{RECOLOR}, {AT}, {NOT_AT} and {LIKE} depend on what an image shows, and here each \
                 colour is changed by itself; apply them to an image, or use {REPLACE} and {ONLY_HUE}"
            )));
        }
        self.prepare_unmeasured()
    }

    /// What must be found out about an image before it is painted, if anything.
    pub(crate) fn request(&self, masked: bool) -> Option<Request> {
        let recolors = self.filters.iter().any(|filter| matches!(filter, Filter::Recolor(_)));
        let finds_product = recolors && !masked && !self.coverage.has_ranges();
        let scope = if self.pointing.names_parts() || finds_product {
            Scope::Parts
        } else if !self.pointing.not_at.is_empty() {
            Scope::Rest
        } else {
            recolors.then_some(Scope::All)?
        };
        Some(self.request_for(scope))
    }

    pub(crate) fn request_for(&self, scope: Scope) -> Request {
        Request { scope, pointing: self.pointing.clone(), ranges: self.ranges() }
    }

    /// The coverage at full strength.
    fn ranges(&self) -> Coverage {
        let mut ranges = self.coverage.clone();
        ranges.strength = 1.0;
        if let Some((range, feather)) = ranges.hue.as_mut().zip(self.feather) {
            range.feather = feather;
        }
        ranges
    }

    /// Checks every setting. The painter is right unless there is a [`request`](Self::request).
    pub(crate) fn prepare_unmeasured(&self) -> Result<Painter, Error> {
        self.prepare_in(|paint| paint, false, None)
    }

    /// Checks every setting, and works out no constants.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.chain_in(&|paint| paint, false, None).map(drop)
    }

    /// Prepares for an image whose colours `convert` gives from sRGB ones, and in which the covered
    /// pixels have this `typical` colour.
    pub(crate) fn prepare_in(
        &self,
        convert: impl Fn(Rgb) -> Rgb,
        already_linear: bool,
        typical: Option<Rgb>,
    ) -> Result<Painter, Error> {
        let chain = self.chain_in(&convert, already_linear, typical)?;
        Ok(Painter::new(chain).with_backend(self.backend)?.with_threads(self.threads))
    }

    fn chain_in(
        &self,
        convert: &dyn Fn(Rgb) -> Rgb,
        already_linear: bool,
        mut typical: Option<Rgb>,
    ) -> Result<Chain, Error> {
        // The npm package has no room for the messages.
        if !LEAN {
            Size::default().and(self)?;
        }
        self.pointing.check()?;
        if self.tolerance.or(self.feather).is_some() {
            // They are checked even if no filter uses them yet.
            let red = Rgb::new(1.0, 0.0, 0.0);
            Chain::new(
                [self.with_settings(Filter::Replace(Replace::new(red, red)))],
                Coverage::default(),
                Light::Stored,
            )?;
        }
        let light = if already_linear { Light::Stored } else { self.light };
        let (mut filters, mut met) = (Vec::new(), 0);
        for given in &self.filters {
            let mut filter = self.with_settings(given.map_paints(convert));
            if let (Filter::Swap(given), Filter::Swap(swap), false) =
                (given, &mut filter, already_linear)
            {
                add_unconverted_pairs(swap, given);
            }
            if let (Filter::Recolor(recolor), Some(typical)) = (&mut filter, &mut typical) {
                // It meets that colour as the filters before it leave it.
                let since = Chain::new(filters[met..].to_vec(), Coverage::default(), light)?;
                (*typical, met) = (since.apply(*typical), filters.len());
                recolor.from = *typical;
            }
            filters.push(if already_linear { filter.in_linear_light() } else { filter });
        }
        let mut coverage = self.ranges();
        coverage.strength = self.coverage.strength;
        // Like a swap's, these count both as given and as converted.
        for &kept in &self.coverage.kept {
            coverage.kept.extend(Some(convert(kept)).filter(|&own| own != kept));
        }
        Ok(Chain::new(filters, coverage, light)?)
    }

    /// With the tolerance, the feather and the `within` that all of the recipe's filters share.
    fn with_settings(&self, mut filter: Filter) -> Filter {
        match &mut filter {
            Filter::Replace(replace) => {
                replace.tolerance = self.tolerance.unwrap_or(replace.tolerance);
                replace.feather = self.feather.unwrap_or(replace.feather);
            }
            Filter::Swap(swap) => swap.within = self.within.unwrap_or(swap.within),
            _ => {}
        }
        filter
    }

    pub(crate) const fn has_filters(&self) -> bool {
        !self.filters.is_empty()
    }

    pub(crate) const fn thread_choice(&self) -> Threads {
        self.threads
    }
}

/// An exact colour is also looked for as the image's own numbers, which is what editors show.
fn add_unconverted_pairs(converted: &mut Swap, given: &Swap) {
    let both = given.pairs.iter().zip(converted.pairs.clone());
    let moved = both.filter(|((given_from, _), (from, _))| given_from != from);
    converted.pairs.extend(moved.map(|(&(given_from, _), (_, to))| (given_from, to)));
}
