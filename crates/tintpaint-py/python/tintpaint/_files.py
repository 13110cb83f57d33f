"""What the functions on files take and give."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypedDict

Color: TypeAlias = str | Sequence[int]
StrPath: TypeAlias = str | os.PathLike[str]


class FileOptions(TypedDict, total=False):
    """Keyword arguments for files, each as the command-line flag of that name."""

    format: str | None
    quality: int | None
    background: Color
    strip: bool
    raw_colors: bool
    indexed: bool
    max_pixels: int
    mask: StrPath | None
    invert_mask: bool


@dataclass(frozen=True)
class Report:
    """A finished file. Its notes say what could not be kept or had to be converted."""

    format: str
    width: int
    height: int
    notes: list[str]


class LossWarning(UserWarning):
    """Something in a file could not be kept, where there is no `Report` to say so."""
