//! The work in hand: one image, and all that has been done to it.

use std::mem;
use std::path::PathBuf;

use crate::easel::{Drawing, Easel, Redraw, Replaced, View};
use tintpaint_core::{FileOptions, NoteCode, Recipe};

use super::colorway::Colorway;
use super::edit::{Edit, FinishEdit, Gesture, PartEdit};
use super::finish::{Finish, recipe};
use super::history::{History, Step};
use super::part::{Part, Start};
use tintpaint_core::Error;

pub struct Session {
    pub options: FileOptions,
    pub image: Option<Image>,
    /// It outlasts the image, since the next photo is likely to want the same colours.
    pub finish: Finish,
    pub history: History,
    /// How many images have been opened.
    pub opened: u64,
    /// How many changes there have been of any kind.
    pub revision: u64,
    pub is_saved: bool,
    /// The gesture that made the latest step, while it may go on.
    gesture: Option<u64>,
}

pub struct Image {
    pub easel: Easel,
    /// As the command names it. Nothing here reads it again.
    pub path: PathBuf,
    pub part: Part,
    /// Whether the selection is empty or in doubt.
    pub note: Option<NoteCode>,
}

impl Image {
    /// The flags that cover what is covered, or `None` if only the mask can.
    pub fn coverage_words(&self, finish: &Finish) -> Option<Vec<String>> {
        self.part.words(finish.recolors(), self.easel.size()).filter(|_| !self.easel.is_brushed())
    }

    pub fn needs_mask(&self, finish: &Finish) -> bool {
        self.coverage_words(finish).is_none()
    }

    pub fn recipe(&self, finish: &Finish, colorway: &Colorway) -> Result<Recipe, Error> {
        recipe(
            &[self.coverage_words(finish).unwrap_or_default(), finish.words(Some(colorway))]
                .concat(),
        )
    }

    /// Refuses work that could not be downloaded, before it is done.
    fn allow_mask(&self, what: &str, instead: &str) -> Result<(), Error> {
        if self.easel.takes_mask() {
            return Ok(());
        }
        Err(Error::usage(format!(
            "{what} needs a mask, and none fits a file whose pages or layers differ in size; {instead}"
        )))
    }

    fn allow(&self, part: &Part, finish: &Finish) -> Result<(), Error> {
        if part.needs_mask(finish.recolors()) {
            self.allow_mask("the product under this filter", "click the part instead")?;
        }
        Ok(())
    }

    /// Gives back the part that it had. On an error it keeps that.
    fn select(&mut self, part: Part) -> Result<Part, Error> {
        if part != self.part {
            let selection = self.easel.select(part.recipe(self.easel.size())?.as_ref())?;
            self.note = selection.and_then(|selection| Some(selection.note()?.0));
        }
        Ok(mem::replace(&mut self.part, part))
    }
}

impl Session {
    pub fn new(options: FileOptions) -> Self {
        let (finish, history) = Default::default();
        Self {
            options,
            image: None,
            finish,
            history,
            opened: 0,
            revision: 0,
            is_saved: true,
            gesture: None,
        }
    }

    pub fn open(&mut self, easel: Easel, path: PathBuf) {
        self.image = Some(Image { easel, path, part: Part::new(Start::Clicked), note: None });
        (self.history, self.gesture, self.is_saved) = (History::default(), None, true);
        self.opened += 1;
        self.revision += 1;
    }

    pub fn image(&self) -> Result<&Image, Error> {
        self.image.as_ref().ok_or_else(no_image)
    }

    fn image_mut(&mut self) -> Result<&mut Image, Error> {
        self.image.as_mut().ok_or_else(no_image)
    }

