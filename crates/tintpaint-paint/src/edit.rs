//! The changes that the page can ask for.

use serde::Deserialize;
use tintpaint_core::{Error, Recipe, Result};

use crate::colorway::Sliders;
use crate::document::Document;
use crate::prompts::{Click, Prompts, Start};
use crate::raster::stroke::StrokeSegment;
use crate::settings::Settings;

/// An edit, within one click or drag. Edits with the same `id` are undone together.
#[derive(Deserialize)]
pub struct Gesture {
    pub id: u64,
    pub edit: Edit,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Edit {
    Prompts(PromptsEdit),
    Settings(SettingsEdit),
    Brush(StrokeSegment),
    /// Shows another colourway, which is nothing to undo.
    Choose(usize),
    Undo,
    Redo,
    /// The work as it stands has left the page.
    Saved,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum PromptsEdit {
    Click(Click),
    Unclick(usize, usize),
    Reach(u8),
    /// Starts afresh, with no points and no strokes.
    Restart(Start),
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum SettingsEdit {
    Filter(String),
    /// Only those that moved, since the page may not yet know where the others stand.
    Sliders(Sliders<Option<f64>>),
    Color(String),
    /// The eyedropper, at a pixel of the original.
    Pick(usize, usize),
    FirstColor(String),
    Amount(i16),
    Strength(u8),
    Finish(String),
    AddColorway,
    RemoveColorway,
}

impl PromptsEdit {
    /// In an image of this size.
    pub fn applied_to(self, prompts: &Prompts, size: (usize, usize)) -> Result<Prompts> {
        let mut prompts = prompts.clone();
        match self {
            Self::Click(click) => prompts.click(click, size)?,
            Self::Unclick(x, y) => prompts.unclick(x, y),
            Self::Reach(percent) => prompts.reach = percent.min(100),
            Self::Restart(start) => prompts = Prompts::new(start),
        }
        Ok(prompts)
    }
}

impl SettingsEdit {
    /// Fails if the command would refuse the result.
    pub fn applied_to(self, settings: &Settings, document: Option<&Document>) -> Result<Settings> {
        let mut settings = settings.clone();
        match self {
            Self::Filter(name) => settings.set_filter(&name)?,
            Self::Sliders(moved) => settings.set_colorway(settings.colorway().with_sliders(moved)),
            Self::Color(text) => settings.set_colorway(settings.colorway().with_text(&text)?),
            Self::Pick(x, y) => {
                let color = document.and_then(|document| document.color_at((x, y)));
                let color =
                    color.ok_or_else(|| Error::usage("that pixel is clear; pick another"))?;
                settings.set_colorway(settings.colorway().with_color(color));
            }
            Self::FirstColor(text) => {
                settings.first_color = settings.colorway().with_text(&text)?.color;
                settings.follows_part = false;
            }
            Self::Amount(amount) => settings.amount = amount,
            Self::Strength(percent) => settings.strength = percent,
            Self::Finish(name) => settings.finish = name.parse()?,
            Self::AddColorway => settings.add_colorway()?,
            Self::RemoveColorway => settings.remove_colorway(),
        }
        settings.add_to(Recipe::new(), settings.colorway()).check()?;
        Ok(settings)
    }
}
