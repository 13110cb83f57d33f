//! Each flag of a recipe, and what it adds.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::path::Path;
use std::str::FromStr;

use tintpaint::by_name::{Add, FILTERS, NamedFilter};
use tintpaint::scalar::Hsv;
use tintpaint::{Color, Recipe};

use super::PLACEHOLDER;
use crate::lists;
use crate::values::{amount, codes, degrees, gain, range};

#[derive(Clone, Copy)]
pub(super) struct Flag {
    pub(super) name: &'static str,
    pub(super) values: &'static [&'static str],
    pub(super) help: &'static str,
    add: Adds,
}

#[derive(Clone, Copy)]
enum Adds {
    Filter(Add),
    Setting(fn(Recipe, &Values<'_>) -> Result<Recipe, String>),
}

/// Filters may repeat, and run in the order typed.
pub(super) fn filters() -> impl Iterator<Item = Flag> {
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
    pub(super) fn add_to(self, recipe: Recipe, values: &Values<'_>) -> Result<Recipe, String> {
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
pub(super) const HINTS: &[Flag] = &[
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

pub(super) const KEEP: Flag = Flag {
    name: "keep",
    values: &["COLOR"],
    help: "Leave this exact colour as it is, such as a magenta key; may repeat",
    add: Adds::Setting(|recipe, values| Ok(recipe.keep(values.color(0)?))),
};

/// These hold for the whole chain, wherever they are typed.
pub(super) const SETTINGS: &[Flag] = &[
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

/// One flag with its values.
pub(super) struct Typed {
    pub(super) flag: Flag,
    pub(super) texts: Vec<OsString>,
    /// The colours of the list that it names. All variants share them, as a pipe is read only once.
    pub(super) listed: OnceCell<Result<Vec<Color>, String>>,
}

/// The values after one flag, in one variant.
pub(super) struct Values<'a> {
    pub(super) typed: &'a Typed,
    pub(super) each: Option<Color>,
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
