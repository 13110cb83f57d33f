//! Every step of a recipe, in the order of the help.
//!
//! The names of steps and parameters are promises in four languages. After a change, run
//! `just bindings`.

use tintpaint_scalar::Filter;

use super::kind::{Method, StepKind, Unit, trimmed};
use crate::Recipe;

pub fn kinds() -> impl Iterator<Item = &'static StepKind> {
    FILTERS.iter().chain(PLACES).chain(SETTINGS)
}

/// They run in the order given. The length makes a forgotten row a compile error.
pub static FILTERS: [StepKind; Filter::NAMES.len()] = trimmed([
    StepKind {
        name: "recolor",
        parameters: &["color"],
        method: Method::Color(Recipe::recolor),
        help: "Make the part exactly {color} and keep its folds and highlights; black, white and grey \
               work too. If nothing says where, it finds the product",
    },
    StepKind {
        name: "tint",
        parameters: &["color"],
        method: Method::Color(Recipe::tint),
        help: "Paint everything in the hue of {color}, and keep each pixel's brightness: white takes \
               the colour, navy paints like blue, and black stays black. Use {recolor} for an exact \
               colour, and {fill} for black icons",
    },
    StepKind {
        name: "tint-luma",
        parameters: &["color"],
        method: Method::Color(Recipe::tint_luma),
        help: "Paint everything in the hue of {color}, like a toned print: white and black stay",
    },
    StepKind {
        name: "replace",
        parameters: &["from", "to"],
        method: Method::Colors(Recipe::replace),
        help: "Turn {from} into exactly {to} and keep its shading; other hues and greys stay. Several \
               in a row act at once, so two colours can trade places",
    },
    StepKind {
        name: "swap",
        parameters: &["from", "to"],
        method: Method::Colors(Recipe::swap),
        help: "Turn one exact colour into another, greys too. Several in a row act at once",
    },
    StepKind {
        name: "theme",
        parameters: &["colors"],
        method: Method::Palette(Recipe::theme),
        help: "Draw every colour smoothly toward a palette: a list of colours, or one of {themes}",
    },
    StepKind {
        name: "fill",
        parameters: &["color"],
        method: Method::Color(Recipe::fill),
        help: "Make everything one flat {color} and keep transparency, for icons of one colour",
    },
    StepKind {
        name: "duotone",
        parameters: &["dark", "light"],
        method: Method::Colors(Recipe::duotone),
        help: "Map black to {dark} and white to {light}, like a print in two inks",
    },
    StepKind {
        name: "whiten",
        parameters: &["amount"],
        method: Method::Number(Unit::Amount, Recipe::whiten),
        help: "Mix in white: 0 is none, and 1 leaves only white",
    },
    StepKind {
        name: "blacken",
        parameters: &["amount"],
        method: Method::Number(Unit::Amount, Recipe::blacken),
        help: "Mix in black: 0 is none, and 1 leaves only black",
    },
    StepKind {
        name: "add-whiteness",
        parameters: &["amount"],
        method: Method::Number(Unit::Amount, Recipe::add_whiteness),
        help: "Wash colours out, by adding to HWB whiteness; from -1 to 1",
    },
    StepKind {
        name: "add-blackness",
        parameters: &["amount"],
        method: Method::Number(Unit::Amount, Recipe::add_blackness),
        help: "Dull colours, by adding to HWB blackness; from -1 to 1",
    },
    StepKind {
        name: "shift-hue",
        parameters: &["degrees"],
        method: Method::Number(Unit::Degrees, Recipe::shift_hue),
        help: "Turn every hue round the colour circle",
    },
    StepKind {
        name: "saturate",
        parameters: &["amount"],
        method: Method::Number(Unit::Gain, Recipe::saturate),
        help: "Make colours more vivid or less: -1 is grey, and 1 doubles saturation",
    },
    StepKind {
        name: "invert-lightness",
        parameters: &[],
        method: Method::Alone(Recipe::invert_lightness),
        help: "Turn light to dark and dark to light, and keep hues",
    },
]);

