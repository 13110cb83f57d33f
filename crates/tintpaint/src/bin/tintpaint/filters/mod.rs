//! The flags that make a recipe, shared by `apply`, `color` and `lut`.

mod flags;

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use tintpaint::{Color, Recipe};
use tintpaint_core::steps::{PLACES, SETTINGS};

use crate::lists;
use crate::stop::Stop;
use flags::{Flag, PLACEHOLDER, Typed, filters};

pub const COVERAGE_HEADING: &str = "Where the filters land";
const FILTER_HEADING: &str = "Filters (run in the order typed)";

/// The recipe's flags, in the order typed.
pub struct RecipeArgs {
    typed: Vec<Typed>,
}

impl RecipeArgs {
    fn has(&self, name: &str) -> bool {
        self.typed.iter().any(|typed| typed.flag.name() == name)
    }

    pub fn require_filter(&self) -> Result<&Self, Stop> {
        if filters().any(|filter| self.has(filter.name())) {
            return Ok(self);
        }
        Err(Stop::usage(
            "there is no filter; add one, such as --recolor navy for a product, or --tint teal for the whole picture",
        ))
    }

    /// The recipe of a command that sees no image.
    pub fn for_colors(&self) -> Result<Recipe, Stop> {
        if self.has("reach") {
            return Err(Stop::usage(
                "--reach grows a selection in an image, and here there is none; leave it out",
            ));
        }
        self.recipe(None)
    }

    pub fn has_placeholder(&self) -> bool {
        self.typed.iter().flat_map(|typed| &typed.texts).any(|text| text == PLACEHOLDER)
    }

    /// The files that its lists are in.
    pub fn lists(&self) -> impl Iterator<Item = &Path> {
        let lists = self.typed.iter().filter(|typed| typed.flag.names_list());
        lists.map(|typed| typed.texts[0].as_ref())
    }

    /// Each flag's name, and its values as typed.
    pub fn words(&self) -> impl Iterator<Item = String> {
        self.typed.iter().flat_map(|Typed { flag, texts, .. }| {
            let spell = |text: &OsString| {
                let text = Path::new(text);
                if flag.names_list() { lists::name_of(text) } else { text.display().to_string() }
            };
            std::iter::once(flag.name().to_owned()).chain(texts.iter().map(spell))
        })
    }

    /// Whether it goes by exact colours.
    pub fn is_exact(&self) -> bool {
        ["swap", "swap-from", "keep"].iter().any(|name| self.has(name))
    }

    /// The recipe, with `each` for every `{}`.
    pub fn recipe(&self, each: Option<Color>) -> Result<Recipe, Stop> {
        self.typed.chunk_by(|_, next| next.flag.name() != "part").try_for_each(check_part)?;
        self.typed.iter().try_fold(Recipe::new(), |recipe, typed| {
            let added = typed.add_to(recipe, each);
            added.map_err(|problem| Stop::Usage(format!("--{}: {problem}", typed.flag.name())))
        })
    }
}

/// Checks the flags from one `--part` up to the next.
fn check_part(typed: &[Typed]) -> Result<(), Stop> {
    let count = |name: &str| typed.iter().filter(|typed| typed.flag.name() == name).count();
    if let Some(setting) = SETTINGS.iter().find(|setting| count(setting.name) > 1) {
        return Err(Stop::Usage(format!(
            "--{} cannot be used multiple times in one part; give it once, or start another with --part",
            setting.name
        )));
    }
    if count("tolerance") > 0 && count("replace") == 0 {
        return Err(Stop::usage("--tolerance belongs to --replace; add that, or widen --only-hue"));
    }
    Ok(())
}

impl FromArgMatches for RecipeArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut typed = BTreeMap::new();
        for flag in filters().chain(PLACES.iter().chain(SETTINGS).map(Flag::Step)) {
            let places = matches.indices_of(flag.name()).into_iter().flatten();
            let occurrences =
                matches.get_occurrences::<OsString>(flag.name()).into_iter().flatten();
            for (place, texts) in places.step_by(flag.value_names().len().max(1)).zip(occurrences) {
                let texts = texts.cloned().collect();
                typed.insert(place, Typed { flag, texts, listed: OnceCell::new() });
            }
        }
        Ok(Self { typed: typed.into_values().collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

/// For a command that sees no image. It still takes the flags that need one, to say why not.
pub fn hide_image_flags(arg: Arg) -> Arg {
    let image_flags = [
        "part",
        "product",
        "everywhere",
        "at",
        "not-at",
        "like",
        "box",
        "mask-class",
        "fit-mask",
        "reach",
    ];
    if image_flags.contains(&arg.get_id().as_str()) { arg.hide(true) } else { arg }
}

impl Args for RecipeArgs {
    fn augment_args(command: Command) -> Command {
        let filters = filters().map(|flag| flag.arg().action(ArgAction::Append));
        let places = PLACES.iter().chain(SETTINGS);
        let places = places.map(|step| Flag::Step(step).arg().action(ArgAction::Append));
        command
            .args(filters.map(|arg| arg.help_heading(FILTER_HEADING)))
            .mut_arg("recolor", |arg| arg.alias("recolour"))
            .args(places.map(|arg| arg.help_heading(COVERAGE_HEADING)))
            .mut_args(|arg| match arg.get_id().as_str() {
                "finish" | "from" | "linear" => arg.help_heading(FILTER_HEADING),
                _ => arg,
            })
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}
