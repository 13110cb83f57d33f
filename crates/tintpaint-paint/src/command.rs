//! The `tintpaint apply` commands that do what the page shows.

use std::path::{Path, PathBuf};

use serde::Serialize;
use tintpaint_core::{FileOptions, NoteCode};

use super::names;
use super::session::{Image, Session};
use crate::shell::quote;

const OUT_DIR: &str = "recolored";

#[derive(Serialize)]
pub struct Commands {
    /// Gives the same bytes as the downloads.
    image: String,
    /// The download that `image` needs beside it, if any.
    mask: Option<String>,
    /// For every image beside this one. Strokes fit one photo only, so it goes by the clicks alone,
    /// and is `None` if they select nothing.
    folder: Option<String>,
}

impl Commands {
    pub fn of(image: &Image, session: &Session) -> Self {
        let finish = &session.finish;
        let colorways = finish.distinct();
        let only = colorways.first().copied().filter(|_| colorways.len() == 1);
        let mut paint = finish.words(only);
        for colorway in colorways.iter().filter(|_| only.is_none()) {
            paint.extend(["--each".to_owned(), colorway.word.clone()]);
        }
        if session.options.max_pixels != FileOptions::default().max_pixels {
            paint.extend(["--max-pixels".to_owned(), session.options.max_pixels.to_string()]);
        }
        let line = |input: &Path, coverage: Vec<String>, output: &str| {
            let flags: Vec<String> = coverage.iter().chain(&paint).map(quote).collect();
            format!("tintpaint apply {} {} {output}", path_word(input), flags.join(" "))
        };

        let into_folder = format!("--out-dir {OUT_DIR}");
        let output = only.map_or(into_folder.clone(), |only| {
            format!("-o {}", path_word(names::painted(image, finish.suffix(only)).as_ref()))
        });
        let mut coverage = image.coverage_words(finish);
        // The user has seen this picture, though not the rest of its folder.
        if let Some(words) = &mut coverage
            && image.note == Some(NoteCode::SelectionDoubtful)
        {
            words.push("--accept-doubtful".to_owned());
        }
        let mask = coverage.is_none().then(|| names::mask(image));
        let under_mask = || {
            vec![
                "--mask".to_owned(),
                undashed(names::mask(image).as_ref()).to_string_lossy().into(),
            ]
        };
        let folder =
            image.path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(".".as_ref());
        let by_clicks = image.part.words(finish.recolors(), image.easel.size());
        Self {
            image: line(&image.path, coverage.unwrap_or_else(under_mask), &output),
            mask,
            folder: by_clicks.map(|coverage| line(folder, coverage, &into_folder)),
        }
    }
}

fn path_word(path: &Path) -> String {
    quote(undashed(path))
}

/// A leading dash would make it a flag.
fn undashed(path: &Path) -> PathBuf {
    let is_dashed = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    Path::new(if is_dashed { "." } else { "" }).join(path)
}
