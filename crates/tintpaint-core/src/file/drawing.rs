//! One SVG file, and the images inside it.

use std::path::Path;

use tintpaint_codecs::Source;
use tintpaint_codecs::location::remove_from_drawing;
use tintpaint_codecs::metadata::Metadata;
use tintpaint_codecs::svg::{Drawing, is_packed};
use tintpaint_simd::{Layout, PixelsMut};

use super::location::adopt;
use super::losses::WouldLose;
use super::{FileOptions, Opener, PreparedRecipe, Report};
use crate::disk::input::{guard, identify};
use crate::disk::output::{Draft, Sink};
use crate::{Error, ErrorKind, Format, NoteCode, Notes, Result, message};

/// An SVG file that is parsed once for all variants.
pub(crate) struct OpenDrawing<'a> {
    opener: &'a Opener,
    /// Without its location, unless that is kept.
    file: Source,
    drawing: Drawing,
    location_notes: Notes,
    /// Whether its name says that it is packed, if it says anything.
    named_packed: Option<bool>,
}

fn is_named_packed(path: &Path) -> Option<bool> {
    let extension = path.extension().filter(|_| Format::of_path(path) == Some(Format::Svg))?;
    Some(extension.eq_ignore_ascii_case("svgz"))
}

impl Opener {
    /// `None` if the file is no SVG. One that is no image at all but is named so gets SVG's errors.
    pub(crate) fn open_drawing(
        &self,
        file: &Source,
        input: Option<&Path>,
    ) -> Result<Option<OpenDrawing<'_>>> {
        let named_packed = input.and_then(is_named_packed);
        let is_named_so = named_packed.is_some() && file.len() > 0;
        if !identify(file).map_or(is_named_so, |format| format == Format::Svg) {
            return Ok(None);
        }
        if let Some(other) = self.target.filter(|&target| target != Format::Svg) {
            return Err(Error::mismatch(format!(
                "SVG stays SVG, as tintpaint does not draw it; write .svg, or export it to {other} first"
            )));
        }
        if self.options.mask.is_some() || !self.requests.is_empty() {
            return Err(Error::mismatch(message!(
                "{--recolor}, {--part}, {--product}, {--at}, {--not-at}, {--like}, {--box} and {--mask} go by pixels, and SVG has none; use {--replace} \
                 for one of its colours, {--tint-luma} for all or {--fill} for a flat icon, or export it to PNG first"
            )));
        }
        guard(|| {
            let (mut file, mut location_notes) = (file.clone(), Notes::default());
            let mut drawing = Drawing::open(&file)?;
            if !self.keeps_location()
                && adopt(remove_from_drawing(&drawing)?, &mut file, &mut location_notes)
            {
                drawing = Drawing::open(&file)?;
            }
            Ok(Some(OpenDrawing { opener: self, file, drawing, location_notes, named_packed }))
        })
    }
}

impl OpenDrawing<'_> {
    pub(crate) fn write(&self, prepared: &PreparedRecipe, mut sink: Sink<'_>) -> Result<Report> {
        let mut notes = Notes::from(&prepared.recipe);
        notes.extend(&self.location_notes);
        let options = &self.opener.options;
        let pixels_left = options.max_pixels;
        let mut inside = Embedded { prepared, outer: self.opener, pixels_left, notes: &mut notes };
        let text = guard(|| inside.repaint(&self.drawing, 0))?;
        options.note_unused(Format::Svg, &mut notes);
        if options.strip {
            notes.add(NoteCode::OptionUnused, message!("SVG has no use for {--strip}"));
        }

        // An output that is named otherwise than its input gets the packing that it is named for.
        let wish = if let Sink::File(path, _) = sink { is_named_packed(path) } else { None };
        let packed = wish.filter(|_| wish != self.named_packed).unwrap_or(self.drawing.is_packed());
        let is_copy = text.is_none() && packed == self.drawing.is_packed();
        if text.is_none() && (is_copy || prepared.recipe.has_filters()) {
            let advice = if self.drawing.uses_current_color() && self.drawing.colors().is_empty() {
                "it is drawn in currentColor, which the page or the desktop sets".into()
            } else if notes.0.iter().any(|note| note.code == NoteCode::ColorsLeft) {
                "some were left, as the other note says".into()
            } else {
                prepared.advice_for_no_change(false)?
            };
            notes.add(NoteCode::Unchanged, message!("changed no colour: {}", advice));
        }
        if !is_copy || !sink.is_original() {
            let bytes = if is_copy {
                self.file.whole()?
            } else {
                self.drawing.encode(text, packed)?.into()
            };
            if sink.is_original() {
                self.file.close();
            }
            sink.write(|out| out.write_all(&bytes).map(|()| Draft::Keep).map_err(Error::writing))?;
        }
        Ok(Report::new(Format::Svg, self.drawing.size, notes, None))
    }
}

