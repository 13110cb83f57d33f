"""Reading lists of colours from files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from . import _native
from ._files import Color, StrPath

_Entry = TypeVar("_Entry")


def read(path: StrPath, parse: Callable[[bytes], list[_Entry]]) -> list[_Entry]:
    file = Path(path).read_bytes()
    try:
        return parse(file)
    except ValueError as problem:
        raise ValueError(f"{os.fspath(path)}: {problem}") from None


def theme(given: StrPath | Iterable[Color]) -> Iterable[Color]:
    """A name comes before a file, as on the command line."""
    if not isinstance(given, str | os.PathLike):
        return given
    if isinstance(given, str):
        try:
            return _native.named_theme(given)
        except ValueError:
            if Path(given).stem == given and not os.path.exists(given):
                raise
    return read(given, _native.parse_theme)
