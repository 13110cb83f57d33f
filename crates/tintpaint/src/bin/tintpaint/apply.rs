//! `tintpaint apply`.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args};
use tintpaint::{
    Backend, Batch, Color, Destination, Effort, Existing, FileOptions, Format, NamedColor, Outcome,
    Subsampling, Summary, Threads,
};

use crate::filters::{COVERAGE_HEADING, RecipeArgs};
use crate::interrupt::{self, Interrupt};
use crate::lists::{self, is_stream};
use crate::messages::{Reporter, parse, say, words};
use crate::{Stop, help, values};

const OUTPUT: &str = "Output";
const VARIANTS: &str = "Variants ({} in a filter stands for each colour)";
const FILES: &str = "Files";
const RUNNING: &str = "Running";

const DOUBTFUL_STATUS: u8 = 3;

#[derive(Args)]
#[command(
    after_help = help::SHORT_EXAMPLES,
    after_long_help = help::EXAMPLES,
    override_usage = "tintpaint apply INPUT... FILTER... (-o FILE | --out-dir DIR | --in-place)",
    group = ArgGroup::new("destination").required(true),
)]
pub struct ApplyArgs {
    /// Image files, folders, or - for standard input
    #[arg(value_name = "INPUT", required_unless_present = "files_from")]
    inputs: Vec<PathBuf>,
    /// Look in the folders inside input folders too
    #[arg(short, long)]
    recursive: bool,
    /// Read more inputs from LIST, one a line; - is standard input
    #[arg(long, value_name = "LIST")]
    files_from: Option<PathBuf>,
    /// Leave alone the files and folders that match, such as '*-symbolic.svg'; may repeat
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,

    #[command(flatten)]
    recipe: RecipeArgs,
    /// Only where this image is light and opaque; {stem} picks a mask for each input
    #[arg(long, value_name = "FILE", help_heading = COVERAGE_HEADING)]
    mask: Option<PathBuf>,
    /// Only where the mask is dark instead
    #[arg(long, requires = "mask", help_heading = COVERAGE_HEADING)]
    invert_mask: bool,

    /// Write one file, in the format of its extension; - is standard output
    #[arg(short, long, value_name = "FILE", group = "destination", help_heading = OUTPUT)]
    output: Option<PathBuf>,
    /// Write into DIR, mirroring the tree below each input folder
    #[arg(long, value_name = "DIR", group = "destination", help_heading = OUTPUT)]
    out_dir: Option<PathBuf>,
    /// Replace each input, safely
    #[arg(long, group = "destination", help_heading = OUTPUT)]
    in_place: bool,
    /// Copy the other files into DIR too, and keep links as links, for a whole theme; implies -r
    #[arg(long, help_heading = OUTPUT)]
    copy_rest: bool,
    /// Also write the selection, as --mask takes it; {stem} makes a mask for each input
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    save_mask: Option<PathBuf>,
    /// Replace any file in DIR, and make all again, even what is up to date or was painted in place
    #[arg(long, conflicts_with = "skip_existing", help_heading = OUTPUT)]
    overwrite: bool,
    /// Leave the files in DIR that this command did not make, or that were edited since
    #[arg(long, help_heading = OUTPUT)]
    skip_existing: bool,
    /// Take a doubtful selection as a sure one, rather than setting it apart in DIR/doubtful/
    #[arg(long, help_heading = OUTPUT)]
    accept_doubtful: bool,
    /// Replace an original even if that loses its CMYK inks, layers, gain map or the like
    #[arg(long, help_heading = OUTPUT)]
    accept_loss: bool,
    /// Name the files in DIR, as in '{color}/{stem}.webp' [default: {stem}.{ext}, or {stem}-{color}.{ext} with variants]
    #[arg(long, value_name = "TEMPLATE", help_heading = OUTPUT)]
    name: Option<String>,

    /// Make a variant in COLOR; may repeat
    #[arg(long, value_name = "COLOR", value_parser = parse::<NamedColor>, help_heading = VARIANTS)]
    each: Vec<NamedColor>,
    /// Make a variant for each colour in FILE: one a line, name,colour CSV, or GIMP .gpl
    #[arg(long, value_name = "FILE", help_heading = VARIANTS)]
    each_from: Vec<PathBuf>,

