//! The table that `Recipe` makes its methods from, and their types.

use tintpaint_core::skin::{Caller, Method, Step, steps, theme_names};

use crate::prose::{GENERATED, block_comment};

/// The name in `js/values.js` of what each parameter is.
const fn kind(method: Method) -> &'static str {
    match method {
        Method::Color(_) | Method::Colors(_) => "color",
        Method::Palette(_) => "palette",
        Method::Point(_) => "point",
        Method::Switch(_) => "switch",
        Method::Alone(_) | Method::Codes(_) | Method::Number(..) | Method::Range(..) => "number",
    }
}

pub(crate) fn table() -> String {
    let row = |step: &Step| {
        let (method, kind) = (Caller::JavaScript.spell(step.name), kind(step.method));
        let (name, parameters) = (step.name, step.parameters);
        format!("  {method}: {{ name: {name:?}, kind: {kind:?}, parameters: {parameters:?} }},\n")
    };
    format!(
        "// {GENERATED}\n\n/** @type {{Record<string, import(\"./values.js\").Method>}} */\n\
         export const METHODS = {{\n{}}};\n",
        String::from_iter(steps().map(row))
    )
}

pub(crate) fn declarations() -> String {
    let themes = theme_names().map(|name| format!("{name:?}")).join(" | ");
    let methods = Vec::from_iter(steps().map(declaration)).join("\n");
    format!(
        r##"// {GENERATED}

/** CSS text, such as `"teal"` or `"#3399ff"`, or red, green and blue from 0 to 255. */
export type Color = string | readonly [number, number, number];

/** Whole pixels from the top left, or a percentage such as `"50%"`. */
export type Coordinate = number | string;

export type Theme = {themes};

/** Each gives a new recipe. A value that is out of range throws a `RangeError` at once. */
export declare class Steps {{
{methods}}}
"##
    )
}

fn declaration(step: &Step) -> String {
    let typed = |kind: &str| {
        Vec::from_iter(step.parameters.iter().map(|name| format!("{name}{kind}"))).join(", ")
    };
    let overloads = match step.method {
        Method::Color(_) | Method::Colors(_) => vec![typed(": Color")],
        Method::Palette(_) => vec![typed(": Theme | Iterable<Color>")],
        Method::Point(_) => vec!["x: Coordinate, y: Coordinate".into(), typed(": string")],
        Method::Switch(_) => vec![typed("?: boolean")],
        Method::Alone(_) | Method::Codes(_) | Method::Number(..) | Method::Range(..) => {
            vec![typed(": number")]
        }
    };
    let help = step.help(Caller::JavaScript, |name| format!("`{name}`")) + ".";
    let (help, name) = (block_comment(&help, "  "), Caller::JavaScript.spell(step.name));
    overloads.iter().map(|parameters| format!("{help}  {name}({parameters}): this;\n")).collect()
}
