"""Conversions of whole arrays between RGB and the hue models.

Coordinates are float32: hue in degrees from 0 to below 360, NaN for a grey, then two levels on
0 to 1. They lie along the last axis, or with `planar=True` along the first.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np
from numpy.typing import DTypeLike

from . import _native
from ._arrays import Array, Order, check_out, check_samples, check_scale, is_blue_first

_FLOAT = np.dtype(np.float32)
_PIXELS = ("rgb", "bgr")


class _FromPixels(Protocol):
    def __call__(
        self,
        image: Array,
        *,
        out: Array | None = None,
        order: Order = "rgb",
        planar: bool = False,
        threads: int | None = None,
    ) -> Array: ...


class _ToPixels(Protocol):
    def __call__(
        self,
        coordinates: Array,
        *,
        dtype: DTypeLike | None = None,
        out: Array | None = None,
        order: Order = "rgb",
        planar: bool = False,
        threads: int | None = None,
    ) -> Array: ...


def _convert(
    source: Array, ends: tuple[str, str], out: Array | None, dtype: DTypeLike, planar: bool, threads: int | None
) -> Array:
    check_samples(source, "the input")
    from_pixels, to_pixels = ends[0] in _PIXELS, ends[1] in _PIXELS
    if not from_pixels and source.dtype != _FLOAT:
        raise TypeError(f"coordinates have dtype {source.dtype}; they must be float32, with hue in degrees")
    first = planar and not from_pixels
    channels, pixels = (source.shape[:1], source.shape[1:]) if first else (source.shape[-1:], source.shape[:-1])
    if channels != (3,) and not (from_pixels and channels == (4,)):
        raise ValueError(f"the input has shape {source.shape}; it needs 3 channels {'first' if first else 'last'}")

    if from_pixels:
        check_scale(source, stacklevel=3)

    keeps_alpha = to_pixels and getattr(out, "shape", ())[-1:] == (4,)
    shape = (3, *pixels) if planar and not to_pixels else (*pixels, 4 if keeps_alpha else 3)
    if out is None:
        out = np.empty(shape, dtype)
        check_samples(out, "the result")
    elif check_out(out, source, shape, np.dtype(dtype)) or np.may_share_memory(out, source):
        source = source.copy()
    target = np.require(out, requirements=("C", "A"))
    if target.size:
        row = np.require(source, requirements=("C", "A")).reshape(1, -1, channels[0])
        _native.convert(row, target.reshape(1, -1, 4 if keeps_alpha else 3), ends, planar, threads)
    if target is not out:
        out[...] = target
    return out


def _pair(model: str) -> tuple[_FromPixels, _ToPixels]:
    def forward(
        image: Array,
        *,
        out: Array | None = None,
        order: Order = "rgb",
        planar: bool = False,
        threads: int | None = None,
    ) -> Array:
        return _convert(image, (_PIXELS[is_blue_first(order)], model), out, _FLOAT, planar, threads)

    def back(
        coordinates: Array,
        *,
        dtype: DTypeLike | None = None,
        out: Array | None = None,
        order: Order = "rgb",
        planar: bool = False,
        threads: int | None = None,
    ) -> Array:
        wanted = getattr(out, "dtype", _FLOAT) if dtype is None else dtype
        return _convert(coordinates, (model, _PIXELS[is_blue_first(order)]), out, wanted, planar, threads)

    forward.__name__ = forward.__qualname__ = f"rgb_to_{model}"
    forward.__doc__ = f"RGB or RGBA pixels as float32 {model.upper()}. Hue is in degrees, and NaN for a grey."
    back.__name__ = back.__qualname__ = f"{model}_to_rgb"
    back.__doc__ = f"{model.upper()} as pixels of `dtype`, float32 unless given. An RGBA `out` keeps its alpha."
    return forward, back


rgb_to_hsv, hsv_to_rgb = _pair("hsv")
rgb_to_hwb, hwb_to_rgb = _pair("hwb")
rgb_to_hsl, hsl_to_rgb = _pair("hsl")


def hsv_to_hwb(
    coordinates: Array, *, out: Array | None = None, planar: bool = False, threads: int | None = None
) -> Array:
    """HSV as HWB, without going through RGB."""
    return _convert(coordinates, ("hsv", "hwb"), out, _FLOAT, planar, threads)


def hwb_to_hsv(
    coordinates: Array, *, out: Array | None = None, planar: bool = False, threads: int | None = None
) -> Array:
    """HWB as HSV, without going through RGB."""
    return _convert(coordinates, ("hwb", "hsv"), out, _FLOAT, planar, threads)