    /// Write png, jpg, avif, webp, gif, tiff, bmp, tga, qoi, ppm, pam, ico, exr or hdr [default: as the input; jpg or png for HEIC and JPEG XL]
    #[arg(long, help_heading = FILES)]
    format: Option<String>,
    /// For AVIF, JPEG and lossy WebP, 1 to 100 [default: a JPEG's or AVIF's own, or else 90; 80 for AVIF]
    #[arg(long, value_name = "N", value_parser = values::quality, help_heading = FILES)]
    quality: Option<u8>,
    /// How finely JPEG and AVIF store colour: 444, 422 or 420 [default: their own, or else 420, and 444 from quality 95]
    #[arg(long, value_name = "RATIO", help_heading = FILES)]
    subsampling: Option<Subsampling>,
    /// How long to search for a smaller AVIF, JPEG, PNG, TIFF or WebP
    #[arg(long, value_name = "LEVEL", default_value = "normal", ignore_case = true, help_heading = FILES)]
    #[arg(value_parser = PossibleValuesParser::new(["fast", "normal", "small"]).try_map(|name| name.parse::<Effort>()))]
    effort: Effort,
    /// What shows through transparency in a format that has none
    #[arg(long, value_name = "COLOR", default_value = "white", value_parser = parse::<Color>, help_heading = FILES)]
    background: Color,
    /// Drop all metadata but the colour profile and the orientation
    #[arg(long, help_heading = FILES)]
    strip: bool,
    /// Keep the place where a photo was taken, which only --in-place otherwise does
    #[arg(long, help_heading = FILES)]
    keep_location: bool,
    /// Use colours as the image's own numbers, without converting them into its profile
    #[arg(long, help_heading = FILES)]
    raw_colors: bool,
    /// Make a palette PNG of a result with up to 256 colours, such as a tint. A palette file stays one without this, unless there is a mask, a selection or --recolor
    #[arg(long, help_heading = FILES)]
    indexed: bool,
    /// Refuse files with more pixels, all frames together
    #[arg(long, value_name = "N", value_parser = values::count, default_value_t = FileOptions::default().max_pixels, help_heading = FILES)]
    max_pixels: u64,

    /// Threads, and so files at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = RUNNING)]
    threads: Option<u16>,
    /// The instructions to use; all but scalar give the same bytes
    #[arg(long, value_parser = backends(), default_value = "auto", help_heading = RUNNING)]
    backend: Backend,
    /// List what would be tried, without painting or writing
    #[arg(long, help_heading = RUNNING)]
    dry_run: bool,
    /// Print errors only
    #[arg(short, long, help_heading = RUNNING)]
    quiet: bool,
    /// Print a line of JSON for each file on standard output
    #[arg(long, help_heading = RUNNING)]
    json: bool,
}

fn backends() -> impl TypedValueParser<Value = Backend> {
    let named = |name: String| {
        Backend::ALL.iter().copied().find(|backend| backend.name() == name).unwrap_or_default()
    };
    PossibleValuesParser::new(Backend::ALL.iter().map(|backend| backend.name())).map(named)
}

fn usage(message: impl Into<String>) -> Stop {
    Stop::Usage(message.into())
}

/// Once glibc has freed a block this large, it keeps smaller ones for the next file instead of
/// handing them back and faulting them in again, which costs a batch of PNGs a tenth of its time.
pub fn keep_freed_memory() {
    let mut block = Vec::<u8>::new();
    block.try_reserve_exact(4 << 20).ok();
    drop(std::hint::black_box(block));
}

