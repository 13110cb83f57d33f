"""Whether a written file is the one that was asked for."""

from pathlib import Path
from statistics import fmean

import numpy as np

from . import vips
from .common import Array, reference, require, strip_errors
from .encoding import QUALITY, Encoding
from .tint import PAINT_HEX

# The peers ignore colour profiles, so we do the same sums only if we do too.
RAW = "--raw-colors"
TINT = ("--tint", PAINT_HEX, RAW)
# Mean errors in codes: well over what quality 90 costs, and well under what an unpainted photo shows.
FILE_LIMIT, STRIP_LIMIT = 4, 8


def quality_flags(encoding: Encoding) -> tuple[str, ...]:
    return ("--quality", str(QUALITY)) if encoding.lossy else ()


def decode(path: Path) -> Array:
    """With alpha, unless all is opaque, and with any frames one below another."""
    pixels: Array = vips.load(str(path)).numpy()
    return pixels[..., :3] if pixels.shape[2] == 4 and pixels[..., 3].min() == 255 else pixels


def tinted(pixels: Array) -> Array:
    colors = reference(pixels[..., :3])
    return np.dstack([colors, pixels[..., 3]]) if pixels.shape[2] == 4 else colors


def verify(output: Path, encoding: Encoding, expected: Array, exact: bool) -> tuple[int, float]:
    """Stop the run unless the file is right, and give its largest and mean error."""
    name, written, pixels = f"{output.parent.name}/{output.name}", Encoding.of(output), decode(output)
    require(written == encoding, f"{name} is {written}, not {encoding}")
    require(pixels.shape == expected.shape, f"{name} has the shape {pixels.shape}, not {expected.shape}")
    require(np.array_equal(pixels[..., 3:], expected[..., 3:]), f"{name} has another alpha")
    largests, means = zip(*strip_errors(pixels[..., :3], expected[..., :3]), strict=True)
    largest, mean = max(largests), fmean(means)
    require(largest == 0 if exact else mean < FILE_LIMIT, f"{name} is up to {largest} codes off, {mean:.1f} on average")
    # One spoilt band would be lost in the mean of a large image.
    require(max(means) < STRIP_LIMIT, f"a strip of {name} is {max(means):.1f} codes off")
    return largest, mean
