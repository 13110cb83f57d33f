//! The flags that make a recipe, shared by `apply`, `color` and `lut`.

use std::str::FromStr;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use tintpaint::by_name::{Add, FILTERS, NamedFilter};
use tintpaint::scalar::Hsv;
use tintpaint::{Color, Recipe};

use crate::Stop;
use crate::values::{amount, degrees, range};

/// The colour that each variant fills in.
pub const PLACEHOLDER: &str = "{}";

#[derive(Clone, Copy)]
struct Flag {
    name: &'static str,
    values: &'static [&'static str],
    help: &'static str,
    add: Adds,
}

#[derive(Clone, Copy)]
enum Adds {
    Filter(Add),
    Setting(fn(Recipe, &Values<'_>) -> Result<Recipe, String>),
}

/// Filters may repeat, and run in the order typed.
fn filters() -> impl Iterator<Item = Flag> {
    FILTERS.iter().map(|&NamedFilter { name, values, help, add }| Flag {
        name,
        values,
        help,
        add: Adds::Filter(add),
    })
}

impl Flag {
    fn add_to(self, recipe: Recipe, values: &Values<'_>) -> Result<Recipe, String> {
        if self.name == "replace" && Hsv::from(values.color(0)?.rgb()).hue.is_none() {
            return Err("black, white and grey have no hue to find pixels by; use --like FROM \
                        --recolor TO, --fill or --duotone"
                .into());
        }
        Ok(match self.add {
            Adds::Filter(Add::Color(add)) => add(recipe, values.color(0)?),
            Adds::Filter(Add::Colors(add)) => add(recipe, values.color(0)?, values.color(1)?),
            Adds::Filter(Add::Amount(add)) => add(recipe, amount(values.first())?),
            Adds::Filter(Add::Degrees(add)) => add(recipe, degrees(values.first())?),
            Adds::Setting(set) => set(recipe, values)?,
        })
    }
}

/// Each adds to the selection, wherever it is typed.
const HINTS: &[Flag] = &[
    Flag {
        name: "at",
        values: &["X,Y"],
        help: "Only the part at this point, in pixels from the top left or like 50%,40%; may repeat. \
               `tintpaint palette` lists points",
        add: Adds::Setting(|recipe, values| Ok(recipe.at(values.parsed(0)?))),
    },
    Flag {
        name: "not-at",
        values: &["X,Y"],
        help: "Keep the part at this point out; may repeat",
        add: Adds::Setting(|recipe, values| Ok(recipe.not_at(values.parsed(0)?))),
    },
    Flag {
        name: "like",
        values: &["COLOR"],
        help: "Only the parts of this colour, wherever they are; may repeat",
        add: Adds::Setting(|recipe, values| Ok(recipe.like(values.color(0)?))),
    },
];

/// These hold for the whole chain, wherever they are typed.
const SETTINGS: &[Flag] = &[
    Flag {
        name: "reach",
        values: &["AMOUNT"],
        help: "How far a selection grows: under 50% takes less, and over 50% more [default: each image decides]",
        add: Adds::Setting(|recipe, values| Ok(recipe.reach(amount(values.first())?))),
    },
    Flag {
        name: "strength",
        values: &["AMOUNT"],
        help: "Blend this much of the result with the original",
        add: Adds::Setting(|recipe, values| Ok(recipe.strength(amount(values.first())?))),
    },
    Flag {
        name: "only-hue",
        values: &["A..B"],
        help: "Only hues from A up to B degrees; 340..20 crosses red. `tintpaint color` shows a colour's hue",
        add: Adds::Setting(|recipe, values| {
            range(values.first(), degrees).map(|(start, end)| recipe.only_hue(start, end))
        }),
    },
    Flag {
        name: "only-saturation",
        values: &["A..B"],
        help: "Only HSV saturations from A to B, such as 40%..100%",
        add: Adds::Setting(|recipe, values| {
            range(values.first(), amount).map(|(low, high)| recipe.only_saturation(low..=high))
        }),
    },
    Flag {
        name: "only-value",
        values: &["A..B"],
        help: "Only HSV values from A to B",
        add: Adds::Setting(|recipe, values| {
            range(values.first(), amount).map(|(low, high)| recipe.only_value(low..=high))
        }),
    },
    Flag {
        name: "tolerance",
        values: &["DEGREES"],
        help: "How far from FROM's hue --replace acts fully [default: 15]",
        add: Adds::Setting(|recipe, values| Ok(recipe.tolerance(degrees(values.first())?))),
    },
    Flag {
        name: "feather",
        values: &["DEGREES"],
        help: "How far beyond that --replace and --only-hue fade out [default: 15]",
        add: Adds::Setting(|recipe, values| Ok(recipe.feather(degrees(values.first())?))),
    },
];

pub const COVERAGE_HEADING: &str = "Where the filters land";
const FILTER_HEADING: &str = "Filters (run in the order typed)";

/// The values after one flag.
struct Values<'a> {
    texts: &'a [String],
    each: Option<Color>,
}

impl Values<'_> {
    fn first(&self) -> &str {
        &self.texts[0]
    }

