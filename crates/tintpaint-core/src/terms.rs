//! The names of options in errors and notes, as the caller spells them.
//!
//! A message says `"raise {MAX_PIXELS}"`, and that reads `--max-pixels` in the command,
//! `FileOptions::max_pixels` in Rust and `max_pixels=` in Python.

use std::fmt::{self, Display};
use std::sync::OnceLock;

use crate::LEAN;

/// A user's own text in a message.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Escaping what cannot be seen takes Unicode's tables.
        if LEAN { write!(f, "\"{}\"", self.0) } else { write!(f, "{:?}", self.0) }
    }
}

/// Whose words the messages use.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caller {
    Rust,
    Command,
    Python,
    C,
    JavaScript,
}

/// Each skin is linked with a copy of this crate of its own, so one value serves all its threads.
static CALLER: OnceLock<Caller> = OnceLock::new();

impl Caller {
    /// A skin calls this before anything else. Without it, the caller is Rust.
    pub fn announce(self) {
        CALLER.get_or_init(|| self);
    }

    pub(crate) fn current() -> Self {
        CALLER.get().copied().unwrap_or(Self::Rust)
    }

    /// A name such as `not-at`, as an identifier.
    pub fn spell(self, name: &str) -> String {
        match self {
            Self::Command => name.to_owned(),
            Self::Rust | Self::Python | Self::C => name.replace('-', "_"),
            Self::JavaScript => {
                let mut camel = name.to_owned();
                while let Some(dash) = camel.find('-') {
                    camel.remove(dash);
                    camel.get_mut(dash..=dash).into_iter().for_each(str::make_ascii_uppercase);
                }
                camel
            }
        }
    }

    /// The step of this name, given any `values`.
    pub fn step(self, name: &str, values: &[&dyn Display]) -> String {
        let name = self.spell(name);
        let quoted = Vec::from_iter(values.iter().map(|value| format!("\"{value}\""))).join(", ");
        match self {
            Self::Command => {
                values.iter().fold(format!("--{name}"), |words, value| format!("{words} {value}"))
            }
            Self::C if values.is_empty() => format!("tintpaint_{name}()"),
            Self::C => format!("tintpaint_{name}(recipe, {quoted})"),
            Self::Rust | Self::Python | Self::JavaScript => format!("{name}({quoted})"),
        }
    }
}

/// A step of a recipe, by its name in the table of steps.
#[derive(Clone, Copy)]
pub(crate) struct StepTerm(&'static str);

impl StepTerm {
    /// As it is written with these values.
    pub(crate) fn with(self, values: &[&dyn Display]) -> String {
        Caller::current().step(self.0, values)
    }
}

impl Display for StepTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.with(&[]))
    }
}

/// A field of [`FileOptions`](crate::FileOptions), by the name of its flag.
#[derive(Clone, Copy)]
pub(crate) struct FileTerm(&'static str);

impl Display for FileTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SWITCHES: [&str; 4] = ["accept-doubtful", "indexed", "keep-location", "strip"];
        let caller = Caller::current();
        let name = caller.spell(self.0);
        match caller {
            Caller::Command => write!(f, "--{name}"),
            Caller::Rust => write!(f, "FileOptions::{name}"),
            // In C, a switch is its bare name.
            Caller::C if SWITCHES.contains(&self.0) => write!(f, "\"{name}\""),
            Caller::Python | Caller::C | Caller::JavaScript => write!(f, "{name}="),
        }
    }
}

/// Anything else, which follows no rule.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    command: &'static str,
    rust: &'static str,
    python: &'static str,
    /// For C and JavaScript, which have no such thing.
    otherwise: &'static str,
}

impl Term {
    /// For what the libraries all call the same, or what only Rust's batches can meet.
    const fn new(command: &'static str, library: &'static str) -> Self {
        Self { command, rust: library, python: library, otherwise: library }
    }

    const fn python(self, python: &'static str) -> Self {
        Self { python, ..self }
    }

    const fn otherwise(self, otherwise: &'static str) -> Self {
        Self { otherwise, ..self }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match Caller::current() {
            Caller::Command => self.command,
            Caller::Rust => self.rust,
            Caller::Python => self.python,
            Caller::C | Caller::JavaScript => self.otherwise,
        })
    }
}

/// The `fix` that needs a batch's settings, or `otherwise` for a caller that has none.
pub(crate) fn batch_fix(fix: impl Display, otherwise: &str) -> String {
    let has_batches = matches!(Caller::current(), Caller::Command | Caller::Rust);
    if has_batches { fix.to_string() } else { otherwise.to_owned() }
}

