"""The documented names of arguments, options and extras, which callers spell out."""

import importlib.resources
import inspect
import io
import tomllib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import tintpaint
from tintpaint import Recipe

GREEN, TINTED = [10, 200, 90], [200, 100, 0]
TINT = Recipe().tint("#ff8000")

PARAMETERS = {
    "color": "recolor tint tint_luma fill like keep old_color",
    "colors": "theme",
    "old new": "replace swap",
    "dark light": "duotone",
    "amount": "whiten blacken add_whiteness add_blackness saturate reach strength",
    "degrees": "shift_hue tolerance feather",
    "x y": "at not_at",
    "corners": "box",
    "start end": "only_hue",
    "low high": "only_saturation only_value",
    "finish": "finish",
    "number": "mask_class",
    "codes": "within",
    "linear": "linear",
    "image": "apply select",
    "input output": "apply_file",
    "file": "apply_bytes swap_from",
}


@pytest.mark.parametrize(("names", "methods"), PARAMETERS.items())
def test_methods_keep_the_names_of_their_parameters(names, methods):
    for method in methods.split():
        parameters = list(inspect.signature(getattr(TINT, method)).parameters)
        assert parameters[: len(names.split())] == names.split(), method


def test_the_extras_and_the_types_are_declared():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    assert {"pillow", "dask"} <= set(project["optional-dependencies"])
    assert importlib.resources.files(tintpaint).joinpath("py.typed").is_file()


def saved(pixels, **settings):
    file = io.BytesIO()
    Image.fromarray(np.array([pixels], np.uint8)).save(file, "PNG", **settings)
    return file.getvalue()


def opened(file):
    return Image.open(io.BytesIO(file))


@pytest.mark.filterwarnings("ignore::tintpaint.LossWarning")
def test_each_file_option_reaches_the_file(wide_profile):
    unset = dict.fromkeys(["format", "quality", "subsampling", "effort", "mask", "save_mask"])
    assert TINT.apply_bytes(saved([GREEN]), **unset) == TINT.apply_bytes(memoryview(saved([GREEN])))

    clear = saved([[*GREEN, 0], [*GREEN, 255]])
    flat = TINT.apply_bytes(clear, format="ppm", background=(0, 0, 255))
    assert np.asarray(opened(flat)).tolist() == [[[0, 0, 255], TINTED]]

    wide, red = saved([GREEN], icc_profile=wide_profile), Recipe().fill("red")
    assert opened(red.apply_bytes(wide, raw_colors=True)).getpixel((0, 0)) == (255, 0, 0)
    assert opened(red.apply_bytes(wide)).getpixel((0, 0))[0] < 230
