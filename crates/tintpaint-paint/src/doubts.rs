//! What is in doubt about the work, in the page's words.

use tintpaint_core::{NoteCode, Notes, Recipe, Vocabulary, judged};

use crate::colorway::Colorway;
use crate::document::Document;
use crate::settings::Settings;

/// Names the page's tools where a message names a step.
const TOOLS: Vocabulary = Vocabulary {
    step: |name, values| match name {
        "at" => format!("at {}", values.concat()),
        _ => "a click".to_owned(),
    },
    other: |term| match term {
        "--at" => Some("a click"),
        "--not-at" => Some("an Alt-click"),
        "--box" => Some("the eraser"),
        _ => (Vocabulary::COMMAND.other)(term),
    },
    ..Vocabulary::COMMAND
};

/// Doubts are mended on the page. The other notes are about options that only the command has.
pub fn worded(notes: &Notes) -> impl Iterator<Item = String> {
    notes.0.iter().map(|note| match note.code {
        NoteCode::SelectionDoubtful => TOOLS.word(&note.message),
        _ => Vocabulary::COMMAND.word(&note.message),
    })
}

/// The first that `apply` would have about one `colorway`.
pub fn doubt(document: &Document, settings: &Settings, colorway: &Colorway) -> Option<String> {
    let recipe = settings.add_to(Recipe::new(), colorway);
    let prompted = document.prompted.as_ref().filter(|_| !document.brushwork.has_strokes());
    let selection = prompted.or(document.measured.as_ref())?;
    selection.color?;
    worded(judged(selection, &recipe).as_ref()).next()
}
