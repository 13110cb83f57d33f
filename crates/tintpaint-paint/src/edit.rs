//! The changes that the page can ask for.

use crate::easel::{Easel, Stretch};
use serde::Deserialize;

use super::colorway::Sliders;
use super::finish::Finish;
use super::part::{Click, Part, Start};
use tintpaint_core::Error;

/// An edit, as part of one movement of the hand. Edits with the same `id` are undone together.
#[derive(Deserialize)]
pub struct Gesture {
    pub id: u64,
    pub edit: Edit,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Edit {
    Part(PartEdit),
    Finish(FinishEdit),
    Brush(Stretch),
    /// Shows another colourway, which is nothing to undo.
    Choose(usize),
    Undo,
    Redo,
    /// The work as it stands has left the page.
    Saved,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum PartEdit {
    Click(Click),
    Unclick(usize, usize),
    Reach(u8),
    /// Starts afresh, with no points and no strokes.
    Restart(Start),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum FinishEdit {
    Filter(String),
    /// Only those that moved, since the page may not yet know where the others stand.
    Sliders(Sliders<Option<f64>>),
    Color(String),
    /// The eyedropper, at a pixel of the original.
    Pick(usize, usize),
    FirstColor(String),
    Amount(i16),
    Strength(u8),
    AddColorway,
    RemoveColorway,
}

impl PartEdit {
    /// What becomes of `part`, in an image of this size.
    pub fn of(&self, part: &Part, size: (usize, usize)) -> Result<Part, Error> {
        let mut part = part.clone();
        match *self {
            Self::Click(click) => part.click(click, size)?,
            Self::Unclick(x, y) => part.unclick(x, y),
            Self::Reach(percent) => part.reach = percent.min(100),
            Self::Restart(start) => part = Part::new(start),
        }
        Ok(part)
    }
}

impl FinishEdit {
    /// What becomes of `finish`.
    pub fn of(&self, finish: &Finish, easel: Option<&Easel>) -> Result<Finish, Error> {
        let mut finish = finish.clone();
        match self {
            Self::Filter(name) => finish.set_filter(name)?,
            &Self::Sliders(moved) => finish.set_colorway(finish.colorway().with_sliders(moved)),
            Self::Color(text) => finish.set_colorway(finish.colorway().with_text(text)?),
            &Self::Pick(x, y) => {
                let color = easel.and_then(|easel| easel.color_at((x, y)));
                let color =
                    color.ok_or_else(|| Error::usage("that pixel is clear; pick another"))?;
                finish.set_colorway(finish.colorway().with_color(color));
            }
            Self::FirstColor(text) => {
                finish.first_color = finish.colorway().with_text(text)?.color;
                finish.follows_part = false;
            }
            &Self::Amount(amount) => finish.amount = amount,
            &Self::Strength(percent) => finish.strength = percent,
            Self::AddColorway => finish.add_colorway()?,
            Self::RemoveColorway => finish.remove_colorway(),
        }
        finish.check()?;
        Ok(finish)
    }
}
