"""Pillow images, by way of arrays. This module is imported only when one is passed."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from PIL import Image

from ._arrays import Array

# Takes pixels, a mask and whether alpha is premultiplied.
Paint = Callable[[Array, Array | None, bool], Array]

_DIRECT_MODES = ("L", "LA", "RGB", "RGBA", "RGBa", "RGBX")


def direct(image: Image.Image) -> Image.Image:
    """The image in a mode whose samples are its levels."""
    if image.mode not in (*_DIRECT_MODES, "1", "P", "PA"):
        fix = "pass np.asarray(image)" if image.mode.startswith("I;16") or image.mode == "F" else "convert it to RGB"
        raise ValueError(f"Pillow images of mode {image.mode} are not supported; {fix}, or use apply_file")
    if "transparency" in image.info or image.mode == "PA":
        return image.convert("RGBA")
    if image.mode == "P":
        return image.convert("RGBA" if image.has_transparency_data else "RGB")
    return image.convert("L") if image.mode == "1" else image


def apply(image: Image.Image, mask: Array | None, paint: Paint, palette_suffices: bool) -> Image.Image:
    if image.mode in ("P", "PA") and palette_suffices:
        return _apply_to_palette(image, paint)
    image = direct(image)
    before = np.asarray(image)
    after = paint(before, mask, image.mode == "RGBa")
    mode = image.mode if after.shape == before.shape else {"L": "RGB", "LA": "RGBA"}[image.mode]
    result = Image.frombytes(mode, image.size, after.tobytes())
    result.info = image.info.copy()
    if mode != image.mode:
        # A grey profile cannot describe colours.
        result.info.pop("icc_profile", None)
    return result


def levels(mask: Image.Image) -> Array:
    """Luma times alpha, as for a mask in a file."""
    if mask.mode.startswith("I") or (mask.mode in ("1", "L", "F") and not mask.has_transparency_data):
        return np.asarray(mask)
    rgba = np.asarray(mask.convert("RGBA"), dtype=np.float64)
    luma_in_hundredths: Array = rgba[..., :3] @ [30, 59, 11]
    return luma_in_hundredths * rgba[..., 3] / (100 * 255 * 255)


def _apply_to_palette(image: Image.Image, paint: Paint) -> Image.Image:
    result = image.copy()
    mode = result.palette.mode if result.palette else "RGB"
    colors = np.array(result.getpalette(mode) or [], dtype=np.uint8).reshape(1, -1, len(mode))
    result.putpalette(paint(colors, None, False).tobytes(), mode)
    return result
