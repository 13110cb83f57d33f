//! One variant of an open file: painted, fitted to its format, encoded and reported.

use tintpaint_codecs::codec::{Encoding, Output};
use tintpaint_codecs::picture::{Picture, Raster};

use super::change::{Change, Tracker};
use super::select::FileSelection;
use super::{FileOptions, Opened, Painters, Report, convert, paint};
use crate::disk::input::{guard, workers};
use crate::disk::output::{Draft, Sink, write_source};
use crate::pipeline::Request;
use crate::{Error, NoteCode, Notes, Result, Selection, Subsampling, message};

impl Opened<'_> {
    /// If nothing at all changes, the result is the input's own bytes, less any location. A raster is
    /// painted while it is encoded, so there that shows only at the end, and the draft is discarded.
    pub fn write(
        &self,
        mut pictures: Vec<Picture>,
        painters: &Painters,
        mut sink: Sink<'_>,
    ) -> Result<Report> {
        let selected = self.selection_for(painters);
        // Notes on what writing anew loses or alters, which are untrue of a copy.
        let (mut costs, tracker) = (self.notes.clone(), Tracker::default());
        guard(|| self.paint(&mut pictures, painters, selected, &tracker, &mut costs))?;

        let (size, replaces_input) = (pictures[0].size, sink.is_original());
        let rewrites = self.target != self.source || self.options.rewrites(self.target);
        let is_copy = || !rewrites && tracker.change() == Change::Nothing;
        let rasters =
            Vec::from_iter(pictures.iter().filter_map(|picture| picture.content.raster().cloned()));
        if !is_copy() || !rasters.is_empty() {
            let written = sink.write(|out| {
                let remarks = guard(|| self.encode(pictures, painters, out))?;
                if !is_copy() {
                    self.losses.clone().with(&remarks).refuse()?;
                }
                costs.extend(&remarks);
                if replaces_input {
                    self.file.close();
                }
                Ok(if is_copy() { Draft::Discard } else { Draft::Keep })
            });
            // An original that turns out not to change needs no room and no permission.
            let is_needless = |error: &Error| {
                let stays = |raster: &Raster| {
                    guard(|| Ok(raster.any(|_| !is_copy())?)).is_ok_and(|changes| !changes)
                };
                replaces_input && error.is_from_writing() && is_copy() && rasters.iter().all(stays)
            };
            written.or_else(|error| if is_needless(&error) { Ok(()) } else { Err(error) })?;
        }
        if is_copy() {
            // A copy costs nothing, but what was not painted may be why it is one.
            costs.0.retain(|note| note.code == NoteCode::DataLeft);
            if !replaces_input {
                sink.write(|out| write_source(&self.file, out).and(Ok(Draft::Keep)))?;
            }
        }
        let mut notes = self.notes_on(painters, selected, tracker.change(), is_copy())?;
        notes.extend(&self.location_notes);
        notes.extend(&costs);
        Ok(Report::new(self.target, size, notes, selected.map(|selected| &selected.selection)))
    }

    /// What was found for this variant, if its recipe asks for anything.
    pub(super) fn selection_for(&self, painters: &Painters) -> Option<&FileSelection> {
        let request = Request::of(&painters.recipe, self.mask.is_some())?;
        self.selections.iter().find(|selected| selected.request == request)
    }

    fn paint(
        &self,
        pictures: &mut [Picture],
        painters: &Painters,
        selected: Option<&FileSelection>,
        tracker: &Tracker,
        costs: &mut Notes,
    ) -> Result<()> {
        for (index, picture) in pictures.iter_mut().enumerate() {
            let mask = self.mask.as_ref().map(|mask| &mask.coverage);
            let own = selected.map(|selected| &selected.pictures[index]);
            painters.paint(picture, mask, own, self.has_guides, tracker, costs)?;
            if self.options.indexed {
                paint::into_color(picture, costs)?;
            }
            if self.target != self.source {
                convert::fit(picture, self.target, painters, self.options, costs)?;
            }
        }
        Ok(())
    }

    fn encode(
        &self,
        pictures: Vec<Picture>,
        painters: &Painters,
        out: &mut dyn Output,
    ) -> Result<Notes> {
        let FileOptions { quality, subsampling, strip, indexed, .. } = *self.options;
        let mut notes = Notes::default();
        let mut encoding = Encoding::new(out, &mut notes);
        encoding.quality = quality;
        encoding.subsampling = subsampling.map(Subsampling::factors);
        encoding.strip = strip;
        encoding.indexed = indexed;
        encoding.effort = self.options.effort;
        encoding.was = self.was;
        encoding.workers = workers(painters.recipe.thread_choice());
        self.container.encode(pictures, &mut encoding)?;
        Ok(notes)
    }

    /// What there is to say about the request, as against the file.
    fn notes_on(
        &self,
        painters: &Painters,
        selected: Option<&FileSelection>,
        change: Change,
        is_copy: bool,
    ) -> Result<Notes> {
        let mut notes = Notes::from(&painters.recipe);
        self.options.note_unused(self.target, &mut notes);
        if self.mask.as_ref().is_some_and(|mask| mask.is_empty) {
            let words = "the mask covers nothing; it must be light and opaque where the colours are to change";
            notes.add(NoteCode::MaskEmpty, words);
        }
        if let Some(selected) = selected {
            notes.extend(&selected.notes);
        }
        // A recipe with no filter is how a library caller asks for a conversion alone.
        if change < Change::Visible && (is_copy || painters.recipe.has_filters()) {
            let what = match (is_copy, self.location_notes.0.is_empty()) {
                (true, true) => "no pixel, so the file is as it was",
                (true, false) => "no pixel",
                (false, _) => "no visible pixel",
            };
            let advice = match selected.map(|selected| &selected.selection) {
                Some(Selection { color: None, .. }) => "nothing was selected".into(),
                _ => painters.advice_for_no_change(self.mask.is_some())?,
            };
            notes.add(NoteCode::Unchanged, message!("changed {}: {}", what, advice));
        }
        Ok(notes)
    }
}