    /// Says what must be drawn again. An edit that is refused changes nothing.
    pub fn apply(&mut self, Gesture { id, edit }: Gesture) -> Result<Redraw, Error> {
        self.revision += 1;
        if self.gesture != Some(id) || !matches!(edit, Edit::Brush(_)) {
            self.lift_brush();
        }
        match edit {
            Edit::Brush(stretch) => {
                self.image()?.allow_mask("a stroke", "mend the selection with clicks")?;
                self.image_mut()?.easel.brush(&stretch)?;
                (self.gesture, self.is_saved) = (Some(id), false);
                return Ok(Redraw::Touched);
            }
            Edit::Part(edit) => self.edit_part(id, &edit)?,
            Edit::Finish(edit) => self.edit_finish(id, &edit)?,
            Edit::Choose(index) => self.finish.current = index.min(self.finish.colorways.len() - 1),
            Edit::Undo => {
                let step = self.history.done.pop_back().map(|step| self.swap(step)).transpose()?;
                self.history.undone.extend(step);
            }
            Edit::Redo => {
                let step = self.history.undone.pop().map(|step| self.swap(step)).transpose()?;
                self.history.done.extend(step);
            }
            Edit::Saved => self.is_saved = true,
        }
        Ok(Redraw::Covered)
    }

    pub fn draw(&mut self, view: View, mut redraw: Redraw) -> Result<Drawing, Error> {
        let Some(image) = &mut self.image else { return Ok(Drawing::default()) };
        if image.easel.measure(view.draft_pixels.is_some())? {
            redraw = redraw.max(Redraw::Covered);
        }
        if let Some((typical, _)) = image.easel.covered() {
            self.finish.follow(typical);
        }
        let recipe = image.recipe(&self.finish, self.finish.colorway())?;
        let masked = image.needs_mask(&self.finish);
        Ok(image.easel.draw(&recipe, masked, view, redraw)?)
    }

    fn lift_brush(&mut self) {
        let replaced = self.image.as_mut().map(|image| image.easel.lift()).unwrap_or_default();
        if !replaced.is_empty() {
            self.history.record(Step::Stroke(replaced));
        }
    }

    fn edit_part(&mut self, gesture: u64, edit: &PartEdit) -> Result<(), Error> {
        let image = self.image()?;
        let part = edit.of(&image.part, image.easel.size())?;
        image.allow(&part, &self.finish)?;
        let image = self.image_mut()?;
        let before = image.select(part)?;
        let wipes = matches!(edit, PartEdit::Restart(_));
        let wiped = if wipes { image.easel.wipe() } else { Replaced::default() };
        if before != image.part || !wiped.is_empty() {
            self.record(gesture, Step::Part(before, wiped));
        }
        Ok(())
    }

    fn edit_finish(&mut self, gesture: u64, edit: &FinishEdit) -> Result<(), Error> {
        let finish = edit.of(&self.finish, self.image.as_ref().map(|image| &image.easel))?;
        self.image.iter().try_for_each(|image| image.allow(&image.part, &finish))?;
        let before = mem::replace(&mut self.finish, finish);
        if before != self.finish {
            self.record(gesture, Step::Finish(before));
        }
        Ok(())
    }

    fn record(&mut self, gesture: u64, step: Step) {
        if self.gesture.replace(gesture) != Some(gesture) {
            self.history.record(step);
        }
        self.is_saved = false;
    }

    /// Undoes or redoes a step, and gives the one that reverses that.
    fn swap(&mut self, step: Step) -> Result<Step, Error> {
        (self.gesture, self.is_saved) = (None, false);
        Ok(match step {
            Step::Finish(finish) => Step::Finish(mem::replace(&mut self.finish, finish)),
            Step::Stroke(mut tiles) => {
                self.image_mut()?.easel.swap(&mut tiles);
                Step::Stroke(tiles)
            }
            Step::Part(part, mut tiles) => {
                let image = self.image_mut()?;
                image.easel.swap(&mut tiles);
                Step::Part(image.select(part)?, tiles)
            }
        })
    }
}

fn no_image() -> Error {
    Error::usage("there is no image yet; open one")
}
