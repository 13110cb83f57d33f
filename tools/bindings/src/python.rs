//! The methods that Python's `Recipe` inherits.

use heck::ToSnakeCase;
use tintpaint_core::Finish;
use tintpaint_core::steps::{Method, StepKind, kinds};

use crate::prose::{GENERATED, lines};

const PREFACE: &str = r#"
from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Generic, Literal, TypeVar

from . import _lists
from ._files import Color, StrPath
from ._selection import Coordinate, box_text, name_text, point_text

Recipe = TypeVar("Recipe")


class Steps(Generic[Recipe]):
    __slots__ = ()

    def _then(self, name: str, colors: tuple[Color, ...], *numbers: float) -> Recipe:
        raise NotImplementedError
"#;

pub(crate) fn methods() -> String {
    let methods = String::from_iter(kinds().map(method));
    format!("\"\"\"A method for each step of a recipe.\n\n{GENERATED}\n\"\"\"\n{PREFACE}{methods}")
}

/// `from` is a keyword.
fn keyword(parameter: &str) -> &str {
    match parameter {
        "from" => "old",
        "to" => "new",
        other => other,
    }
}

fn method(step: &StepKind) -> String {
    let name = step.name.to_snake_case();
    let method = if name == "from" { "old_color" } else { &name };
    let names = Vec::from_iter(step.parameters.iter().map(|name| keyword(name)));
    let typed =
        |kind: &str| String::from_iter(names.iter().map(|name| format!(", {name}: {kind}")));
    let (values, numbers) = (names.join(", "), format!("(), {}", names.join(", ")));
    let (parameters, arguments) = match step.method {
        Method::Alone(_) => (String::new(), "()".into()),
        Method::Color(_) => (typed("Color"), format!("({values},)")),
        Method::Colors(_) => (typed("Color"), format!("({values})")),
        Method::Palette(_) => {
            (typed("StrPath | Iterable[Color]"), format!("tuple(_lists.theme({values}))"))
        }
        Method::Point(_) => (
            ", x: Coordinate | Sequence[Coordinate], y: Coordinate | None = None".into(),
            "(point_text(x, y),)".into(),
        ),
        Method::Box(_) => (
            format!(", *{values}: Coordinate | Iterable[Coordinate]"),
            format!("(box_text({values}),)"),
        ),
        Method::Name(_) => (typed("str"), format!("(name_text({values}),)")),
        Method::Finish(_) => {
            (typed(&format!("Literal{:?}", Finish::NAMES)), format!("({values},)"))
        }
        Method::Switch(_) => (typed("bool = True"), numbers),
        Method::Codes(_) | Method::Class(_) => (typed("int"), numbers),
        Method::Number(..) | Method::Range(..) => (typed("float"), numbers),
    };
    let help = step.help(|name| name.to_snake_case() + "()", |name| format!("`{}`", keyword(name)));
    format!(
        "\n    def {method}(self{parameters}) -> Recipe:\n{}        return self._then(\"{name}\", {arguments})\n",
        docstring(&(help + "."))
    )
}

/// Within ruff's 120 columns.
fn docstring(text: &str) -> String {
    const INDENT: &str = "        ";
    match &lines(text, 120 - INDENT.len() - r#""""""""#.len())[..] {
        [line] => format!("{INDENT}\"\"\"{line}\"\"\"\n"),
        lines => format!("{INDENT}\"\"\"{}\n{INDENT}\"\"\"\n", lines.join(&format!("\n{INDENT}"))),
    }
}