    fn color(&self, index: usize) -> Result<Color, String> {
        match self.texts[index].as_str() {
            PLACEHOLDER => self.each.ok_or_else(|| {
                "{} stands for the colours of `apply --each` or `--each-from`; add one".to_owned()
            }),
            _ => self.parsed(index),
        }
    }

    fn parsed<T: FromStr<Err = tintpaint::Error>>(&self, index: usize) -> Result<T, String> {
        self.texts[index].parse().map_err(|error: tintpaint::Error| error.to_string())
    }
}

/// The recipe's flags, in the order typed.
pub struct RecipeArgs {
    typed: Vec<(Flag, Vec<String>)>,
    linear: bool,
}

impl RecipeArgs {
    /// From a recipe's flags and their values, and no others.
    pub fn of_words(words: &[String]) -> Result<Self, Stop> {
        let command = Self::augment_args(Command::new("recipe").no_binary_name(true));
        let parsed = command
            .try_get_matches_from(words)
            .and_then(|matches| Self::from_arg_matches(&matches));
        parsed.map_err(|error| Stop::Usage(error.to_string()))
    }

    fn has(&self, name: &str) -> bool {
        self.typed.iter().any(|(flag, _)| flag.name == name)
    }

    pub fn require_filter(&self) -> Result<&Self, Stop> {
        let found = FILTERS.iter().any(|filter| self.has(filter.name));
        found.then_some(self).ok_or_else(|| {
            Stop::Usage("there is no filter; add one, such as --tint teal (see --help)".into())
        })
    }

    /// The recipe of a command that sees no image.
    pub fn for_colors(&self) -> Result<Recipe, Stop> {
        if self.has("reach") {
            return Err(Stop::Usage(
                "--reach grows a selection in an image, and here there is none; leave it out"
                    .into(),
            ));
        }
        self.recipe(None)
    }

    pub fn has_placeholder(&self) -> bool {
        self.typed.iter().any(|(_, texts)| texts.iter().any(|text| text == PLACEHOLDER))
    }

    /// The recipe, with `each` for every `{}`.
    pub fn recipe(&self, each: Option<Color>) -> Result<Recipe, Stop> {
        if self.has("tolerance") && !self.has("replace") {
            return Err(Stop::Usage(
                "--tolerance belongs to --replace; add that, or widen --only-hue".into(),
            ));
        }
        self.typed.iter().try_fold(Recipe::new().linear(self.linear), |recipe, (flag, texts)| {
            flag.add_to(recipe, &Values { texts, each })
                .map_err(|problem| Stop::Usage(format!("--{}: {problem}", flag.name)))
        })
    }
}

impl FromArgMatches for RecipeArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut typed = Vec::new();
        for flag in filters().chain(HINTS.iter().chain(SETTINGS).copied()) {
            let places =
                matches.indices_of(flag.name).into_iter().flatten().step_by(flag.values.len());
            let occurrences = matches.get_occurrences::<String>(flag.name).into_iter().flatten();
            typed.extend(
                places
                    .zip(occurrences)
                    .map(|(place, texts)| (place, flag, texts.cloned().collect())),
            );
        }
        typed.sort_by_key(|&(place, ..)| place);
        Ok(Self {
            typed: typed.into_iter().map(|(_, flag, texts)| (flag, texts)).collect(),
            linear: matches.get_flag("linear"),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

/// For a command that sees no image. It still takes the flags that need one, to say why not.
pub fn hide_image_flags(arg: Arg) -> Arg {
    let name = arg.get_id().as_str();
    let needs_image =
        ["recolor", "reach"].contains(&name) || HINTS.iter().any(|flag| flag.name == name);
    if needs_image { arg.hide(true) } else { arg }
}

impl Args for RecipeArgs {
    fn augment_args(command: Command) -> Command {
        let arg = |flag: &Flag| {
            let may_be_negative = matches!(flag.values, ["AMOUNT" | "DEGREES" | "A..B" | "X,Y"]);
            let arg = Arg::new(flag.name).long(flag.name).help(flag.help);
            arg.value_names(flag.values)
                .num_args(flag.values.len())
                .allow_hyphen_values(may_be_negative)
        };
        let linear = Arg::new("linear")
            .long("linear")
            .action(ArgAction::SetTrue)
            .help("Filter and blend in linear light");
        command
            .args(
                filters()
                    .map(|flag| arg(&flag).action(ArgAction::Append).help_heading(FILTER_HEADING)),
            )
            .mut_arg("recolor", |arg| arg.alias("recolour"))
            .arg(linear.help_heading(FILTER_HEADING))
            .args(
                HINTS
                    .iter()
                    .map(|flag| arg(flag).action(ArgAction::Append).help_heading(COVERAGE_HEADING)),
            )
            .args(SETTINGS.iter().map(|flag| arg(flag).help_heading(COVERAGE_HEADING)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}