pub fn run(args: ApplyArgs) -> Result<ExitCode, Stop> {
    // A codec's panic comes back as that file's error, which says all there is to say.
    std::panic::set_hook(Box::new(|_| {}));
    keep_freed_memory();
    if args.threads != Some(1) {
        crate::threads::start_pool(args.threads.map(usize::from));
    }
    let plan = args.batch()?.plan().map_err(|error| match error.kind() {
        // A mask that all files share is read here.
        tintpaint::ErrorKind::TooLarge => Stop::Failed(words(&error)),
        _ => usage(words(&error)),
    })?;

    if let Some(folder) = args.passed_over().filter(|_| !args.quiet) {
        say(&format!(
            "note: left out {} and any other subfolders; -r takes them in",
            folder.display()
        ));
    }

    if args.out_dir.iter().any(|folder| folder.to_string_lossy().contains('{')) && !args.quiet {
        say(
            "note: --out-dir is taken as typed; for a folder per colour, use --name '{color}/{stem}.{ext}'",
        );
    }

    for glob in plan.idle_exclusions().iter().filter(|_| !args.quiet) {
        say(&format!(
            "note: --exclude {glob:?} matches no file; give a name, or the end of a path"
        ));
    }

    let leftovers = plan.leftovers().to_owned();
    let interrupt = Interrupt::default();
    // Standard input may never end, and then Ctrl-C must stop the wait.
    if !args.inputs.iter().any(|input| is_stream(input)) {
        interrupt.catch(args.in_place)?;
    }
    #[cfg(unix)]
    interrupt::survive_size_limit()?;
    let mut reporter = Reporter::new(plan.total(), args.json, args.quiet);
    let on_outcome = |outcome: Outcome| {
        reporter.outcome(&outcome);
        if interrupt.has_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let summary = if args.dry_run { plan.dry_run(on_outcome) } else { plan.run(on_outcome) };
    let listed = reporter.finish(summary, &leftovers, args.dry_run);
    if args.copy_rest && summary.failed > 0 && !args.quiet {
        say("note: what failed is missing from the copy; --exclude takes a file along as it is");
    }
    if args.copy_rest && summary.doubtful > 0 && !args.quiet {
        say("note: what is in doubt is missing from the copy, until you move it up from doubtful/");
    }
    // This comes before the listing's fault, as a closed terminal takes no listing.
    if interrupt.has_come() {
        if summary.remaining > 0 && !args.dry_run {
            let again = if args.overwrite {
                "; --overwrite would begin them all anew"
            } else {
                "; the same command does the rest"
            };
            say(&format!("stopped with {} not begun{again}", summary.remaining));
        }
        return Ok(interrupt::EXIT_STATUS.into());
    }
    listed.map_err(|cause| {
        let files = if args.dry_run { "" } else { "; the images themselves are not affected" };
        Stop::Failed(format!("cannot write the listing to standard output: {cause}{files}"))
    })?;
    Ok(match summary {
        Summary { failed: 1.., .. } => ExitCode::FAILURE,
        Summary { doubtful: 1.., .. } => DOUBTFUL_STATUS.into(),
        _ => ExitCode::SUCCESS,
    })
}

impl ApplyArgs {
    fn batch(&self) -> Result<Batch, Stop> {
        let files = self.inputs.iter().chain(&self.files_from).chain(&self.each_from);
        let files = files.map(PathBuf::as_path).chain(self.recipe.lists());
        if files.filter(|path| is_stream(path)).count() > 1 {
            return Err(usage(
                "standard input can be read once only; give a file in place of one -",
            ));
        }
        let mut batch =
            self.variants(self.destination()?)?.recursive(self.recursive).options(self.options()?);
        batch = batch.existing(match (self.overwrite, self.skip_existing) {
            (true, _) => Existing::Overwrite,
            (_, true) => Existing::Skip,
            _ => Existing::Refuse,
        });
        batch = self.exclude.iter().fold(batch.copy_rest(self.copy_rest), Batch::exclude);
        if let Some(label) = self.label() {
            batch = batch.label(label);
        }
        if let Some(template) = self.template() {
            batch = batch.name(template);
        }
        for input in &self.inputs {
            batch = if is_stream(input) { batch.standard_input() } else { batch.pattern(input) };
        }
        let listed = self.files_from.as_deref().map(lists::read).transpose().map_err(usage)?;
        Ok(tintpaint::parse_path_list(&listed.unwrap_or_default())
            .into_iter()
            .fold(batch, Batch::input))
    }

    /// If the recipe comes partly from lists, the flags stand for it, so that a new row makes no new
    /// command. Records hold its digest, so its form must stay.
    fn label(&self) -> Option<String> {
        let has_lists = self.recipe.has_placeholder() || self.recipe.lists().next().is_some();
        let lists = self.each_from.iter().map(|list| ["each-from".into(), lists::name_of(list)]);
        // A colour that is in no file's name would otherwise replace another's output unasked.
        let names_colors =
            self.out_dir.is_some() && self.name.as_ref().is_none_or(|name| name.contains("{colo"));
        let colors = self.each.iter().filter(|_| !names_colors).map(|each| each.color.to_string());
        let words = self.recipe.words().chain(lists.flatten()).chain(colors);
        has_lists.then(|| Vec::from_iter(words).join("\0"))
    }

    /// A folder inside an input folder that is not searched, other than the output.
    fn passed_over(&self) -> Option<PathBuf> {
        let out_dir = self.out_dir.as_ref().and_then(|folder| folder.canonicalize().ok());
        let folders = self
            .inputs
            .iter()
            .filter(|_| !self.recursive && !self.copy_rest)
            .flat_map(|input| input.read_dir());
        folders
            .flatten()
            .flatten()
            .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()))
            .filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
            .map(|entry| entry.path())
            .find(|folder| folder.canonicalize().ok() != out_dir)
    }

    fn destination(&self) -> Result<Destination, Stop> {
        match (&self.output, &self.out_dir) {
            (Some(file), _) if !is_stream(file) => Ok(Destination::File(file.clone())),
            (Some(_), _) if self.json => {
                Err(usage("--json and -o - both need standard output; write the image to a file"))
            }
            (Some(_), _) if io::stdout().is_terminal() && !self.dry_run => {
                Err(usage("-o - would write an image to the terminal; pipe it, or name a file"))
            }
            (Some(_), _) => Ok(Destination::StandardOutput),
            (_, Some(folder)) => Ok(Destination::Folder(folder.clone())),
            _ => Ok(Destination::InPlace),
        }
    }

    fn variants(&self, destination: Destination) -> Result<Batch, Stop> {
        let mut colors = self.each.clone();
        for path in &self.each_from {
            colors.extend(lists::parsed(path, tintpaint::parse_color_list).map_err(usage)?);
        }
        let threads = if self.threads == Some(1) { Threads::Calling } else { Threads::Pool };
        let recipe = |each| {
            Ok::<_, Stop>(
                self.recipe.require_filter()?.recipe(each)?.backend(self.backend).threads(threads),
            )
        };
        if colors.is_empty() {
            if self.recipe.is_exact()
                && let Some(stray) = self.stray_color()
            {
                let stray = stray.display();
                return Err(usage(format!(
                    "there is no file {stray}; give each pair or colour its own flag, as in --swap OLD NEW --swap OLD NEW"
                )));
            }
            return Ok(Batch::new(recipe(None)?, destination));
        }
        if !self.recipe.has_placeholder() {
            return Err(usage(
                "no filter has a place for each colour; write {} there, as in --recolor '{}'",
            ));
        }
        if let Some(stray) = self.stray_color() {
            return Err(usage(format!(
                "there is no file {0}; for another colour, write --each {0}",
                stray.display()
            )));
        }
        let variants = colors.into_iter().map(|each| Ok((each.name, recipe(Some(each.color))?)));
        Ok(Batch::with_variants(variants.collect::<Result<Vec<_>, Stop>>()?, destination))
    }

    /// A colour that was meant for the flag before it, and was taken for an input.
    fn stray_color(&self) -> Option<&PathBuf> {
        let is_color = |input: &PathBuf| input.to_string_lossy().parse::<Color>().is_ok();
        self.inputs.iter().find(|input| is_color(input) && !input.exists())
    }

    fn options(&self) -> Result<FileOptions, Stop> {
        let mut options = FileOptions::default();
        options.format = self.format.as_deref().map(str::parse).transpose()?;
        options.quality = self.quality;
        options.subsampling = self.subsampling;
        options.effort = self.effort;
        options.background = self.background;
        options.strip = self.strip;
        options.keep_location = self.keep_location;
        options.accept_loss = self.accept_loss;
        options.accept_doubtful = self.accept_doubtful;
        options.raw_colors = self.raw_colors;
        options.indexed = self.indexed;
        options.max_pixels = self.max_pixels;
        options.mask.clone_from(&self.mask);
        options.save_mask.clone_from(&self.save_mask);
        options.invert_mask = self.invert_mask;
        Ok(options)
    }

    /// `--name`, with the extension spelt as `--format` spells it, as in `tif` or `ppm`.
    fn template(&self) -> Option<String> {
        let spelling =
            self.format.as_deref().map(|text| text.trim_start_matches('.').to_ascii_lowercase());
        let is_special = |spelling: &String| {
            spelling.parse::<Format>().is_ok_and(|format| format.name() != spelling)
        };
        let Some(extension) = spelling.filter(is_special).filter(|_| self.out_dir.is_some()) else {
            return self.name.clone();
        };
        let default =
            if self.recipe.has_placeholder() { "{stem}-{color}.{ext}" } else { "{stem}.{ext}" };
        Some(self.name.as_deref().unwrap_or(default).replace("{ext}", &extension))
    }
}
