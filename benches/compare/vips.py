"""The tint in libvips. It imports no other peer, so that it can run alone to have its memory measured."""

import json
import sys
from collections.abc import Callable, Mapping
from typing import Any

import pyvips

from .tint import HUE, SATURATION, TABLE

# A cached result would be timed as no work at all.
pyvips.cache_set_max(0)
_TABLE = pyvips.Image.new_from_memory(TABLE, 256, 1, 3, "uchar").copy(interpretation="srgb")


def usual(image: Any) -> Any:
    hsv = image.sRGB2HSV()
    return hsv.new_from_image([round(255 * HUE), round(255 * SATURATION)]).bandjoin(hsv[2]).HSV2sRGB()


def best(image: Any) -> Any:
    painted = image[0].maxpair(image[1]).maxpair(image[2]).maplut(_TABLE).copy(interpretation="srgb")
    return painted.bandjoin(image[3]) if image.bands == 4 else painted


def load(path: str) -> Any:
    """To be read once, from the top, with any frames one below another."""
    return pyvips.Image.new_from_file(path, access="sequential", **({"n": -1} if path.endswith(".gif") else {}))


def on_file(paint: Callable[[Any], Any], source: str, target: str, options: Mapping[str, object]) -> None:
    paint(load(source)).write_to_file(target, **options)


if __name__ == "__main__":
    on_file(best, sys.argv[1], sys.argv[2], json.loads(sys.argv[3]))
