//! What a recipe asks to have selected and measured.

use tintpaint_codecs::metadata::Orientation;
use tintpaint_scalar::{Coverage, Refused};
use tintpaint_select::{Hints, Side};

use crate::{BoundingBox, Color, Error, Point, Result, message};

/// The steps of a recipe that say what to select.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Prompts {
    pub(crate) at: Vec<Point>,
    pub(crate) not_at: Vec<Point>,
    pub(crate) like: Vec<Color>,
    pub(crate) bounds: Option<BoundingBox>,
    pub(crate) reach: Option<f64>,
    pub(crate) product: bool,
    pub(crate) everywhere: bool,
    /// Those of the given mask.
    pub(crate) classes: Vec<u16>,
    pub(crate) fit_mask: bool,
}

impl Prompts {
    /// Whether they say which parts to take, as against which to leave.
    pub(crate) const fn name_parts(&self) -> bool {
        !(self.at.is_empty() && self.like.is_empty())
    }

    /// Whether they make a mask of their own from the one that is given.
    pub(crate) const fn reads_mask(&self) -> bool {
        self.fit_mask || !self.classes.is_empty()
    }

    pub(crate) fn check(&self) -> Result<()> {
        if let Some(reach) = self.reach.filter(|reach| !(0.0..=1.0).contains(reach)) {
            return Err(Error::usage(format!("reach must be between 0 and 1{}", Refused(reach))));
        }
        if u8::from(self.product) + u8::from(self.everywhere) + u8::from(self.name_parts()) > 1 {
            return Err(Error::usage(message!(
                "give only one of {--product}, {--everywhere}, and {--at} or {--like}"
            )));
        }
        self.bounds.map(BoundingBox::check).transpose()?;
        self.at.iter().chain(&self.not_at).try_for_each(|point| point.check().map(drop))
    }
}

/// All that decides what one part covers. Variants with equal requests share one selection.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Request {
    pub scope: Scope,
    pub(crate) prompts: Prompts,
    /// At full strength.
    pub(crate) ranges: Coverage,
    /// `None` in a recipe without parts.
    pub(crate) name: Option<String>,
    /// Whether each material is measured by itself.
    pub splits_materials: bool,
}

/// What is covered, before any box, mask and ranges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scope {
    /// The parts that the prompts name, or else the product.
    Parts,
    /// All but the parts that `not_at` names.
    Rest,
    /// Everything, so there is nothing to segment.
    #[default]
    All,
}

impl Request {
    /// Whether it makes a mask of its own, as against only measuring under any that is given.
    pub(crate) fn makes_mask(&self) -> bool {
        self.scope != Scope::All || self.prompts.bounds.is_some() || self.prompts.reads_mask()
    }

    /// The same, with each material that the prompts name measured by itself.
    #[must_use]
    pub fn by_material(self) -> Self {
        Self { splits_materials: self.prompts.name_parts(), ..self }
    }

    /// The prompts, for a stored image of this `size`.
    pub(super) fn hints(&self, size: (usize, usize), orientation: Orientation) -> Result<Hints> {
        let stored = |points: &[Point]| -> Result<Vec<_>> {
            points.iter().map(|point| stored_place(point, size, orientation)).collect()
        };
        let mut hints = Hints::default();
        hints.at = stored(&self.prompts.at)?;
        hints.not_at = stored(&self.prompts.not_at)?;
        if self.scope == Scope::Rest {
            std::mem::swap(&mut hints.at, &mut hints.not_at);
        }
        hints.like = self.prompts.like.iter().map(|color| color.rgb()).collect();
        hints.reach = self.prompts.reach.unwrap_or(hints.reach);
        // Where the middle of the top row of a square of nine is stored.
        hints.top = match orientation.stored_place((1, 0), (3, 3)) {
            (_, 0) => Side::Top,
            (_, 2) => Side::Bottom,
            (0, _) => Side::Left,
            _ => Side::Right,
        };
        Ok(hints)
    }
}

pub(super) fn stored_place(
    point: &Point,
    size: (usize, usize),
    orientation: Orientation,
) -> Result<(usize, usize)> {
    Ok(orientation.stored_place(point.locate(orientation.displayed_size(size))?, size))
}
