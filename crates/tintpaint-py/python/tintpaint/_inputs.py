"""Telling arrays from Pillow images, without importing Pillow."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from . import _arrays
from ._arrays import Array


def is_pillow_image(value: object) -> bool:
    pillow = sys.modules.get("PIL.Image")
    return pillow is not None and isinstance(value, pillow.Image)


def require_pillow_image(image: object, has_array_options: bool) -> None:
    if not is_pillow_image(image):
        raise TypeError(f"the image must be a NumPy array or a Pillow image, not {type(image).__name__}")
    if has_array_options:
        raise TypeError("out, order and premultiplied are for arrays; a Pillow image's mode says all that")


def one_image(image: Any, order: str, premultiplied: bool) -> tuple[Array, bool, bool]:
    """The pixels of an image that is only read, whether blue comes first, and whether alpha is premultiplied."""
    if isinstance(image, np.ndarray):
        _arrays.check_image(image)
        if image.ndim == 4:
            raise ValueError(f"the image has shape {image.shape}, which is a batch; pass one image at a time")
        _arrays.check_scale(image, stacklevel=3)
        return image, _arrays.is_blue_first(order), bool(premultiplied)
    require_pillow_image(image, order != "rgb" or premultiplied)
    from . import _pillow

    return np.asarray(_pillow.direct(image)), False, image.mode == "RGBa"
