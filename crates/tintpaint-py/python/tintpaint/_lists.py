"""Reading lists of colours from files."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from . import _native
from ._files import StrPath

_Entry = TypeVar("_Entry")


def read(path: StrPath, parse: Callable[[bytes], list[_Entry]]) -> list[_Entry]:
    file = Path(path).read_bytes()
    try:
        return parse(file)
    except ValueError as problem:
        raise ValueError(f"{os.fspath(path)}: {problem}") from None


def theme(name: StrPath) -> list[str]:
    """A name comes before a file, as on the command line."""
    if isinstance(name, str):
        try:
            return _native.named_theme(name)
        except ValueError:
            if Path(name).stem == name and not os.path.exists(name):
                raise
    return read(name, _native.parse_theme)
