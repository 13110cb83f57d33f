//! One file, from its bytes to new bytes: decode, select, paint, fit to the format, encode.

mod change;
pub(crate) mod cmyk;
mod convert;
mod cover;
mod first_frame;
pub(crate) mod mask;
mod options;
pub(crate) mod output;
pub(crate) mod paint;
mod palette;
pub(crate) mod paths;
mod report;
pub(crate) mod saved_mask;
pub(crate) mod shown;
mod space;
pub(crate) mod text;

use std::fs::File;
use std::io::{Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use change::Change;
use cover::Covers;
pub(crate) use first_frame::FirstFrame;
pub use options::FileOptions;
use output::Replacing;
pub(crate) use paint::Painters;
pub use palette::{MainColor, Palette};
pub use report::Report;
use tintpaint_simd::Threads;

use crate::error::Result;
use crate::formats::codec::{Container, Decoding, Encoding};
use crate::formats::sniff;
use crate::notes::Notes;
use crate::picture::{Bitmap, Picture};
use crate::selection::Request;
use crate::{Error, Format, NoteCode, Recipe, Selection};

/// Makes a codec's panic the failure of one file.
pub(crate) fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        Err(Error::damaged(format!("it made a codec panic: {}", message.unwrap_or("no message"))))
    })
}

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>> {
    read_stream(File::open(path).map_err(|cause| Error::io("read", cause))?)
}

/// Reads it all, unless its start shows that it is no image.
pub(crate) fn read_stream(mut stream: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(sniff::HEAD);
    stream
        .by_ref()
        .take(sniff::HEAD as u64)
        .read_to_end(&mut bytes)
        .map_err(|cause| Error::io("read", cause))?;
    sniff::identify(&bytes)?;
    stream.read_to_end(&mut bytes).map_err(|cause| Error::io("read", cause))?;
    Ok(bytes)
}

/// Checked options, with what all files share.
pub(crate) struct Opener {
    options: FileOptions,
    /// The format to write, unless each input keeps its own.
    target: Option<Format>,
    in_place: bool,
    shared_mask: Option<Arc<Bitmap>>,
    /// Those of all the variants, each once.
    requests: Vec<Request>,
}

/// A decoded file, less its pictures, which each variant paints for itself.
pub(crate) struct Opened<'a> {
    options: &'a FileOptions,
    source: Format,
    target: Format,
    container: Box<dyn Container>,
    mask: Option<Arc<Bitmap>>,
    mask_is_empty: bool,
    /// For each request.
    covers: Vec<Covers>,
    /// What encoding the file again costs.
    notes: Notes,
}

/// One variant of a file, ready to write. Little can fail after this but the disk.
pub(crate) struct Painted<'a, B> {
    opened: &'a Opened<'a>,
    pictures: Vec<Picture>,
    /// The input's bytes, if nothing at all is to change.
    original: Option<B>,
    selection: Option<&'a Selection>,
    notes: Notes,
    threads: Threads,
}

