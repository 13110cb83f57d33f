//! One file, from its bytes to new bytes: decode, paint, fit to the format, encode.

pub(crate) mod cmyk;
mod convert;
pub(crate) mod mask;
mod options;
pub(crate) mod output;
mod paint;
mod report;
mod space;

use std::fs::File;
use std::io::{Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use tintpaint_simd::Threads;

pub use options::FileOptions;
pub(crate) use paint::Painters;
pub(crate) use report::Notes;
pub use report::Report;

use crate::error::Result;
use crate::formats::codec::{Container, Decoding, Encoding};
use crate::formats::sniff;
use crate::picture::{Bitmap, Picture};
use crate::{Error, Format};

/// Makes a codec's panic the failure of one file.
fn guard<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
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
    pub(crate) options: FileOptions,
    shared_mask: Option<Arc<Bitmap>>,
}

/// A decoded file, less its pictures, which each variant paints for itself.
pub(crate) struct Opened<'a> {
    options: &'a FileOptions,
    source: Format,
    target: Format,
    container: Box<dyn Container>,
    mask: Option<Arc<Bitmap>>,
    notes: Notes,
}

impl Opener {
    pub(crate) fn new(options: FileOptions) -> Result<Self> {
        options.check()?;
        let shared = options.mask.as_deref().filter(|template| !mask::is_per_input(template));
        let shared_mask =
            shared.map(|path| mask::load(path, &options).map(Arc::new)).transpose()?;
        Ok(Self { options, shared_mask })
    }

    /// `input` is the file's path, if it has one. Without a `target`, the format stays.
    pub(crate) fn open(
        &self,
        file: Vec<u8>,
        input: Option<&Path>,
        target: Option<Format>,
        threads: Threads,
    ) -> Result<(Opened<'_>, Vec<Picture>)> {
        let options = &self.options;
        let source = sniff::identify(&file)?;
        let target = target.unwrap_or(source);
        if options.indexed && target != Format::Png {
            return Err(Error::mismatch(format!(
                "--indexed writes PNG, and this {source} file would be replaced; use --out-dir"
            )));
        }
        let mask = match (&self.shared_mask, &options.mask, input) {
            (None, Some(template), Some(input)) => {
                Some(Arc::new(mask::load(&mask::path_for(template, input), options)?))
            }
            (None, Some(_), None) => {
                return Err(Error::usage(
                    "the mask's {stem} needs an input with a name; name the mask itself",
                ));
            }
            (shared, ..) => shared.clone(),
        };
        guard(|| {
            let mut decoding =
                Decoding::new(options.max_pixels, target == source && mask.is_none());
            decoding.threads = threads;
            let (mut pictures, mut container) = (source.codec()?.decode)(file, &mut decoding)?;
            let mut notes = decoding.notes;
            if mask.as_ref().is_some_and(|mask| mask.bytes.iter().all(|&byte| byte == 0)) {
                notes.add("the mask covers nothing; it must be light and opaque where the colours are to change");
            }
            if pictures.is_empty() {
                return Err(Error::damaged("it has no image"));
            }
            for Picture { metadata, .. } in &mut pictures {
                if options.strip { metadata.strip() } else { metadata.drop_thumbnails(&mut notes) }
            }
            if target != source {
                pictures = convert::arrange(pictures, target, &mut notes)?;
                let extras = std::mem::replace(&mut container, (target.codec()?.blank)()).extras();
                convert::note_losses(
                    if options.strip { Vec::new() } else { extras },
                    target,
                    &mut notes,
                );
            }
            Ok((Opened { options, source, target, container, mask, notes }, pictures))
        })
    }
}

impl Opened<'_> {
    /// Paints `pictures`, and returns what writes them. Little can fail after this but the disk.
    pub(crate) fn paint(
        &self,
        mut pictures: Vec<Picture>,
        painters: &Painters,
    ) -> Result<impl FnOnce(&mut dyn Write) -> Result<Report>> {
        let Self { options, source, target, .. } = *self;
        let mut notes = self.notes.clone();
        guard(|| {
            pictures.iter_mut().try_for_each(|picture| {
                painters.paint(picture, self.mask.as_deref(), &mut notes)?;
                if options.indexed {
                    paint::into_color(picture, &mut notes)?;
                }
                if target == source {
                    Ok(())
                } else {
                    convert::fit(picture, target, painters, options, &mut notes)
                }
            })
        })?;
        let threads = painters.recipe.thread_choice();
        Ok(move |out: &mut dyn Write| {
            let (width, height) = pictures[0].size;
            let FileOptions { quality, strip, indexed, .. } = *options;
            let from_lossy = source == Format::Jpeg;
            let mut encoding =
                Encoding { out, notes: &mut notes, quality, from_lossy, strip, indexed, threads };
            guard(|| self.container.encode(pictures, &mut encoding))?;
            Ok(Report { format: target, width, height, notes: notes.0 })
        })
    }
}
