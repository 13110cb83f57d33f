//! What a recipe asks to have selected and measured, and what came of it.

mod finder;
mod patches;
mod point;

#[cfg(feature = "cli")]
pub(crate) use finder::shown_color;
pub(crate) use finder::{Covered, Finder, room_to_select};
pub(crate) use patches::Patches;
pub use point::Point;
use tintpaint_scalar::{Coverage, Refused};

use crate::error::Result;
use crate::{Color, Error, NoteCode};

/// What a recipe covered in one image.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// Its typical colour before the change, in 8-bit sRGB. `None` if nothing was covered.
    pub color: Option<Color>,
    /// Its share of the image, 0 to 1.
    pub share: f64,
    /// False if it is empty, or if the product was to be found and that was not clear.
    pub sure: bool,
    note: Option<(NoteCode, String)>,
}

/// No field is ever NaN.
impl Eq for Selection {}

impl Selection {
    /// Why it is not sure, and what to do about that. A file's [`Report`](crate::Report) has it too.
    pub fn note(&self) -> Option<(NoteCode, &str)> {
        self.note.as_ref().map(|(code, words)| (*code, words.as_str()))
    }
}

/// A recipe's hints.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Pointing {
    pub(crate) at: Vec<Point>,
    pub(crate) not_at: Vec<Point>,
    pub(crate) like: Vec<Color>,
    pub(crate) reach: Option<f64>,
}

impl Pointing {
    /// Whether it says what to take, as against what to leave.
    pub(crate) const fn names_parts(&self) -> bool {
        !(self.at.is_empty() && self.like.is_empty())
    }

    pub(crate) fn check(&self) -> Result<()> {
        if let Some(reach) = self.reach.filter(|reach| !(0.0..=1.0).contains(reach)) {
            return Err(Error::usage(format!("reach must be between 0 and 1{}", Refused(reach))));
        }
        self.at.iter().chain(&self.not_at).try_for_each(|point| point.check().map(drop))
    }
}

/// All that decides what is covered. Variants with equal requests share one selection.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    pub(crate) scope: Scope,
    pub(crate) pointing: Pointing,
    /// At full strength.
    pub(crate) ranges: Coverage,
}

/// What is covered, before any mask and ranges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The parts that the hints name, or else the product.
    Parts,
    /// All but the parts that `not_at` names.
    Rest,
    /// Everything, so there is only a colour to measure.
    All,
}
