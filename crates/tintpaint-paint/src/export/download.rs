//! Full-size files, by the pipeline that batches use.

use std::io::{Cursor, Write};

use serde::{Deserialize, Serialize};
use tintpaint_codecs::metadata::Orientation;
use tintpaint_codecs::picture::{Bitmap, Picture};
use tintpaint_core::disk::input::guard;
use tintpaint_core::disk::output::Sink;
use tintpaint_core::file::{Opener, PreparedRecipe, saved_mask};
use tintpaint_core::{Error, ErrorKind, Format, Recipe, Result, Threads};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::colorway::Colorway;
use crate::doubts::worded;
use crate::input::Input;
use crate::session::Session;
use crate::settings::Settings;

/// The archive is made in memory, and browsers hold about this much of one download.
const MAX_ARCHIVE_BYTES: usize = 2_000_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Wanted {
    /// The colourway that is shown.
    Image,
    /// Every colourway, in a ZIP archive.
    All,
    Mask,
    /// The colours, for `--each-from`.
    List,
}

/// A copy of the work, so that editing can go on while a file is made.
pub struct Download {
    input: Input,
    settings: Settings,
    /// The steps that select. Without them it goes by the mask.
    steps: Option<Recipe>,
    /// As stored.
    mask: Bitmap,
    orientation: Orientation,
}

#[derive(Serialize)]
pub struct File {
    name: String,
    /// What `apply` would have said.
    notes: Vec<String>,
    #[serde(skip)]
    pub bytes: Vec<u8>,
}

impl Download {
    pub fn of(session: &mut Session) -> Result<Self> {
        let settings = session.settings.clone();
        let document = session.document()?;
        Ok(Self {
            input: document.input.clone(),
            steps: document.selecting_steps(&settings),
            settings: document.effective(&settings),
            mask: document.pyramid.full.mask.duplicate()?,
            orientation: document.orientation,
        })
    }

    pub fn make(self, wanted: Wanted) -> Result<File> {
        let mut bytes = Vec::new();
        let name = match wanted {
            Wanted::Image | Wanted::All => return self.painted(wanted),
            Wanted::Mask => {
                let mask = self.orientation.display(self.mask)?;
                guard(|| saved_mask::encode(mask, Format::Png, &mut Cursor::new(&mut bytes)))?;
                self.input.mask_name()
            }
            Wanted::List => {
                bytes.extend(b"Name,Hex\n");
                for Colorway { word, color, .. } in self.settings.distinct_colorways() {
                    bytes.extend(format!("{word},{color}\n").bytes());
                }
                self.input.colorways_name("csv")
            }
        };
        Ok(File { name, notes: Vec::new(), bytes })
    }

    /// The file is opened, and its part selected, once for all the colourways.
    fn painted(self, wanted: Wanted) -> Result<File> {
        let Self { input, settings, steps, mask, orientation } = self;
        let is_archive = wanted == Wanted::All;
        let colorways =
            if is_archive { settings.distinct_colorways() } else { vec![settings.colorway()] };
        let recipe = |colorway| settings.add_to(steps.clone().unwrap_or_default(), colorway);
        let recipes = Vec::from_iter(colorways.iter().copied().map(recipe));
        let mask = steps.is_none().then(|| orientation.display(mask)).transpose()?;
        let opener = Opener::under(mask.map(Into::into), input.options.clone(), &recipes)?;
        let at_input = |error: Error| error.at(&input.path);
        let (opened, pictures) =
            opener.open(input.file.clone(), Some(&input.path), Threads::Pool).map_err(at_input)?;

        let paint = |colorway| {
            let copies = pictures.iter().map(Picture::duplicate).collect::<Result<_, _>>()?;
            let prepared = PreparedRecipe::new(recipe(colorway), input.options.raw_colors)?;
            let mut bytes = Vec::new();
            let report = opened.write(copies, &prepared, Sink::Memory(&mut bytes))?;
            let notes = worded(report.as_ref());
            let name = input.painted_name(settings.suffix(colorway));
            Ok(File { name, notes: notes.collect(), bytes })
        };
        if is_archive {
            let files = colorways.into_iter().map(|colorway| paint(colorway).map_err(at_input));
            archive(input.colorways_name("zip"), files)
        } else {
            paint(settings.colorway()).map_err(at_input)
        }
    }
}

/// The files are stored as they are, since most formats are packed already. Each note is given once.
fn archive(name: String, files: impl Iterator<Item = Result<File>>) -> Result<File> {
    let failed = |cause| Error::io("make the archive", cause);
    let (mut zip, mut notes, mut size) = (ZipWriter::new(Cursor::new(Vec::new())), Vec::new(), 0);
    for file in files {
        let mut file = file?;
        size += file.bytes.len();
        if size > MAX_ARCHIVE_BYTES {
            let words = format!(
                "together the colourways are over {} GB; download them one by one, or use the command",
                MAX_ARCHIVE_BYTES / 1_000_000_000
            );
            return Err(Error::new(ErrorKind::TooLarge, words));
        }
        zip.start_file(file.name, SimpleFileOptions::default())
            .map_err(|cause| failed(cause.into()))?;
        zip.write_all(&file.bytes).map_err(failed)?;
        file.notes.retain(|note| !notes.contains(note));
        notes.append(&mut file.notes);
    }
    let bytes = zip.finish().map_err(|cause| failed(cause.into()))?.into_inner();
    Ok(File { name, notes, bytes })
}
