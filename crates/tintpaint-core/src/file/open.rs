//! What is done once for a file, whatever its variants: reading its headers, and selecting.

use std::path::Path;

use tintpaint_codecs::codec::{Container, Decoding, Fidelity};
use tintpaint_codecs::picture::{Picture, Raster};
use tintpaint_codecs::{Source, codec_of};
use tintpaint_messages::Loss;
use tintpaint_simd::Threads;

use super::arrange::arrange;
use super::losses::Losses;
use super::mask::{self, GivenMask};
use super::select::FileSelection;
use super::target::{default_target, not_replaced};
use super::{FileOptions, convert, nine_patch, saved_mask};
use crate::disk::input::{guard, identify, workers};
use crate::disk::names;
use crate::disk::output::Writing;
use crate::pipeline::Request;
use crate::{Error, Format, NoteCode, Notes, Recipe, Result, message};

/// For several variants, pixels up to this size are decoded once and held. Larger ones are decoded
/// again for each, so that memory stays bounded.
const SHARED_BYTES: usize = 40 << 20;

/// Checked options, with what all files share.
pub struct Opener {
    pub(super) options: FileOptions,
    /// The format to write, unless each input keeps its own.
    pub(super) target: Option<Format>,
    pub(super) in_place: bool,
    shared_mask: Option<GivenMask>,
    /// Those of all the variants, each once.
    pub(super) requests: Vec<Request>,
    variants: usize,
}

/// An open file, less its pictures, which each variant paints for itself.
pub struct Opened<'a> {
    pub(super) options: &'a FileOptions,
    /// Without its location, unless that is kept.
    pub(super) file: Source,
    pub(super) source: Format,
    pub(super) target: Format,
    pub(super) was: Fidelity,
    pub(super) container: Box<dyn Container>,
    pub(super) mask: Option<GivenMask>,
    /// Whether it is a nine-patch.
    pub(super) has_guides: bool,
    /// For each request.
    pub(super) selections: Vec<FileSelection>,
    /// What encoding the file again costs.
    pub(super) notes: Notes,
    /// Empty unless the file has lost its location.
    pub(super) location_notes: Notes,
    pub(super) losses: Losses,
}

/// Each once.
fn requests_of(recipes: &[&Recipe], masked: bool) -> Vec<Request> {
    let mut requests = Vec::new();
    for request in recipes.iter().filter_map(|recipe| Request::of(recipe, masked)) {
        if !requests.contains(&request) {
            requests.push(request);
        }
    }
    requests
}

