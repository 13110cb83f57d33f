//! The flags that make a recipe, shared by `apply`, `color` and `lut`.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::path::Path;
use std::str::FromStr;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};
use tintpaint::by_name::{Add, FILTERS, NamedFilter};
use tintpaint::scalar::Hsv;
use tintpaint::{Color, Recipe};

use crate::values::{amount, codes, degrees, gain, range};
use crate::{Stop, lists};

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
    FILTERS.iter().flat_map(|&NamedFilter { name, values, help, add }| {
        let flag = Flag { name, values, help, add: Adds::Filter(add) };
        std::iter::once(flag).chain((name == "swap").then_some(SWAP_FROM))
    })
}

const SWAP_FROM: Flag = Flag {
    name: "swap-from",
    values: &["FILE"],
    help: "Take the pairs of --swap from two columns of a list",
    add: Adds::Setting(|recipe, values| {
        let pairs = values.listed(|path| {
            let pairs = lists::parsed(path, tintpaint::parse_swap_list)?;
            Ok(pairs.into_iter().flat_map(<[Color; 2]>::from).collect())
        })?;
        Ok(pairs.as_chunks().0.iter().fold(recipe, |recipe, &[from, to]| recipe.swap(from, to)))
    }),
};

impl Flag {
    fn add_to(self, recipe: Recipe, values: &Values<'_>) -> Result<Recipe, String> {
        if self.name == "replace" && Hsv::from(values.color(0)?.rgb()).hue.is_none() {
            return Err("black, white and grey have no hue to find pixels by; use --like FROM \
                        --recolor TO, --swap, --fill or --duotone"
                .into());
        }
        Ok(match self.add {
            Adds::Filter(Add::Color(add)) => add(recipe, values.color(0)?),
            Adds::Filter(Add::Colors(add)) => add(recipe, values.color(0)?, values.color(1)?),
            Adds::Filter(Add::Amount(add)) => add(recipe, amount(&values.first())?),
            Adds::Filter(Add::Degrees(add)) => add(recipe, degrees(&values.first())?),
            Adds::Filter(Add::Gain(add)) => add(recipe, gain(&values.first())?),
            Adds::Filter(Add::Palette(add)) => add(recipe, values.listed(lists::theme)?.to_vec()),
            Adds::Filter(Add::Alone(add)) => add(recipe),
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

const KEEP: Flag = Flag {
    name: "keep",
    values: &["COLOR"],
    help: "Leave this exact colour as it is, such as a magenta key; may repeat",
    add: Adds::Setting(|recipe, values| Ok(recipe.keep(values.color(0)?))),
};

/// These hold for the whole chain, wherever they are typed.
const SETTINGS: &[Flag] = &[
    Flag {
        name: "reach",
        values: &["AMOUNT"],
        help: "How far a selection grows: under 50% takes less, and over 50% more [default: each image decides]",
        add: Adds::Setting(|recipe, values| Ok(recipe.reach(amount(&values.first())?))),
    },
    Flag {
        name: "strength",
        values: &["AMOUNT"],
        help: "Blend this much of the result with the original",
        add: Adds::Setting(|recipe, values| Ok(recipe.strength(amount(&values.first())?))),
    },
    Flag {
        name: "only-hue",
        values: &["A..B"],
        help: "Only hues from A up to B degrees; 340..20 crosses red. `tintpaint color` shows a colour's hue",
        add: Adds::Setting(|recipe, values| {
            range(&values.first(), degrees).map(|(start, end)| recipe.only_hue(start, end))
        }),
    },
    Flag {
        name: "only-saturation",
        values: &["A..B"],
        help: "Only HSV saturations from A to B, such as 40%..100%",
        add: Adds::Setting(|recipe, values| {
            range(&values.first(), amount).map(|(low, high)| recipe.only_saturation(low..=high))
        }),
    },
    Flag {
        name: "only-value",
        values: &["A..B"],
        help: "Only HSV values from A to B",
        add: Adds::Setting(|recipe, values| {
            range(&values.first(), amount).map(|(low, high)| recipe.only_value(low..=high))
        }),
    },
    Flag {
        name: "tolerance",
        values: &["DEGREES"],
        help: "How far from FROM's hue --replace acts fully [default: 15]",
        add: Adds::Setting(|recipe, values| Ok(recipe.tolerance(degrees(&values.first())?))),
    },
    Flag {
        name: "feather",
        values: &["DEGREES"],
        help: "How far beyond that --replace and --only-hue fade out [default: 15]",
        add: Adds::Setting(|recipe, values| Ok(recipe.feather(degrees(&values.first())?))),
    },
    Flag {
        name: "within",
        values: &["N"],
        help: "By how many 8-bit codes each channel may differ from the FROM of --swap [default: 0]",
        add: Adds::Setting(|recipe, values| Ok(recipe.within(codes(&values.first())?))),
    },
];

pub const COVERAGE_HEADING: &str = "Where the filters land";
const FILTER_HEADING: &str = "Filters (run in the order typed)";

/// One flag with its values.
struct Typed {
    flag: Flag,
    texts: Vec<OsString>,
    /// The colours of the list that it names. All variants share them, as a pipe is read only once.
    listed: OnceCell<Result<Vec<Color>, String>>,
}

/// The values after one flag, in one variant.
struct Values<'a> {
    typed: &'a Typed,
    each: Option<Color>,
}

impl Values<'_> {
    fn text(&self, index: usize) -> String {
        self.typed.texts[index].to_string_lossy().into_owned()
    }

    fn first(&self) -> String {
        self.text(0)
    }

    fn listed(&self, read: fn(&Path) -> Result<Vec<Color>, String>) -> Result<&[Color], String> {
        if self.first() == PLACEHOLDER {
            return Err("{} stands for one colour, and this takes a list; run once for each".into());
        }
        let listed = self.typed.listed.get_or_init(|| read(self.typed.texts[0].as_ref()));
        listed.as_deref().map_err(String::clone)
    }

    fn color(&self, index: usize) -> Result<Color, String> {
        match self.text(index).as_str() {
            PLACEHOLDER => self.each.ok_or_else(|| {
                "{} stands for the colours of `apply --each` or `--each-from`; add one".to_owned()
            }),
            _ => self.parsed(index),
        }
    }

    fn parsed<T: FromStr<Err = tintpaint::Error>>(&self, index: usize) -> Result<T, String> {
        self.text(index).parse().map_err(|error: tintpaint::Error| error.to_string())
    }
}

/// The recipe's flags, in the order typed.
pub struct RecipeArgs {
    typed: Vec<Typed>,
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
        self.typed.iter().any(|typed| typed.flag.name == name)
    }

    pub fn require_filter(&self) -> Result<&Self, Stop> {
        let found = filters().any(|filter| self.has(filter.name));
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
        self.typed.iter().flat_map(|typed| &typed.texts).any(|text| text == PLACEHOLDER)
    }

    /// The files that its lists are in.
    pub fn lists(&self) -> impl Iterator<Item = &Path> {
        let names_list = |typed: &&Typed| matches!(typed.flag.values, ["FILE" | "FILE|NAME"]);
        self.typed.iter().filter(names_list).map(|typed| typed.texts[0].as_ref())
    }

    /// Whether it goes by exact colours.
    pub fn is_exact(&self) -> bool {
        ["swap", "swap-from", "keep"].iter().any(|name| self.has(name))
    }

    /// The recipe, with `each` for every `{}`.
    pub fn recipe(&self, each: Option<Color>) -> Result<Recipe, Stop> {
        if self.has("tolerance") && !self.has("replace") {
            return Err(Stop::Usage(
                "--tolerance belongs to --replace; add that, or widen --only-hue".into(),
            ));
        }
        self.typed.iter().try_fold(Recipe::new().linear(self.linear), |recipe, typed| {
            let added = typed.flag.add_to(recipe, &Values { typed, each });
            added.map_err(|problem| Stop::Usage(format!("--{}: {problem}", typed.flag.name)))
        })
    }
}

impl FromArgMatches for RecipeArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut typed = Vec::new();
        for flag in filters().chain([KEEP]).chain(HINTS.iter().chain(SETTINGS).copied()) {
            let places = matches.indices_of(flag.name).into_iter().flatten();
            let occurrences = matches.get_occurrences::<OsString>(flag.name).into_iter().flatten();
            for (place, texts) in places.step_by(flag.values.len().max(1)).zip(occurrences) {
                typed.push((
                    place,
                    Typed { flag, texts: texts.cloned().collect(), listed: OnceCell::new() },
                ));
            }
        }
        typed.sort_by_key(|&(place, _)| place);
        let typed = typed.into_iter().map(|(_, typed)| typed).collect();
        Ok(Self { typed, linear: matches.get_flag("linear") })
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
            let arg = arg.value_parser(value_parser!(OsString)).num_args(flag.values.len());
            match flag.values {
                // The parser keeps the place of each use only for a flag that has a value.
                [] => arg.default_missing_value(""),
                names => arg.value_names(names).allow_hyphen_values(may_be_negative),
            }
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
                    .chain([&KEEP])
                    .map(|flag| arg(flag).action(ArgAction::Append).help_heading(COVERAGE_HEADING)),
            )
            .args(SETTINGS.iter().map(|flag| arg(flag).help_heading(COVERAGE_HEADING)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}