/// Each once.
fn requests_of<'r>(recipes: impl IntoIterator<Item = &'r Recipe>, masked: bool) -> Vec<Request> {
    let mut requests = Vec::new();
    for request in recipes.into_iter().filter_map(|recipe| recipe.request(masked)) {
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
        let requests = requests_of(recipes, options.mask.is_some());
        options.save_mask.iter().try_for_each(|path| saved_mask::check(path, &requests))?;
        let shared = options.mask.as_deref().filter(|template| !mask::is_per_input(template));
        let shared_mask =
            shared.map(|path| mask::load(path, &options).map(Arc::new)).transpose()?;
        Ok(Self { options, target, in_place, shared_mask, requests })
    }

    /// For outputs in their input's format, under a `mask` that is no file.
    #[cfg(feature = "cli")]
    pub(crate) fn under(mask: Option<Bitmap>, options: FileOptions, recipes: &[Recipe]) -> Self {
        let requests = requests_of(recipes, mask.is_some());
        Self { options, target: None, in_place: false, shared_mask: mask.map(Arc::new), requests }
    }

    /// `input` is the file's path, if it has one.
    pub(crate) fn open(
        &self,
        file: &[u8],
        input: Option<&Path>,
        threads: Threads,
    ) -> Result<(Opened<'_>, Vec<Picture>)> {
        let options = &self.options;
        let source = sniff::identify(file)?;
        input.into_iter().try_for_each(|path| sniff::refuse_raw_by_name(source, path))?;
        let target = self.target.unwrap_or(source);
        if options.indexed && target != Format::Png {
            return Err(Error::mismatch(format!(
                "--indexed writes PNG, and this {source} file would be replaced; use --out-dir"
            )));
        }
        let mask = self.mask_for(input)?;
        let mask_is_empty =
            mask.as_ref().is_some_and(|mask| mask.bytes.iter().all(|&byte| byte == 0));
        guard(|| {
            let mut decoding = Decoding::new(options.max_pixels);
            decoding.keeps_format = target == source;
            decoding.palette_suffices =
                target == source && mask.is_none() && self.requests.is_empty();
            decoding.in_place = self.in_place;
            decoding.threads = threads;
            let (mut pictures, mut container) = (source.codec()?.decode)(file, &mut decoding)?;
            let mut notes = decoding.notes;
            if pictures.is_empty() {
                return Err(Error::damaged("it has no image"));
            }
            for Picture { metadata, .. } in &mut pictures {
                if options.strip { metadata.strip() } else { metadata.drop_thumbnails(&mut notes) }
            }
            if target != source {
                pictures = convert::arrange(pictures, target, options.max_pixels, &mut notes)?;
                let extras = std::mem::replace(&mut container, (target.codec()?.blank)()).extras();
                convert::note_losses(
                    if options.strip { Vec::new() } else { extras },
                    target,
                    &mut notes,
                );
            }
            let find =
                |request| Covers::find(request, &pictures, mask.as_deref(), options, threads);
            let covers = self.requests.iter().map(find).collect::<Result<_>>()?;
            Ok((
                Opened { options, source, target, container, mask, mask_is_empty, covers, notes },
                pictures,
            ))
        })
    }

    fn mask_for(&self, input: Option<&Path>) -> Result<Option<Arc<Bitmap>>> {
        match (&self.shared_mask, &self.options.mask, input) {
            (None, Some(template), Some(input)) => {
                Ok(Some(Arc::new(mask::load(&mask::path_for(template, input), &self.options)?)))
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
    pub(crate) fn save_mask(&mut self, path: &Path, replacing: Replacing) -> Result<()> {
        let mask = self.covers.first_mut().and_then(|covers| covers.to_save.take());
        mask.map_or(Ok(()), |mask| saved_mask::write(mask, path, replacing))
    }

    /// `original` has the input's bytes. It is dropped before encoding unless they are the result.
    pub(crate) fn paint<B>(
        &self,
        mut pictures: Vec<Picture>,
        original: B,
        painters: &Painters,
    ) -> Result<Painted<'_, B>> {
        let Self { options, source, target, .. } = *self;
        let (mut costs, mut change) = (self.notes.clone(), Change::Nothing);
        let request = painters.recipe.request(self.mask.is_some());
        let covers = self.covers.iter().find(|covers| Some(&covers.request) == request.as_ref());
        guard(|| {
            pictures.iter_mut().enumerate().try_for_each(|(index, picture)| {
                let cover = covers.map(|covers| &covers.pictures[index]);
                change =
                    change.max(painters.paint(picture, self.mask.as_deref(), cover, &mut costs)?);
                if options.indexed {
                    paint::into_color(picture, &mut costs)?;
                }
                if target == source {
                    Ok(())
                } else {
                    convert::fit(picture, target, painters, options, &mut costs)
                }
            })
        })?;

        let mut notes = Notes(painters.recipe.notes());
        options.note_unused(target, &mut notes);
        if self.mask_is_empty {
            let words = "the mask covers nothing; it must be light and opaque where the colours are to change";
            notes.add(NoteCode::MaskEmpty, words);
        }
        let selection = covers.map(|covers| &covers.selection);
        covers.iter().for_each(|covers| notes.extend(covers.notes.clone()));
        let rewrites = target != source || options.rewrites(target);
        let copies = change == Change::Nothing && !rewrites;
        // A recipe with no filter is how a library caller asks for a conversion alone.
        if change < Change::Visible && (copies || painters.recipe.has_filters()) {
            let what =
                if copies { "no pixel, so the file is as it was" } else { "no visible pixel" };
            let advice = match selection {
                Some(Selection { color: None, .. }) => "nothing was selected".to_owned(),
                _ => painters.advice_for_no_change(self.mask.is_some())?,
            };
            notes.add(NoteCode::Unchanged, format!("changed {what}: {advice}"));
        }
        // A copy costs nothing, but what was not painted may be why it is one.
        costs.0.retain(|(code, _)| !copies || *code == NoteCode::DataLeft);
        notes.extend(costs);
        let (original, threads) = (copies.then_some(original), painters.recipe.thread_choice());
        Ok(Painted { opened: self, pictures, original, selection, notes, threads })
    }
}

impl<B: AsRef<[u8]>> Painted<'_, B> {
    /// The report, if the result is the input byte for byte.
    pub(crate) fn as_unchanged(&self) -> Option<Report> {
        let report = || {
            Report::new(
                self.opened.target,
                self.pictures[0].size,
                self.notes.clone(),
                self.selection,
            )
        };
        self.original.is_some().then(report)
    }

    pub(crate) fn write(self, out: &mut dyn Write) -> Result<Report> {
        let Self { opened, pictures, original, selection, mut notes, threads } = self;
        let size = pictures[0].size;
        let FileOptions { quality, subsampling, strip, indexed, .. } = *opened.options;
        let mut encoding = Encoding {
            out,
            notes: &mut notes,
            quality,
            subsampling,
            from_lossy: opened.source == Format::Jpeg,
            strip,
            indexed,
            threads,
        };
        match original {
            Some(bytes) => encoding.write(&[bytes.as_ref()])?,
            None => guard(|| opened.container.encode(pictures, &mut encoding))?,
        }
        Ok(Report::new(opened.target, size, notes, selection))
    }
}
