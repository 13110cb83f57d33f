//! The editing session: one image, and all that has been done to it.

use std::mem;

use tintpaint_core::{Error, FileOptions, Result};

use crate::document::Document;
use crate::edit::{Edit, Gesture, PromptsEdit, SettingsEdit};
use crate::history::{History, Snapshot};
use crate::raster::brushwork::SavedTiles;
use crate::render::{Redraw, Rendering, View, render};
use crate::settings::Settings;

#[derive(Default)]
pub struct Session {
    pub options: FileOptions,
    pub document: Option<Document>,
    /// They outlast the image, since the next photo is likely to want the same colours.
    pub settings: Settings,
    pub history: History,
    /// How many images have been opened.
    pub opened: u64,
    /// How many changes there have been of any kind.
    pub revision: u64,
    pub is_unsaved: bool,
    /// The gesture that made the latest snapshot, while it may go on.
    gesture: Option<u64>,
}

impl Session {
    pub fn new(options: FileOptions) -> Self {
        Self { options, ..Self::default() }
    }

    pub fn open(&mut self, document: Document) {
        self.document = Some(document);
        self.history = History::default();
        self.gesture = None;
        self.is_unsaved = false;
        self.opened += 1;
        self.revision += 1;
    }

    pub fn document(&mut self) -> Result<&mut Document> {
        self.document.as_mut().ok_or_else(|| Error::usage("there is no image yet; open one"))
    }

    /// Says what must be rendered again. An edit that is refused changes nothing.
    pub fn apply(&mut self, Gesture { id, edit }: Gesture) -> Result<Redraw> {
        self.revision += 1;
        if self.gesture != Some(id) || !matches!(edit, Edit::Brush(_)) {
            self.end_stroke();
        }
        match edit {
            Edit::Brush(segment) => {
                let document = self.document()?;
                let was_matte = document.needs_matte();
                document.brush(&segment)?;
                let keeps_finish = document.needs_matte() == was_matte;
                self.gesture = Some(id);
                self.is_unsaved = true;
                if keeps_finish || !self.settings.choice.is_recolor() {
                    return Ok(Redraw::Dirty);
                }
            }
            Edit::Prompts(edit) => self.edit_prompts(id, edit)?,
            Edit::Settings(edit) => self.edit_settings(id, edit)?,
            Edit::Choose(index) => {
                self.settings.current = index.min(self.settings.colorways.len() - 1)
            }
            Edit::Undo => {
                if let Some(snapshot) = self.history.done.pop_back() {
                    let undone = self.restore(snapshot)?;
                    self.history.undone.push(undone);
                }
            }
            Edit::Redo => {
                if let Some(snapshot) = self.history.undone.pop() {
                    let redone = self.restore(snapshot)?;
                    self.history.done.push_back(redone);
                }
            }
            Edit::Saved => self.is_unsaved = false,
        }
        Ok(Redraw::Masked)
    }

    pub fn render(&mut self, mut view: View) -> Result<Rendering> {
        let Some(document) = &mut self.document else { return Rendering::empty() };
        if document.measure(view.draft_pixels.is_some())? {
            view.redraw = view.redraw.max(Redraw::Masked);
        }
        if let Some(typical) = document.measured.as_ref().and_then(|measured| measured.color) {
            self.settings.follow_part(typical);
        }
        let settings = document.effective(&self.settings);
        render(document, &settings, view)
    }

    fn end_stroke(&mut self) {
        let Some(document) = &mut self.document else { return };
        document.spared.end_stroke();
        if document.brushwork.has_stroke_in_progress() {
            self.history.record(Snapshot::Stroke(document.brushwork.end_stroke()));
        }
    }

    fn edit_prompts(&mut self, gesture: u64, edit: PromptsEdit) -> Result<()> {
        let document = self.document()?;
        let before = document.select(edit.applied_to(&document.prompts, document.size())?)?;
        let mut tiles = SavedTiles::default();
        if let PromptsEdit::Restart(_) = edit {
            tiles = document.brushwork.blank_tiles();
            document.swap_tiles(&mut tiles);
        }
        if before != document.prompts || !tiles.is_empty() {
            self.record(gesture, Snapshot::Prompts(before, tiles));
        }
        Ok(())
    }

    fn edit_settings(&mut self, gesture: u64, edit: SettingsEdit) -> Result<()> {
        let settings = edit.applied_to(&self.settings, self.document.as_ref())?;
        let before = mem::replace(&mut self.settings, settings);
        if before != self.settings {
            self.record(gesture, Snapshot::Settings(before));
        }
        Ok(())
    }

    fn record(&mut self, gesture: u64, snapshot: Snapshot) {
        if self.gesture.replace(gesture) != Some(gesture) {
            self.history.record(snapshot);
        }
        self.is_unsaved = true;
    }

    /// Gives the snapshot that reverses this.
    fn restore(&mut self, mut snapshot: Snapshot) -> Result<Snapshot> {
        self.gesture = None;
        self.is_unsaved = true;
        match &mut snapshot {
            Snapshot::Settings(settings) => mem::swap(&mut self.settings, settings),
            Snapshot::Stroke(tiles) => self.document()?.swap_tiles(tiles),
            Snapshot::Prompts(prompts, tiles) => {
                let document = self.document()?;
                document.swap_tiles(tiles);
                *prompts = document.select(prompts.clone())?;
            }
        }
        Ok(snapshot)
    }
}