impl Opener {
    pub(crate) fn new<'r>(
        options: FileOptions,
        target: Option<Format>,
        in_place: bool,
        recipes: impl IntoIterator<Item = &'r Recipe>,
    ) -> Result<Self> {
        options.check()?;
        let recipes = Vec::from_iter(recipes);
        let requests = requests_of(&recipes, options.mask.is_some());
        if let Some(path) = &options.save_mask {
            saved_mask::check(path, &requests)?;
        }
        let shared = options.mask.as_deref().filter(|template| !mask::is_per_input(template));
        let shared_mask = shared.map(|path| GivenMask::open(path, &options)).transpose()?;
        Ok(Self { options, target, in_place, shared_mask, requests, variants: recipes.len() })
    }

    /// For outputs in their input's format, under a `mask` that is no file.
    pub fn under(mask: Option<Raster>, options: FileOptions, recipes: &[Recipe]) -> Result<Self> {
        let requests = requests_of(&Vec::from_iter(recipes), mask.is_some());
        let (shared_mask, variants) = (mask.map(GivenMask::new).transpose()?, recipes.len());
        Ok(Self { options, target: None, in_place: false, shared_mask, requests, variants })
    }

    /// `input` is the file's path, if it has one.
    pub fn open(
        &self,
        mut file: Source,
        input: Option<&Path>,
        threads: Threads,
    ) -> Result<(Opened<'_>, Vec<Picture>)> {
        let options = &self.options;
        let source = identify(&file)?;
        if let Some(path) = input {
            names::refuse_raw_by_name(source, path)?;
        }
        let target = self.target_for(source, &file, input)?;
        let mask = self.mask_for(input)?;
        let is_nine_patch = input.and_then(nine_patch::stem).is_some();
        guard(|| {
            let mut decoding = Decoding::new(options.max_pixels);
            decoding.keeps_format = target == source;
            decoding.palette_suffices =
                target == source && mask.is_none() && self.requests.is_empty() && !is_nine_patch;
            decoding.takes_pages = target == source || codec_of(target)?.holds.pages;
            decoding.workers = workers(threads);
            let ((mut pictures, mut container), location_notes) =
                self.decode(&mut file, [source, target], &mut decoding)?;
            if pictures.is_empty() {
                return Err(Error::damaged("it has no image"));
            }
            for Picture { metadata, .. } in &mut pictures {
                if options.strip {
                    metadata.strip()
                } else {
                    metadata.drop_thumbnails(&mut decoding.notes)
                }
            }
            let mut notes = Notes::default();
            if self.target.is_none() && target != source {
                let words = format!("wrote it as {target}, since {source} is read but not written");
                notes.add(NoteCode::FormatChanged, words);
            }
            let losses = Losses::new(options, self.in_place).with(&decoding.notes);
            // The note on what becomes of those bytes comes when they are written.
            decoding.notes.0.retain(|note| !matches!(note.loss, Some(Loss::UnlistedBytes(_))));
            notes.extend(&decoding.notes);
            if target != source {
                pictures = arrange(pictures, target, options.max_pixels, &mut notes)?;
                let extras =
                    std::mem::replace(&mut container, (codec_of(target)?.blank)()).extras();
                convert::note_losses(
                    if options.strip { Vec::new() } else { extras },
                    target,
                    &mut notes,
                );
            }
            let has_guides =
                is_nine_patch && pictures.len() == 1 && nine_patch::has_guides(&mut pictures[0])?;
            let selections =
                self.select_all(&mut pictures, mask.as_ref(), target == source, threads)?;
            Ok((
                Opened {
                    options,
                    file,
                    source,
                    target,
                    was: decoding.was,
                    container,
                    mask,
                    has_guides,
                    selections,
                    notes,
                    location_notes,
                    losses,
                },
                pictures,
            ))
        })
    }

    fn target_for(&self, source: Format, file: &Source, input: Option<&Path>) -> Result<Format> {
        if source.is_read_only() && self.in_place {
            return Err(not_replaced(source));
        }
        let target =
            self.target.map_or_else(|| guard(|| default_target(source, file, input)), Ok)?;
        if target == Format::Svg && source != target {
            return Err(Error::mismatch(format!(
                "this is {source}, and only SVG is written as SVG; choose another format"
            )));
        }
        if self.options.indexed && target != Format::Png {
            return Err(Error::mismatch(message!(
                "{--indexed} writes PNG, and this {} file would be replaced; use {--out-dir}",
                source
            )));
        }
        Ok(target)
    }

    /// This holds the pixels in memory if a selection needs them, or if variants can share them.
    fn select_all(
        &self,
        pictures: &mut [Picture],
        mask: Option<&GivenMask>,
        keeps_format: bool,
        threads: Threads,
    ) -> Result<Vec<FileSelection>> {
        let rasters = pictures.iter().filter_map(|picture| picture.content.raster());
        let is_shared = self.variants > 1
            && rasters.map(Raster::bytes).fold(0, usize::saturating_add) <= SHARED_BYTES;
        if self.requests.is_empty() && !is_shared {
            return Ok(Vec::new());
        }
        let mask = mask.filter(|_| !self.requests.is_empty());
        let mask = mask.map(|mask| mask.coverage.whole(workers(threads))).transpose()?;
        Picture::hold(pictures, workers(threads), keeps_format, |pictures| {
            let find = |request| {
                FileSelection::new(request, pictures, mask.as_deref(), &self.options, threads)
            };
            self.requests.iter().map(find).collect()
        })?
    }

    fn mask_for(&self, input: Option<&Path>) -> Result<Option<GivenMask>> {
        match (&self.shared_mask, &self.options.mask, input) {
            (None, Some(template), Some(input)) => {
                GivenMask::open(&mask::path_for(template, input), &self.options).map(Some)
            }
            (None, Some(_), None) => Err(Error::usage(
                "the mask's {stem} needs an input with a name; name the mask itself",
            )),
            (shared, ..) => Ok(shared.clone()),
        }
    }
}

impl Opened<'_> {
    /// Writes the selection, if the options ask for that.
    pub(crate) fn save_mask(&mut self, path: &Path, writing: Writing<'_>) -> Result<()> {
        let mask = self.selections.first_mut().and_then(|selected| selected.to_save.take());
        mask.map_or(Ok(()), |mask| saved_mask::write(mask, path, writing))
    }
}