pub(crate) const AT: StepTerm = StepTerm("at");
pub(crate) const DUOTONE: StepTerm = StepTerm("duotone");
pub(crate) const FEATHER: StepTerm = StepTerm("feather");
pub(crate) const FILL: StepTerm = StepTerm("fill");
pub(crate) const LIKE: StepTerm = StepTerm("like");
pub(crate) const NOT_AT: StepTerm = StepTerm("not-at");
pub(crate) const ONLY_HUE: StepTerm = StepTerm("only-hue");
pub(crate) const REACH: StepTerm = StepTerm("reach");
pub(crate) const RECOLOR: StepTerm = StepTerm("recolor");
pub(crate) const REPLACE: StepTerm = StepTerm("replace");
pub(crate) const STRENGTH: StepTerm = StepTerm("strength");
pub(crate) const SWAP: StepTerm = StepTerm("swap");
pub(crate) const TINT: StepTerm = StepTerm("tint");
pub(crate) const TINT_LUMA: StepTerm = StepTerm("tint-luma");
pub(crate) const TOLERANCE: StepTerm = StepTerm("tolerance");
pub(crate) const WITHIN: StepTerm = StepTerm("within");

pub(crate) const ACCEPT_DOUBTFUL: FileTerm = FileTerm("accept-doubtful");
pub(crate) const ACCEPT_LOSS: FileTerm = FileTerm("accept-loss");
pub(crate) const EFFORT: FileTerm = FileTerm("effort");
pub(crate) const FORMAT: FileTerm = FileTerm("format");
pub(crate) const INDEXED: FileTerm = FileTerm("indexed");
pub(crate) const KEEP_LOCATION: FileTerm = FileTerm("keep-location");
pub(crate) const MASK: FileTerm = FileTerm("mask");
pub(crate) const MAX_PIXELS: FileTerm = FileTerm("max-pixels");
pub(crate) const QUALITY: FileTerm = FileTerm("quality");
pub(crate) const SAVE_MASK: FileTerm = FileTerm("save-mask");
#[cfg(feature = "svg")]
pub(crate) const STRIP: FileTerm = FileTerm("strip");
pub(crate) const SUBSAMPLING: FileTerm = FileTerm("subsampling");

pub(crate) const COPY_REST: Term = Term::new("--copy-rest", "Batch::copy_rest");
pub(crate) const EXCLUDE: Term = Term::new("--exclude", "Batch::exclude").python("exclude=");
pub(crate) const IN_PLACE: Term = Term::new("--in-place", "Destination::InPlace");
pub(crate) const NAME: Term = Term::new("--name", "Batch::name");
pub(crate) const OUT_DIR: Term = Term::new("--out-dir", "Destination::Folder");
pub(crate) const OUTPUT: Term = Term::new("-o", "Destination::File").python("apply_file()");
pub(crate) const OVERWRITE: Term =
    Term::new("--overwrite", "Existing::Overwrite").python("overwrite=True");
pub(crate) const RECURSIVE: Term = Term::new("-r", "Batch::recursive");
pub(crate) const SKIP_EXISTING: Term = Term::new("--skip-existing", "Existing::Skip");
pub(crate) const STREAM_OUTPUTS: Term =
    Term::new("-o FILE or -o -", "Destination::File or Destination::StandardOutput");
pub(crate) const VARIANTS: Term = Term::new("--each or --each-from", "Batch::with_variants");

pub(crate) const ONLY_RANGES: Term =
    Term::new("the --only ranges", "the ranges of hue, saturation and value");
pub(crate) const THREADS: Term = Term::new("--threads", "threads");
pub(crate) const PALETTE: Term = Term::new("`tintpaint palette`", "Palette::of_file")
    .python("tintpaint.palette()")
    .otherwise("the command `tintpaint palette`");
/// Without the conversion to sRGB.
pub(crate) const RAW_PALETTE: Term =
    Term::new("`tintpaint palette --exact`", "Palette::of_file with FileOptions::raw_colors")
        .python("tintpaint.palette(raw_colors=True)")
        .otherwise("the image's own numbers");
pub(crate) const COLOR_MODELS: Term = Term::new("`tintpaint color`", "scalar::Hsv")
    .python("tintpaint.rgb_to_hsv()")
    .otherwise("the command `tintpaint color`");
pub(crate) const LOOKUP_TABLE: Term = Term::new("`tintpaint lut`", "the command `tintpaint lut`");
