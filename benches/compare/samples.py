"""The files that the races read, made from the photos when first needed."""

from collections.abc import Callable
from functools import cached_property
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import numpy as np
import pyvips
from PIL import Image

from .encoding import Encoding
from .inputs import Photos

PHOTO, SMALL_PHOTO = (4032, 3024), (1632, 1224)
# The huge image is so many photos wide and high.
TILES = (2, 5)
# The two kinds of product shot: their size, and whether chroma is subsampled.
SHOTS = (((1080, 1340), "on"), ((1274, 1580), "off"))
CATALOG_FILES = 24
ICON_SIDES = (16, 24, 32, 48, 64, 128)
GIF_SIZE, GIF_FRAMES = (480, 360), 24

_JPEG = {"Q": 92, "subsample_mode": "on"}
# The options for each kind of file; its name ends in this key.
_KINDS: dict[str, dict[str, object]] = {
    "jpg": _JPEG,
    "progressive.jpg": {**_JPEG, "interlace": True},
    "png": {"compression": 2, "filter": "all"},
    "tiff": {"compression": "lzw", "predictor": "horizontal"},
    "webp": {"Q": 90, "effort": 2},
    "lossless.webp": {"lossless": True, "effort": 1},
}


def _load(path: Path) -> Any:
    image = pyvips.Image.new_from_file(str(path)).copy()
    # A TIFF would keep the mark, and only some tools would turn it.
    image.remove("orientation")
    return image


def _fill(image: Any, size: tuple[int, int]) -> Any:
    return image.thumbnail_image(size[0], height=size[1], crop="centre")


def _every_tool_writes(path: Path, progressive: bool) -> bool:
    encoding = Encoding.of(path)
    return encoding.progressive == progressive and encoding.subsampling is not None and Image.open(path).mode == "RGB"


class Samples:
    def __init__(self, photos: Photos, folder: Path, catalog: Path | None) -> None:
        self.photos, self._folder, self._catalog = photos, folder, catalog

    def _file(self, stem: str, kind: str, image: Callable[[], Any], **options: object) -> Path:
        path = self._folder / f"{stem}.{kind}"
        if not path.exists():
            image().write_to_file(str(path), keep="none", **(_KINDS[kind] | options))
        return path

    @cached_property
    def _photo(self) -> Any:
        return _fill(_load(self.photos.jpegs[0]), PHOTO).copy_memory()

    def photo(self, kind: str) -> Path:
        return self._file("photo", kind, lambda: self._photo)

    def small_photo(self, kind: str) -> Path:
        return self._file("small", kind, lambda: _fill(self._photo, SMALL_PHOTO))

    def huge(self, kind: str) -> Path:
        # Mirrored, since Deflate would find a plain copy within its window, which no real photo allows.
        size = (PHOTO[0] * TILES[0], PHOTO[1] * TILES[1])
        return self._file("huge", kind, lambda: self._photo.embed(0, 0, *size, extend="mirror"))

    def baseline_jpegs(self, count: int) -> list[Path]:
        """The photos themselves, unless they are of another kind."""

        def baseline(path: Path) -> Path:
            if _every_tool_writes(path, progressive=False):
                return path
            return self._file(f"baseline-{path.stem}", "jpg", lambda: _load(path))

        return [baseline(path) for path in self.photos.jpegs[:count]]

    def catalog(self) -> list[Path]:
        if self._catalog is None:
            return [self._shot(index, path) for index, path in enumerate(islice(cycle(self.photos.jpegs), 8))]
        jpegs = sorted(path for path in self._catalog.iterdir() if path.suffix.lower() in (".jpg", ".jpeg"))
        found = [path for path in jpegs if _every_tool_writes(path, progressive=True)]
        if not found:
            raise SystemExit(f"{self._catalog} has no progressive RGB JPEG at 4:4:4 or 4:2:0")
        # From all through the folder, since neighbours are often one product.
        count = min(CATALOG_FILES, len(found))
        return [found[index * len(found) // count] for index in range(count)]

    def _shot(self, index: int, path: Path) -> Path:
        size, subsample = SHOTS[index // 2 % 2]

        def crop() -> Any:
            photo = _load(path)
            width = photo.width // 2
            return _fill(photo.crop(index * width // 8, 0, width, photo.height), size)

        return self._file(f"shot-{index}", "progressive.jpg", crop, subsample_mode=subsample)

    def icons(self) -> list[Path]:
        """Discs with soft rims, cut from the photos and reduced to flat colours."""
        return [self._icon(index, path, side) for index, path in enumerate(self.photos.pngs[:4]) for side in ICON_SIDES]

    def _icon(self, index: int, path: Path, side: int) -> Path:
        icon = Image.open(path).resize((side, side)).quantize(16).convert("RGB")
        radius = np.hypot(*(np.indices((side, side)) - (side - 1) / 2))
        icon.putalpha(Image.fromarray((255 * (side / 2 - radius).clip(0, 1)).astype(np.uint8)))
        target = self._folder / f"icon-{index}-{side}.png"
        icon.save(target, icc_profile=None)
        return target

    def animation(self) -> Path:
        """A pan across the photo, with one palette."""
        (width, height), step = GIF_SIZE, 4
        scene = Image.fromarray(_fill(self._photo, (width + step * GIF_FRAMES, height)).numpy()).quantize(256)
        first, *rest = (scene.crop((step * index, 0, step * index + width, height)) for index in range(GIF_FRAMES))
        target = self._folder / "pan.gif"
        first.save(target, save_all=True, append_images=rest, duration=50, loop=0, optimize=False)
        return target
