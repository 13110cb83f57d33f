"""The photos to time: the user's, or ones made from the fixture."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from pathlib import Path

import numpy as np
from PIL import Image

from .common import ROOT


@dataclass
class Photos:
    # Both with the fewest pixels first.
    jpegs: list[Path]
    pngs: list[Path]

    def describe(self) -> str:
        return ", ".join(f"{path.name} ({pixels(path) / 1e6:.1f} Mpx)" for path in self.jpegs + self.pngs)


def pixels(path: Path) -> int:
    width, height = Image.open(path).size
    return width * height


def copies(sources: Sequence[Path], count: int, folder: Path) -> dict[Path, Path]:
    """Copy the sources in turn into a new folder, and give each copy's source."""
    folder.mkdir()
    turns = enumerate(islice(cycle(sources), count))
    return {Path(shutil.copyfile(source, folder / f"{index:05}{source.suffix}")): source for index, source in turns}


def find(folder: Path) -> Photos:
    def plain_rgb(*suffixes: str) -> list[Path]:
        named = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in suffixes]
        found = sorted((path for path in named if Image.open(path).mode == "RGB"), key=pixels)
        if not found:
            raise SystemExit(f"{folder} has no RGB {suffixes[0]} file; give a folder with both JPEG and PNG photos")
        return found

    return Photos(plain_rgb(".jpg", ".jpeg"), plain_rgb(".png"))


def generate(folder: Path) -> Photos:
    """The fixture enlarged, with seeded grain in place of the detail that a real photo has."""
    fixture = Image.open(ROOT / "fixtures/coffee.png")
    rng = np.random.default_rng(1)
    sizes = {"generated-12.jpg": (4242, 2828), "generated-20.jpg": (5478, 3652), "generated.png": (768, 512)}
    for name, size in sizes.items():
        enlarged = np.asarray(fixture.resize(size, Image.Resampling.BICUBIC)).astype(np.int16)
        grainy = enlarged + rng.integers(-3, 4, (*enlarged.shape[:2], 1), dtype=np.int16)
        Image.fromarray(grainy.clip(0, 255).astype(np.uint8)).save(folder / name, quality=92)
    return find(folder)
