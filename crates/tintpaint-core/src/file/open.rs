//! What is done once for a file, whatever its variants: reading its headers, and selecting.

use std::path::Path;

use tintpaint_codecs::codec::{Container, Decoding, Fidelity};
use tintpaint_codecs::notes::Remark;
use tintpaint_codecs::picture::{Picture, Raster};
use tintpaint_codecs::{Loss, Source};
use tintpaint_simd::Threads;

use super::arrange::arrange;
use super::cover::Covers;
use super::input::{guard, identify, workers};
use super::losses::Losses;
use super::mask::{self, GivenMask};
use super::output::Writing;
use super::{FileOptions, convert, names, nine_patch, saved_mask};
use crate::error::Result;
use crate::notes::Notes;
use crate::selection::Request;
use crate::terms::{INDEXED, OUT_DIR};
use crate::{Error, Format, NoteCode, Recipe};

/// For several variants, pixels up to this size are decoded once and held. Larger ones are decoded
/// again for each, so that memory stays bounded.
const SHARED_BYTES: usize = 40 << 20;

/// Checked options, with what all files share.
pub(crate) struct Opener {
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
pub(crate) struct Opened<'a> {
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
    pub(super) covers: Vec<Covers>,
    /// What encoding the file again costs.
    pub(super) notes: Notes,
    /// Empty unless the file has lost its location.
    pub(super) location_notes: Notes,
    pub(super) losses: Losses,
}

/// Each once.
fn requests_of(recipes: &[&Recipe], masked: bool) -> Vec<Request> {
    let mut requests = Vec::new();
    for request in recipes.iter().filter_map(|recipe| recipe.request(masked)) {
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
        options.save_mask.iter().try_for_each(|path| saved_mask::check(path, &requests))?;
        let shared = options.mask.as_deref().filter(|template| !mask::is_per_input(template));
        let shared_mask = shared.map(|path| GivenMask::open(path, &options)).transpose()?;
        Ok(Self { options, target, in_place, shared_mask, requests, variants: recipes.len() })
    }

    /// For outputs in their input's format, under a `mask` that is no file.
    #[cfg(feature = "cli")]
    pub(crate) fn under(
        mask: Option<Raster>,
        options: FileOptions,
        recipes: &[Recipe],
    ) -> Result<Self> {
        let requests = requests_of(&Vec::from_iter(recipes), mask.is_some());
        let (shared_mask, variants) = (mask.map(GivenMask::new).transpose()?, recipes.len());
        Ok(Self { options, target: None, in_place: false, shared_mask, requests, variants })
    }

    /// `input` is the file's path, if it has one.
    pub(crate) fn open(
        &self,
        mut file: Source,
        input: Option<&Path>,
        threads: Threads,
    ) -> Result<(Opened<'_>, Vec<Picture>)> {
        let options = &self.options;
        let source = identify(&file)?;
        input.into_iter().try_for_each(|path| names::refuse_raw_by_name(source, path))?;
        let target = self.target_for(source, &file, input)?;
        let mask = self.mask_for(input)?;
        let is_nine_patch = input.and_then(nine_patch::stem).is_some();
        guard(|| {
            let mut decoding = Decoding::new(options.max_pixels);
            decoding.keeps_format = target == source;
            decoding.palette_suffices =
                target == source && mask.is_none() && self.requests.is_empty() && !is_nine_patch;
            decoding.takes_pages = target == source || target.codec()?.holds.pages;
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
            let losses = Losses::under(self).with(&decoding.notes);
            // The note on what becomes of those bytes comes when they are written.
            decoding
                .notes
                .0
                .retain(|(kind, _)| !matches!(kind, Remark::Lost(Loss::UnlistedBytes(_))));
            notes.extend(decoding.notes);
            if target != source {
                pictures = arrange(pictures, target, options.max_pixels, &mut notes)?;
                let extras = std::mem::replace(&mut container, (target.codec()?.blank)()).extras();
                convert::note_losses(
                    if options.strip { Vec::new() } else { extras },
                    target,
                    &mut notes,
                );
            }
            let has_guides =
                is_nine_patch && pictures.len() == 1 && nine_patch::has_guides(&mut pictures[0])?;
            let covers =
                self.find_covers(&mut pictures, mask.as_ref(), target == source, threads)?;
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
                    covers,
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
            return Err(source.not_replaced());
        }
        let target =
            self.target.map_or_else(|| guard(|| source.default_target(file, input)), Ok)?;
        if target == Format::Svg && source != target {
            return Err(Error::mismatch(format!(
                "this is {source}, and only SVG is written as SVG; choose another format"
            )));
        }
        if self.options.indexed && target != Format::Png {
            return Err(Error::mismatch(format!(
                "{INDEXED} writes PNG, and this {source} file would be replaced; use {OUT_DIR}"
            )));
        }
        Ok(target)
    }

    /// This holds the pixels in memory if a selection needs them, or if variants can share them.
    fn find_covers(
        &self,
        pictures: &mut [Picture],
        mask: Option<&GivenMask>,
        keeps_format: bool,
        threads: Threads,
    ) -> Result<Vec<Covers>> {
        let rasters = pictures.iter().filter_map(|picture| picture.raster.as_ref());
        let is_shared = self.variants > 1
            && rasters.map(Raster::bytes).fold(0, usize::saturating_add) <= SHARED_BYTES;
        if self.requests.is_empty() && !is_shared {
            return Ok(Vec::new());
        }
        let mask = mask.filter(|_| !self.requests.is_empty());
        let mask = mask.map(|mask| mask.coverage.whole(workers(threads))).transpose()?;
        Picture::hold(pictures, workers(threads), keeps_format, |pictures| {
            let find =
                |request| Covers::find(request, pictures, mask.as_deref(), &self.options, threads);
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
        let mask = self.covers.first_mut().and_then(|covers| covers.to_save.take());
        mask.map_or(Ok(()), |mask| saved_mask::write(mask, path, writing))
    }
}
