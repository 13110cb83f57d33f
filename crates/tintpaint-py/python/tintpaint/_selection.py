"""Points, and what a recipe selected."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

# Whole pixels, or a percentage such as "50%".
Coordinate: TypeAlias = int | str


@dataclass(frozen=True)
class SelectedPart:
    """What one `part` of a recipe covered, in the terms of `Selection`."""

    name: str
    color: str | None
    share: float
    sure: bool


@dataclass(frozen=True)
class Selection:
    """What a recipe covered in one image.

    `color` is its typical colour before the change, as "#rrggbb", or `None` if nothing was covered.
    `share` is its share of the image. `sure` is false if it is empty, or if the product was to be
    found and that was not clear. `parts` has each `part` of the recipe, in order.
    """

    color: str | None
    share: float
    sure: bool
    parts: tuple[SelectedPart, ...] = field(default=(), init=False)


def selection_of(
    color: str | None, share: float, sure: bool, parts: list[tuple[str, str | None, float, bool]]
) -> Selection:
    """From the native module's tuple."""
    selection = Selection(color, share, sure)
    # Without parts, its `vars` are just the keys of the command's JSON.
    if parts:
        object.__setattr__(selection, "parts", tuple(SelectedPart(*part) for part in parts))
    return selection


def name_text(name: object) -> str:
    """A part's name, which must not pass for a colour's codes."""
    if not isinstance(name, str):
        raise ValueError(f"{name!r} is not a name; pass text such as 'trim'")
    return name


def _joined(coordinates: Iterable[Coordinate]) -> str:
    return ",".join(part if isinstance(part, str) else str(operator.index(part)) for part in coordinates)


def box_text(corners: tuple[Any, ...]) -> str:
    """The box as the command takes it, from that text, from four coordinates, or from one list of them."""
    given = corners[0] if len(corners) == 1 and not isinstance(corners[0], str) else corners
    try:
        return _joined(given)
    except TypeError:
        raise ValueError(f"{given!r} is not a box; pass x1, y1, x2, y2 in whole pixels, or like '50%'") from None


def point_text(x: Coordinate | Sequence[Coordinate], y: Coordinate | None) -> str:
    """The point as the command takes it."""
    if isinstance(x, str) and y is None:
        return x
    given: Any = x if y is None else (x, y)
    try:
        across, down = given
        return _joined((across, down))
    except (TypeError, ValueError):
        raise ValueError(f"{given!r} is not a point; pass x and y in whole pixels, or as text such as '50%'") from None
