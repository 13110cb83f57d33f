"""Tint paint in each peer: the usual route, through HSV and back, and the best that we found."""

from __future__ import annotations

import colorsys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import PIL
import pyvips
from PIL import Image, ImageChops

from .common import PAINT, Array, run

HUE, SATURATION, _ = colorsys.rgb_to_hsv(*(code / 255 for code in PAINT))
GAINS = [code / max(PAINT) for code in PAINT]
TABLE = np.floor(np.arange(256)[:, None] * GAINS + 0.5).astype(np.uint8)
QUALITY = 90

# A cached result would be timed as no work at all.
pyvips.cache_set_max(0)


def opencv_usual(bgr: Array) -> Array:
    hsv = cv2.cvtColor(bgr, cv2.COLOR_BGR2HSV_FULL)
    # The stubs know only arrays, but a tuple is how OpenCV takes a scalar.
    only_value: Any = (0, 0, 255, 0)
    paint: Any = (round(255 * HUE), round(255 * SATURATION), 0, 0)
    cv2.bitwise_and(hsv, only_value, dst=hsv)
    cv2.bitwise_or(hsv, paint, dst=hsv)
    return cv2.cvtColor(hsv, cv2.COLOR_HSV2BGR_FULL, dst=bgr)


def opencv_best(bgr: Array) -> Array:
    for top in range(0, len(bgr), 32):
        strip = bgr[top : top + 32]
        blue, green, red = cv2.split(strip)
        value = cv2.max(cv2.max(blue, green), red)
        cv2.merge(
            [value if gain == 1 else cv2.convertScaleAbs(value, alpha=gain) for gain in reversed(GAINS)], dst=strip
        )
    return bgr


def vips_usual(image: Any) -> Any:
    hsv = image.sRGB2HSV()
    return hsv.new_from_image([round(255 * HUE), round(255 * SATURATION)]).bandjoin(hsv[2]).HSV2sRGB()


def vips_best(image: Any) -> Any:
    table = pyvips.Image.new_from_memory(TABLE.tobytes(), 256, 1, 3, "uchar")
    return image[0].maxpair(image[1]).maxpair(image[2]).maplut(table).copy(interpretation="srgb")


def pillow_usual(image: Image.Image) -> Image.Image:
    hue, saturation = (Image.new("L", image.size, round(255 * level)) for level in (HUE, SATURATION))
    return Image.merge("HSV", (hue, saturation, image.convert("HSV").getchannel("V"))).convert("RGB")


def pillow_best(image: Image.Image) -> Image.Image:
    red, green, blue = image.split()
    value = ImageChops.lighter(ImageChops.lighter(red, green), blue)
    value.putpalette(TABLE.tobytes())
    return value.convert("RGB")


@dataclass(frozen=True)
class Route:
    tool: str
    name: str
    # The tool's own kind of image in, and out.
    paint: Callable[[Any], Any]

    def on_file(self, source: Path, target: Path) -> None:
        """JPEG at quality 90 and 4:2:0, and PNG as the tool writes it by default."""
        jpeg = target.suffix.lower() != ".png"
        if self.tool == "OpenCV":
            image = cv2.imread(str(source), cv2.IMREAD_COLOR | cv2.IMREAD_IGNORE_ORIENTATION)
            cv2.imwrite(str(target), self.paint(image), [cv2.IMWRITE_JPEG_QUALITY, QUALITY] if jpeg else [])
        elif self.tool == "libvips":
            options = {"Q": QUALITY, "subsample_mode": "on"} if jpeg else {}
            self.paint(pyvips.Image.new_from_file(str(source), access="sequential")).write_to_file(
                str(target), **options
            )
        elif self.tool == "Pillow":
            self.paint(Image.open(source)).save(target, quality=QUALITY, subsampling=2)
        else:
            run(
                "convert",
                source,
                *self.paint(None),
                *(("-quality", str(QUALITY), "-sampling-factor", "2x2") if jpeg else ()),
                target,
            )


def _magick_usual(_: None) -> list[str]:
    return (
        f"-colorspace HSB -channel R -evaluate set {100 * HUE}% -channel G -evaluate set {100 * SATURATION}% "
        "+channel -colorspace sRGB"
    ).split()


def _magick_best(_: None) -> list[str]:
    matrix = ",".join(f"{gain},0,0" for gain in GAINS)
    return f"-grayscale Brightness -set colorspace sRGB -color-matrix {matrix} -type TrueColor".split()


LIBRARIES = [
    Route("OpenCV", "usual", opencv_usual),
    Route("OpenCV", "best", opencv_best),
    Route("libvips", "usual", vips_usual),
    Route("libvips", "best", vips_best),
    Route("Pillow", "usual", pillow_usual),
    Route("Pillow", "best", pillow_best),
]
ALL = [*LIBRARIES, Route("ImageMagick", "usual", _magick_usual), Route("ImageMagick", "best", _magick_best)]


def versions() -> str:
    magick = run("convert", "-version").decode().split()[2]
    vips = ".".join(str(pyvips.version(part)) for part in range(3))
    return f"OpenCV {cv2.__version__}, libvips {vips}, Pillow {PIL.__version__}, ImageMagick {magick}"
