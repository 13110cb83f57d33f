from collections.abc import Sequence
from typing import TypeAlias

from ._arrays import Array
from ._files import FileOptions, StrPath

__version__: str

_Summary: TypeAlias = tuple[str, int, int, list[str]]
_Step: TypeAlias = tuple[str, Sequence[str | Sequence[int]], Sequence[float]]

class ImageError(ValueError): ...

class Recipe:
    def __init__(self, steps: Sequence[_Step]) -> None: ...
    def adds_color(self) -> bool: ...
    def paint(
        self, target: Array, source: Array | None, mask: Array | None, how: tuple[bool, bool, int | None], /
    ) -> None: ...

def convert(source: Array, target: Array, ends: tuple[str, str], planar: bool, threads: int | None, /) -> None: ...
def apply_file(
    recipe: Recipe, input: StrPath, output: StrPath, options: FileOptions, threads: int | None
) -> _Summary: ...
def apply_bytes(recipe: Recipe, file: bytes, options: FileOptions, threads: int | None) -> tuple[bytes, _Summary]: ...
def plan(
    input: StrPath, output: StrPath, options: FileOptions, overwrite: bool
) -> list[tuple[str, str | None, str, str | None]]: ...
