//! The record that each file of a batch is to have.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::job::Job;
use super::scan::Found;
use super::{Batch, Destination};
use crate::disk::digest::{Digest, Fields};
use crate::disk::paths::{as_compared, relative, resolve};
use crate::disk::record::{Earlier, Kind, Maker, Record, Records};
use crate::disk::watch::Watched;
use crate::file::mask;
use crate::{Effort, FileOptions};

pub(super) struct Lineage {
    pub(super) records: Records,
    kind: Kind,
    pub(super) command: Digest,
    /// For each variant, of its recipe and the options.
    settings: Vec<Digest>,
    mask: MaskFile,
    /// The only setting that a copy depends on.
    keeps_location: bool,
}

enum MaskFile {
    None,
    /// `None` if it is a pipe.
    Shared(Option<Box<Watched>>),
    PerInput(PathBuf),
}

/// Which input a job has, as seen from the output folder. So both can be moved together.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    pub(super) root: Digest,
    pub(super) source: Digest,
}

/// The files that one job reads. Pipes are not watched.
#[derive(Default)]
pub(super) struct Materials {
    pub(super) input: Option<Watched>,
    pub(super) mask: Option<Watched>,
    /// What has painted an input that is to be replaced.
    pub(super) earlier: Earlier,
}

/// What a job writes.
#[derive(Clone, Copy)]
pub(super) enum Product {
    Variant(usize),
    Copy,
    Mask,
}

impl Lineage {
    /// This comes before any mask is read, so that a change in between is noticed.
    pub(super) fn new(batch: &Batch) -> Self {
        let in_place = batch.destination == Destination::InPlace;
        let (coverage, encoding) = (coverage_of(&batch.options), encoding_of(&batch.options));
        let settings = batch.recipes.iter().map(|(_, recipe)| {
            Fields::default().word(recipe.fingerprint()).word(coverage).word(encoding).digest()
        });

        let mut command = Fields::default();
        match (&batch.label, &batch.recipes[0]) {
            (Some(label), _) => command.bytes("label").bytes(label),
            (None, (Some(_), variant)) => command.bytes("variants").word(variant.outline()),
            (None, (None, recipe)) => command.bytes("recipe").word(recipe.fingerprint()),
        };
        command.word(coverage);
        if let Some(mask) = &batch.options.mask {
            command.bytes("mask").path(mask);
        }
        // In place, another quality must not be a reason to paint a file twice.
        if !in_place {
            command.word(encoding).bytes(batch.name.as_deref().unwrap_or_default());
        }
        Self {
            records: Records::default(),
            kind: if in_place { Kind::InPlace } else { Kind::Output },
            command: command.digest(),
            settings: settings.collect(),
            keeps_location: batch.options.keep_location,
            mask: match &batch.options.mask {
                None => MaskFile::None,
                Some(template) if mask::is_per_input(template) => {
                    MaskFile::PerInput(template.clone())
                }
                Some(path) => MaskFile::Shared(Watched::file(path).map(Box::new)),
            },
        }
    }

    /// Whether this batch's command wrote the file that has this record.
    pub(super) fn is_own(&self, record: &Record) -> bool {
        record.kind == self.kind && record.command == self.command
    }

    /// With the mask of the job whose input is `path`.
    pub(super) fn materials(&self, path: &Path, input: Option<Watched>) -> Materials {
        let mask = match &self.mask {
            MaskFile::None => None,
            MaskFile::Shared(mask) => mask.as_deref().cloned(),
            MaskFile::PerInput(template) => Watched::file(&mask::path_for(template, path)),
        };
        let is_replaced = self.kind == Kind::InPlace && input.is_some();
        let painted =
            || self.records.maker_among(&resolve(path), |last| last.kind == Kind::InPlace);
        let last = is_replaced.then(painted).and_then(Maker::own);
        Materials { input, mask, earlier: last.as_ref().map(Earlier::after).unwrap_or_default() }
    }

    pub(super) fn record(&self, job: &Job, product: Product, materials: &Materials) -> Record {
        let digest_of = |file: &Option<Watched>| file.as_ref().map(|file| file.digest);
        let mask =
            if let MaskFile::None = self.mask { Some(0) } else { digest_of(&materials.mask) };
        let (kind, settings, mask) = match product {
            Product::Variant(variant) => (self.kind, self.settings[variant], mask),
            Product::Copy => (Kind::Output, self.keeps_location.into(), Some(0)),
            // All variants share one selection.
            Product::Mask => (Kind::Mask, self.settings[0], mask),
        };
        // Once an original is replaced, there is no input to compare.
        let input = if kind == Kind::InPlace { Some(0) } else { digest_of(&materials.input) };
        let ingredients = input
            .zip(mask)
            .map(|(input, mask)| Fields::default().word(settings).word(input).word(mask).digest());
        let Origin { root, source } = job.origin;
        Record {
            kind,
            command: self.command,
            root,
            source,
            ingredients,
            earlier: materials.earlier,
        }
    }
}

/// Of the options that change which colours land where.
fn coverage_of(options: &FileOptions) -> Digest {
    let mut fields = Fields::default();
    fields.switch("raw-colors", options.raw_colors).switch("invert-mask", options.invert_mask);
    fields.digest()
}

/// Of the options that change how the result is stored.
fn encoding_of(options: &FileOptions) -> Digest {
    let FileOptions {
        format,
        quality,
        subsampling,
        effort,
        background,
        strip,
        keep_location,
        indexed,
        raw_colors: _,
        invert_mask: _,
        mask: _,
        // These are what a user adds to finish a batch, and they change no output's bytes.
        accept_loss: _,
        accept_doubtful: _,
        max_pixels: _,
        save_mask: _,
    } = options;
    let factors = subsampling.iter().flat_map(|ratio| <[u8; 2]>::from(ratio.factors()));
    Fields::default()
        .bytes(format.map_or("", |format| format.name()))
        .numbers("quality", quality.map(f64::from))
        .numbers("subsampling", factors.map(f64::from))
        .numbers("background", background.rgb().to_array())
        .switch("fast", *effort == Effort::Fast)
        .switch("small", *effort == Effort::Small)
        .switch("strip", *strip)
        .switch("keep-location", *keep_location)
        .switch("indexed", *indexed)
        .digest()
}

/// Gives each input its [`Origin`].
pub(super) struct Origins {
    /// The output folder without links. `None` if nothing is written into one.
    seen_from: Option<PathBuf>,
    /// The input folders as they were spelt, and those of the files that were named.
    pub(super) roots: HashMap<PathBuf, Digest>,
}

impl Origins {
    pub(super) fn new(destination: &Destination) -> Self {
        let folder = match destination {
            Destination::Folder(folder) => Some(folder.as_path()),
            Destination::File(file) => file.parent(),
            Destination::InPlace | Destination::StandardOutput => None,
        };
        Self { seen_from: folder.map(resolve), roots: HashMap::new() }
    }

    pub(super) fn of(&mut self, input: &Found) -> Origin {
        let Some(seen_from) = &self.seen_from else { return Origin::default() };
        let folder = input.root();
        let root = self.roots.get(folder).copied().unwrap_or_else(|| {
            let way = as_compared(relative(seen_from, &resolve(folder)));
            let root = Fields::default().path(&way).digest();
            self.roots.insert(folder.to_owned(), root);
            root
        });
        Origin::below(root, input.path.strip_prefix(folder).unwrap_or(&input.path))
    }
}

impl Origin {
    pub(super) fn below(root: Digest, way: &Path) -> Self {
        let way = as_compared(way.to_owned());
        Self { root, source: Fields::default().word(root).path(&way).digest() }
    }
}