/// Where the filters land. They may stand anywhere in their part, and may repeat.
pub static PLACES: &[StepKind] = &trimmed([
    StepKind {
        name: "part",
        parameters: &["name"],
        method: Method::Name(Recipe::part),
        help: "Start another part, with its own selection, filters and settings. All parts select on \
               the original, so their order does not matter",
    },
    StepKind {
        name: "product",
        parameters: &[],
        method: Method::Alone(Recipe::product),
        help: "Only the main product: not the backdrop, skin or hair",
    },
    StepKind {
        name: "everywhere",
        parameters: &[],
        method: Method::Alone(Recipe::everywhere),
        help: "The whole image, where {recolor} would look for the product",
    },
    StepKind {
        name: "at",
        parameters: &["point"],
        method: Method::Point(Recipe::at),
        help: "Only the part at this point, in pixels from the top left or like 50%,40%; may repeat",
    },
    StepKind {
        name: "not-at",
        parameters: &["point"],
        method: Method::Point(Recipe::not_at),
        help: "Keep the part at this point out; may repeat",
    },
    StepKind {
        name: "like",
        parameters: &["color"],
        method: Method::Color(Recipe::like),
        help: "Only the parts of this colour, wherever they are; may repeat",
    },
    StepKind {
        name: "mask-class",
        parameters: &["number"],
        method: Method::Class(Recipe::mask_class),
        help: "The mask holds class numbers, and {number} is the part; may repeat",
    },
    StepKind {
        name: "fit-mask",
        parameters: &[],
        method: Method::Alone(Recipe::fit_mask),
        help: "Move a rough mask onto the picture's own edges, and leave no rim of the old colour there",
    },
    StepKind {
        name: "keep",
        parameters: &["color"],
        method: Method::Color(Recipe::keep),
        help: "Leave this exact colour as it is, such as a magenta key; may repeat",
    },
]);