/// Whether an embedded image's `error` leaves the rest of its drawing to be painted.
fn is_left_alone(error: &Error) -> bool {
    let would_lose =
        std::error::Error::source(error).is_some_and(|source| source.is::<WouldLose>());
    error.kind() == ErrorKind::Unsupported && !would_lose
}

/// What a drawing shares with the files inside it.
struct Embedded<'a> {
    prepared: &'a PreparedRecipe,
    outer: &'a Opener,
    pixels_left: u64,
    notes: &'a mut Notes,
}

impl Embedded<'_> {
    /// `depth` counts the drawings around this one.
    fn repaint(&mut self, drawing: &Drawing, depth: usize) -> Result<Option<String>> {
        let painter = &self.prepared.for_space(&Metadata::default())?.painter;
        if painter.chain().filters().is_empty() {
            return Ok(None);
        }
        self.notes.extend(drawing.notes());
        // As pixels, so that an icon gets the same colours in SVG as in PNG.
        let (mut colors, count) = (drawing.colors().to_vec(), drawing.colors().len());
        painter.apply(PixelsMut::new(colors.as_flattened_mut(), count, 1, Layout::Rgb)?);
        drawing.repaint(&colors, |file, line| match self.paint(file.to_vec().into(), depth) {
            Err(error) if is_left_alone(&error) => {
                let words =
                    message!("left the image on line {}: {}", line, error.message().clone());
                self.notes.add(NoteCode::ColorsLeft, words);
                Ok(None)
            }
            painted => {
                painted.map_err(|error| error.within(format!("line {line}, the embedded image")))
            }
        })
    }

    fn paint(&mut self, file: Source, depth: usize) -> Result<Option<Vec<u8>>> {
        const MAX_DEPTH: usize = 4;
        let format = identify(&file)?;
        // Another format would need another media type, and only the data is replaced.
        if format.is_read_only() {
            let problem = format!("{format} is read but not written");
            return Err(Error::new(ErrorKind::Unsupported, problem));
        }
        if format == Format::Svg {
            // Packed files inside each other could unpack to any size.
            if depth == MAX_DEPTH || is_packed(&file.whole()?) {
                let problem =
                    format!("it is SVG that is packed, or lies more than {MAX_DEPTH} files deep");
                return Err(Error::new(ErrorKind::Unsupported, problem));
            }
            let drawing = Drawing::open(&file)?;
            let text = self.repaint(&drawing, depth + 1)?;
            return text.map(|text| drawing.encode(Some(text), false)).transpose();
        }
        let FileOptions { raw_colors, keep_location, accept_loss, .. } = self.outer.options;
        let inherited =
            FileOptions { raw_colors, keep_location, accept_loss, ..FileOptions::default() };
        let options = FileOptions { max_pixels: self.pixels_left, ..inherited };
        let opener = Opener::new(options, None, self.outer.in_place, [&self.prepared.recipe])?;
        let (opened, pictures) = opener.open(file.clone(), None, self.prepared.recipe.threads)?;
        let mut painted = Vec::new();
        let report = opened.write(pictures, self.prepared, Sink::Memory(&mut painted))?;
        self.pixels_left = self.pixels_left.saturating_sub((report.width * report.height) as u64);
        let of_the_request =
            [NoteCode::Unchanged, NoteCode::OptionUnused, NoteCode::ReplaceIgnored];
        for note in report.as_ref().0.iter().filter(|note| !of_the_request.contains(&note.code)) {
            self.notes.add(note.code, message!("in an embedded image, {}", note.message.clone()));
        }
        Ok((painted != *file.whole()?).then_some(painted))
    }
}
