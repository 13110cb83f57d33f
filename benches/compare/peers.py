"""Tint paint in each peer: the usual route, through HSV and back, and the best that we found."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing.synchronize import Barrier
from pathlib import Path
from typing import Any

import cv2
import PIL
import pyvips
from PIL import GifImagePlugin, Image, ImageSequence

from . import pillow, vips
from .common import CORES, Array, run
from .encoding import Encoding
from .results import Entrant
from .tint import GAINS, HUE, SATURATION


def opencv_usual(bgr: Array) -> Array:
    hsv = cv2.cvtColor(bgr, cv2.COLOR_BGR2HSV_FULL)
    # The stubs know only arrays, but a tuple is how OpenCV takes a scalar.
    only_value: Any = (0, 0, 255, 0)
    paint: Any = (round(255 * HUE), round(255 * SATURATION), 0, 0)
    cv2.bitwise_and(hsv, only_value, dst=hsv)
    cv2.bitwise_or(hsv, paint, dst=hsv)
    return cv2.cvtColor(hsv, cv2.COLOR_HSV2BGR_FULL, dst=bgr)


def opencv_best(bgr: Array) -> Array:
    # Strips keep the planes in the cache; an icon fits there whole.
    rows = len(bgr) if bgr.size <= 1 << 17 else 32
    for top in range(0, len(bgr), rows):
        strip = bgr[top : top + rows]
        blue, green, red, *alpha = cv2.split(strip)
        value = cv2.max(cv2.max(blue, green), red)
        painted = [value if gain == 1 else cv2.convertScaleAbs(value, alpha=gain) for gain in reversed(GAINS)]
        cv2.merge([*painted, *alpha], dst=strip)
    return bgr


def _magick_usual(_: None) -> list[str]:
    return (
        f"-colorspace HSB -channel R -evaluate set {100 * HUE}% -channel G -evaluate set {100 * SATURATION}% "
        "+channel -colorspace sRGB"
    ).split()


def _magick_best(_: None) -> list[str]:
    matrix = ",".join(f"{gain},0,0" for gain in GAINS)
    return f"-grayscale Brightness -set colorspace sRGB -color-matrix {matrix} -type TrueColor".split()


@dataclass(frozen=True)
class Route:
    tool: str
    name: str
    # The tool's own kind of image in, and out.
    paint: Callable[[Any], Any]

    @property
    def entrant(self) -> Entrant:
        return Entrant(self.tool, self.name)

    def on_file(self, source: Path, target: Path, encoding: Encoding) -> None:
        if self.tool == "OpenCV" and encoding.delays:
            _, animation = cv2.imreadanimation(str(source))
            animation.frames = [self.paint(frame) for frame in animation.frames]
            cv2.imwriteanimation(str(target), animation, encoding.for_opencv())
        elif self.tool == "OpenCV":
            # This keeps alpha, and does not turn the image.
            image = cv2.imread(str(source), cv2.IMREAD_UNCHANGED)
            cv2.imwrite(str(target), self.paint(image), encoding.for_opencv())
        elif self.tool == "libvips":
            vips.on_file(self.paint, str(source), str(target), encoding.for_vips())
        elif self.tool == "Pillow" and encoding.delays:
            first, *rest = map(self.paint, ImageSequence.Iterator(Image.open(source)))
            first.save(target, append_images=rest, **encoding.for_pillow())
        elif self.tool == "Pillow":
            self.paint(Image.open(source)).save(target, **encoding.for_pillow())
        else:
            run("convert", source, *self.paint(None), *encoding.for_magick(), target)


OPENCV = Route("OpenCV", "best", opencv_best)
LIBVIPS = Route("libvips", "best", vips.best)
PILLOW = Route("Pillow", "best", pillow.best)
MAGICK = Route("ImageMagick", "best", _magick_best)
LIBRARIES = (
    Route("OpenCV", "usual", opencv_usual),
    OPENCV,
    Route("libvips", "usual", vips.usual),
    LIBVIPS,
    Route("Pillow", "usual", pillow.usual),
    PILLOW,
)
ALL = (*LIBRARIES, Route("ImageMagick", "usual", _magick_usual), MAGICK)


def _start_worker(all_started: Barrier) -> None:
    Image.init()
    # Frames then keep their palette, which is all that has to be painted.
    GifImagePlugin.LOADING_STRATEGY = GifImagePlugin.LoadingStrategy.RGB_AFTER_DIFFERENT_PALETTE_ONLY
    all_started.wait()


def workers() -> ProcessPoolExecutor:
    """A process for each core, with its imports done. On small files, threads would queue for Python's lock."""
    # A fork would not have libvips's threads.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(CORES, context, _start_worker, (context.Barrier(CORES),))
    list(pool.map(int, range(CORES)))
    return pool


def versions() -> str:
    magick = run("convert", "-version").decode().split()[2]
    libvips = ".".join(str(pyvips.version(part)) for part in range(3))
    return f"OpenCV {cv2.__version__}, libvips {libvips}, Pillow {PIL.__version__}, ImageMagick {magick}"