/// Each holds for the whole of its part, wherever it stands.
pub static SETTINGS: &[StepKind] = &trimmed([
    StepKind {
        name: "box",
        parameters: &["corners"],
        method: Method::Box(Recipe::in_box),
        help: "Keep the selection between two corners, in pixels or like 0%,50%,100%,100%. With no point or \
               colour it selects the main thing there, and with {everywhere} the whole rectangle",
    },
    StepKind {
        name: "reach",
        parameters: &["amount"],
        method: Method::Number(Unit::Amount, Recipe::reach),
        help: "How far a selection grows, from 0 to 1: under 0.5 takes less, and over 0.5 more. Unless \
               set, each image decides",
    },
    StepKind {
        name: "strength",
        parameters: &["amount"],
        method: Method::Number(Unit::Amount, Recipe::strength),
        help: "Blend this much of the result with the original, from 0 to 1",
    },
    StepKind {
        name: "only-hue",
        parameters: &["start", "end"],
        method: Method::Range(Unit::Degrees, Recipe::only_hue),
        help: "Only hues from {start} up to {end} degrees; 340 to 20 crosses red",
    },
    StepKind {
        name: "only-saturation",
        parameters: &["low", "high"],
        method: Method::Range(Unit::Amount, |recipe, low, high| recipe.only_saturation(low..=high)),
        help: "Only HSV saturations from {low} to {high}, where 0 is grey and 1 is vivid",
    },
    StepKind {
        name: "only-value",
        parameters: &["low", "high"],
        method: Method::Range(Unit::Amount, |recipe, low, high| recipe.only_value(low..=high)),
        help: "Only HSV values from {low} to {high}, where 0 is black and 1 is bright",
    },
    StepKind {
        name: "finish",
        parameters: &["finish"],
        method: Method::Finish(Recipe::finish),
        help: "How {recolor} shades: gloss keeps the white of reflections, metal tints them, and matte \
               paints every pixel whatever its hue. Unless set it is auto, and each image decides",
    },
    StepKind {
        name: "from",
        parameters: &["color"],
        method: Method::Color(Recipe::old_color),
        help: "The part's true colour, which {recolor} moves in place of the measured one, so that \
               separate frames match",
    },
    StepKind {
        name: "tolerance",
        parameters: &["degrees"],
        method: Method::Number(Unit::Degrees, Recipe::tolerance),
        help: "How far from the old colour's hue {replace} acts fully: 15 unless set",
    },
    StepKind {
        name: "feather",
        parameters: &["degrees"],
        method: Method::Number(Unit::Degrees, Recipe::feather),
        help: "Over how many degrees {replace} and {only-hue} fade out: 15 unless set",
    },
    StepKind {
        name: "within",
        parameters: &["codes"],
        method: Method::Codes(Recipe::within),
        help: "By how much, out of 255, each channel may differ from the old colour of {swap}: 0 unless set",
    },
    StepKind {
        name: "linear",
        parameters: &["linear"],
        method: Method::Switch(Recipe::linear),
        help: "Filter and blend in linear light",
    },
]);

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::steps::add_step;

    /// Texts and numbers that it takes. The first has one value for each parameter.
    fn examples(method: Method) -> &'static [(&'static [&'static str], &'static [f64])] {
        match method {
            Method::Alone(_) => &[(&[], &[])],
            Method::Switch(_) => &[(&[], &[1.0])],
            Method::Color(_) => &[(&["red"], &[]), (&["blue"], &[])],
            Method::Colors(_) => {
                &[(&["red", "navy"], &[]), (&["red", "lime"], &[]), (&["lime", "navy"], &[])]
            }
            Method::Palette(_) => &[
                (&["red"], &[]),
                (&["red", "navy"], &[]),
                (&["red", "lime"], &[]),
                (&["lime", "navy"], &[]),
            ],
            Method::Point(_) => &[(&["1,2"], &[]), (&["1,3"], &[]), (&["1%,2"], &[])],
            Method::Box(_) => &[(&["1,2,3,4"], &[]), (&["1,2,3,4%"], &[])],
            Method::Name(_) => &[(&["trim"], &[]), (&["sole"], &[])],
            Method::Finish(_) => &[(&["gloss"], &[]), (&["metal"], &[]), (&["matte"], &[])],
            Method::Codes(_) | Method::Class(_) => &[(&[], &[1.0]), (&[], &[2.0])],
            Method::Number(..) => &[(&[], &[0.25]), (&[], &[0.5])],
            Method::Range(..) => &[(&[], &[0.25, 0.75]), (&[], &[0.25, 0.5]), (&[], &[0.5, 0.75])],
        }
    }

    fn with_example(step: &StepKind) -> Recipe {
        let (texts, numbers) = examples(step.method)[0];
        assert_eq!(step.parameters.len(), texts.len() + numbers.len(), "{}", step.name);
        add_step(Recipe::new(), step.name, texts, numbers).unwrap()
    }

    #[test]
    fn each_name_adds_the_filter_of_that_name() {
        for (name, example) in Filter::NAMES.into_iter().zip(Filter::examples()) {
            let step = FILTERS.iter().find(|step| step.name == name).expect(name);
            let painter = with_example(step).prepare_unmeasured().unwrap();
            let added = painter.chain().filters().iter().map(std::mem::discriminant);
            assert!(added.eq([std::mem::discriminant(&example)]), "{name}");
        }
    }

    #[test]
    fn no_two_steps_do_the_same() {
        let mut recipes = vec![Recipe::new()];
        for step in kinds() {
            let recipe = with_example(step);
            assert!(!recipes.contains(&recipe), "{}", step.name);
            recipes.push(recipe);
        }
    }

    #[test]
    fn every_step_and_each_of_its_values_changes_the_fingerprint() {
        let mut seen = HashSet::from([Recipe::new().fingerprint()]);
        for step in kinds() {
            for (texts, numbers) in examples(step.method) {
                let recipe = add_step(Recipe::new(), step.name, texts, numbers).unwrap();
                assert!(seen.insert(recipe.fingerprint()), "{} {texts:?} {numbers:?}", step.name);
            }
        }
    }

    #[test]
    fn every_step_prints_and_parses_back() {
        for kind in kinds() {
            let recipe = with_example(kind);
            assert!(recipe.to_string().starts_with(&format!("--{}", kind.name)), "{recipe}");
            assert_eq!(recipe.to_string().parse::<Recipe>().unwrap(), recipe);
        }
    }

    #[test]
    fn each_help_names_only_steps_that_exist() {
        for step in kinds() {
            let help = step.help(|name| format!("--{name}"), str::to_uppercase);
            for flag in help.split("--").skip(1) {
                let name = flag.split([' ', ',', ':']).next().unwrap();
                assert!(kinds().any(|other| other.name == name), "{help}");
            }
        }
    }
}
